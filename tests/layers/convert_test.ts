import assert from "node:assert/strict";
import { convertLayer } from "../../src/layers/convert.ts";
import { layerOf, point, shape } from "./shapes.ts";

const points = (rows) => layerOf(rows.map(([x, y, id], n) => [point(x, y), { id, n, site: "s" }]));

Deno.test("points join in their order, and keep the fields that their line shares", async () => {
  const layer = points([[0, 0, "a"], [5, 5, "b"], [1, 0, "a"], [6, 5, "b"]]);
  layer.features[0].geometry.z = Float64Array.of(7);
  const { features: [a, b], warnings } = await convertLayer(layer, { linesBy: "ID" });
  assert.deepEqual([[...a.geometry.xy], [...a.geometry.z], [...b.geometry.xy]], [[0, 0, 1, 0], [7, NaN], [5, 5, 6, 5]]);
  assert.deepEqual(b.properties, { id: "b", site: "s" });
  assert.match(warnings[0], /left out: n\./);
});

Deno.test("a ring is closed once, and one that crosses itself is warned of", async () => {
  const triangle = [[0, 0, 1], [4, 0, 1], [0, 4, 1]];
  for (const rows of [triangle, [...triangle, triangle[0]]]) {
    const { features } = await convertLayer(points(rows), { polygonsBy: "id" });
    assert.deepEqual([...features[0].geometry.xy], [0, 0, 4, 0, 0, 4, 0, 0]);
  }
  const { warnings } = await convertLayer(points([...triangle, [4, 4, 1]]), { polygonsBy: "id" });
  assert.match(warnings.at(-1), /Self-intersection at 2, 2/);
});

Deno.test("a group that is too small, or has no name, is an error", async () => {
  await assert.rejects(convertLayer(points([[0, 0, 1], [1, 0, 1]]), { polygonsBy: "id" }), /id 1 has too few/);
  await assert.rejects(convertLayer(points([[0, 0, 1], [1, 0, null]]), { linesBy: "id" }), /feature 2: "id" is empty/);
});

Deno.test("lines that are no banks are all flipped, with their parts and heights", async () => {
  const line = { ...shape("line", [0, 0, 1, 0], [2, 0, 3, 0, 4, 0]), z: Float64Array.of(0, 1, 2, 3, 4) };
  const { features: [{ geometry }] } = await convertLayer(layerOf([[line]]), { flip: true });
  assert.deepEqual(geometry, { ...shape("line", [4, 0, 3, 0, 2, 0], [1, 0, 0, 0]), z: Float64Array.of(4, 3, 2, 1, 0) });
});

Deno.test("degrees under a projected system are not reprojected", async () => {
  const layer = layerOf([[shape("line", [9, 47, 9.01, 47])]], "EPSG:32632");
  await assert.rejects(convertLayer(layer, { toCrs: "EPSG:4326" }), /look like degrees/);
});
