import { type Group, type Job, timeRatio } from "../case.ts";
import { manyFiles } from "../inputs.ts";
import { batch } from "../programs.ts";

/** The same batch into a folder that it has already filled. */
function again(first: Job): Job {
  return { ...first, program: `${first.program}, unchanged rerun`, rerun: true };
}

/** What resume saves. */
export const rerun: Group = {
  targets: Object.entries({ "tables only": batch(manyFiles(1000)), "default outputs": batch(manyFiles(1000), []) }).map(
    ([outputs, first]) =>
      timeRatio(`1,000 rivers, ${outputs}: an unchanged rerun over the first run`, again(first), first, 0.2),
  ),
};
