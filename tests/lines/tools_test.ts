import assert from "node:assert/strict";
import geodesy from "geographiclib-geodesic";
import { signedArea } from "../../src/geometry/geometry.ts";
import { lengthOf } from "../../src/geometry/line.ts";
import { bufferLines, offsetLines } from "../../src/lines/parallel.ts";
import { projectPoints } from "../../src/lines/project.ts";
import { extendLines, reverseLines, simplifyLines } from "../../src/lines/reshape.ts";
import { sampleLines } from "../../src/lines/sample.ts";
import { cutLines, splitLines, stationsAlong } from "../../src/lines/stations.ts";
import { gathered } from "../../src/lines/track.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";
import { arc, column, layerOf, lineOf, pointLayer } from "./shapes.ts";

const { WGS84 } = geodesy.Geodesic;
const CORNER = [[0, 0, 10], [100, 0, 20], [100, 50, 30]];
const only = async (result) => (await result).features[0].geometry;
const assertAll = (actual, expected, margin = 1e-9) => {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) => assertWithin(actual[i], value, margin, `item ${i}`));
};

Deno.test("stations have heights, attributes and a normal to the right, which halves a corner", async () => {
  const points = await stationsAlong(layerOf(CORNER), { spacing: 50 }), half = Math.SQRT1_2;
  assert.deepEqual(column(points, "station_m"), [0, 50, 100, 150]);
  assertAll(column(points, "normal_x"), [0, 0, half, 1]);
  assertAll(column(points, "normal_y"), [-1, -1, -half, 0]);
  assertAll(column(points, "azimuth_deg"), [90, 90, 45, 0]);
  assertAll(points.features.map(({ geometry }) => geometry.z[0]), [10, 15, 20, 30]);
  assert.equal(points.features[3].properties.name, "axis");
});

Deno.test("a line that rises 30 m in 40 m is 50 m long in 3D, and its heights need a unit in feet", async () => {
  const slope = [[0, 0, 0], [40, 0, 30]], points = await stationsAlong(layerOf(slope), { spacing: 25, measure: "3d" });
  assertAll(column(points, "station_m"), [0, 25, 50]);
  assertAll(column(points, "station_2d_m"), [0, 20, 40]);
  const inFeet = layerOf(slope.map(([x, y, z]) => [x + 1e6, y + 2e5, z]), "EPSG:2263");
  await assert.rejects(stationsAlong(inFeet, { measure: "3d" }), /--z-unit/);
  assertAll(column(await stationsAlong(inFeet, { measure: "3d", zUnit: "us-ft" }), "station_m"), [0, 50 * 1200 / 3937]);
  await assert.rejects(stationsAlong(layerOf([[0, 0], [40, 0]]), { measure: "3d" }), /no heights/);
});

Deno.test("stations on a 200 km line in degrees lie on its geodesic, across the 180th meridian too", async () => {
  for (const west of [10, 178]) {
    const geodesic = WGS84.InverseLine(70, west, 70.5, west + 5), east = (west + 185) % 360 - 180;
    const { features } = await stationsAlong(layerOf([[west, 70], [east, 70.5]], "EPSG:4326"), { spacing: 30_000 });
    assertWithin(features.at(-1).properties.station_m, geodesic.s13, 0.01);
    for (const { geometry: { xy }, properties } of features) {
      const { lat2, lon2, azi2 } = geodesic.Position(properties.station_m);
      assertWithin(WGS84.Inverse(lat2, lon2, xy[1], xy[0]).s12, 0, 0.05);
      assertWithin(properties.azimuth_deg, azi2, 1e-3);
    }
  }
});

Deno.test("a cut keeps the vertices between its stations, and says where the line ends first", async () => {
  const piece = await only(cutLines(layerOf(CORNER), { from: 50, to: 125 }));
  assertAll(piece.xy, [50, 0, 100, 0, 100, 25]);
  assertAll(piece.z, [15, 20, 25]);
  assertAll((await only(cutLines(layerOf(CORNER), { from: 100 }))).xy, [100, 0, 100, 50]);
  assert.match((await cutLines(layerOf(CORNER), { to: 900 })).warnings[0], /ends at 150 m/);
  assert.equal((await cutLines(layerOf(CORNER), { from: 150 })).features.length, 0);
});

Deno.test("pieces have the length asked for and join exactly, with repeated vertices in the line", async () => {
  const { features } = await splitLines(layerOf([CORNER[0], ...CORNER, CORNER[2]]), { length: 40 });
  assertAll(features.map(({ geometry }) => lengthOf(geometry.xy)), [40, 40, 40, 30]);
  features.slice(1).forEach(({ geometry }, i) =>
    assert.deepEqual(geometry.xy.slice(0, 2), features[i].geometry.xy.slice(-2))
  );
});

Deno.test("parts that join are one line, and parts that do not have stations of their own", async () => {
  const of = (...parts) => ({ name: "", features: [{ geometry: gathered(parts.map(lineOf)), properties: {} }] });
  assert.deepEqual(column(await stationsAlong(of([[0, 0], [10, 0]], [[10, 0], [10, 5]])), "station_m"), [0, 10, 15]);
  const apart = of([[0, 0], [10, 0]], [[20, 0], [20, 5]]), points = await stationsAlong(apart);
  assert.deepEqual([column(points, "part"), column(points, "station_m")], [[1, 1, 2, 2], [0, 10, 0, 5]]);
  assertAll((await only(reverseLines(apart))).xy, [20, 5, 20, 0, 10, 0, 0, 0]);
});

Deno.test("reversing, extending and simplifying keep each height with its vertex", async () => {
  assertAll((await only(reverseLines(layerOf(CORNER)))).z, [30, 20, 10]);
  const longer = await only(extendLines(layerOf(CORNER), { distance: 10 }));
  assertAll(longer.xy, [-10, 0, 0, 0, 100, 0, 100, 50, 100, 60]);
  assertAll(longer.z, [9, 10, 20, 30, 32]);
  const rough = layerOf([CORNER[0], [50, 0.4, 99], ...CORNER.slice(1)]);
  assertAll((await only(simplifyLines(rough, { tolerance: 0.5 }))).z, [10, 20, 30]);
  assertAll((await only(simplifyLines(rough, { tolerance: 0.3 }))).z, [10, 99, 20, 30]);
});

Deno.test("a positive offset lies to the right, runs the same way and keeps a height in mid-line", async () => {
  const beside = await only(offsetLines(layerOf([[0, 0, 0], [50, 0, 9], [100, 0, 0]]), { distance: 5 }));
  assertAll(beside.xy, [0, -5, 50, -5, 100, -5]);
  assertAll(beside.z, [0, 9, 0]);
  for (const distance of [30, -30]) {
    const { xy } = await only(offsetLines(layerOf(arc(100, 180)), { distance }));
    assertNear(lengthOf(xy), Math.PI * (100 + distance), 0.004);
    assert(xy[0] > 0);
  }
});

Deno.test("offsets, buffers and extensions of a 2,000 km line in degrees are in true metres", async () => {
  const meridian = layerOf([[20, 50], [20, 68]], "EPSG:4326");
  const apart = ([x, y], latitude) => WGS84.Inverse(latitude, 20, y, x).s12;
  const { xy } = await only(offsetLines(meridian, { distance: 500 }));
  assert(xy[0] > 20);
  assertAll([apart(xy, 50), apart(xy.slice(-2), 68)], [500, 500], 0.01);
  assertWithin(apart((await only(extendLines(meridian, { distance: 500 }))).xy, 50), 500, 0.001);
  const ring = (await only(bufferLines(meridian, { distance: 500, cap: "flat" }))).xy, area = WGS84.Polygon(false);
  for (let i = 2; i < ring.length; i += 2) area.AddPoint(ring[i + 1], ring[i]);
  assertNear(Math.abs(area.Compute(false, true).area), 1000 * apart([20, 68], 50), 1e-4);
});

Deno.test("the buffer of a straight line is a rectangle and two half discs", async () => {
  const { xy } = await only(bufferLines(layerOf([[0, 0], [100, 0]]), { distance: 10 }));
  assertNear(Math.abs(signedArea(xy)), 2000 + 100 * Math.PI, 3e-4);
});

Deno.test("a loop narrower than the distance has no hole in its buffer, and no line inside it", async () => {
  const loop = layerOf([...arc(70, 350, 35), [70, 0]]);
  assert.equal((await only(bufferLines(loop, { distance: 102 }))).paths.length, 2);
  assert.equal((await offsetLines(loop, { distance: -102 })).features.length, 0);
  assertNear(lengthOf((await only(offsetLines(loop, { distance: -20 }))).xy), 100 * Math.PI, 0.005);
});

Deno.test("points get the station and signed offset of their nearest line, and flags past its ends", async () => {
  const lines = layerOf(CORNER);
  lines.features.push({ geometry: lineOf([[0, 500], [100, 500]]), properties: { name: "other" } });
  const points = pointLayer([[30, -4], [30, 7], [103, -4], [-3, 4], [20, 490], [900, 0]]);
  const placed = await projectPoints(lines, points, { within: 100 });
  assertAll(column(placed, "station_m").slice(0, 5), [30, 30, 100, 0, 20]);
  assertAll(column(placed, "offset_m").slice(0, 5), [4, -7, 5, -5, 10]);
  assert.deepEqual(column(placed, "flag"), ["", "", "", "before", "", "far"]);
  assert.deepEqual(column(placed, "line_name").slice(3), ["axis", "other", null]);
});

Deno.test("a point in degrees is placed on a line in UTM", async () => {
  const meridian = layerOf([[500_000, 0], [500_000, 5000]], "EPSG:32632");
  const placed = await projectPoints(meridian, pointLayer([[9.001, 0.01]], "EPSG:4326"));
  assertWithin(column(placed, "offset_m")[0], 0.9996 * WGS84.Inverse(0.01, 9, 0.01, 9.001).s12, 1e-3);
  assertWithin(column(placed, "station_m")[0], 0.9996 * WGS84.Inverse(0, 9, 0.01, 9).s12, 1e-3);
});

Deno.test("samples of a tilted plane lie on it, and are empty off the raster", async () => {
  const readWindow = (x, _y, width, height) =>
    Promise.resolve(new Float64Array(width * height).map((_, i) => 3 * (2 * (x + i % width) + 1)));
  const raster = { width: 10, height: 10, bands: 1, transform: [0, 2, 0, 20, 0, -2], readWindow };
  const values = column(await sampleLines(layerOf([[14.5, 5], [22.5, 5]]), raster), "value");
  assertAll(values.slice(0, 3), [43.5, 49.5, 55.5]);
  assert.deepEqual(values.slice(3), [null, null]);
  assert.match((await sampleLines(layerOf([[50, 5], [60, 5]]), raster)).warnings[0], /no value anywhere/);
});

Deno.test("an attribute with the name of a result is kept under another", async () => {
  const { features, warnings } = await stationsAlong(layerOf(CORNER, undefined, { station_m: 7 }));
  assert.deepEqual([features[1].properties.station_m, features[1].properties.station_m_in], [100, 7]);
  assert.match(warnings[0], /station_m_in/);
});
