import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { crsLabel, crsToWkt, resolveCrs, WGS84 } from "../../src/geometry/crs.ts";
import { transformer } from "../../src/geometry/transform.ts";
import { hasGdal, hasReferenceData, reference, run } from "../support/environment.ts";
import { assertWithin } from "../support/numbers.ts";

const ignore = !hasGdal();
const between = async (from, to) => transformer(await resolveCrs(from), await resolveCrs(to));
const written = (crs, form) => run("gdalsrsinfo", ["--single-line", "-o", form, crs]).trim();
const byGdal = (from, to, point) =>
  run("gdaltransform", ["-s_srs", from, "-t_srs", to, "-output_xy"], `${point.join(" ")}\n`).split(" ").map(Number);

Deno.test("a code is recognised however it is spelt", async () => {
  const spellings = {
    "EPSG:32632": ["32632", " epsg:32632", "urn:ogc:def:crs:EPSG:6.3:32632", "+proj=utm +zone=32 +datum=WGS84"],
    "EPSG:4326": ["CRS84", "urn:ogc:def:crs:OGC:1.3:CRS84", "http://www.opengis.net/def/crs/EPSG/0/4326", "EPSG:4979"],
    "EPSG:28992": [
      "EPSG:7415",
      "EPSG:28992+5709",
      "urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709",
      "+init=epsg:28992",
    ],
    "EPSG:3857": ["EPSG:900913", "ESRI:102100"],
    "ESRI:102013": ["ESRI:102013", "EPSG:102013"],
  };
  for (const [id, texts] of Object.entries(spellings)) {
    for (const text of texts) assert.equal(crsLabel(await resolveCrs(text)), id, text);
  }
});

Deno.test("what is no horizontal system is refused with the way out", async () => {
  const texts = [
    "",
    "EPSG:0",
    "EPSG:99999",
    "EPSG:5709",
    "EPSG:4978",
    "UTM",
    'PROJCS["cut',
    "A[".repeat(999),
    "+proj=utm",
  ];
  for (const text of texts) {
    await assert.rejects(resolveCrs(text), (error) => error instanceof InputError && /--crs/.test(error.message));
  }
});

Deno.test("a damaged WKT ends in a system or an input error", async () => {
  const wkt = await crsToWkt(await resolveCrs("EPSG:5646"));
  for (let i = 0; i < wkt.length; i++) {
    await resolveCrs(wkt.slice(0, i) + wkt.slice(i + 1 + i % 7)).catch((error) => assert(error instanceof InputError));
  }
});

/** A system, a place in it, and the margin in its unit. Those with a datum shift may differ in the shift chosen. */
const SYSTEMS = [
  ["EPSG:32719", [-66, -7], 1e-5],
  ["EPSG:2193", [175, -41], 1e-3],
  ["EPSG:5646", [-73, 44.5], 1e-3],
  ["EPSG:3857", [10, 60], 1e-5],
  ["ESRI:54034", [20, 2], 1e-3],
  ["EPSG:3413", [-50, 70], 1e-3],
  ["EPSG:28992", [5.9, 51.2], 0.5],
  ["EPSG:2056", [8, 47], 0.5],
  ["EPSG:3405", [105.8, 10], 2],
];

for (const [code, place, margin] of SYSTEMS) {
  Deno.test(`${code} puts a place where GDAL does, from every form of its definition`, { ignore }, async () => {
    const expected = byGdal(WGS84, code, place);
    for (const definition of [code, ...["wkt1", "wkt_esri", "wkt2"].map((form) => written(code, form))]) {
      const there = (await between(WGS84, definition)).apply(Float64Array.from(place));
      there.forEach((value, i) => assertWithin(value, expected[i], margin, definition));
      (await between(definition, WGS84)).apply(there).forEach((value, i) => assertWithin(value, place[i], 1e-7));
    }
  });
}

Deno.test("a PROJ string has PROJ's defaults, and all its terms count", { ignore }, async () => {
  const projections = [
    "+proj=aea +lat_1=40",
    "+proj=lcc +lat_1=40 +lat_2=0",
    "+proj=sinu +x_0=1000 +y_0=2000",
    "+proj=utm +zone=32 +axis=wsu",
  ];
  for (const definition of projections.map((text) => `${text} +datum=WGS84`)) {
    const expected = byGdal(WGS84, definition, [11, 43]);
    const there = (await between(WGS84, definition)).apply(Float64Array.of(11, 43));
    there.forEach((value, i) => assertWithin(value, expected[i], 1e-3, definition));
  }
  const refused = [
    "krovak +czech",
    "merc +R_A",
    "tmerc +a=6378137 +es=0.0067",
    "tmerc +ellps=intl +rf=300",
    "lcc +lat_1=40",
    "mill",
  ];
  for (const text of refused) await assert.rejects(between(WGS84, `+proj=${text}`), InputError, text);
});

Deno.test("GDAL identifies the WKT that is written", { ignore }, async () => {
  for (
    const [code, flavour] of [["4326", "esri"], ["32719", "esri"], ["3857", "esri"], ["32632", "ogc"], [
      "28992",
      "esri",
    ]]
  ) {
    assert.equal(written(await crsToWkt(await resolveCrs(code), flavour), "epsg"), `EPSG:${code}`);
  }
});

Deno.test(
  "the .prj files of the public rivers read as GDAL reads them",
  { ignore: ignore || !hasReferenceData },
  async () => {
    const files = [
      ["purus/20170804_lb.prj", "EPSG:32619", [700000, -850000]],
      ["mamore/rb_2000.prj", "EPSG:32620", [290000, -1700000]],
      ["centerline/polygons.prj", "EPSG:4326", [15, 45]],
      ["dfast/bank_areas.prj", "RD_New", [190000, 360000]],
      ["polygons/CongoRiver.prj", "World_Cylindrical_Equal_Area", [2200000, 200000]],
    ];
    for (const [file, label, point] of files) {
      const wkt = Deno.readTextFileSync(reference(file)),
        crs = await resolveCrs(wkt),
        expected = byGdal(wkt, WGS84, point);
      assert.deepEqual([crsLabel(crs), await crsToWkt(crs, "esri")], [label, wkt.trim()]);
      (await between(wkt, WGS84)).apply(Float64Array.from(point)).forEach((v, i) => assertWithin(v, expected[i], 1e-6));
    }
  },
);

Deno.test("degrees on GRS 1980 with no code are taken as they are", async () => {
  const wkt = 'GEOGCS["GRS 1980",DATUM["unknown",SPHEROID["GRS80",6378137,298.257222101],TOWGS84[0,0,0,0,0,0,0]],' +
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]';
  const { apply, warnings } = await between(wkt, WGS84);
  assert.deepEqual([[...apply(Float64Array.of(-79, 36))], warnings], [[-79, 36], []]);
});

Deno.test("without its grid, the British National Grid is within 5 m and says so", { ignore }, async () => {
  const { apply, warnings } = await between(WGS84, "EPSG:27700");
  const [x, y] = apply(Float64Array.of(1.7, 52.6)), [east, north] = byGdal(WGS84, "EPSG:27700", [1.7, 52.6]);
  assertWithin(Math.hypot(x - east, y - north), 0, 5);
  assert.match(warnings.join(), /needs a grid/);
});

Deno.test("the same system gives its input back, and a point with no image is refused", async () => {
  const xy = Float64Array.of(10, 90);
  assert.equal((await between("CRS84", WGS84)).apply(xy), xy);
  for (const [from, to, point] of [[WGS84, "3857", xy], ["32632", WGS84, [9e9, 0]], [WGS84, "32632", [9, 437]]]) {
    const { apply } = await between(from, to);
    assert.throws(() => apply(Float64Array.from(point)), InputError);
  }
});

Deno.test("turned axes, polar grids and grads lie where GDAL has them, also in our WKT", { ignore }, async () => {
  const places = {
    8044: [14.4, 50],
    8045: [16.6, 49],
    5482: [170, -80],
    32661: [20, 85],
    32761: [20, -85],
    4807: [3, 47],
  };
  for (const [code, place] of Object.entries(places)) {
    const point = byGdal(WGS84, `EPSG:${code}`, place), wkt = await crsToWkt(await resolveCrs(code));
    const ours = (await between(code, WGS84)).apply(Float64Array.from(point));
    // 0.002° leaves room for a datum shift.
    for (const found of [ours, byGdal(wkt, WGS84, point)]) {
      found.forEach((v, i) => assertWithin(v, place[i], 0.002, code));
    }
  }
});

Deno.test("a system whose unit or axes we cannot be sure of is refused", async () => {
  await assert.rejects(resolveCrs("+proj=longlat +ellps=clrk80ign +pm=paris"), /grads/);
  await assert.rejects(resolveCrs("+proj=longlat +ellps=GRS80 +axis=wnu"), /west or south/);
  const gusterberg = "+proj=cass +lat_0=48.0384638888889 +lon_0=31.8041805555556 +a=6376045 +rf=310 +pm=ferro";
  const wkt = await crsToWkt(await resolveCrs(`${gusterberg} +axis=enu`));
  for (const text of [gusterberg, wkt.replace(/,AXIS\[.*?\]/g, "")]) {
    await assert.rejects(resolveCrs(text), /south and west/);
  }
  assert.equal((await resolveCrs(`${gusterberg} +axis=swu`)).projection.axis, "swu");
  await assert.rejects(resolveCrs("ESRI:20002"), /If EPSG:20002 is meant/);
  for (const code of [2218, 2221, 2296, 2307, 2963, 3052, 3053, 3144, 3145, 3173, 5017, 5224, 5515]) {
    await assert.rejects(resolveCrs(`EPSG:${code}`), InputError, String(code));
  }
});
