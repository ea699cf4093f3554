import { join } from "node:path";
import { type Progress, runBatch } from "../batch/batch.ts";
import { BATCH_OPTIONS, type BatchOptions } from "../batch/options.ts";
import type { Status, SummaryRow } from "../batch/summary.ts";
import { takeProfile } from "../profile.ts";
import { type Command, MESSAGE_OPTIONS, type MessageOptions } from "./command.ts";
import { clearBar, counted, drawBar, say } from "./terminal.ts";

/** Of each status, so many messages are printed. All are in the summary. */
const MOST_MESSAGES = 20;

/** `riverline batch`. */
export const command: Command<BatchOptions & MessageOptions & { json?: boolean; profile?: boolean }> = {
  usage: "PATH… --out DIR",
  description: "Finds every river in the files, folders and globs, and writes its centerline and widths.",
  example: "rivers --out results --spacing 10",
  operands: [1, Infinity],
  options: {
    ...BATCH_OPTIONS,
    ...MESSAGE_OPTIONS,
    json: { kind: "flag", help: "Print each river, and the end, as a line of JSON" },
    profile: { kind: "flag", help: "Print the time that each stage took" },
  },
  async run(paths, { quiet, json, profile, ...options }) {
    const startUp = performance.now();
    const { rows } = await runBatch(paths, options, ({ done, total, rivers, rows }: Progress) => {
      if (json) { for (const row of rows) console.log(JSON.stringify({ event: "river", ...row })); }
      if (!quiet) drawBar(done / total, `${done} of ${counted(total, "input")}, ${counted(rivers, "river")}`);
    }).finally(clearBar);
    const having = (status: Status): SummaryRow[] => rows.filter((row) => row.status === status);
    const [ok, warning, failed, skipped] = (["ok", "warning", "failed", "skipped"] as const).map((status) =>
      having(status).length
    );
    const summary = join(options.out, "summary.csv"), none = rows.length === skipped;
    if (none) list(rows, "skipped", summary);
    if (!quiet) list(having("warning"), "warning", summary);
    list(having("failed"), "failed", summary);
    if (none) say("No river was found.", "error");
    else if (!quiet) {
      say(
        `${counted(rows.length - skipped, "river")} in ${
          (performance.now() / 1000).toFixed(1)
        } s: ${ok} ok, ${warning} with ` +
          `warnings, ${failed} failed${skipped ? `; ${counted(skipped, "other file")} skipped` : ""}. See ${summary}`,
      );
    }
    if (json) console.log(JSON.stringify({ event: "end", ok, warning, failed, skipped }));
    if (profile) printProfile(startUp);
    return failed > 0 || none ? 1 : 0;
  },
};

function list(rows: SummaryRow[], status: Exclude<Status, "ok">, summary: string): void {
  for (const { river, message } of rows.slice(0, MOST_MESSAGES)) {
    say(status === "warning" ? `${river}: ${message}` : message!, status);
  }
  if (rows.length > MOST_MESSAGES) say(`${rows.length - MOST_MESSAGES} more are in ${summary}`, status);
}

function printProfile(startUp: number): void {
  const stages = Object.entries({ "start-up": startUp, ...takeProfile() }).sort(([, a], [, b]) => b - a);
  const line = ([stage, time]: [string, number]): string => `  ${stage.padEnd(14)}${time.toFixed(0).padStart(8)} ms`;
  say(["Time by stage, summed over threads:", ...stages.map(line), line(["whole run", performance.now()])].join("\n"));
}
