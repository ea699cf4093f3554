import assert from "node:assert/strict";
import { join } from "node:path";
import { validNames } from "../../src/formats/matlab/elements.ts";
import { matOfTable, write } from "../../src/formats/matlab/write.ts";
import { fromPaths } from "../../src/geometry/geometry.ts";
import { inTempFolder, pythonWith, run } from "../support/environment.ts";

const python = pythonWith("scipy"), ignore = !python;
const LOAD = `
import sys, json, scipy.io
def plain(v):
  if v.dtype.kind == "U": return "".join(v)
  assert v.shape[0] == 1
  return [plain(cell) if v.dtype == object else None if cell != cell else cell for cell in v[0]]
print(json.dumps({name: plain(v) for name, v in scipy.io.loadmat(sys.argv[1]).items() if name[0] != "_"}))`;

/** The variables as SciPy loads them, each checked to be a row, with null for NaN. */
const loaded = (bytes) =>
  inTempFolder((folder) => {
    Deno.writeFileSync(join(folder, "a.mat"), bytes);
    return JSON.parse(run(python, ["-c", LOAD, join(folder, "a.mat")]));
  });
const shape = (type, ...paths) => fromPaths(type, paths.map((path) => Float64Array.from(path)));

Deno.test("a layer's paths are rows with NaN between them, beside its attributes", { ignore }, async () => {
  const features = [
    { geometry: shape("line", [0, 1, 2, 3], [4, 5, 6, 7]), properties: { name: "Rhône 水 🌊", x: 0.1, wet: true } },
    { geometry: null, properties: {} },
    {
      geometry: { ...shape("line", [8, 9, 10, 11]), z: Float64Array.of(1, 2) },
      properties: { name: "b", x: 2, wet: false },
    },
  ];
  const [{ bytes, warnings }] = await write({ name: "a", crs: "EPSG:32632", features }, {});
  assert.deepEqual(await loaded(bytes), {
    x: [0, 2, null, 4, 6, null, 8, 10],
    y: [1, 3, null, 5, 7, null, 9, 11],
    z: [null, null, null, null, null, null, 1, 2],
    feature: [1, 1, null, 1, 1, null, 3, 3],
    crs: "EPSG:32632",
    name: ["Rhône 水 🌊", "", "b"],
    x_2: [0.1, null, 2],
    wet: [1, null, 0],
  });
  assert.match(warnings[0], /"x" is x_2/);
});

Deno.test("points have no gaps, and an empty layer has empty rows", { ignore }, async () => {
  const of = async (features) => loaded((await write({ name: "a", features }, {}))[0].bytes);
  const points = [[1, 2], [3, 4]].map((xy) => ({ geometry: shape("point", xy), properties: {} }));
  assert.deepEqual(await of(points), { x: [1, 3], y: [2, 4], feature: [1, 2], crs: "" });
  assert.deepEqual(await of([]), { x: [], y: [], feature: [], crs: "" });
});

Deno.test("a table has a row for each column, rounded as in CSV", { ignore }, async () => {
  const columns = [
    { name: "river", values: "Lütschine" },
    { name: "width_m", values: Float64Array.of(1.2345, NaN), decimals: 2 },
    { name: "flag", values: ["", "open"] },
  ];
  assert.deepEqual(await loaded(matOfTable({ rows: 2, columns })), {
    river: ["Lütschine", "Lütschine"],
    width_m: [1.23, null],
    flag: ["", "open"],
  });
});

Deno.test("names become valid in MATLAB and stay different", () => {
  const long = "a".repeat(70);
  assert.deepEqual(
    validNames(["a b", "a_b", "end", "2020", "", "débit", long, long]),
    ["a_b_2", "a_b", "end_2", "v2020", "v", "debit", "a".repeat(63), `${"a".repeat(61)}_2`],
  );
});
