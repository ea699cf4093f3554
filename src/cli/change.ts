import { join } from "node:path";
import { CHANGE_OPTIONS, type ChangeOptions, runChange } from "../batch/change.ts";
import type { SurveyPair } from "../river/change/change.ts";
import { type Command, MESSAGE_OPTIONS, type MessageOptions } from "./command.ts";
import { counted, say } from "./terminal.ts";

/** `riverline change`. */
export const command: Command<ChangeOptions & MessageOptions> = {
  usage: "PATH… --out DIR",
  description: "Compares two or more surveys of one river: bank shifts, migration rates, cutoffs and areas.",
  example: "river_1987.shp river_2017.shp --out change --uncertainty 15",
  operands: [1, Infinity],
  options: { ...CHANGE_OPTIONS, ...MESSAGE_OPTIONS },
  async run(paths, { quiet, ...options }) {
    const { surveys, pairs, failures, warnings, reference } = await runChange(paths, options);
    if (!quiet) {
      for (const { name, warnings } of surveys) {
        for (const { message } of warnings) say(`${name}: ${message}`, "warning");
      }
      for (const { message } of warnings) say(message, "warning");
      for (const pair of pairs) {
        say(`${pair.from} to ${pair.to}: ${gistOf(pair)}`);
        for (const { message } of pair.warnings) say(`${pair.from} to ${pair.to}: ${message}`, "warning");
      }
    }
    for (const { message } of failures) say(message, "failed");
    if (!quiet) {
      say(
        `${counted(surveys.length, "survey")} compared, on the transects of ${reference}. See ${
          join(options.out, "summary.csv")
        }`,
      );
    }
    return failures.length > 0 ? 1 : 0;
  },
};

function gistOf({ before, after, shift: { median }, years, cutoffs }: SurveyPair): string {
  const rounded = (value: number): number => Number(Number(value.toFixed(4)).toPrecision(3));
  const length = before.end - before.start, shares = [before, after].map(({ share }) => `${Math.round(100 * share)} %`);
  return [
    `${length < 1000 ? `${rounded(length)} m` : `${rounded(length / 1000)} km`} shared (${shares.join(" and ")})`,
    ...median >= 0 ? [`median shift ${rounded(median)} m${years > 0 ? ` (${rounded(median / years)} m/yr)` : ""}`] : [],
    counted(cutoffs.length, "cutoff"),
  ].join(", ");
}
