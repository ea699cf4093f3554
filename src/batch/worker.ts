// A worker of a batch. Its first message sets it up; each later one is a task, answered in order.
import { parentPort } from "node:worker_threads";
import { useCoreModule } from "../core/module.ts";
import { type Profile, takeProfile } from "../profile.ts";
import type { River } from "../river/river.ts";
import { setDirectory } from "./files.ts";
import { type Guard, setGuard } from "./guard.ts";
import { watchHeap } from "./heap_watch.ts";
import { type Job, namesIn, processInput } from "./input_task.ts";
import type { Settings } from "./options.ts";
import type { Input } from "./pairing.ts";
import type { Reply } from "./pool.ts";
import { processRiver } from "./river_task.ts";

/** The first message. */
export interface Setup {
  settings: Settings;
  core: WebAssembly.Module;
  guard: Guard;
  directory?: string;
}

/** Something for a worker to do. */
export type Task = { names: Input } | { job: Job } | { river: River };

/** What a task came to, and the time that its stages took. */
export interface Answer<Value> {
  value: Value;
  profile: Profile;
}

const send = (reply: Reply, transfer?: ArrayBuffer[]): void => parentPort!.postMessage(reply, transfer);
let settings: Settings, turn: Promise<void> = Promise.resolve();

async function perform(task: Task): Promise<void> {
  const answer = (value: unknown, transfer?: ArrayBuffer[]): void =>
    send({ result: { value, profile: takeProfile() } }, transfer);
  if ("names" in task) return answer(await namesIn(task.names, settings));
  if ("job" in task) return answer(await processInput(task.job, settings));
  const outcome = await processRiver(task.river, settings, true);
  answer(
    outcome,
    outcome.pieces.flatMap((piece) => "body" in piece ? piece.body.map(({ buffer }) => buffer as ArrayBuffer) : []),
  );
}

parentPort!.on("message", (data: Setup | Task) => {
  if ("settings" in data) {
    settings = data.settings;
    useCoreModule(data.core);
    setGuard(data.guard);
    setDirectory(data.directory);
    send({ ready: true });
  } else turn = turn.then(() => perform(data));
});

watchHeap();
