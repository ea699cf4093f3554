import { type MergeOptions, mergeShards } from "../batch/merge.ts";
import { RUN_OPTIONS } from "../batch/options.ts";
import type { Command } from "./command.ts";
import { OUTCOME_OPTIONS, type OutcomeOptions, tellOutcome } from "./outcome.ts";

/** `riverline merge`. */
export const command: Command<MergeOptions & OutcomeOptions> = {
  usage: "DIR… --out DIR",
  description: "Joins the results of a batch's shards into the tables and report of a single run.",
  example: "shard-1 shard-2 shard-3 --out results",
  operands: [1, Infinity],
  options: { out: RUN_OPTIONS.out, ...OUTCOME_OPTIONS },
  async run(folders, options) {
    return tellOutcome((await mergeShards(folders, options)).rows, options.out, options);
  },
};
