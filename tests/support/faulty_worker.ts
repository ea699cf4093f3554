// A worker that doubles numbers, and fails in the way that any other task names.
import { parentPort } from "node:worker_threads";
import { watchHeap } from "../../src/batch/heap_watch.ts";

let turn = Promise.resolve();
parentPort.on("message", (task) => {
  turn = turn.then(() => {
    if (task === "crash") throw new Error("boom");
    for (const heap = []; task === "lack of memory";) heap.push({ numbers: [heap.length, 0.5] });
    return task === "hang" ? new Promise(() => {}) : parentPort.postMessage({ result: 2 * task });
  });
});
watchHeap();
parentPort.postMessage({ ready: true });
