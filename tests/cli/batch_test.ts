import assert from "node:assert/strict";
import { join } from "node:path";
import * as make from "../../scripts/rivers/mod.ts";
import { projectPath, readCsv, riverline } from "../support/cli.ts";
import { hasGdal, inTempFolder, run } from "../support/environment.ts";
import { contentsOf, writeFiles } from "../support/folders.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";
import { box, polygon, ring } from "../support/rivers.ts";

const UTM = { crs: "EPSG:32632" }, ORIGIN = [5e5, 52e5];
const canal = (length) => make.canal({ length, origin: ORIGIN });
const table = (length) => make.sideTable(canal(length));
const layer = (...rivers) =>
  make.geoJson(
    rivers.map(([length, name]) => ({ geometry: make.outlineOf(canal(length)), properties: { name } })),
    UTM,
  );

/** Runs a batch on some files in `in/`, and hands over its summary. */
const batchOn = (files, args, check) =>
  inTempFolder((cwd) => {
    writeFiles(join(cwd, "in"), files);
    const result = riverline(["batch", ...args, "--out", "out"], { cwd });
    return check({ ...result, cwd, rows: result.code === 2 ? [] : readCsv(join(cwd, "out/summary.csv")) });
  });

Deno.test("the sample rivers all come out ok, with the promised columns", () =>
  inTempFolder((out) => {
    assert.equal(riverline(["batch", projectPath("data"), "--out", out, "--network"]).code, 0);
    const rows = readCsv(join(out, "summary.csv")),
      header = (file) => Object.keys(readCsv(join(out, rows[0].output, file))[0]).join();
    assert.deepEqual(rows.map(({ status }) => status), Array(9).fill("ok"));
    assert.match(
      Object.keys(rows[0]).join(),
      /^river,source,status,output,length_m,sinuosity,sinuosity_class,area_m2,left_bank_m,right_bank_m,width_mean_m,width_median_m,width_min_m,width_max_m,crs,message/,
    );
    assert.match(header("centerline.csv"), /^river,station_m,x,y/);
    assert.match(
      header("transects.csv"),
      /^river,station_m,x,y,width_m,left_m,right_m,left_x,left_y,right_x,right_y,flag/,
    );
    assert.match(header("links.csv"), /^river,link,from_node,to_node,length_m,width_mean_m,main/);
    for (const [name, text] of Object.entries(contentsOf(out))) {
      assert(/html$|js$/.test(name) || !/NaN|Infinity|undefined/.test(text), name);
    }
  }));

Deno.test({
  name: "GDAL finds the GeoJSON in WGS 84, where the tables say it is",
  ignore: !hasGdal(),
  fn: () =>
    batchOn({ "a.geojson": layer([900, "a"]) }, ["in"], ({ cwd }) => {
      const args = [
        "-f",
        "CSV",
        "/vsistdout/",
        join(cwd, "out/a/transects.geojson"),
        "-t_srs",
        UTM.crs,
        "-lco",
        "GEOMETRY=AS_WKT",
      ];
      const [x, y] = /\((\S+) (\S+),/.exec(run("ogr2ogr", args)).slice(1),
        [first] = readCsv(join(cwd, "out/a/transects.csv"));
      assertWithin(Math.hypot(x - first.left_x, y - first.left_y), 0, 0.002);
    }),
});

Deno.test("each kind of bad input gets a failed row that names the cause, and the rest finish", () => {
  const causes = {
    "binary.csv": [Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 1, 2, 3), /binary/],
    "cut.geojson": [layer([900, "a"]).slice(0, -30), /cut off|ends/],
    "empty.csv": ["", /empty/],
    "latitude.csv": ["llat,llon,rlat,rlon\n43,7,43.001,7\n43,7.1,437.38,7.1\n", /row 3.*437\.38/],
    "lone_lb.kml": [make.kmlPath(Float64Array.of(7, 48, 7.1, 48)), /right bank is missing/],
    "one_side.txt": ["Name x y\nleft 1000 0\nleft 2000 0\n", /right/],
    "sliver.geojson": [make.geoJson(polygon(ring([5e5, 52e5], [501e3, 52e5], [501e3, 52e5 + 0.001])), UTM), /sliver/],
    "wrong.shp": ["not a shapefile at all", /shapefile/],
  };
  const files = Object.fromEntries(Object.entries(causes).map(([name, [content]]) => [name, content]));
  return batchOn(
    { ...files, "good.txt": table(900), "notes.txt": "Surveyed in May.\n" },
    ["in", "gone.csv"],
    ({ code, rows, stderr, cwd }) => {
      const rowOf = (name) => rows.find(({ source }) => source.endsWith(name));
      assert.equal(code, 1);
      for (const [name, [, cause]] of Object.entries({ ...causes, "gone.csv": [, /no such file/] })) {
        assert.deepEqual([rowOf(name).status, rowOf(name).length_m, rowOf(name).output], ["failed", "", ""], name);
        assert.match(rowOf(name).message, cause);
        assert(rowOf(name).message.includes(name) && stderr.includes(name));
      }
      assert.deepEqual([rowOf("good.txt").status, rowOf("notes.txt").status], ["ok", "skipped"]);
      assert.doesNotMatch(stderr, /\n\s+at /);
      assert(
        Object.keys(contentsOf(join(cwd, "out"))).every((name) =>
          !name.includes("/") || /^good\/|report-1\.js$/.test(name)
        ),
      );
    },
  );
});

Deno.test("a file that is named and holds no river fails", () =>
  batchOn(
    { "notes.txt": "Surveyed in May.\n" },
    ["in/notes.txt"],
    ({ code, rows }) => assert.deepEqual([code, rows[0].status], [1, "failed"]),
  ));

Deno.test("names are unique across files, layers and folders, and each input has a folder of its own", () =>
  batchOn({ "a/x.geojson": layer([600], [700]), "b/x.txt": table(800), "b/x.pdf": "%PDF" }, ["in"], ({ rows, cwd }) => {
    const measured = rows.filter(({ output }) => output);
    assert.deepEqual(measured.map(({ river, length_m }) => [river, Math.round(length_m)]), [["x", 600], ["x#2", 700], [
      "x#3",
      800,
    ]]);
    assert.notEqual(measured[0].output, measured[2].output);
    assert.equal(readCsv(join(cwd, "out", measured[2].output, "centerline.csv"))[0].river, "x#3");
  }));

Deno.test("--name-field names rivers across files, and a formula stays text", () =>
  batchOn({ "a.geojson": layer([600, "Elbe"], [700, "=1+1"]), "b.geojson": layer([800, "Elbe"], [900, null]) }, [
    "in",
    "--name-field",
    "NAME",
  ], ({ rows }) => {
    assert.deepEqual(rows.map(({ river }) => river), ["Elbe", "'=1+1", "Elbe#2", "b"]);
  }));

Deno.test("every part of a multipolygon is a river, and one bad part fails alone", () => {
  const parts = [box(0, 0, 600, 30), ring([0, 100], [900, 100], [900, 100.001]), box(0, 200, 300, 230)].map((xy) =>
    make.moved(xy, { dx: 5e5, dy: 52e5 })
  );
  const geometry = { ...polygon(...parts), parts: Uint32Array.of(0, 1, 2, 3) };
  return batchOn({ "m.geojson": make.geoJson(geometry, UTM) }, ["in"], ({ rows }) => {
    assert.deepEqual(rows.map(({ status, length_m }) => [status, Math.round(length_m)]), [["ok", 600], ["failed", 0], [
      "ok",
      300,
    ]]);
  });
});

Deno.test("globs are expanded, and a results folder among the inputs is left out", () =>
  inTempFolder((cwd) => {
    writeFiles(cwd, { "a/one.txt": table(600), "a/deep/two.txt": table(700), "a/other.csv": "" });
    const sources = (...args) => {
      assert.equal(riverline(["batch", ...args], { cwd }).code, 0);
      return readCsv(join(cwd, args.at(-1), "summary.csv")).map(({ source }) => source);
    };
    assert.deepEqual(sources("a/**/*.txt", "a/one.txt", "--out", "a/deep/results"), ["a/deep/two.txt", "a/one.txt"]);
    assert.deepEqual(sources("a/deep", "--out", "a/deep/results"), ["a/deep/two.txt"]);
    assert.deepEqual(sources("a/deep", "--out", "elsewhere"), ["a/deep/two.txt"]);
    writeFiles(cwd, { "b (x86)/c (1).txt": table(600) });
    assert.deepEqual(sources("b (x86)/* (1).txt", "--out", "brackets"), ["b (x86)/c (1).txt"]);
  }));

Deno.test("an input is never overwritten by results", () =>
  inTempFolder((cwd) => {
    writeFiles(cwd, { "centerline/centerline.csv": table(600) });
    assert.equal(riverline(["batch", "centerline", "--out", "centerline"], { cwd }).code, 2);
    assert.equal(riverline(["batch", "centerline", "--out", "."], { cwd }).code, 0);
    assert.equal(Deno.readTextFileSync(join(cwd, "centerline/centerline.csv")), table(600));
  }));

Deno.test("results are the same bytes for any number of workers, and together or singly", () =>
  inTempFolder((cwd) => {
    const rivers = Array.from({ length: 24 }, (_, seed) => make.natural({ seed, origin: ORIGIN, width: 5 + 9 * seed }));
    writeFiles(cwd, Object.fromEntries(rivers.map((river, i) => [`in/r${i}.txt`, make.sideTable(river)])));
    writeFiles(cwd, {
      "in/layer.geojson": make.geoJson(rivers.map(make.outlineOf), UTM),
      "one/layer.geojson": make.geoJson(make.outlineOf(rivers[7]), UTM),
    });
    const [one, three] = [1, 3].map((workers) => {
      assert.equal(
        riverline(["batch", "in", "--out", `out${workers}`, "--workers", workers, "--timeout", 100], { cwd }).code,
        0,
      );
      return contentsOf(join(cwd, `out${workers}`));
    });
    assert.deepEqual(Object.keys(one).filter((name) => one[name] !== three[name]), []);
    riverline(["batch", "one", "--out", "single"], { cwd });
    const widths = (folder, name) =>
      readCsv(join(cwd, folder, "layer/transects.csv")).filter(({ river }) => river === name).map(({ width_m }) =>
        width_m
      );
    assert(widths("single", "layer").length > 100);
    assert.deepEqual(widths("out3", "layer#8"), widths("single", "layer"));
  }));

Deno.test("a river that passes --timeout fails with that cause", () =>
  batchOn({ "long.txt": table(3e6) }, ["in", "--timeout", 0.001], ({ code, rows }) => {
    assert.deepEqual([code, rows[0].status], [1, "failed"]);
    assert.match(rows[0].message, /time limit.*--timeout/);
  }));

Deno.test("--along, --spacing, --crs and --formats reach the results", () => {
  const line = make.geoJson({
    type: "line",
    xy: Float64Array.of(500100, 5200005, 500500, 5200005),
    paths: Uint32Array.of(0, 2),
  }, UTM);
  const banks = make.sideTable(make.canal({ length: 900, bearing: 0, origin: ORIGIN }));
  const args = [
    "in/a.txt",
    "--along",
    "in/line.geojson",
    "--spacing",
    50,
    "--crs",
    "32632",
    "--formats",
    "csv",
    "--no-report",
  ];
  return batchOn({ "a.txt": banks, "line.geojson": line }, args, ({ rows, cwd }) => {
    const transects = readCsv(join(cwd, "out/a/transects.csv"));
    assertNear(+rows[0].length_m, 400, 1e-9);
    assert.equal(rows[0].crs, "EPSG:32632");
    assert.deepEqual(transects.map((row) => [row.station_m, row.left_m, row.right_m].join()).slice(0, 2), [
      "50,10,20",
      "100,10,20",
    ]);
    assert(Object.keys(contentsOf(join(cwd, "out/a"))).every((name) => name.endsWith(".csv")));
  });
});

const WRONG_CALLS = [
  [["batch", "in", "--out", "o", "--spacng", "5"], /Did you mean --spacing\?/],
  [["batch", "in", "--out", "o", "--spacing", "-5"], /--spacing takes a number above 0/],
  [["batch", "in", "--out", "o", "--formats", "csv,dwg"], /--formats takes a list from csv/],
  [["batch", "in", "--out", "o", "--crs", "EPSG:99999999"], /coordinate system/],
  [["batch", "in", "--out", "--quiet"], /--out needs a value/],
  [["batch", "in"], /--out DIR/],
  [["bacth"], /Did you mean batch\?/],
];
for (const [args, message] of WRONG_CALLS) {
  Deno.test(`riverline ${args.join(" ")} is a wrong call`, () => {
    const { code, stderr, stdout } = riverline(args);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  });
}

Deno.test("no command writes over the results of another", () =>
  inTempFolder((out) => {
    const calls = [["change", projectPath("samples/surveys")], ["sections", projectPath("samples/sections.csv")], [
      "batch",
      projectPath("data/mountain_stream.txt"),
    ]];
    assert.equal(riverline([...calls[0], "--out", out]).code, 0);
    const before = contentsOf(out);
    for (const call of calls.slice(1)) assert.match(riverline([...call, "--out", out]).stderr, /"change"\. Give/);
    assert.deepEqual(contentsOf(out), before);
  }));
