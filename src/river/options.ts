import { ELLIPSOIDS } from "../geometry/ellipsoids.ts";
import type { Point } from "../geometry/geometry.ts";
import type { OptionSpecs } from "../options.ts";

/** Lines to measure along. */
export interface GivenLines {
  /** Each is x0, y0, x1, y1… A river takes the one that runs farthest in it. */
  lines: Float64Array[];
  /** Their coordinate system; by default the river's. */
  crs?: string;
}

/** How to measure a river. None is needed. */
export interface MeasureOptions {
  /** Metres between transects. By default, a round number near half the median width. */
  spacing?: number;
  /** Count stations from the other end. */
  reverse?: boolean;
  /** Exchange the labels of a pair's banks. */
  swapBanks?: boolean;
  /** Where a polygon's line starts, in the input's coordinates. */
  start?: Point;
  /** Where a polygon's line ends, in the input's coordinates. */
  end?: Point;
  /** Also give every thread and tributary, as links and nodes. */
  network?: boolean;
  /** Islands of fewer square metres are filled. */
  minIsland?: number;
  /** At an island, follow the wider `thread` (the default), or the `corridor` between the outer banks. */
  islands?: "thread" | "corridor";
  /** Measure along one of these lines, in place of the centerline that would be found. */
  along?: GivenLines;
  /** Metres between the points on the banks that the line is found from. By default, a quarter of the local width. */
  densify?: number;
  /** The ellipsoid that degrees are measured on. By default, that of the coordinate system. */
  ellipsoid?: string;
}

/** The flags for `MeasureOptions`, but for those that name files. */
export const MEASURE_OPTIONS: OptionSpecs<Omit<MeasureOptions, "along">> = {
  spacing: { kind: "number", above: 0, value: "M", help: "Metres between transects (default: near half the width)" },
  reverse: { kind: "flag", help: "Count stations from the other end" },
  swapBanks: { kind: "flag", help: "Exchange the left and right labels of a pair of banks" },
  start: { kind: "point", help: "Where a polygon's line starts, in the input's coordinates" },
  end: { kind: "point", help: "Where a polygon's line ends" },
  network: { kind: "flag", help: "Also write every thread and tributary, as links and nodes" },
  minIsland: { kind: "number", least: 0, value: "M2", help: "Fill islands smaller than this (default: none)" },
  islands: {
    kind: "choice",
    choices: ["thread", "corridor"],
    help: "Follow the wider thread (default), or the corridor between the outer banks",
  },
  densify: { kind: "number", above: 0, value: "M", help: "Metres between bank points (default: follows the width)" },
  ellipsoid: {
    kind: "choice",
    choices: Object.keys(ELLIPSOIDS),
    value: "NAME",
    help: "Ellipsoid to measure degrees on",
  },
};
