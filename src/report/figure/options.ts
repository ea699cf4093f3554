import type { OptionSpecs } from "../../options.ts";

/** How to draw a figure. None is needed. */
export interface FigureOptions {
  kind?: "map" | "width" | "curvature" | "profile" | "migration";
  /** By default the river's or the layer's name. Empty for none. */
  title?: string;
  dark?: boolean;
  /** Of the centerline, a chart's line, or a layer. */
  color?: string;
  /** Draws the centerline's points, or a chart's, in place of the line. */
  dots?: boolean;
  /** The stations, in metres, between which a river is shown. */
  from?: number;
  to?: number;
  /** The greatest width and height of a panel, in pixels. */
  size?: [width: number, height: number];
  equalAxes?: boolean;
  transects?: boolean;
  voronoi?: boolean;
  allPaths?: boolean;
  /** Set to false to leave out the marks along the centerline. */
  stations?: boolean;
  /** The attribute that colours a layer's features. */
  colorBy?: string;
}

/** The flags for `FigureOptions`. */
export const FIGURE_OPTIONS: OptionSpecs<FigureOptions> = {
  kind: {
    kind: "choice",
    choices: ["map", "width", "curvature", "profile", "migration"],
    value: "KIND",
    help: "A map (default), or a chart against station",
  },
  title: { kind: "amount", value: "TEXT", help: 'The title (default: the name; "" for none)' },
  dark: { kind: "flag", help: "Light lines on a dark ground" },
  color: { kind: "text", value: "COLOR", help: "Of the centerline, a chart's line or a layer: a CSS name or #rrggbb" },
  dots: { kind: "flag", help: "Draw the centerline, or a chart's line, as points" },
  from: { kind: "number", least: 0, value: "M", help: "Show the river from this station" },
  to: { kind: "number", above: 0, value: "M", help: "Show the river up to this station" },
  size: { kind: "point", value: "W,H", help: "The most pixels inside the axes (default: 760,680 for a map)" },
  equalAxes: { kind: "flag", on: true, help: "Stretch the map to fill its frame" },
  transects: { kind: "flag", help: "Draw the transects, with flagged ones in red" },
  voronoi: { kind: "flag", help: "Draw the Voronoi diagram of points on the banks" },
  allPaths: { kind: "flag", help: "Draw every ridge in the water, before pruning" },
  stations: { kind: "flag", on: true, help: "Leave out the stations marked along the centerline" },
  colorBy: { kind: "text", value: "FIELD", help: "Draw the input as a layer, coloured by this attribute" },
};
