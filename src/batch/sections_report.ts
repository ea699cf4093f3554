// The figure of a section, and the page that lists them.
import type { Table } from "../formats/table.ts";
import { figurePage } from "../report/chart_page.ts";
import { extentOf, padded } from "../report/figure/axes.ts";
import { chartSvg, type Mark, type Panel, type Series } from "../report/figure/chart.ts";
import type { Stage } from "../sections/hydraulics.ts";
import type { SectionResult } from "../sections/result.ts";
import { MARKS, type Section } from "../sections/section.ts";

const [GROUND, WATER, CRITICAL] = ["#7a5c3e", "#2b83ba", "#d7191c"];
const LATER = ["#1a9850", "#8e44ad", "#e08214"];
const MARK_COLORS = {
  leftBank: "#111111",
  leftToe: "#e08214",
  bed: "#08306b",
  rightToe: "#e08214",
  rightBank: "#111111",
};
const LISTED = /^(section|station_m|status|bed_z_m|slope_centered|(normal|critical)_depth_m|(cut|fill)_m2|message)$/;

/** A section's profile with its marks and water, above its rating curve. `names` are those of the later terrains. */
export function sectionFigure(result: SectionResult, stages: Stage[], names: string[], discharge?: number): string {
  const { section, normal, critical, changes, fault, slope } = result, { offsets, z, marks, station } = section;
  const title = `Section ${section.name}`;
  if (fault) {
    return chartSvg({
      title,
      subtitle: "Failed: see its message",
      xDomain: [0, 1],
      panels: [{ series: [], yDomain: [0, 1] }],
    });
  }
  const bankfull = Math.min(z[marks.leftBank ?? -1], z[marks.rightBank ?? -1]), level = normal?.level ?? bankfull;
  const heights = extentOf([z, ...changes.map(({ z }) => z), [level, critical?.level ?? NaN]]),
    yDomain = padded(heights, 0.1);
  const dots = (label: string, ...kinds: typeof MARKS[number][]): Series => {
    const at = kinds.flatMap((kind) => marks[kind] ?? []);
    return {
      x: at.map((i) => offsets[i]),
      y: at.map((i) => z[i]),
      dots: true,
      radius: 3.5,
      color: MARK_COLORS[kinds[0]],
      label,
    };
  };
  const water = waterOf(section, level), ends = [offsets[0], offsets[offsets.length - 1]];
  const profile: Panel = {
    title: "Left bank to right bank",
    yLabel: "Height (m)",
    xDomain: padded([ends[0], ends[1]], 0.01),
    yDomain,
    series: [
      { x: offsets, y: z, base: yDomain[0], color: GROUND, fill: GROUND, opacity: 0.15 },
      { ...water, base: level, color: WATER, fill: WATER, opacity: 0.35, label: normal ? "Normal level" : "Bankfull" },
      { x: offsets, y: z, color: GROUND, label: "Ground" },
      ...changes.map(({ z }, c) => ({ x: offsets, y: z, color: LATER[c % LATER.length], width: 1.2, label: names[c] })),
      ...critical ? [{ x: ends, y: ends.map(() => critical.level), color: CRITICAL, width: 1, dash: true }] : [],
      dots("Banks", "leftBank", "rightBank"),
      dots("Toes", "leftToe", "rightToe"),
      dots("Bed", "bed"),
    ],
  };
  // Far above the water of interest the curves would dwarf it.
  const top = heights[0] + 2 * (Math.max(level, critical?.level ?? level) - heights[0]);
  const low = stages.filter(({ level }) => level <= top), shown = low.length >= 5 ? low : stages;
  const curve = (key: "discharge" | "criticalDischarge"): Pick<Series, "x" | "y"> => ({
    x: [shown[0]?.[key] * 0, ...shown.map((stage) => stage[key])],
    y: [shown[0]?.level - shown[0]?.depth, ...shown.map(({ level }) => level)],
  });
  const series: Series[] = [
    ...slope ? [{ ...curve("discharge"), color: WATER, label: "Uniform flow" }] : [],
    { ...curve("criticalDischarge"), color: CRITICAL, width: 1, dash: true, label: "Critical flow" },
  ];
  const found = [normal, critical].flatMap((stage, i): Mark[] =>
    stage ? [{ x: discharge, y: stage.level, color: i ? CRITICAL : WATER }] : []
  );
  const most = Math.max(discharge ?? 0, extentOf([[0], series[0].x])[1]) || 1;
  const facts = [
    station !== undefined && `station ${station.toFixed(1)} m`,
    discharge && `${discharge} m³/s`,
    normal && `normal depth ${normal.depth.toFixed(2)} m`,
    critical && `critical depth ${critical.depth.toFixed(2)} m`,
  ];
  const rating: Panel = { title: "Rating curve", yLabel: "Level (m)", xDomain: [0, 1.03 * most], series, marks: found };
  return chartSvg({
    title,
    subtitle: facts.filter(Boolean).join(", ") || undefined,
    xLabel: "Offset (m) above; discharge (m³/s) below",
    size: [760, 230],
    panels: [profile, rating],
  });
}

/** The ground that lies under a level, with a vertex at each water's edge and NaN between the wet parts. */
function waterOf({ offsets, z }: Section, level: number): { x: number[]; y: number[] } {
  const x: number[] = [], y: number[] = [];
  z.forEach((height, i) => {
    if ((z[i - 1] - level) * (height - level) < 0) {
      x.push(offsets[i - 1] + (offsets[i] - offsets[i - 1]) * (level - z[i - 1]) / (height - z[i - 1]));
      y.push(level);
    }
    x.push(offsets[i]);
    y.push(height <= level ? height : NaN);
  });
  return { x, y };
}

/** The page of all sections, with the main columns that have any value. */
export function sectionsPage(title: string, table: Table, figures: string[]): Promise<Uint8Array> {
  const columns = table.columns.filter(({ name, values }) =>
    LISTED.test(name) && (!(values instanceof Float64Array) || values.some(Number.isFinite))
  );
  const rows = figures.map((_, row) =>
    columns.map(({ name, values }) => {
      const value = values[row], decimals = name.startsWith("slope") ? 5 : 2;
      return typeof value === "string" ? value : Number.isNaN(value) ? null : Number(value.toFixed(decimals));
    })
  );
  return figurePage(title, { columns: columns.map(({ name }) => name), rows }, figures);
}
