import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { fromPaths, pathsOf, signedArea } from "../../src/geometry/geometry.ts";
import { loadGeos } from "../../src/geometry/geos.ts";
import { assertNear } from "../support/numbers.ts";

const geos = await loadGeos();
const polygon = (...xy) => fromPaths("polygon", [Float64Array.of(...xy, xy[0], xy[1])]);
const line = (...xy) => fromPaths("line", [Float64Array.from(xy)]);
const box = (w, s, e, n) => polygon(w, s, e, s, e, n, w, n);
const area = (g) => Math.abs(pathsOf(g).reduce((sum, ring) => sum + signedArea(ring), 0));
const bowTie = polygon(0, 0, 2, 2, 2, 0, 0, 2);

Deno.test("a bow tie is invalid at its knot, and is repaired into two triangles", () => {
  assert.deepEqual(geos.invalidity(bowTie), { reason: "Self-intersection", at: [1, 1] });
  const repaired = geos.makeValid(bowTie);
  assert.equal(geos.invalidity(repaired), undefined);
  assert.deepEqual([repaired.parts.length - 1, area(repaired)], [2, 2]);
});

Deno.test("where a channel loops over itself, the overlap stays water and the loop's eye stays land", () => {
  const loop = polygon(0, 2, 6, 2, 6, 6, 2, 6, 2, 0, 3, 0, 3, 5, 5, 5, 5, 3, 0, 3);
  const repaired = geos.makeValid(loop);
  assert(geos.covers(repaired, box(2, 2, 3, 3)));
  assert.equal(area(repaired), 16);
});

Deno.test("a polygon with no area is repaired to nothing", () => {
  assert.equal(geos.makeValid(polygon(0, 0, 1, 1, 2, 2)), null);
});

Deno.test("overlays of two squares have the areas that geometry gives", () => {
  const a = box(0, 0, 2, 2), b = box(1, 1, 3, 3);
  assert.deepEqual([geos.union([a, b]), geos.intersection(a, b), geos.difference(a, b)].map(area), [7, 1, 3]);
  assert.equal(geos.intersection(a, box(2, 0, 4, 2)), null);
  assert.equal(geos.union([]), null);
  assert.deepEqual([...geos.intersection(a, line(-1, 1, 5, 1)).xy], [0, 1, 2, 1]);
  assert(!geos.covers(a, b));
});

Deno.test("a straight line's buffer, offset and simplification are as drawn by hand", () => {
  const reach = line(0, 0, 5, 0, 10, 0);
  assert.equal(area(geos.buffer(reach, 1, { cap: "flat" })), 20);
  assertNear(area(geos.buffer(reach, 1)), 20 + Math.PI, 0.001);
  assert.deepEqual([...geos.offsetCurve(line(0, 0, 10, 0), 2).xy], [0, 2, 10, 2]);
  assert.deepEqual([...geos.simplify(reach, 0.1).xy], [0, 0, 10, 0]);
});

Deno.test("what GEOS refuses is an input error with its cause, and GEOS works on", () => {
  const open = fromPaths("polygon", [Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1)]);
  assert.throws(() => geos.makeValid(open), (error) => error instanceof InputError && /closed/.test(error.message));
  assert.throws(() => geos.intersection(bowTie, box(0, 0, 1.5, 3)), InputError);
  assert.equal(area(geos.makeValid(bowTie)), 2);
});

Deno.test("repeated operations and failures leave GEOS's memory as it was", async () => {
  const { Module } = await (await import("geos-wasm")).default();
  const round = geos.buffer(line(0, 0, 10, 0), 1);
  const highWater = (times) => {
    for (let i = 0; i < times; i++) {
      geos.invalidity(bowTie);
      geos.union([round, geos.makeValid(bowTie)]);
      assert.throws(() => geos.intersection(bowTie, box(0, 0, 1.5, 3)));
    }
    const pointer = Module._malloc(1 << 20);
    Module._free(pointer);
    return pointer;
  };
  const before = highWater(20);
  assert(highWater(300) - before < 4096);
});
