import { WRITABLE } from "../formats/registry.ts";
import type { OptionSpecs } from "../options.ts";
import { FIND_OPTIONS, type FindOptions } from "../river/find.ts";
import { MEASURE_OPTIONS, type MeasureOptions } from "../river/options.ts";

/** How to run a batch. Only `out` is needed. */
export interface BatchOptions extends FindOptions, Omit<MeasureOptions, "along"> {
  /** The folder for the results. */
  out: string;
  /** A file of lines to measure along, in place of the centerlines that would be found. */
  along?: string;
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
export interface Settings extends FindOptions, MeasureOptions {
  out: string;
  formats: string[];
  report: boolean;
}
