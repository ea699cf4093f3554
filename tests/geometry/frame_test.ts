import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { resolveCrs, WGS84 } from "../../src/geometry/crs.ts";
import { ELLIPSOIDS, metricFrame } from "../../src/geometry/frame.ts";
import { transformer } from "../../src/geometry/transform.ts";
import { hasGeodSolve, run } from "../support/environment.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";

const ignore = !hasGeodSolve();
const degrees = await resolveCrs(WGS84);
const frameOf = async (xy, crs, options) => metricFrame(Float64Array.from(xy), crs && await resolveCrs(crs), options);
const projected = async (xy, crs) => (await transformer(degrees, await resolveCrs(crs))).apply(Float64Array.from(xy));
const place = (xy, i) => `${xy[2 * i + 1].toFixed(14)} ${xy[2 * i].toFixed(14)}`;

function geodesics(xy, { a, f } = ELLIPSOIDS.WGS84) {
  const pairs = Array.from({ length: xy.length / 2 - 1 }, (_, i) => `${place(xy, i)} ${place(xy, i + 1)}\n`);
  return run("GeodSolve", ["-i", "-p", "9", "-e", `${a}`, `${f}`], pairs.join("")).trim().split("\n")
    .map((row) => Number(row.split(" ")[2]));
}

const RIVERS = {
  "a short reach": [-92.87, 30.03, -92.86, 30.05, -92.9, 30.06],
  "a river 4,000 km long": [85, 45, 95, 60, 130, 72],
  "a river past the pole": [10, 89.5, 100, 89.99, -170, 89.4],
  "a river across the 180th meridian": [179.5, -16, -179.9, -16.2, -179.5, -16.1],
  "a river across 180° in longitudes to 360": [179.5, 66, 180.1, 66.2, 180.5, 66.1],
  "a river across Greenwich in longitudes to 360": [359.5, 51.4, 0.1, 51.5, 0.5, 51.45],
};

for (const [name, vertices] of Object.entries(RIVERS)) {
  Deno.test(`${name} has GeodSolve's distances, near and far, and its own longitudes back`, { ignore }, async () => {
    const frame = await frameOf(vertices, WGS84), plane = frame.toPlane(Float64Array.from(vertices));
    frame.fromPlane(plane).forEach((value, i) => assertWithin(value, vertices[i], 1e-9));
    const path = [0, 2, 4].flatMap((i) => [0, 5, 1900].flatMap((d) => [plane[i] + 0.6 * d, plane[i + 1] + 0.8 * d]));
    const stations = frame.stations(Float64Array.from(path));
    geodesics(frame.fromPlane(Float64Array.from(path))).forEach((metres, i) => {
      assertWithin(stations[i + 1] - stations[i], metres, metres < 10 ? 1e-6 : 1e-4);
      if (i % 3 === 0) assertNear(frame.scaleAt(path[2 * i] + 1.5, path[2 * i + 1] + 2), 5 / metres, 1e-7);
    });
  });
}

Deno.test("each named ellipsoid gives GeodSolve's distances", { ignore }, async () => {
  const xy = Float64Array.of(-92.87, 30.03, -92.87003, 30.03004, -92, 31);
  for (const [ellipsoid, figure] of Object.entries(ELLIPSOIDS)) {
    const frame = await frameOf(xy, WGS84, { ellipsoid }), stations = frame.stations(frame.toPlane(xy));
    geodesics(xy, figure).forEach((metres, i) => assertWithin(stations[i + 1] - stations[i], metres, 1e-6, ellipsoid));
  }
});

Deno.test("a winding strip 3,000 km long has Planimeter's area", { ignore }, async () => {
  const bank = (north) =>
    Array.from({ length: 5000 }, (_, i) => [80 + i / 125, 50 + i / 300 + Math.sin(i / 40) / 9 + north]);
  const ring = Float64Array.from([...bank(0), ...bank(0.01).reverse()].flat());
  const rows = Array.from({ length: ring.length / 2 }, (_, i) => place(ring, i)).join("\n");
  const frame = await frameOf(ring, WGS84);
  assertNear(frame.area(frame.toPlane(ring)), Number(run("Planimeter", [], rows).split(" ")[2]), 1e-6);
});

Deno.test("without a system, in UTM and in US feet, lengths are those of the grid", async () => {
  for (const [crs, x, y, unit] of [[undefined, 0, 0, 1], ["32632", 7e5, 52e5, 1], ["5646", 15e5, 7e5, 1200 / 3937]]) {
    const xy = Float64Array.of(x, y, x + 300, y + 400), frame = await frameOf(xy, crs);
    assertNear(frame.stations(frame.toPlane(xy))[1], 500 * unit, 1e-12);
    frame.fromPlane(frame.toPlane(xy)).forEach((value, i) => assertWithin(value, xy[i], 1e-8));
  }
});

Deno.test("projections that distort are measured on the ellipsoid", { ignore }, async () => {
  // On the equator Web Mercator is true eastward, but 0.67 % long northward.
  const cases = [["3857", 10, 60], ["3857", 10, 0.1], ["3857", 179.995, 65], ["ESRI:54034", 10, 45], ["32632", 25, 45]];
  for (const [crs, longitude, latitude] of cases) {
    const ends = [longitude, latitude, longitude + 0.01, latitude + 0.01];
    const xy = await projected(ends, crs), frame = await frameOf(xy, crs), plane = frame.toPlane(xy);
    assertWithin(frame.stations(plane)[1], geodesics(ends)[0], 1e-3, crs);
    frame.fromPlane(plane).forEach((value, i) => assertWithin(value, xy[i], 1e-3, crs));
  }
});

Deno.test("an anticlockwise ring stays so on grids whose axes point south and west", async () => {
  for (const [crs, x, y] of [["EPSG:2053", 29, -26], ["EPSG:5513", 15, 50]]) {
    const xy = await projected([x, y, x + 0.01, y, x, y + 0.01], crs), frame = await frameOf(xy, crs);
    assert(frame.area(frame.toPlane(xy)) > 0, crs);
  }
});

Deno.test("impossible coordinates are refused with their vertex and the way out", async () => {
  const cases = [
    [[-92, 30, -92.1, 437.38, -92.2, 30], WGS84, /vertex 2 .*437\.38 is no latitude.*--crs/],
    [[500000, 5200000, 500100, 5200100], WGS84, /vertex 1 .*look like projected.*--crs/],
    [[30.03, -92.87, 30.05, -92.86], WGS84, /-92\.87 is no latitude.*swapped/],
    [[9.1, 47.2, 9.2, 47.3], "32632", /look like degrees.*--crs EPSG:4326/],
    [[500000, 5200000, 32500000, 5200000], "32632", /vertex 2 .*off the map.*--crs/],
    [[0, 0, NaN, 1], undefined, /vertex 2/],
  ];
  for (const [xy, crs, message] of cases) {
    await assert.rejects(frameOf(xy, crs), (error) => error instanceof InputError && message.test(error.message));
  }
});
