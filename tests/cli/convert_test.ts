import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { writeLayers } from "../../src/formats/geopackage/write.ts";
import { withFiles } from "../layers/folder.ts";
import { box, geoJson, layerOf, point } from "../layers/shapes.ts";
import { pythonWith, run as runTool } from "../support/environment.ts";
import { assertWithin } from "../support/numbers.ts";

const kml = (points) =>
  `<kml><Placemark><LineString><coordinates>${points}</coordinates></LineString></Placemark></kml>`;
const BANKS = { "x_lb.kml": kml("9,47,0 9.1,47,0 9.2,47,0"), "x_rb.kml": kml("9,46.9,0 9.2,46.9,0") };
const TABLE = "llat,llon,rlat,rlon\n47,9,46.9,9\n47,9.1,46.9,9.2\n47,9.2,NaN,NaN\n";
const SIDES = { "s.txt": "Name x y\nright 500100 0\nright 500100 90\nleft 500000 0\nleft 500000 90\n" };
const POINTS = { "p.csv": "x,y,id\n500000,0,a\n500000,100,a\n500100,0,a\n" };

Deno.test(
  "two bank files give the bank table, and --flip turns the right bank",
  withFiles(BANKS, ({ run, text }) => {
    assert.equal(run("convert x_lb.kml x_rb.kml out.csv").stderr, "Wrote 2 banks to out.csv\n");
    assert.equal(text("out.csv"), TABLE);
    run("convert out.csv flipped.csv --flip");
    assert.equal(text("flipped.csv"), "llat,llon,rlat,rlon\n47,9,46.9,9.2\n47,9.1,46.9,9\n47,9.2,NaN,NaN\n");
    assert.match(run("convert x_rb.kml x_lb.kml out.csv").stderr, /x_rb.kml is named as the right bank/);
  }),
);

Deno.test(
  "a side table in metres needs --crs to give latitudes",
  withFiles(SIDES, ({ run, text, json }) => {
    const { code, stderr } = run("convert s.txt out.csv");
    assert.equal(code, 1);
    assert.match(stderr, /s.txt: it states no coordinate system.*--crs/);
    run("convert s.txt out.csv --crs EPSG:32632");
    assert.match(text("out.csv"), /^llat,llon,rlat,rlon\n0,9,0,9.000898/);
    run("convert s.txt lines.geojson --lines-by Name");
    assert.deepEqual(json("lines.geojson").features.map(({ properties }) => properties.Name), ["right", "left"]);
  }),
);

Deno.test(
  "GeoJSON is in WGS 84 unless --to-crs says otherwise",
  withFiles(POINTS, ({ run, json }) => {
    run("convert p.csv a.geojson --crs EPSG:32632 --lines-by id");
    assert.deepEqual(json("a.geojson").features[0].geometry.coordinates[0], [9, 0]);
    run("convert p.csv b.geojson --crs EPSG:32632 --polygons-by id --to-crs EPSG:3857");
    const { crs, features: [{ geometry }] } = json("b.geojson");
    assert.match(crs.properties.name, /3857/);
    assertWithin(geometry.coordinates[0][0][0], 6378137 * 9 * Math.PI / 180, 1e-3);
    assert.match(run("convert p.csv c.geojson").stderr, /warning: .*--crs/);
    assert.equal(run("convert p.csv d.geojson --to-crs EPSG:4326").code, 1);
  }),
);

Deno.test(
  "several layers all go to a GeoPackage, and elsewhere need --layer",
  withFiles({}, async ({ run, path }) => {
    const layers = [{ ...layerOf([[point(9, 0)]], "EPSG:4326"), name: "a" }, {
      ...layerOf([[box(9, 0)]], "EPSG:4326"),
      name: "b",
    }];
    Deno.writeFileSync(path("in.gpkg"), (await writeLayers(layers))[0].bytes);
    run("convert in.gpkg out.gpkg --to-crs EPSG:32632");
    const found = JSON.parse(run("inspect out.gpkg --json").stdout).layers;
    assert.deepEqual(found.map(({ name, crs }) => `${name} ${crs}`), ["a EPSG:32632", "b EPSG:32632"]);
    assert.match(run("convert in.gpkg out.shp").stderr, /--layer one of: a, b/);
    assert.equal(run("convert in.gpkg out.shp --layer b").code, 0);
  }),
);

const BROKEN = { "in.geojson": geoJson([["Point", [1, 2], { n: 1 }], ["Point", ["east"], { n: 2 }]]) };

Deno.test(
  "a feature that cannot be read keeps its row, and fails the run",
  withFiles(BROKEN, ({ run, json }) => {
    const { code, stderr } = run("convert in.geojson out.geojson --quiet");
    assert.equal(code, 1);
    assert.match(stderr, /Feature 2 of in.geojson/);
    assert.deepEqual(json("out.geojson").features[1], { type: "Feature", properties: { n: 2 }, geometry: null });
  }),
);

Deno.test(
  "a wrong call writes nothing, least of all over the input",
  withFiles(POINTS, ({ run, text, path }) => {
    const calls = ["./p.csv", "o.nc --append", "o.nc --variable v", "o.shp --color-by id", "o.shp --to-crs nowhere"];
    for (const call of calls) assert.equal(run(`convert p.csv ${call}`).code, 2, call);
    assert.equal(text("p.csv"), POINTS["p.csv"]);
    assert(!existsSync(path("o.nc")) && !existsSync(path("o.shp")));
  }),
);

Deno.test(
  "--color-by gives each value its colour in KML",
  withFiles({ "p.csv": "lon,lat,kind\n9,47,pool\n9,48,riffle\n" }, ({ run, text }) => {
    assert.equal(run("convert p.csv out.kml --color-by KIND").code, 0);
    assert.equal(new Set(text("out.kml").match(/<styleUrl>[^<]+/g)).size, 2);
    assert.match(run("convert p.csv out.kml --color-by sort").stderr, /no field "sort".*kind/);
  }),
);

Deno.test(
  "a failed --append leaves the file as it was",
  withFiles({ ...POINTS, "o.nc": "no netCDF" }, ({ run, text }) => {
    const { code, stderr } = run("convert p.csv o.nc --append");
    assert.equal(code, 1);
    assert.match(stderr, /^error: o.nc/);
    assert.equal(text("o.nc"), "no netCDF");
  }),
);

const python = pythonWith("netCDF4");

Deno.test(
  "--append ties the geometry to a variable, as netCDF4 reads it",
  { ignore: !python },
  withFiles(POINTS, ({ run, path }) => {
    const script = (mode, code) =>
      runTool(python, [
        "-c",
        `import netCDF4, sys\nd = netCDF4.Dataset(sys.argv[1], "${mode}")\n${code}\nd.close()`,
        path("o.nc"),
      ]);
    script("w", `d.createDimension("n", 3)\nfor name in "qh": d.createVariable(name, "i4", "n")[:] = [4, 5, 6]`);
    assert.equal(run("convert p.csv o.nc --append --variable q").code, 0);
    const printed = script(
      "r",
      `print(d["q"][:].tolist(), d[d[d["q"].geometry].node_coordinates.split()[1]][:].tolist())`,
    );
    assert.equal(printed.trim(), "[4, 5, 6] [0.0, 100.0, 0.0]");
  }),
);

Deno.test(
  "a table never changes the .prj of the shapefile that it is named after",
  withFiles(POINTS, ({ run, text }) => {
    run("convert p.csv x.shp --crs EPSG:32632");
    const prj = text("x.prj");
    assert.equal(run("convert x.shp x.csv").code, 0);
    assert.equal(run("convert x.shp x.csv --to-crs EPSG:4326").code, 2);
    assert.equal(text("x.prj"), prj);
  }),
);

Deno.test(
  "a bank table has the system that it was last written in",
  withFiles(BANKS, ({ run, path }) => {
    run("convert x_lb.kml x_rb.kml out.csv --to-crs EPSG:32632");
    assert.equal(JSON.parse(run("inspect out.csv --json").stdout).layers[0].crs, "EPSG:32632");
    run("convert x_lb.kml x_rb.kml out.csv");
    assert(!existsSync(path("out.prj")));
  }),
);

Deno.test(
  "a shapefile never changes a .prj that belongs to another file, and shares one in its own system",
  withFiles({ ...POINTS, "model.prj": "Proj Title=A model" }, ({ run, text }) => {
    run("convert p.csv x.csv --crs EPSG:32632");
    const prj = text("x.prj");
    assert.match(run("convert p.csv x.shp --crs EPSG:32633").stderr, /share its .prj with x.csv/);
    assert.equal(text("x.prj"), prj);
    for (const format of ["shp", "csv"]) assert.equal(run(`convert p.csv x.${format} --crs EPSG:32632`).code, 0);
    assert.match(text("x.prj"), /UTM_Zone_32N/);
    assert.match(run("convert p.csv model.shp --crs EPSG:32632").stderr, /would change model.prj/);
  }),
);

const MISPLACED = { "m.geojson": geoJson([["Point", [500000, 4000000], {}]]), "d.csv": "x,y\n9.1,47.1\n9.2,47.2\n" };

Deno.test(
  "metres are not written as degrees, nor degrees reprojected as metres",
  withFiles(MISPLACED, ({ run }) => {
    assert.match(run("convert m.geojson out.kml").stderr, /^error: m.geojson: .*4000000 is no latitude/);
    assert.match(run("convert m.geojson out.gpkg").stderr, /^warning: m.geojson: .*4000000 is no latitude/);
    assert.match(run("convert d.csv out.geojson --crs EPSG:32632").stderr, /^error: d.csv: .*look like degrees/);
  }),
);

const PINS = { "pins.csv": "bank,x,y,section\nL,1000,0,a\nR,1000,10,a\nL,1020,0,b\nR,1020,10,b\nR,1110,30,b\n" };

Deno.test(
  "points that name their bank can be joined by another field, and their centre is that of the points",
  withFiles(PINS, ({ run, text }) => {
    assert.match(run("convert pins.csv banks.gpkg").stderr, /without the columns section.*side=none/);
    run("convert pins.csv out.csv --lines-by section");
    assert.match(text("out.csv"), /^WKT,section\n"LINESTRING \(1000 0,1000 10\)",a\n/);
    assert.equal(run("center pins.csv").stdout, "x,y,features,weight\n1030,10,5,5\n");
  }),
);
