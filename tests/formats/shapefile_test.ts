import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { read } from "../../src/formats/shapefile/read.ts";
import { nestRings } from "../../src/geometry/nesting.ts";
import { write } from "../../src/formats/shapefile/write.ts";
import { memorySource } from "../../src/formats/source.ts";
import { fromPaths, pathsOf, reversed, signedArea } from "../../src/geometry/geometry.ts";
import { hasGdal, hasReferenceData, inTempFolder, reference, run } from "../support/environment.ts";
import { assertSurvivesMutation } from "../support/mutate.ts";
import { assertNear } from "../support/numbers.ts";

const PRJ = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],' +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const values = (...numbers) => Float64Array.from(numbers);
const clockwise = (x, y, size) => values(x, y, x, y + size, x + size, y + size, x + size, y, x, y);
const line = fromPaths("line", [values(0, 0, 1, 1), values(2, 2, 3, 4)]);
const polygons = {
  ...fromPaths("polygon", [clockwise(0, 0, 9), reversed(clockwise(1, 1, 2)), clockwise(20, 0, 1)]),
  parts: Uint32Array.of(0, 2, 3),
};
const point = fromPaths("point", [values(1, 2)]);
const points = { ...fromPaths("point", [values(1, 2), values(3, 4)]), multi: true };
const rows = (...all) => all.map((properties) => ({ geometry: line, properties }));

/** Each shape type, with its WKT. A vertex's z is x + 10, and its m is y + 20. */
const SHAPES = [
  [point, "POINT", "(1 2)"],
  [points, "MULTIPOINT", "((1 2),(3 4))"],
  [line, "MULTILINESTRING", "((0 0,1 1),(2 2,3 4))"],
  [polygons, "MULTIPOLYGON", "(((0 0,0 9,9 9,9 0,0 0),(1 1,3 1,3 3,1 3,1 1)),((20 0,20 1,21 1,21 0,20 0)))"],
].flatMap(([flat, type, text]) =>
  ["", "Z", "M", "ZM"].map((extras) => {
    const hasZ = extras.includes("Z"), hasM = extras.includes("M");
    const z = flat.xy.filter((_, i) => i % 2 === 0).map((x) => x + 10),
      m = flat.xy.filter((_, i) => i % 2).map((y) => y + 20);
    const vertex = (_, x, y) => `${x} ${y}${hasZ ? ` ${+x + 10}` : ""}${hasM ? ` ${+y + 20}` : ""}`;
    const wkt = `${type}${extras && ` ${extras}`} ${text.replace(/(\d+) (\d+)/g, vertex)}`;
    return { geometry: { ...flat, ...(hasZ && { z }), ...(hasM && { m }) }, wkt };
  })
);

async function filesOf(features, more = {}) {
  const files = await write({ name: "a", crs: PRJ, features, ...more }, {});
  return Object.fromEntries(files.map(({ extension, bytes }) => [`a${extension}`, Buffer.from(bytes)]));
}
function open(files, options = {}, name = "a.shp") {
  const [layer] = read(memorySource(name, files), options);
  return { ...layer, features: [...layer.features] };
}
const without = (files, ...names) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));
function openOnDisk(folder, stem) {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.startsWith(`${stem}.`));
  return open(
    Object.fromEntries(names.map((name) => [name, Deno.readFileSync(`${folder}/${name}`)])),
    {},
    `${stem}.shp`,
  );
}
function save(folder, files) {
  for (const [name, bytes] of Object.entries(files)) Deno.writeFileSync(`${folder}/${name}`, bytes);
}

Deno.test("every shape type reads back with its heights and measures", async () => {
  for (const { geometry } of SHAPES) {
    const features = [{ geometry: null, properties: { n: 1 } }, { geometry, properties: { n: 2 } }];
    assert.deepEqual(open(await filesOf(features)), {
      name: "a",
      crs: PRJ,
      fields: [{ name: "n", type: "integer" }],
      features,
    });
  }
  const geometry = { ...line, z: values(1, NaN, 3, 4), m: values(NaN, 2, 3, 4) };
  assert.deepEqual(open(await filesOf([{ geometry, properties: {} }])).features[0].geometry, geometry);
});

Deno.test("outer rings are written clockwise and holes the other way", async () => {
  const geometry = { ...fromPaths("polygon", pathsOf(polygons).map(reversed)), parts: polygons.parts };
  assert.deepEqual(open(await filesOf([{ geometry, properties: {} }])).features[0].geometry, polygons);
});

Deno.test("holes find their outer rings whatever their order and winding", () => {
  const touching = values(0, 5, 1, 6, 1, 4, 0, 5);
  const rings = [
    clockwise(4, 4, 1),
    clockwise(2, 2, 6),
    clockwise(20, 0, 5),
    clockwise(0, 0, 10),
    clockwise(3, 3, 4),
    touching,
  ];
  for (let flips = 0; flips < 64; flips++) {
    assert.deepEqual(nestRings(rings.map((ring, i) => flips >> i & 1 ? reversed(ring) : ring)), [[2], [3, 1, 5], [
      4,
      0,
    ]]);
  }
  assert.deepEqual(nestRings([clockwise(0, 0, 10), clockwise(7, 1, 4)]), [[0], [1]], "parts that overlap stay parts");
});

Deno.test("each of 20,000 parts keeps its own island", () => {
  const rings = Array.from({ length: 20_000 }, (_, i) => [clockwise(5 * i, 0, 4), clockwise(5 * i + 1, 1, 1)]).flat();
  assert(nestRings(rings).every(([outer, hole], i) => outer === 2 * i && hole === outer + 1));
});

const typed = {
  fields: Object.entries({ name: "text", n: "integer", big: "integer", x: "real", wet: "boolean", day: "date" })
    .map(([name, type]) => ({ name, type })),
  features: rows(
    { name: "Dâmbovița 黄河", n: -5, big: "123456789012345678", x: 0.1 + 0.2, wet: true, day: "1987-07-01" },
    { name: null, n: null, big: 2 ** 40, x: -1.2345678901234567e-100, wet: null, day: null },
  ),
};

Deno.test("attributes keep their types and all their digits", async () => {
  const { fields, features } = open(await filesOf(typed.features, typed));
  assert.deepEqual({ fields, features }, typed);
});

Deno.test("long names and text are cut between characters, without collisions and with a warning", async () => {
  const features = rows({
    width_mean_m: 1,
    width_mean_ft: 2,
    WIDTH_MEAN: 3,
    ширина: `a${"é".repeat(200)}`,
    ["__proto__"]: 5,
  });
  assert.deepEqual(Object.entries(open(await filesOf(features)).features[0].properties), [
    ["width_me_1", 1],
    ["width_me_2", 2],
    ["WIDTH_MEAN", 3],
    ["ширин", `a${"é".repeat(126)}`],
    ["__proto__", 5],
  ]);
  assert.equal((await write({ name: "a", features }, {}))[0].warnings.length, 4);
});

Deno.test("a shapefile cannot hold both lines and points", () =>
  assert.rejects(filesOf([line, point].map((geometry) => ({ geometry, properties: {} }))), /both lines and points/));

Deno.test("text follows the .cpg, then the user, then the language byte", async () => {
  for (
    const [bytes, cpg, language, encoding, expected, warns] of [
      [[0xc4, 0xee, 0xed], "ANSI 1251\r\n", 0, "utf-8", "Дон"],
      [[0xc4, 0xee, 0xed], "", 201, undefined, "Дон"],
      [[0xc4, 0xee, 0xed], "", 87, "cp1251", "Дон"],
      [[0xa3, 0x79, 0x6e], "88592", 0, undefined, "Łyn"],
      [[0x4d, 0x81, 0x72], "", 2, undefined, "Mür"],
      [[0x4d, 0xc3, 0xbc], "", 87, undefined, "Mü"],
      [[0x4d, 0xfc, 0x72], "", 87, undefined, "Mür"],
      [[0x4d, 0xfc, 0x72], "", 0, undefined, "Mür", true],
      [[0x4d, 0xfc, 0x72], "UTF-8", 0, undefined, "Mür", true],
    ]
  ) {
    const files = without(await filesOf(rows({ name: "xyz" })), "a.cpg"), dbf = files["a.dbf"];
    dbf.set(bytes, dbf.indexOf("xyz"));
    dbf[29] = language;
    const { features, warnings } = open({ ...files, ...(cpg && { "a.cpg": Buffer.from(cpg) }) }, { encoding });
    assert.deepEqual([features[0].properties.name, Boolean(warnings)], [expected, Boolean(warns)]);
  }
});

Deno.test("a deleted record takes its shape with it", async () => {
  const files = await filesOf(rows({ name: "one" }, { name: "two" }, { name: "six" }));
  files["a.dbf"].write("*", files["a.dbf"].indexOf("two") - 1);
  assert.deepEqual(open(files).features, rows({ name: "one" }, { name: "six" }));
});

Deno.test("sidecars may be in any case, and a missing one warns only if something is lost", async () => {
  const files = await filesOf(rows({ n: 1 }, { n: 2 }));
  const upper = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.toUpperCase(), bytes]));
  assert.deepEqual(open(upper, {}, "A.SHP"), { ...open(files), name: "A" });
  assert.deepEqual(open(without(files, "a.shx", "a.cpg")), open(files));
  assert.match(open(without(files, "a.dbf")).warnings[0], /no \.dbf/);
  assert.match(open(without(files, "a.prj")).warnings[0], /no \.prj.*--crs/);
  assert.equal(open(without(files, "a.prj"), { crs: "EPSG:4326" }).warnings, undefined);
  const older = await filesOf(rows({ n: 1 }));
  assert.match(open({ ...files, "a.dbf": older["a.dbf"] }).warnings[0], /2 shapes but .* 1 records/);
  assert.deepEqual(open({ ...files, "a.shx": older["a.shx"] }).features, open(files).features);
});

Deno.test("a record that an edit moved is found through the index", async () => {
  const files = await filesOf(rows({ n: 1 })), shp = files["a.shp"];
  const moved = fromPaths("line", [values(5, 5, 6, 6), values(7, 7, 8, 8)]);
  files["a.shx"].writeInt32BE(shp.length / 2, 100);
  files["a.shp"] = Buffer.concat([shp, (await filesOf([{ geometry: moved, properties: {} }]))["a.shp"].subarray(100)]);
  assert.deepEqual(open(files).features, [{ geometry: moved, properties: { n: 1 } }]);
});

Deno.test("a file cut off at any byte is refused, and a bad record fails alone", async () => {
  const files = await filesOf(rows({ n: 1 }, { n: 2 }));
  for (const name of ["a.shp", "a.dbf"]) {
    for (let end = 4; end < files[name].length - 1; end++) {
      assert.throws(() => open({ ...files, [name]: files[name].subarray(0, end) }), {
        name: "InputError",
        message: /cut off/,
      });
    }
  }
  files["a.shp"].writeInt32LE(2 ** 30, 148);
  const [bad, good] = open(files).features;
  assert.match(bad.fault, /^a\.shp, record 1: its counts/);
  assert.deepEqual(good.geometry, line);
});

Deno.test("a damaged shapefile ends in a result or a clear error", async () => {
  const files = await filesOf(typed.features.map((one) => ({ ...one, geometry: SHAPES.at(-1).geometry })), {
    fields: typed.fields,
  });
  for (const name of Object.keys(files)) {
    await assertSurvivesMutation(files[name], 600, (bytes) => open({ ...files, [name]: bytes }));
  }
  await assertSurvivesMutation(files["a.shp"], 600, (bytes) => open({ "a.shp": bytes }));
});

Deno.test(
  "GDAL and we agree on every shape type, both ways",
  { ignore: !hasGdal() },
  () =>
    inTempFolder(async (folder) => {
      for (const [i, { geometry }] of SHAPES.entries()) {
        const files = await filesOf([{ geometry, properties: {} }]);
        save(folder, Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`s${i}${name}`, bytes])));
      }
      const shown = run("ogrinfo", ["-al", "-q", folder]);
      for (const { wkt } of SHAPES) assert(shown.includes(wkt), wkt);
      run("ogr2ogr", ["-f", "ESRI Shapefile", `${folder}/copy`, folder]);
      for (const [i, { geometry }] of SHAPES.entries()) {
        // GDAL 3.6 winds the holes of a multipolygon with heights as outer rings. Writing it again turns them back.
        const { features } = openOnDisk(`${folder}/copy`, `s${i}a`);
        assert.deepEqual(open(await filesOf(features)).features[0].geometry, geometry);
      }
    }),
);

Deno.test(
  "GDAL and we agree on attributes and the system, both ways",
  { ignore: !hasGdal() },
  () =>
    inTempFolder(async (folder) => {
      save(folder, await filesOf(typed.features, { ...typed, crs: "EPSG:32632" }));
      const shown = run("ogrinfo", ["-al", `${folder}/a.shp`]);
      for (
        const part of [
          'ID["EPSG",32632]',
          "name (String) = Dâmbovița 黄河",
          "n (Integer) = -5",
          "n (Integer) = (null)",
          "big (Integer64) = 123456789012345678",
          "x (Real) = 0.3",
          "day (Date) = 1987/07/01",
        ]
      ) assert(shown.includes(part), part);

      Deno.writeTextFileSync(`${folder}/b.csv`, 'WKT,name\n"POINT (1 2)",Волга\n');
      for (const [i, encoding] of ["CP1251", "CP866", "ISO-8859-5", "LDID/201"].entries()) {
        run("ogr2ogr", ["-lco", `ENCODING=${encoding}`, `${folder}/${i}`, `${folder}/b.csv`]);
        assert.equal(openOnDisk(`${folder}/${i}`, "b").features[0].properties.name, "Волга");
      }
    }),
);

Deno.test("the Congo is one polygon of 5,337 km² with 2,175 islands", { ignore: !hasReferenceData }, () => {
  const { geometry } = openOnDisk(reference("polygons"), "CongoRiver").features[0];
  assert.deepEqual([[...geometry.parts], geometry.xy.length / 2], [[0, 2176], 56_460]);
  assertNear(-pathsOf(geometry).reduce((sum, ring) => sum + signedArea(ring), 0), 5337e6, 2e-4);
  assert.equal(nestRings(pathsOf(geometry).map((ring, i) => i ? reversed(ring) : ring)).length, 1);
});
