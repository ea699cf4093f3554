// Where the work of a batch is done: in this thread, or on workers where they pay for their start.
import { coreModule } from "../core/module.ts";
import { addProfile } from "../profile.ts";
import type { River } from "../river/river.ts";
import { type Crew, failedJob, type Job, type JobResult, namesIn, processInput } from "./input_task.ts";
import type { BatchOptions, Settings } from "./options.ts";
import type { Input } from "./pairing.ts";
import { Pool } from "./pool.ts";
import { failure, type Outcome, processRiver } from "./river_task.ts";
import type { Answer, Setup, Task } from "./worker.ts";

/** Below this many bytes of input, a run is over before workers would have started. */
const WORKERS_FROM_BYTES = 1_000_000;

/** An input's size in bytes. */
export function sizeOf({ files }: Input): number {
  return files.reduce((total, { size }) => total + size, 0);
}

/** Does the jobs of one run. Its methods never reject. */
export class Runner {
  /** How many inputs to have under way. */
  readonly lanes: number;
  private readonly pool?: Pool;
  /** Whether whole inputs go to workers. Otherwise only the rivers of an input that has several do. */
  private readonly sendsInputs: boolean;
  private readonly crew: Crew;

  constructor(inputs: readonly Input[], private readonly settings: Settings, options: BatchOptions, tick: () => void) {
    const { workers = navigator.hardwareConcurrency, timeout } = options;
    const large = inputs.reduce((total, input) => total + sizeOf(input), 0) >= WORKERS_FROM_BYTES;
    // Only a worker can be stopped.
    this.sendsInputs = timeout !== undefined || (large && inputs.length > 1);
    if (timeout !== undefined || large) {
      this.pool = new Pool({ start: () => this.startWorker(), size: workers, timeout });
    }
    if (this.sendsInputs && inputs.length >= workers) this.pool!.warm();
    this.lanes = this.sendsInputs ? 8 * workers : 1;
    this.crew = { measure: (river) => this.measure(river), window: this.pool ? 16 * workers : 1, tick };
  }

  async names(input: Input): Promise<string[]> {
    if (!this.sendsInputs) return await namesIn(input, this.settings);
    return await this.send<string[]>({ names: input }, sizeOf(input)).catch(() => [input.name]);
  }

  async run(job: Job): Promise<JobResult> {
    const sent = this.sendsInputs &&
      await this.send<JobResult | undefined>({ job }, sizeOf(job.input)).catch((lost) => failedJob(job, lost.message));
    return sent || (await processInput(job, this.settings, this.crew))!;
  }

  close(): void {
    this.pool?.close();
  }

  private measure(river: River): Promise<Outcome> {
    if (!this.pool) return processRiver(river, this.settings, true);
    const own = withOwnBuffers(river), cost = "polygon" in own ? own.polygon.xy.byteLength : 2 * own.left.xy.byteLength;
    return this.send<Outcome>({ river: own }, cost).catch((lost) => failure(lost.message));
  }

  private async send<Value>(task: Task, cost: number): Promise<Value> {
    const { value, profile } = await this.pool!.run<Answer<Value>>(task, cost);
    addProfile(profile);
    return value;
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.postMessage({ settings: this.settings, core: coreModule() } satisfies Setup);
    return worker;
  }
}

/** A view is sent with its whole buffer, which for one part of a large feature would be all its parts. */
function withOwnBuffers<T>(value: T): T {
  if (ArrayBuffer.isView(value)) {
    return value.byteLength < value.buffer.byteLength ? (value as unknown as Uint8Array).slice() as T : value;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withOwnBuffers(member)])) as T;
}
