import { dirname, join } from "node:path";
import { type Group, type Job, timeRatio } from "../case.ts";
import { manyFiles } from "../inputs.ts";
import { batch } from "../programs.ts";

/** The same batch into a folder that it has already filled. */
function again(first: Job): Job {
  let filled = false;
  return {
    program: `${first.program}, unchanged rerun`,
    input: first.input,
    command(file) {
      const [program, ...args] = first.command(file, join(dirname(file), `rerun-${first.program.length}`))!;
      filled ||= new Deno.Command(program, { args: [...args, "--force"] }).outputSync().success;
      return [program, ...args];
    },
  };
}

/** What resume saves. */
export const rerun: Group = {
  targets: Object.entries({ "tables only": batch(manyFiles(1000)), "default outputs": batch(manyFiles(1000), []) }).map(
    ([outputs, first]) =>
      timeRatio(`1,000 rivers, ${outputs}: an unchanged rerun over the first run`, again(first), first, 0.2),
  ),
};
