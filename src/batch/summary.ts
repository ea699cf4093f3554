// summary.csv: a row for each river.
import { plainNumber } from "../formats/byte_writer.ts";
import { csvCell } from "../formats/csv_table.ts";
import { type Figures, figuresOf } from "../river/figures.ts";

/** `skipped` is for a file that was found in a folder and holds no river. */
export type Status = "ok" | "warning" | "failed" | "skipped";

/** One row of `summary.csv`. An empty cell is null. */
export interface SummaryRow extends Figures {
  /** A name that is unique in the run. */
  river: string;
  /** The input file; for a pair, the left bank's. */
  source: string;
  /** How it went. */
  status: Status;
  /** The folder of its results, relative to the run's. */
  output: string | null;
  /** The coordinate system of `x` and `y` in its tables. */
  crs: string | null;
  /** What was repaired or went wrong, where, and what to do. */
  message: string | null;
  /** Its layer, in a file that has several. */
  layer: string | null;
  /** Its feature in that layer, counted from 1. */
  feature: number | null;
}

/** A row, with null for all that is not given. */
export function rowOf(given: Pick<SummaryRow, "river" | "source" | "status"> & Partial<SummaryRow>): SummaryRow {
  const { river, source, status } = given;
  // The figures of the bends come last, so that a spreadsheet shows the message without scrolling past them.
  const figures = Object.entries(figuresOf()), split = figures.findIndex(([name]) => name === "bends");
  const empty = [
    ["output", null],
    ...figures.slice(0, split),
    ["crs", null],
    ["message", null],
    ...figures.slice(split),
  ];
  return Object.assign({ river, source, status }, Object.fromEntries(empty), { layer: null, feature: null }, given);
}

/** The bytes of `summary.csv`. */
export function summaryCsv(rows: readonly SummaryRow[]): Uint8Array {
  const names = Object.keys(rowOf({ river: "", source: "", status: "ok" })) as (keyof SummaryRow)[];
  const cell = (value: string | number | null): string =>
    typeof value === "number" ? plainNumber(value) : csvCell(value ?? "");
  const lines = rows.map((row) => names.map((name) => cell(row[name])).join(","));
  return new TextEncoder().encode([names.join(","), ...lines, ""].join("\n"));
}
