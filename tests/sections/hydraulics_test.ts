import assert from "node:assert/strict";
import { cutAndFill } from "../../src/sections/cut_fill.ts";
import { sectionHydraulics, stageAt } from "../../src/sections/hydraulics.ts";
import { findMarks } from "../../src/sections/marks.ts";
import { seededRandom } from "../support/mutate.ts";
import { assertNear, assertWithin } from "../support/numbers.ts";

const G = 9.80665, FLOW = { manning: 0.03, slope: 0.002 };
const section = (offsets, z, more) => (
  { name: "made", offsets: Float64Array.from(offsets), z: Float64Array.from(z), marks: {}, ...more }
);
const manning = (area, perimeter, n = 0.03) => area * (area / perimeter) ** (2 / 3) * Math.sqrt(0.002) / n;
/** A channel 10 m wide and 2 m deep, between flats of 45 m and walls 3 m higher. */
const compound = (more) => section([0, 0, 45, 45, 55, 55, 100, 100], [5, 2, 2, 0, 0, 2, 2, 5], more);

for (const [name, b, m1, m2] of [["rectangle", 7, 0, 0], ["trapezoid", 5, 2, 1.5], ["triangle", 0, 1, 3]]) {
  const shape = section([0, 3 * m1, 3 * m1 + b, 3 * m1 + b + 3 * m2], [815.3, 812.3, 812.3, 815.3]);
  const exact = (h) => {
    const area = h * (b + h * (m1 + m2) / 2), topWidth = b + h * (m1 + m2);
    const perimeter = b + h * (Math.hypot(1, m1) + Math.hypot(1, m2)), discharge = manning(area, perimeter);
    const criticalDischarge = Math.sqrt(G * area ** 3 / topWidth);
    return { depth: h, area, topWidth, perimeter, radius: area / perimeter, discharge, criticalDischarge };
  };

  Deno.test(`a ${name} matches its closed forms at every level`, () => {
    const { stages } = sectionHydraulics(shape, FLOW);
    assert.equal(stages.length, 100);
    stages.forEach((stage, i) => {
      for (const [key, value] of Object.entries(exact(0.03 * (i + 1)))) assertWithin(stage[key], value, 1e-9, key);
      assert.equal(stage.flag, "");
    });
  });

  Deno.test(`a ${name} has the normal and critical depths of its closed forms`, () => {
    const { discharge, criticalDischarge } = exact(1.234);
    assertWithin(sectionHydraulics(shape, { ...FLOW, discharge }).normal.depth, 1.234, 1e-9);
    assertWithin(sectionHydraulics(shape, { discharge: criticalDischarge }).critical.depth, 1.234, 1e-9);
    assertNear(stageAt(shape, 813.534, { strickler: 1 / 0.03, slope: 0.002 }).discharge, discharge, 1e-9);
  });
}

Deno.test("a compound section matches its worked example, whole and by panel", () => {
  // At 3 m the channel has 30 m² and 2 + 10 + 2 m of ground; each flat has 45 m² and 45 + 1 m.
  const whole = stageAt(compound(), 3, FLOW), marks = { leftBank: 2, rightBank: 5 };
  assert.deepEqual([whole.area, whole.perimeter, whole.topWidth], [120, 106, 100]);
  assertNear(whole.discharge, manning(120, 106), 1e-12);
  const divided = stageAt(compound({ marks }), 3, { ...FLOW, divide: true });
  assertNear(divided.discharge, manning(30, 14) + 2 * manning(45, 46), 1e-12);
  const roughness = [{ from: 0, manning: 0.1 }, { from: 45, manning: 0.03 }, { from: 55, manning: 0.06 }];
  const own = stageAt(compound({ marks, roughness }), 3, { slope: 0.002 });
  assertNear(own.discharge, manning(45, 46, 0.1) + manning(30, 14) + manning(45, 46, 0.06), 1e-12);
});

Deno.test("a change of roughness between two vertices divides the ground there", () => {
  const roughness = [{ from: 0, manning: 0.05 }, { from: 1, manning: 0.03 }];
  const { discharge } = stageAt(section([0, 2, 4], [2, 0, 2], { roughness }), 2, { slope: 0.002 });
  assertNear(discharge, manning(0.5, Math.SQRT2, 0.05) + manning(3.5, 3 * Math.SQRT2), 1e-12);
});

Deno.test("of two critical depths, that of least energy is given", () => {
  const inChannel = (q) => Math.cbrt(q * q / G / 100), onFlats = (q) => 1.8 + Math.cbrt(q * q / G / 1e4);
  // The energies are 1.5 h in the channel, and h + (h - 1.8) / 2 on the flats: 1.77 and 2.18 m, then 2.56 and 2.35 m.
  for (const [discharge, depth] of [[40, inChannel(40)], [70, onFlats(70)]]) {
    const { critical, notes } = sectionHydraulics(compound(), { discharge });
    assertWithin(critical.depth, depth, 1e-9);
    assert.match(notes.join(), /several critical depths/);
  }
});

Deno.test("the depths found are those of a fine scan of rough sections", () => {
  const random = seededRandom(7);
  for (let trial = 0; trial < 25; trial++) {
    let offset = 0;
    const z = Array.from({ length: 14 }, (_, i) => i % 13 ? Math.round(8 * random()) / 2 : 9);
    const rough = section(z.map(() => offset += random() < 0.2 ? 0 : 30 * random()), z), discharge = 5 + 150 * random();
    const { stages, normal, critical } = sectionHydraulics(rough, { ...FLOW, discharge, levels: 3000 });
    const energy = ({ level, area }) => level + (discharge / area) ** 2 / (2 * G);
    assert(energy(critical) <= Math.min(...stages.map(energy)) + 1e-9);
    assertNear(normal.discharge, discharge, 1e-9);
    assert(stages.every((stage) => stage.level >= normal.level || stage.discharge < discharge));
  }
});

Deno.test("two wet parts add up, and a flat at the level is dry", () => {
  const { area, topWidth, perimeter } = stageAt(section([0, 2, 4, 6, 8], [2, 0, 2, 0, 2]), 1);
  assert.deepEqual([area, topWidth], [2, 4]);
  assertNear(perimeter, 4 * Math.SQRT2, 1e-12);
  for (const datum of [0, 0.1, 100.7, 1234.56]) {
    const { offsets, z } = compound(), raised = section(offsets, z.map((height) => height + datum));
    assert.equal(sectionHydraulics(raised).stages[39].topWidth, 10);
  }
});

Deno.test("a level above the lower end is flagged", () => {
  const { stages, critical, notes } = sectionHydraulics(section([0, 0, 4, 4], [1, 0, 0, 2]), {
    levels: 4,
    discharge: 99,
  });
  assert.deepEqual(stages.map(({ flag }) => flag), ["", "", "overtopped", "overtopped"]);
  assertWithin(critical.depth, Math.cbrt(99 ** 2 / G / 16), 1e-9);
  assert.match(notes.join(), /above the section's lower end/);
});

Deno.test("water that meets a gap has no figures, and water below it is exact", () => {
  const gapped = section([0, 2, 3, 4, 5, 6], [2, 0, 1, NaN, 1.5, 2]);
  assert.equal(stageAt(gapped, 1).area, 1);
  assert.deepEqual([stageAt(gapped, 1.1).area, stageAt(gapped, 1.1).flag], [NaN, "gap"]);
  const { normal, critical, notes } = sectionHydraulics(gapped, { ...FLOW, discharge: 50 });
  assert.deepEqual([normal, critical, notes.length], [undefined, undefined, 2]);
});

Deno.test("without a slope there is no uniform flow, and an overhang is refused", () => {
  assert.equal(stageAt(compound(), 1, { manning: 0.03 }).discharge, NaN);
  assert.throws(() => stageAt(section([0, 2, 1, 4], [2, 0, 0, 2]), 1), /turn back at point 3/);
});

Deno.test("the marks of a channel in a floodplain are at its corners", () => {
  const valley = section([0, 5, 40, 43, 47, 51, 55, 90, 99], [20, 2.2, 2, 0.1, 0, 0.1, 2, 2.3, 20]);
  assert.deepEqual(findMarks(valley), { leftBank: 2, leftToe: 3, bed: 4, rightToe: 5, rightBank: 6 });
  assert.deepEqual(findMarks(compound()), { leftBank: 2, leftToe: 3, bed: 3, rightToe: 4, rightBank: 5 });
  assert.deepEqual(findMarks(section([0, 1, 2], [1, 0, 1])), {
    leftBank: 0,
    leftToe: 1,
    bed: 1,
    rightToe: 1,
    rightBank: 2,
  });
});

Deno.test("the bed is in the hollow under the river's line, not in a deeper one beside it", () => {
  assert.equal(findMarks(section([0, 5, 10, 20, 25, 30], [3, 1, 3, 3, 0, 3]), 4).bed, 1);
});

Deno.test("profiles that cross have a triangle of cut and one of fill, and none in a gap", () => {
  const areas = cutAndFill(Float64Array.of(0, 4, 9), Float64Array.of(0, 0, 0), Float64Array.of(-1, 3, NaN));
  assert.deepEqual(areas, { cut: 0.5, fill: 4.5, width: 4 });
});
