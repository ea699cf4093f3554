import { WRITABLE } from "../formats/registry.ts";
import type { OptionSpecs } from "../options.ts";
import { FIND_OPTIONS, type FindOptions } from "../river/find.ts";
import { type DataOption, MEASURE_OPTIONS, type MeasureOptions } from "../river/options.ts";

/** How to run a batch. Only `out` is needed. */
export interface BatchOptions extends FindOptions, Omit<MeasureOptions, DataOption> {
  /** The folder for the results. */
  out: string;
  /** A file of lines to measure along, in place of the centerlines that would be found. */
  along?: string;
  /** A file of surveyed heights: points or a line with z, or a table of station and height. */
  longProfile?: string;
  /** A file of points to give a station and an offset. */
  features?: string;
  /** Write the centerline and the widths under that tool's column names. */
  headers?: "centerline-width";
  /** The field that colours KML and KMZ results, in each layer that has it. */
  colorBy?: string;
  /** The formats of the results; by default `csv` and `geojson`. */
  formats?: string[];
  /** Set to false to write no report. */
  report?: boolean;
  /** The most rivers measured at once; by default one for each processor. */
  workers?: number;
  /** Seconds after which a river is given up; by default none is. */
  timeout?: number;
}

/** The flags for `BatchOptions`. */
export const BATCH_OPTIONS: OptionSpecs<BatchOptions> = {
  out: { kind: "path", value: "DIR", help: "The folder for the results" },
  formats: {
    kind: "choices",
    choices: [...new Set(["csv", ...WRITABLE])],
    value: "LIST",
    help: "Formats of the results (default: csv,geojson)",
  },
  report: { kind: "flag", on: true, help: "Write no report" },
  ...FIND_OPTIONS,
  ...MEASURE_OPTIONS,
  along: { kind: "path", value: "FILE", help: "Measure widths along the lines in this file" },
  longProfile: { kind: "path", value: "FILE", help: "Heights, slopes, steps and pools from these surveyed points" },
  features: { kind: "path", value: "FILE", help: "Give the points in this file a station and an offset" },
  headers: { kind: "choice", choices: ["centerline-width"], value: "TOOL", help: "Use another tool's column names" },
  colorBy: { kind: "text", value: "FIELD", help: "Colour KML results by this field, such as width_m" },
  workers: {
    kind: "number",
    whole: true,
    least: 1,
    most: 256,
    value: "N",
    help: "Rivers at once (default: the processors)",
  },
  timeout: { kind: "number", above: 0, most: 2e6, value: "SECONDS", help: "Give up a river after this long" },
};

/** What every thread of a run needs to know. */
export interface Settings extends FindOptions, MeasureOptions, Pick<BatchOptions, "headers" | "colorBy"> {
  out: string;
  formats: string[];
  report: boolean;
}
