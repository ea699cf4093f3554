import assert from "node:assert/strict";
import { meanCenters } from "../../src/layers/center.ts";
import { assertWithin } from "../support/numbers.ts";
import { box, layerOf, point, ring, shape } from "./shapes.ts";

const twoParts = { ...shape("polygon", ring(0, 0, 2), ring(10, 0, 4)), parts: Uint32Array.of(0, 1, 2) };
const over = shape("polygon", [178, -1, -179, -1, -179, 1, 178, 1, 178, -1]);
const DEGREES = "EPSG:4326", mercator = (longitude) => 6378137 * longitude * Math.PI / 180;

// The fact, the features, their system, the centre, and its margin.
const CASES = [
  ["a line counts at half its length", [[shape("line", [0, 0, 1, 0, 10, 0, 10, 4])]], undefined, [7, 0]],
  ["the parts of a line count one after another", [[shape("line", [0, 0, 2, 0], [0, 5, 8, 5])]], undefined, [3, 5]],
  ["a hole pushes a centroid away", [[shape("polygon", ring(0, 0, 6), ring(1, 1, 2))]], undefined, [3.125, 3.125]],
  ["parts of a polygon count by area", [[twoParts]], undefined, [9.8, 1.8]],
  ["a bow tie balances at its knot", [[shape("polygon", [0, 0, 4, 4, 4, 0, 0, 4, 0, 0])]], undefined, [2, 2]],
  ["weights part the equator as a lever", [[point(0, 0), { w: 3 }], [point(80, 0), { w: 1 }]], DEGREES, [20, 0]],
  ["points round the 180th meridian centre there", [[point(179, 0)], [point(-177, 0)]], DEGREES, [-179, 0]],
  ["longitudes up to 360 stay so", [[point(190, 0)], [point(200, 0)]], DEGREES, [195, 0]],
  ["a line over the 180th meridian", [[shape("line", [179, 0, -178, 0])]], DEGREES, [-179.5, 0]],
  ["a polygon over the 180th meridian", [[over]], DEGREES, [179.5, 0], 1e-6],
  // By GeodSolve, half of the meridian arc to 60° N, 6,654,072.819 m, is reached at this latitude.
  ["the middle of a meridian is by distance", [[point(5, 0)], [point(5, 60)]], DEGREES, [5, 30.062452198]],
  // The mean of the latitude weighted by its cosine, on a sphere.
  ["a quadrangle balances nearer the equator", [[box(10, 60)]], DEGREES, [10.5, 60.49743], 1e-3],
  ["Web Mercator has no seam", [[point(mercator(179), 0)], [point(mercator(-177), 0)]], "EPSG:3857", [
    mercator(-179),
    0,
  ], 1e-2],
];

for (const [fact, rows, crs, [x, y], margin = 1e-8] of CASES) {
  Deno.test(fact, async () => {
    const { centers: [center] } = await meanCenters(layerOf(rows, crs), { weight: rows[0][1] && "w" });
    assertWithin(center.x, x, margin, "x");
    assertWithin(center.y, y, margin, "y");
  });
}

Deno.test("points round a pole centre on it, and points round the Earth have no centre", async () => {
  const around = (latitude) => layerOf([0, 120, -120].map((longitude) => [point(longitude, latitude)]), DEGREES);
  assertWithin((await meanCenters(around(80))).centers[0].y, 90, 1e-8);
  await assert.rejects(meanCenters(around(0)), /no one centre/);
});

Deno.test("a bad weight is an error that names its feature", async () => {
  const weighed = (...weights) => meanCenters(layerOf(weights.map((w) => [point(0, 0), { w }])), { weight: "w" });
  for (const bad of [-1, null, "", "many", "0x10", true, NaN, Infinity]) {
    await assert.rejects(weighed("2.5", bad), /test, feature 2: "w" is .*no weight/);
  }
  await assert.rejects(weighed(0, 0), /add up to 0/);
});
