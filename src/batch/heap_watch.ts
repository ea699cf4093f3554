import { getHeapStatistics } from "node:v8";

/**
 * Ends this worker with an error once its heap has run out. Deno then abandons the task at hand and raises the heap's
 * limit, but tells no one until the worker ends, so the pool would wait for ever.
 */
export function watchHeap(): void {
  const limit = getHeapStatistics().heap_size_limit;
  setInterval(() => {
    if (getHeapStatistics().heap_size_limit > limit) throw new Error("out of memory");
  }, 250);
}
