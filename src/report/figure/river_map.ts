// The map of one river.
import { concat, fromPaths, type Geometry, pathsOf, reversed } from "../../geometry/geometry.ts";
import { Ruler, vertexOf } from "../../geometry/line.ts";
import { median } from "../../geometry/statistics.ts";
import { findCenterlines } from "../../river/centerlines.ts";
import { contextFor } from "../../river/measure.ts";
import type { Measurement } from "../../river/measurement.ts";
import { centerlineKind, type MeasureOptions } from "../../river/options.ts";
import type { River } from "../../river/river.ts";
import type { Domain } from "./axes.ts";
import { boundsOfAll, type MapLayer, type MapSpec } from "./map.ts";
import type { FigureOptions } from "./options.ts";
import { placed, placementOf, relativePlacement } from "./placement.ts";
import { lengthText, roundStations, stretchOf, unitOf } from "./stretch.ts";
import { themeOf } from "./theme.ts";

/** A river, and what was measured on it with the `outline` option. */
export interface Measured {
  river: River;
  result: Measurement;
}

type Options = FigureOptions & MeasureOptions & { imagery?: unknown };

const CENTERLINES = {
  "smoothed": "Centerline",
  "voronoi": "Centerline (Voronoi)",
  "equal-distance": "Centerline (equal distance)",
  "evenly-spaced": "Centerline (evenly spaced)",
};

const lines = (...paths: Float64Array[]): Geometry[] => paths.length > 0 ? [fromPaths("line", paths)] : [];

/** A river with its centerline, and a second survey in the same coordinates, dashed. */
export async function riverMap(first: Measured, second: Measured | undefined, options: Options): Promise<MapSpec> {
  const { result } = first,
    { centerline, outline, network } = result,
    theme = themeOf(options.dark),
    { palette } = theme;
  const stretch = stretchOf(result.length, options), whole = stretch[0] === 0 && stretch[1] === result.length;
  const water = waterOf(first), other = second ? [waterOf(second)] : [];
  const placement = result.relative ? relativePlacement(result.relative) : await placementOf(result.crs, [water]);
  const ruler = new Ruler(placement.place(centerline.xy), centerline.stations);
  const within = (station: number): boolean => station >= stretch[0] && station <= stretch[1];
  const vertices = centerline.xy.filter((_, i) => within(centerline.stations[i >> 1]));
  const { sound, flagged } = transectsIn(result, stretch), tips = concat([...sound, ...flagged]);
  const shown = whole
    ? [water, ...other].map(({ xy }) => placement.place(xy))
    : [ruler.cut(...stretch), placement.place(tips)];
  const bounds = boundsOfAll(shown.map((xy) => ({ xy })));
  // Lines get finer as the river gets narrower on the page, so that they do not hide it.
  const metres = new Ruler(ruler.cut(...stretch)).length / (stretch[1] - stretch[0]);
  const pixels = result.width.median * metres / Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) *
    (options.size?.[0] ?? 760);
  const pen = Math.max(0.55, Math.min(1.3, pixels / 8 || 1));

  const layers: MapLayer[] = [{
    geometries: [water],
    fill: theme.water,
    width: 0,
    opacity: options.imagery ? 0.2 : undefined,
  }];
  if (options.voronoi) {
    const { voronoiEdges } = await import("./voronoi.ts"), { context } = await contextFor(first.river, options);
    const around = whole
      ? water.xy
      : concat([vertices, tips, Float64Array.from(new Ruler(centerline.xy, centerline.stations).cut(...stretch))]);
    const spacing = options.densify ?? (result.width.median / 4 || result.length / 200);
    const edges = voronoiEdges([outline!.left, outline!.right, ...outline!.islands], around, spacing, context.frame);
    layers.push({ geometries: [edges], color: theme.muted, width: 0.35, opacity: 0.7, label: "Voronoi diagram" });
  }
  if (options.allPaths) {
    const { densify, minIsland } = options;
    const { geometry } = await findCenterlines(water, { lines: "skeleton", crs: result.crs, densify, minIsland });
    layers.push({ geometries: [geometry], color: palette[2], width: 0.5 * pen, label: "All paths" });
  }
  if (options.transects) {
    layers.push(
      {
        geometries: lines(...sound),
        color: options.imagery ? "#ffffff" : options.allPaths ? palette[5] : theme.muted,
        width: 0.55 * pen,
        label: "Transects",
      },
      { geometries: lines(...flagged), color: theme.alarm, width: 0.8 * pen, label: "Flagged" },
    );
  }
  const threads = network?.links.filter(({ main }) => !main).map(({ xy }) => xy) ?? [];
  layers.push(
    {
      geometries: "polygon" in first.river ? lines(...pathsOf(water).slice(0, 1)) : [],
      color: theme.muted,
      width: 0.6 * pen,
    },
    { geometries: lines(...outline!.islands), color: palette[2], width: 0.6 * pen, label: "Islands" },
    { geometries: lines(outline!.left), color: palette[0], width: pen, label: "Left bank" },
    { geometries: lines(outline!.right), color: palette[1], width: pen, label: "Right bank" },
    { geometries: lines(...threads), color: palette[4], width: 0.9 * pen, label: "Other channels" },
  );
  if (second) {
    const { left, right, islands } = second.result.outline!, color = theme.second;
    layers.push(
      {
        geometries: lines(left, right, ...islands),
        color,
        width: pen,
        dash: pen < 1 ? "3 1.5" : true,
        label: second.result.name,
      },
      {
        geometries: pixels < 8 ? [] : lines(second.result.centerline.xy),
        color,
        width: 0.7 * pen,
        dash: "1.5 2",
        label: "Its centerline",
      },
    );
  }
  const marks = options.stations === false ? [] : roundStations(stretch), unit = unitOf(stretch);
  const labels = marks.map((station) => ({
    at: ruler.pointAt(station),
    text: `${+(station / unit.metres).toPrecision(12)} ${unit.unit}`,
  }));
  const color = options.color ?? theme.ink;
  return {
    ...placement.axes,
    title: options.title ?? result.name,
    subtitle: options.title === "" ? undefined : summaryOf(result, stretch, whole),
    dark: options.dark,
    size: options.size,
    equalAxes: options.equalAxes,
    bounds,
    labels,
    layers: [
      ...layers.map((layer) => placed(layer, placement)),
      {
        geometries: lines(options.dots ? placement.place(vertices) : ruler.cut(...stretch)),
        dots: options.dots,
        radius: 1.3 * pen,
        width: 1.1 * pen,
        color,
        label: CENTERLINES[centerlineKind(options)],
      },
      {
        geometries: lines(Float64Array.from(labels.flatMap(({ at }) => at))),
        dots: true,
        radius: 2.6,
        color: theme.ink,
      },
    ],
  };
}

/** What could be read of a river that could not be measured. The dots show which way its banks are drawn. */
export async function failedMap(river: River, fault: string, options: FigureOptions): Promise<MapSpec> {
  const { palette, water } = themeOf(options.dark);
  const banks = "polygon" in river ? [] : [river.left.xy, river.right.xy];
  const layers: MapLayer[] = "polygon" in river
    ? [{ geometries: [river.polygon], color: palette[0], fill: water }]
    : banks.flatMap((xy, side) => [
      { geometries: lines(xy), color: palette[side], label: side ? "Right bank" : "Left bank" },
      { geometries: lines(xy.subarray(0, 2)), color: palette[side], dots: true, radius: 3.5 },
    ]);
  const placement = await placementOf(river.crs, layers.flatMap(({ geometries }) => geometries));
  return {
    ...options,
    ...placement.axes,
    title: options.title ?? river.name,
    subtitle: `Not measured. ${fault}`,
    layers: layers.map((layer) => placed(layer, placement)),
    labels: banks.map((xy) => ({ at: vertexOf(placement.place(xy.subarray(0, 2)), 0), text: "first point" })),
  };
}

function waterOf({ river, result: { outline } }: Measured): Geometry {
  if ("polygon" in river) return river.polygon;
  return fromPaths("polygon", [concat([outline!.left, reversed(outline!.right), outline!.left.subarray(0, 2)])]);
}

function transectsIn({ transects }: Measurement, [from, to]: Domain): Record<"sound" | "flagged", Float64Array[]> {
  const sound: Float64Array[] = [], flagged: Float64Array[] = [];
  transects.stations.forEach((station, i) => {
    if (station < from || station > to) return;
    // A side that meets no bank ends at the centerline.
    const ends = [transects.leftXy, transects.rightXy].flatMap((xy) =>
      vertexOf(Number.isNaN(xy[2 * i]) ? transects.xy : xy, i)
    );
    (transects.flags[i] ? flagged : sound).push(Float64Array.from(ends));
  });
  return { sound, flagged };
}

/** The figures of what is shown. */
function summaryOf({ length, sinuosity, transects }: Measurement, [from, to]: Domain, whole: boolean): string {
  const width = median(transects.widths.filter((_, i) => transects.stations[i] >= from && transects.stations[i] <= to));
  const { unit, metres } = unitOf([from, to]),
    [start, end] = [from, to].map((station) => +(station / metres).toFixed(3));
  return [
    whole ? `Length ${lengthText(length)}` : `From ${start} to ${end} ${unit} of ${lengthText(length)}`,
    width > 0 && `median width ${lengthText(width)}${whole ? "" : " there"}`,
    whole && sinuosity > 0 && `sinuosity ${sinuosity.toFixed(2)}`,
  ].filter(Boolean).join(", ");
}
