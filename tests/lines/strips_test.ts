import assert from "node:assert/strict";
import { join } from "node:path";
import { writeGeoTiff } from "../../src/formats/geotiff/write.ts";
import { writeLayer } from "../../src/formats/registry.ts";
import { fromPaths, pathsOf, signedArea } from "../../src/geometry/geometry.ts";
import { loadGeos } from "../../src/geometry/geos.ts";
import { projectPoints } from "../../src/lines/project.ts";
import { roundedPolygons } from "../../src/lines/rounding.ts";
import { stripsAlong } from "../../src/lines/strips.ts";
import { inTempFolder, pythonWith, run } from "../support/environment.ts";
import { seededRandom } from "../support/mutate.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";
import { arc, column, layerOf, lineOf, meander, pointLayer } from "./shapes.ts";

const geos = await loadGeos(), python = pythonWith("osgeo.gdal", "numpy");
const total = (values) => values.reduce((a, b) => a + b, 0);
const areaOf = (polygon) => Math.abs(total(pathsOf(polygon).map(signedArea)));

/** Strips that overlapped would have more area than their union. Returns the union. */
function assertDisjoint(strips) {
  const shapes = strips.features.flatMap(({ geometry }) => geometry ?? []), whole = geos.union(shapes);
  for (const shape of shapes) assert.equal(geos.invalidity(shape), undefined);
  assertNear(total(column(strips, "area_m2")), areaOf(whole), 1e-9, "the strips' area");
  return whole;
}

Deno.test("strips on a straight line are rectangles, on the side of their offsets", async () => {
  const strips = await stripsAlong(layerOf([[0, 0], [150, 200]]), { length: 100, offsets: [5, 20] });
  [1500, 1500, 750].forEach((area, i) => assertNear(column(strips, "area_m2")[i], area, 1e-9));
  const { xy } = strips.features[0].geometry;
  for (let i = 0; i < xy.length; i += 2) assertWithin(0.8 * xy[i] - 0.6 * xy[i + 1], 12.5, 7.5 + 1e-9);
});

Deno.test("a polygon whose neck is narrower than the rounding is still valid when rounded", async () => {
  const ring = [0, 0, 10, 0, 10, 10, 5, 2e-5, 0, 10, 0, 0].map((value) => value + 1000);
  const features = [{ geometry: fromPaths("polygon", [Float64Array.from(ring)]), properties: {} }];
  const [{ geometry }] = (await roundedPolygons({ name: "strips", features })).features;
  assert(!geos.invalidity(geometry));
  assert.deepEqual(pathsOf(geometry).map((part) => Math.abs(signedArea(part))), [25, 25]);
});

Deno.test("sliding strips are all whole, and a spacing beyond their length leaves gaps", async () => {
  for (const [spacing, starts] of [[40, [0, 40, 80, 120]], [130, [0, 130]]]) {
    const strips = await stripsAlong(layerOf([[0, 0], [250, 0]]), { length: 100, spacing, offsets: [-10, 10] });
    assert.deepEqual(column(strips, "start_m"), starts);
    for (const area of column(strips, "area_m2")) assertNear(area, 2000, 1e-9);
  }
});

Deno.test("in a bend tighter than the offset, strips are sectors that meet at its centre", async () => {
  const length = 180 * 100 * Math.sin(Math.PI / 360) / 6;
  const strips = await stripsAlong(layerOf(arc(50, 180)), { length, offsets: [-80, 30] });
  assertDisjoint(strips);
  for (const area of column(strips, "area_m2").slice(1, 5)) assertNear(area, Math.PI * 80 ** 2 / 12, 1e-3);
});

Deno.test("strips fill the buffer of any line without overlap, across necks and crossings too", async () => {
  const random = seededRandom(5);
  const lines = {
    meander: meander(800),
    zigzag: Array.from({ length: 12 }, (_, i) => [15 * i, 90 * (i % 2)]),
    rough: Array.from({ length: 150 }, (_, i) => [2 * i + 3 * random(), 6 * random()]),
    crossing: [[0, 0], [200, 0], [200, 100], [100, 100], [100, -100]],
    ring: [...arc(70, 350, 35), [70, 0]],
  };
  for (const [name, points] of Object.entries(lines)) {
    // In two parts, since GEOS leaves a false hole in the wide buffer of a closed line.
    const open = fromPaths("line", [points.slice(0, 3), points.slice(2)].map((part) => lineOf(part).xy));
    for (const reach of [8, 100]) {
      const whole = assertDisjoint(await stripsAlong(layerOf(points), { length: 37, offsets: [-reach, reach] }));
      const ends = geos.buffer(
        { ...lineOf([points[0], points.at(-1)]), type: "point", paths: Uint32Array.of(0, 1, 2) },
        1.5 * reach,
      );
      assert(geos.covers(geos.buffer(open, 1.02 * reach), whole), name);
      const inner = geos.difference(geos.buffer(open, 0.98 * reach), ends),
        bare = inner && geos.difference(inner, whole);
      assertWithin(bare ? areaOf(bare) : 0, 0, 1e-6, `${name}: the ground in no strip`);
    }
    assertDisjoint(await stripsAlong(layerOf(points), { length: 37, offsets: [20, 70] }));
  }
});

Deno.test("a point lies in the strip that has its station and offset", async () => {
  const random = seededRandom(2), line = layerOf(meander(800));
  const strips = await stripsAlong(line, { length: 50, offsets: [-60, 25] });
  const points = pointLayer(Array.from({ length: 400 }, () => [300 * random() - 30, 260 * random() - 60]));
  const inside = (await projectPoints(line, points)).features.filter(({ properties: { offset_m, station_m, flag } }) =>
    offset_m > -59 && offset_m < 24 && !flag && Math.abs(station_m % 50 - 25) < 24
  );
  assert(inside.length > 150);
  for (const { geometry, properties } of inside) {
    assert(geos.covers(strips.features[Math.floor(properties.station_m / 50)].geometry, geometry));
  }
});

Deno.test("a river's strips share out all its water, and leave out an island", async () => {
  const left = lineOf(arc(80, 180)), right = lineOf(arc(120, 180));
  const strips = await stripsAlong([{ name: "bend", left, right }], { length: 50 });
  assertNear(areaOf(assertDisjoint(strips)), Math.PI * (120 ** 2 - 80 ** 2) / 2, 1e-4);
  for (const area of column(strips, "area_m2").slice(1, 5)) assertNear(area, 50 * 40, 0.003);
  const rings = [[0, 0, 600, 0, 600, 40, 0, 40, 0, 0], [230, 5, 230, 9, 240, 9, 240, 5, 230, 5]];
  const polygon = fromPaths("polygon", rings.map((ring) => Float64Array.from(ring)));
  assertNear(total(column(await stripsAlong([{ name: "canal", polygon }], { length: 100 }), "area_m2")), 23_960, 1e-9);
});

Deno.test("strips in degrees have true areas", async () => {
  const strips = await stripsAlong(layerOf([[20, 70], [20.1, 70.02]], "EPSG:4326"), {
    length: 500,
    offsets: [-20, 20],
  });
  assertNear(column(strips, "area_m2")[2], 20_000, 1e-6);
});

Deno.test("a cell whose centre is on a border counts in one strip only", async () => {
  const readWindow = (_x, _y, width, height) => Promise.resolve(new Uint8Array(width * height).fill(1));
  const raster = { width: 200, height: 40, bands: 1, transform: [-20.5, 1, 0, 20.5, 0, -1], readWindow };
  const strips = await stripsAlong(layerOf([[0, 0], [100, 0]]), { length: 10, offsets: [-5, 5], raster });
  assert.deepEqual(column(strips, "count"), new Array(10).fill(100));
});

const ZONAL = `
import json, sys, numpy
from osgeo import gdal, ogr
dem, strips, rows = gdal.Open(sys.argv[1]), ogr.Open(sys.argv[2]), []
z, layer = dem.ReadAsArray().astype(float), strips.GetLayer()
for strip in range(layer.GetFeatureCount()):
    layer.SetAttributeFilter(f"strip = {strip + 1}")
    mask = gdal.GetDriverByName("MEM").Create("", dem.RasterXSize, dem.RasterYSize)
    mask.SetGeoTransform(dem.GetGeoTransform())
    mask.SetProjection(dem.GetProjection())
    gdal.RasterizeLayer(mask, [1], layer, burn_values=[1])
    v = z[(mask.ReadAsArray() == 1) & (z != dem.GetRasterBand(1).GetNoDataValue())]
    rows.append(dict(count=v.size, mean=v.mean(), median=numpy.median(v), min=v.min(), max=v.max(),
                     p10=numpy.percentile(v, 10), p97_5=numpy.percentile(v, 97.5)))
print(json.dumps(rows))`;

Deno.test(
  "statistics on a turned raster with gaps are GDAL's and NumPy's",
  { ignore: !python },
  () =>
    inTempFolder(async (folder) => {
      const value = (x, y) => (x * 7 + y * 3) % 11 ? Math.fround(Math.sin(x * y)) : -1;
      const readWindow = (x, y, width, height) =>
        Promise.resolve(
          new Float32Array(width * height).map((_, i) => value(x + i % width, y + Math.floor(i / width))),
        );
      const crs = "EPSG:32632", transform = [499_930.3, 1.3, 0.1, 5_000_170.7, 0.1, -1.1];
      const raster = { width: 300, height: 280, bands: 1, noData: -1, crs, transform, readWindow };
      const line = layerOf(meander(800).map(([x, y]) => [x + 5e5, y + 5e6]), crs);
      const strips = await stripsAlong(line, { length: 70, offsets: [-45, 30], raster, percentiles: [10, 97.5] });
      const paths = ["dem.tif", "strips.geojson"].map((name) => join(folder, name));
      Deno.writeFileSync(paths[0], await writeGeoTiff(raster));
      Deno.writeFileSync(paths[1], (await writeLayer(strips, paths[1], { keepCrs: true }))[0].bytes);
      const rows = JSON.parse(run(python, ["-c", ZONAL, ...paths]));
      assert.equal(rows.length, 12);
      rows.forEach((row, i) => {
        for (const name in row) assertWithin(strips.features[i].properties[name], row[name], 1e-12, name);
      });
    }),
);
