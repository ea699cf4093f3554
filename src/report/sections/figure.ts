// The figure of a section.
import { boundsOf, concat } from "../../geometry/geometry.ts";
import type { View } from "../figure/paths.ts";
import { moved, sheetSvg } from "../figure/svg.ts";
import { themeOf } from "../figure/theme.ts";
import type { Stage } from "../../sections/hydraulics.ts";
import type { SectionResult } from "../../sections/result.ts";
import type { Marks, Section } from "../../sections/section.ts";
import { BELOW, type Drawn, type Panel, panelSvg } from "./panel.ts";

const [WIDTH, HEIGHT, PITCH] = [760, 230, 230 + BELOW + 12];
const [GROUND, WATER, CRITICAL] = ["#7a5c3e", "#2b83ba", "#d7191c"];
const LATER = ["#1a9850", "#8e44ad", "#e08214"];
const DOTS: [label: string, color: string, marks: (keyof Marks)[]][] = [
  ["Banks", "#111111", ["leftBank", "rightBank"]],
  ["Toes", "#e08214", ["leftToe", "rightToe"]],
  ["Bed", "#08306b", ["bed"]],
];

/** A section's profile with its marks and water, above its rating curve. `names` are those of the later terrains. */
export function sectionFigure(result: SectionResult, stages: Stage[], names: string[], discharge?: number): string {
  const { section: { name, station, z, marks }, normal, critical, fault } = result;
  const level = normal?.level ?? Math.min(z[marks.leftBank ?? -1], z[marks.rightBank ?? -1]);
  const panels = fault ? [] : [profilePanel(result, level, names)];
  if (stages.length > 0) panels.push(ratingPanel(result, stages, level, discharge));
  const facts = [
    station !== undefined && `station ${station.toFixed(1)} m`,
    discharge && `${discharge} m³/s`,
    normal && `normal depth ${normal.depth.toFixed(2)} m`,
    critical && `critical depth ${critical.depth.toFixed(2)} m`,
  ];
  const drawn = panels.map(panelSvg);
  return sheetSvg({
    title: `Section ${name}`,
    subtitle: fault ? `Failed: ${fault}` : facts.filter(Boolean).join(", ") || undefined,
    keys: panels.flatMap(({ drawn }) => drawn),
    theme: themeOf(),
    body: drawn.map(({ svg }, p) => moved(0, p * PITCH, svg)).join("\n"),
    panel: [WIDTH, HEIGHT],
    reach: [Math.max(0, ...drawn.map(({ left }) => left)), WIDTH + 12, panels.length * PITCH - 12],
  });
}

function profilePanel({ section, normal, critical, changes }: SectionResult, level: number, names: string[]): Panel {
  const { offsets, z, marks } = section, [first, last] = [offsets[0], offsets[offsets.length - 1]];
  const lineOf = (heights: Float64Array): Float64Array => {
    const xy = new Float64Array(2 * heights.length);
    for (let i = 0; i < heights.length; i++) [xy[2 * i], xy[2 * i + 1]] = [offsets[i], heights[i]];
    return xy;
  };
  const ground = lineOf(z), later = changes.map(({ z }) => lineOf(z));
  const rule = Float64Array.of(first, critical?.level ?? NaN, last, critical?.level ?? NaN);
  const [, low, , high] = boundsOf(concat([ground, ...later, rule, Float64Array.of(first, level)]));
  const view = { x: padded(first, last, 0.01), y: padded(low, high, 0.1), width: WIDTH, height: HEIGHT };
  const area = (xy: Float64Array, base: number, fill: string, opacity: number, label?: string): Drawn => (
    { xy: ringsTo(xy, base), shape: "polygon", fill, opacity, width: 0, label }
  );
  const drawn: Drawn[] = [
    area(ground, view.y[0], GROUND, 0.15),
    area(groundUnder(section, level), level, WATER, 0.35, normal ? "Normal level" : "Bankfull"),
    { xy: ground, shape: "line", color: GROUND, label: "Ground" },
    ...later.map((xy, c): Drawn => ({ xy, shape: "line", color: LATER[c % LATER.length], label: names[c] })),
    { xy: rule, shape: "line", color: CRITICAL, width: 1, dash: true },
    ...DOTS.map(([label, color, kinds]): Drawn => {
      const xy = Float64Array.from(kinds.flatMap((kind) => [offsets[marks[kind] ?? -1], z[marks[kind] ?? -1]]));
      return { xy, shape: "point", radius: 3.5, color, label };
    }),
  ];
  return { view, xLabel: "Offset (m), from left to right", yLabel: "Height (m)", drawn };
}

function ratingPanel({ normal, critical, slope }: SectionResult, stages: Stage[], level: number, q = 0): Panel {
  // Far above the water of interest the curves would dwarf it.
  const lowest = stages[0].level - stages[0].depth, top = 2 * Math.max(level, critical?.level ?? level) - lowest;
  const low = stages.filter(({ level }) => level <= top), shown = low.length >= 5 ? low : stages;
  const curve = (key: "discharge" | "criticalDischarge", color: string, label: string): Drawn => {
    const xy = new Float64Array(2 * shown.length + 2);
    xy[1] = lowest;
    shown.forEach((stage, i) => ([xy[2 * i + 2], xy[2 * i + 3]] = [stage[key], stage.level]));
    return { xy, shape: "line", color, label };
  };
  const dot = (stage: Stage | undefined, color: string): Drawn => (
    { xy: Float64Array.of(q, stage?.level ?? NaN), shape: "point", radius: 3, color }
  );
  const drawn = [
    ...slope ? [curve("discharge", WATER, "Uniform flow")] : [],
    { ...curve("criticalDischarge", CRITICAL, "Critical flow"), width: 1, dash: true },
    dot(normal, WATER),
    dot(critical, CRITICAL),
  ];
  const most = Math.max(q, boundsOf(drawn[0].xy)[2]) || 1, highest = boundsOf(concat(drawn.map(({ xy }) => xy)))[3];
  const view: View = { x: [0, 1.03 * most], y: padded(lowest, highest, 0.07), width: WIDTH, height: HEIGHT };
  return { view, xLabel: "Discharge (m³/s)", yLabel: "Level (m)", drawn };
}

/** A range made longer at each end by a share of its length; by 1 where it has none. */
function padded(from: number, to: number, share: number): View["x"] {
  const margin = to - from > 1e-6 ? share * (to - from) : 1;
  return [from - margin, to + margin];
}

/** The ground that lies under a level, with a vertex at each water's edge and NaN between the wet parts. */
function groundUnder({ offsets, z }: Section, level: number): Float64Array {
  const xy: number[] = [];
  z.forEach((height, i) => {
    if ((z[i - 1] - level) * (height - level) < 0) {
      xy.push(offsets[i - 1] + (offsets[i] - offsets[i - 1]) * (level - z[i - 1]) / (height - z[i - 1]), level);
    }
    xy.push(offsets[i], height <= level ? height : NaN);
  });
  return new Float64Array(xy);
}

/** Each unbroken run of a line, closed to a level. */
function ringsTo(xy: Float64Array, base: number): Float64Array {
  const rings: number[] = [];
  for (let i = 0; i < xy.length; i += 2) {
    if (!Number.isFinite(xy[i + 1])) continue;
    if (!Number.isFinite(xy[i - 1])) rings.push(xy[i], base);
    rings.push(xy[i], xy[i + 1]);
    if (!Number.isFinite(xy[i + 3])) rings.push(xy[i], base, NaN, NaN);
  }
  return new Float64Array(rings);
}
