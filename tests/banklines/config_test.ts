import assert from "node:assert/strict";
import { readChainage } from "../../src/banklines/chainage.ts";
import { readDetectConfig } from "../../src/banklines/config.ts";
import { readRows } from "../../src/banklines/xyc.ts";
import { memorySource } from "../../src/formats/source.ts";
import { assertSurvivesMutation } from "../support/mutate.ts";

const encode = (text) => new TextEncoder().encode(text);
const sourceOf = (content) =>
  memorySource("a.cfg", { "a.cfg": typeof content === "string" ? encode(content) : content });
const read = (content) => readDetectConfig(sourceOf(content));
const CLEAN = `[General]
RiverKM = in/km.xyc
Boundaries = 1.5:4
[Detect]
SimFile = in/SDS-a_map.nc
NBank = 2
Line1 = in/a.xyc
Line2 = in/b.xyc
`;

Deno.test("keys that are left out have their defaults", () => {
  const { boundaries, bankFile, waterDepth, lines } = read(CLEAN);
  assert.deepEqual([boundaries, bankFile, waterDepth, lines[1]], [[1.5, 4], "bankfile", 0, {
    path: "in/b.xyc",
    distance: 50,
  }]);
  assert.deepEqual(read(`${CLEAN}DLines = [ 20.0, 35 ]`).lines.map(({ distance }) => distance), [20, 35]);
});

Deno.test("a configuration reads the same however it was typed", () => {
  const forms = [
    `\ufeff${CLEAN.replaceAll("\n", "\r\n").replaceAll("/", "\\")}`,
    CLEAN.replace(/^\[?\w+/gm, (word) => `  ${word.toUpperCase()}`),
    `% A note\n${CLEAN.replaceAll("\n", " % so\n")}[Erosion]\nNBank = 7\nanything at all`,
    CLEAN.replace("1.5:4", "[4 : 1.5]").replace("in/a.xyc", `"in/a.xyc"`),
    CLEAN.replace(/^\[.*\n/gm, "").replace("SimFile", "SDSfile").replace("_map.nc", ""),
  ];
  for (const form of forms) assert.deepEqual(read(form), read(CLEAN), form);
});

Deno.test("a fault names its line and key", () => {
  const faults = [
    ["WaterDepth = 0,5", /line 9: WaterDepth takes metres/],
    ["DLines = [1, 2, 3]", /line 9: DLines takes .* each of 2 lines/],
    ["NBank = 3", /lines 6 and 9: NBank has two values/],
    ["Plotting = maybe", /line 9: Plotting takes True or False/],
    ["WaterDepth 1", /line 9: "WaterDepth 1" is neither/],
  ];
  for (const [added, message] of faults) assert.throws(() => read(CLEAN + added), message);
  assert.throws(() => read(CLEAN.replace("NBank = 2", "NBank = 3")), /Line3 is missing/);
  assert.match(read(`${CLEAN}WaterDept = 1`).warnings[0], /line 9: the key "waterdept" is not used/);
});

Deno.test("a chainage reads the same in either order and with any separator", () => {
  const expected = { km: Float64Array.of(1.5, 2), xy: Float64Array.of(10, 20, 30.5, 40) };
  for (const text of ["1.5\t 10 20\n2 30.5 40\n", "km,x,y\r\n2,30.5,40\r\n1.5, 10, 20", "1,5;10;20\n2;30,5;40"]) {
    assert.deepEqual(readChainage(sourceOf(text)), expected);
  }
  for (const text of ['"1.5","10","20"\n"2","30.5","40"', "1.5 10 20,\n2 30.5 40;\n,,\n"]) {
    assert.deepEqual(readChainage(sourceOf(text)), expected);
  }
  assert.throws(() => readChainage(sourceOf("1 0 0\n3 1 1\n2 2 2\n4 3 3")), /km 2 is out of order/);
});

Deno.test("the marks that start a new line in a land boundary are not taken for points", () => {
  for (const [text, line] of [["L001\n2 2\n10 20\n30 40", 2], ["10 20\n30 40\n999.999 999.999\n50 60", 3]]) {
    assert.throws(() => readRows(sourceOf(text), ["x", "y"]), new RegExp(`line ${line}: .* is no point`));
  }
});

Deno.test("a damaged configuration or chainage gives a result or a message", async () => {
  await assertSurvivesMutation(encode(`${CLEAN}DLines = [5, 6]\nWaterDepth = 0.1\nPlotting = True`), 2000, read);
  await assertSurvivesMutation(encode("1 0 0\n2 10 5\n3 20 9\n"), 500, (bytes) => readChainage(sourceOf(bytes)));
});
