// What must not change a result, or only as it should.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InputError, measureRiver } from "../../mod.ts";
import * as make from "../../scripts/rivers/mod.ts";
import { fromPaths, pathsOf, reversed } from "../../src/geometry/geometry.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";
import {
  apart,
  assertInWater,
  assertValidRiver,
  endsOf,
  measureBanks,
  measurePolygon,
  pointsOf,
  polygon,
  ring,
} from "../support/rivers.ts";

const number = (min, max) => fc.double({ min, max, noNaN: true });
const seeds = fc.integer({ min: 1, max: 1e6 });
const moves = fc.record({
  angle: number(0, 6.3),
  dx: number(1e3, 9e6),
  dy: number(-9e6, 9e6),
  scale: fc.constantFrom(0.1, 1, 10),
});
const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 7, numRuns, endOnFailure: true });

function assertSame(river, original, move) {
  const scale = move.scale ?? 1;
  assertNear(river.length, original.length * scale, 1e-5);
  assertNear(river.area, original.area * scale ** 2, 1e-6);
  assertNear(river.width.median, original.width.median * scale, 1e-4);
  assertNear(river.leftBankLength, original.leftBankLength * scale, 1e-6);
  assertWithin(
    apart(endsOf(river)[0], make.moved(original.centerline.xy, move)),
    0,
    1e-3 * scale,
    "the start's offset",
  );
}

Deno.test("moving, turning or scaling a pair of banks moves its results with it", () =>
  holds(15, seeds, moves, async (seed, move) => {
    const made = make.natural({ seed, bends: 6 });
    const river = await measureBanks({ left: make.moved(made.left, move), right: make.moved(made.right, move) });
    assertSame(river, await measureBanks(made), move);
  }));

Deno.test("a polygon's results do not depend on where it lies, where its rings start, or which way they run", () =>
  holds(25, seeds, moves, number(0, 0.999), fc.boolean(), async (seed, move, share, backwards) => {
    const shape = make.withIslands(make.natural({ seed, bends: 6 }), seed % 4, seed);
    const rings = pathsOf(shape).map((xy) => {
      const points = pointsOf(make.moved(backwards ? reversed(xy) : xy, move)).slice(1),
        first = Math.floor(share * points.length);
      return ring(...points.slice(first), ...points.slice(0, first));
    });
    assertSame(await measurePolygon(fromPaths("polygon", rings)), await measurePolygon(shape), move);
  }));

Deno.test("mirroring a river exchanges its sides", () =>
  holds(8, seeds, async (seed) => {
    const made = make.natural({ seed, bends: 6 }), mirror = { mirror: true }, original = await measureBanks(made);
    const river = await measureBanks({ left: make.moved(made.right, mirror), right: make.moved(made.left, mirror) });
    assert.deepEqual(river.warnings, []);
    assertNear(river.length, original.length, 1e-5);
    assertNear(river.leftBankLength, original.rightBankLength, 1e-9);
  }));

Deno.test("vertices added along straight banks change nothing", () =>
  holds(10, number(0.3, 200), number(0.3, 200), async (leftStep, rightStep) => {
    const made = make.canal({ length: 1500, leftStep, rightStep });
    for (const river of [await measureBanks(made), await measurePolygon(make.outlineOf(made))]) {
      assertNear(river.length, 1500, 1e-5);
      assertNear(river.width.max, 30, 1e-4);
    }
  }));

const scribble = (grid) =>
  fc.array(fc.tuple(fc.integer({ min: 0, max: grid }), fc.integer({ min: 0, max: grid })), {
    minLength: 3,
    maxLength: 12,
  })
    .map((points) => points.map(([x, y]) => [1000 + 1000 * x / grid, 1000 * y / grid]));

async function measuredOrRefused(river, options) {
  try {
    return assertValidRiver(await measureRiver({ name: "scribble", ...river }, options));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

Deno.test("any scribble, as a polygon or as banks, ends in a valid result or a clear error", () =>
  holds(300, fc.oneof(scribble(5), scribble(1000)), scribble(5), async (a, b) => {
    await measuredOrRefused({ polygon: polygon(ring(...a)) }, { network: true });
    await measuredOrRefused({ polygon: polygon(ring(...a), ring(...b)) }, { islands: "corridor" });
    await measuredOrRefused({ left: { xy: Float64Array.from(a.flat()) }, right: { xy: Float64Array.from(b.flat()) } });
  }));

Deno.test("every line in a ragged star stays in the water", () =>
  holds(150, fc.array(number(20, 1000), { minLength: 5, maxLength: 40 }), async (radii) => {
    const star = polygon(
      ring(
        ...radii.map((
          r,
          i,
        ) => [5000 + r * Math.cos(2 * Math.PI * i / radii.length), r * Math.sin(2 * Math.PI * i / radii.length)]),
      ),
    );
    const river = await measurePolygon(star, { network: true });
    for (const xy of [river.centerline.xy, ...river.network.links.map((link) => link.xy)]) assertInWater(xy, star);
  }));
