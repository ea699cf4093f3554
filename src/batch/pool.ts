// A pool of workers that starts them as they are needed, and replaces one that crashes or takes too long.
import type { Worker } from "node:worker_threads";

/** A worker is handed more tasks while those it has cost less than this, so that it never waits between small ones. */
const QUEUED_COST = 400_000;
const MOST_QUEUED = 8;

/** What a worker sends: that it has started, or the answer to its oldest task. */
export type Reply = { ready: true } | { ready?: false; result: unknown };

/** How a pool is set up. */
export interface PoolOptions {
  /** Starts a worker. It must answer its tasks in order, call `watchHeap`, and write nothing once `dismissed` is set. */
  start(dismissed: Int32Array): Worker;
  size: number;
  /** Seconds for one task. */
  timeout?: number;
}

/** Why a task has no result: its worker crashed, or it took too long. */
export class LostTask extends Error {}

interface Entry {
  task: unknown;
  cost: number;
  resolve(result: unknown): void;
  reject(error: LostTask): void;
}

interface Slot {
  worker: Worker;
  dismissed: Int32Array;
  ready: boolean;
  entries: Entry[];
  timer?: ReturnType<typeof setTimeout>;
}

/** Runs tasks on workers, in the order that they are given. */
export class Pool {
  private readonly slots: Slot[] = [];
  private readonly waiting: Entry[] = [];

  constructor(private readonly options: PoolOptions) {}

  /** `cost` is about the task's bytes of input. Rejects with `LostTask` alone. */
  run<Result>(task: unknown, cost: number): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ task, cost, resolve, reject });
      this.dispatch();
    });
  }

  /** Starts all workers now, so that they are ready when the tasks come. */
  warm(): void {
    while (this.slots.length < this.options.size) this.hire();
  }

  close(): void {
    for (const slot of [...this.slots]) this.dismiss(slot);
  }

  private dispatch(): void {
    const load = ({ entries }: Slot): number =>
      entries.reduce((total, { cost }) => total + cost + QUEUED_COST / MOST_QUEUED, 0);
    while (this.waiting.length > 0) {
      let slot = this.slots.length > 0 ? this.slots.reduce((a, b) => load(b) < load(a) ? b : a) : undefined;
      if (!slot || (slot.entries.length > 0 && this.slots.length < this.options.size)) slot = this.hire();
      if (load(slot) >= QUEUED_COST) return;
      const entry = this.waiting.shift()!;
      if (slot.entries.push(entry) === 1) this.watch(slot);
      slot.worker.postMessage(entry.task);
    }
  }

  private hire(): Slot {
    const dismissed = new Int32Array(new SharedArrayBuffer(4));
    const slot: Slot = { worker: this.options.start(dismissed), dismissed, ready: false, entries: [] };
    slot.worker.on("message", (reply: Reply) => {
      if (dismissed[0]) return;
      if (reply.ready) slot.ready = true;
      else slot.entries.shift()?.resolve(reply.result);
      this.watch(slot);
      this.dispatch();
    });
    slot.worker.on("error", ({ message }: Error) => {
      const memory = "Its worker ran out of memory. Raise --worker-memory, or cut it into reaches.";
      this.replace(
        slot,
        /memory/i.test(message) ? memory : `Its worker crashed (${message}). Please report this with the input.`,
      );
    });
    this.slots.push(slot);
    return slot;
  }

  /** Starts the clock for a worker's oldest task. The time that a worker takes to start is not the task's. */
  private watch(slot: Slot): void {
    const { timeout } = this.options;
    clearTimeout(slot.timer);
    if (timeout === undefined || !slot.ready || slot.entries.length === 0) return;
    const message = `It passed the time limit of ${timeout} s. Raise --timeout, or cut it into reaches.`;
    slot.timer = setTimeout(() => this.replace(slot, message), 1000 * timeout);
  }

  private replace(slot: Slot, cause: string): void {
    if (!this.slots.includes(slot)) return;
    this.dismiss(slot);
    const [lost, ...unstarted] = slot.entries.splice(0);
    lost?.reject(new LostTask(cause));
    this.waiting.unshift(...unstarted);
    this.dispatch();
  }

  private dismiss(slot: Slot): void {
    clearTimeout(slot.timer);
    Atomics.store(slot.dismissed, 0, 1);
    void slot.worker.terminate();
    this.slots.splice(this.slots.indexOf(slot), 1);
  }
}
