// The forms of the centerline, transect options, heights, steps and placed points.
import assert from "node:assert/strict";
import { measureRiver, readRivers } from "../../mod.ts";
import * as make from "../../scripts/rivers/mod.ts";
import { ELLIPSOIDS } from "../../src/geometry/ellipsoids.ts";
import { hasGeodSolve, hasReferenceData, inTempFolder, reference, run } from "../support/environment.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";
import {
  apart,
  assertInWater,
  assertMatches,
  codesOf,
  measureBanks,
  measurePolygon,
  nearestOn,
  pointsOf,
  polygon,
  ring,
} from "../support/rivers.ts";

const MADE = make.meander({ seed: 1, origin: [5e3, 0] });
const EAST = { left: Float64Array.of(1000, 110, 2000, 110), right: Float64Array.of(1000, 100, 2000, 100) };
const measure = ({ left, right, leftZ, rightZ, crs }, options) =>
  measureRiver({ name: "made", crs, left: { xy: left, z: leftZ }, right: { xy: right, z: rightZ } }, options);
const stepsOf = (xy) => pointsOf(xy).slice(1).map((point, i) => apart(point, xy.subarray(2 * i)));

Deno.test("each form of centerline follows the true axis with the points that it promises", async () => {
  const raw = await measureBanks(MADE, { centerline: "voronoi" });
  assertMatches(MADE, raw, { offset: 1, length: 0.2 });
  const { centerline: even } = await measure(MADE, { centerline: "evenly-spaced", points: 1200 });
  assert.equal(even.stations.length, 1200);
  for (const step of stepsOf(even.xy)) assertNear(step, MADE.length / 1199, 0.002);
  const { centerline: equal } = await measure(MADE, { centerline: "equal-distance" });
  assertWithin(equal.stations.length, MADE.length / 10, 3);
  for (const step of stepsOf(equal.xy)) assertWithin(step, 10, 1e-6);
  assert(pointsOf(equal.xy).every((point) => nearestOn(MADE.axis, point).distance < 0.25));
  await assert.rejects(measure(MADE, { centerline: "voronoi", points: 5 }), /--points goes with/);
});

Deno.test("more smoothing shortens the line, and the heaviest still stays in the water", async () => {
  const rough = make.noisy(MADE, 4),
    lines = await Promise.all([0, 1.5, 100].map((smoothing) => measureBanks(rough, { smoothing })));
  assert(lines[0].length > lines[1].length && lines[1].length > lines[2].length);
  assertInWater(lines[2].centerline.xy, make.outlineOf(rough));
});

/** The axes and inverse flattenings that PROJ lists. */
const AXES = {
  GRS80: [6378137, "1/298.257222101"],
  airy: [6377563.396, "1/299.3249646"],
  bessel: [6377397.155, "1/299.1528128"],
  clrk66: [6378206.4, "1/294.9786982"],
  intl: [6378388, "1/297"],
  WGS60: [6378165, "1/298.3"],
  WGS66: [6378145, "1/298.25"],
  WGS72: [6378135, "1/298.26"],
  WGS84: [6378137, "1/298.257223563"],
  sphere: [6370997, "0"],
};

Deno.test({
  name: "equal-distance points of the White River are 5 m apart within 1 mm by GeodSolve, on each ellipsoid",
  ignore: !hasReferenceData || !hasGeodSolve(),
  async fn() {
    const [white] = await readRivers(reference("centerline-width/43deg44_18dot23_N_101deg27_7dot61_W.csv"));
    assert.deepEqual(Object.keys(ELLIPSOIDS).sort(), Object.keys(AXES).sort());
    for (const [ellipsoid, axes] of Object.entries(AXES)) {
      const { centerline } = await measureRiver(white, { equalDistance: 5, ellipsoid });
      const points = pointsOf(centerline.xy).map(([lon, lat]) => `${lat.toFixed(9)} ${lon.toFixed(9)}`);
      const solved = await inTempFolder((folder) => {
        Deno.writeTextFileSync(`${folder}/in`, points.slice(1).map((point, i) => `${points[i]} ${point}\n`).join(""));
        return run("GeodSolve", ["-i", "-p", "6", "-e", ...axes.map(String), "--input-file", `${folder}/in`]);
      });
      const distances = solved.trim().split("\n").map((line) => +line.split(" ")[2]);
      assert(distances.length > 3700);
      for (const distance of distances) assertWithin(distance, 5, 0.001, ellipsoid);
    }
  },
});

Deno.test("`cutoff` keeps the first points, and `densify` leaves the result right", async () => {
  const made = make.canal({ length: 3000, leftStep: 10, rightStep: 10, origin: [5e3, 0] });
  assertWithin((await measureBanks(made, { cutoff: 101 })).length, 1000, 0.01);
  assertMatches(MADE, await measureBanks(MADE, { densify: 2 }));
  await assert.rejects(measureBanks(MADE, { densify: 1e-4 }), /limit/);
});

Deno.test("a `densify` that is too coarse for the river leaves the result right too", async () => {
  const made = make.meander({
    width: 6,
    wavelength: 600,
    swing: 0.2,
    bends: 2,
    variation: 0,
    leftStep: 30,
    rightStep: 37,
  });
  assertNear((await measure(made, { densify: 100 })).length, made.length, 0.002);
});

Deno.test("`relative` gives metres east and north of the first left-bank point, also from degrees", async () => {
  const [x, y] = MADE.left,
    [left, right] = [MADE.left, MADE.right].map((xy) => make.toLonLat(make.moved(xy, { dx: -x, dy: -y }), [20, 70]));
  for (
    const river of [
      await measure(MADE, { relative: true }),
      await measure({ left, right, crs: "EPSG:4326" }, { relative: true }),
    ]
  ) {
    assertWithin(
      apart(river.relative(river.centerline.xy).subarray(-2), [MADE.axis.at(-2) - x, MADE.axis.at(-1) - y]),
      0,
      0.01,
    );
  }
});

Deno.test("`transectSpan` sets a transect every so many points, on either line and by either slope", async () => {
  for (const options of [{ transectSlope: "average" }, { transectSlope: "direct" }]) {
    const river = await measure(MADE, { equalDistance: 5, transectSpan: 3, ...options });
    assertWithin(river.transects.stations[0], 15, 1e-9);
    assertMatches(MADE, river);
  }
  assertMatches(MADE, await measure(MADE, { transectLine: "unsmoothed", transectSpan: 6 }));
});

Deno.test("`removeCrossings` leaves no crossing, and keeps every transect that crossed none", async () => {
  const corner = {
    left: Float64Array.of(1000, 20, 1200, 20, 1200, 300),
    right: Float64Array.of(1000, -20, 1240, -20, 1240, 300),
  };
  const [all, kept] = await Promise.all(
    [false, true].map(async (removeCrossings) => (await measure(corner, { spacing: 3, removeCrossings })).transects),
  );
  const clear = all.stations.filter((_, i) => all.flags[i] !== "crossing");
  assert(clear.length < kept.stations.length && kept.stations.length < all.stations.length);
  assert(!kept.flags.includes("crossing") && clear.every((station) => kept.stations.includes(station)));
});

Deno.test("a stretch of a circle has the sinuosity of an arc, by metres or by points", async () => {
  const made = make.arc({ radius: 100, width: 10, degrees: 180, origin: [5e3, 0] }),
    ofArc = (angle) => angle / 2 / Math.sin(angle / 2);
  const { stretches } = await measure(made, { sinuosityWindow: 100 });
  assert.deepEqual([...stretches.stations].map(Math.round), [0, 100, 200, 300, 314]);
  for (const sinuosity of stretches.sinuosity.subarray(0, 3)) assertNear(sinuosity, ofArc(1), 1e-4);
  const byPoints = await measure(made, { points: 101, sinuosityWindow: "51pt" });
  assert.deepEqual(
    [...byPoints.stretches.sinuosity].map((value) => value.toFixed(3)),
    Array(2).fill(ofArc(Math.PI / 2).toFixed(3)),
  );
  assert(
    (await measure(EAST, { sinuosityWindow: "7m" })).stretches.sinuosity.every((value) => value >= 1 && value < 1.0001),
  );
});

Deno.test("heights are the mean of the banks', and slope and widening are per metre", async () => {
  const river = await measure({
    left: Float64Array.of(1000, 110, 2000, 115),
    right: Float64Array.of(1000, 100, 2000, 95),
    leftZ: Float64Array.of(52, 32),
    rightZ: Float64Array.of(48, 28),
  });
  const { stations, z, slope } = river.centerline;
  stations.forEach((station, i) => assertWithin(z[i], 50 - 0.02 * station, 0.002));
  for (const value of slope) assertNear(value, 0.02, 0.001);
  for (const value of river.transects.widthChange) assertNear(value, 0.01, 0.01);
});

Deno.test("a polygon's heights are the mean of its two banks' too", async () => {
  const outline = polygon(ring([1000, 100], [2000, 100], [2000, 130], [1000, 130]));
  const z = Float64Array.of(50, 40, 44, 54, 50), river = await measurePolygon({ ...outline, z });
  pointsOf(river.centerline.xy).forEach(([x], i) => assertWithin(river.centerline.z[i], 52 - (x - 1000) / 100, 1e-3));
});

Deno.test("heights and steps keep their places where equal distances cut the bends", async () => {
  const made = make.arc({ radius: 100, width: 10, degrees: 300 });
  const longProfile = { stations: Float64Array.of(0, 500, 500.5, 530), z: Float64Array.of(60, 55, 54, 53.7) };
  const { centerline, steps } = await measure(made, { equalDistance: 100, longProfile });
  // A chord as long as the radius spans a sixth of the circle.
  assertWithin(centerline.z[4], 60 - 4 * 100 * Math.PI / 3 / 100, 0.01);
  assertWithin(apart(steps[0].at, [100 * Math.sin(5), 100 - 100 * Math.cos(5)]), 0, 0.2);
});

Deno.test("points get their station, and an offset that is positive to the right", async () => {
  const river = await measure(EAST, { features: { xy: Float64Array.of(1250, 101, 1600, 135, 9000, 9000) } });
  assert.deepEqual([
    river.features.indices,
    ...[river.features.stations, river.features.offsets].map((values) => [...values].map(Math.round)),
  ], [[0, 1], [250, 600], [4, -30]]);
  assert.deepEqual(codesOf(river), ["features-left-out"]);
});

/** Every 50 m: a tread, a step 2 m long and 1.2 m high, and a pool 0.2 m deep that ends 6 m on. */
const STAIRS = Array.from(
  { length: 20 },
  (_, i) => [[0, 0], [20, 0], [22, -1.2], [25, -1.2], [28, -1]].map(([s, z]) => [50 * i + s, 100 - i + z]),
).flat();
const AS_TABLE = { stations: Float64Array.from(STAIRS, ([s]) => s), z: Float64Array.from(STAIRS, ([, z]) => z) };

Deno.test("a staircase gives back its steps and pools, from stations or from points, whichever way it runs", async () => {
  const points = { xy: Float64Array.from(STAIRS.flatMap(([s], i) => [1000 + s, 103 + i % 3])), z: AS_TABLE.z };
  for (
    const [options, stationOf] of [[{ longProfile: AS_TABLE }, (s) => s], [{ longProfile: points }, (s) => s], [{
      longProfile: points,
      reverse: true,
    }, (s) => 1000 - s]]
  ) {
    const { steps } = await measure(EAST, options);
    assert.equal(steps.length, 20);
    steps.forEach((step, i) => {
      const expected = {
        start: stationOf(50 * i + 20),
        length: 2,
        height: 1.2,
        drop: 1,
        residualDepth: 0.2,
        poolLength: 6 + 2 / 6,
      };
      for (const [name, value] of Object.entries(expected)) assertWithin(step[name], value, 0.002, name);
    });
  }
});

Deno.test("each limit on steps and pools can rule them out", async () => {
  const stepsWith = async (options) => (await measure(EAST, { longProfile: AS_TABLE, ...options })).steps;
  for (
    const options of [{ stepMinLength: 24 }, { stepMaxLength: 19 }, { stepMinDrop: 11 }, { stepMinAngle: 31 }, {
      bankfullWidth: 40,
    }]
  ) {
    assert.deepEqual(await stepsWith(options), [], JSON.stringify(options));
  }
  for (const options of [{ poolMinLength: 64 }, { poolMinDepth: 2.1 }]) {
    assert.deepEqual((await stepsWith(options)).map(({ poolLength }) => poolLength), Array(20).fill(NaN));
  }
});

Deno.test("an upright step is a step", async () => {
  const { steps } = await measure(EAST, {
    longProfile: { stations: Float64Array.of(0, 500, 500, 1000), z: Float64Array.of(9, 9, 8, 8) },
  });
  assert.deepEqual(steps.map(({ start, drop, angle }) => [start, drop, angle]), [[500, 1, 90]]);
});

Deno.test("a stray 0 among heights of 80 m is no height", async () => {
  const made = make.canal({ length: 1000, leftStep: 50, rightStep: 50, origin: [5e3, 0] }),
    z = new Float64Array(21).fill(80).fill(0, 7, 9);
  assert(
    (await measure({ ...made, leftZ: z, rightZ: z })).centerline.z.every((height) => Math.abs(height - 80) < 1e-9),
  );
});
