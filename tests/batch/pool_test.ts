import assert from "node:assert/strict";
import { LostTask, Pool } from "../../src/batch/pool.ts";

const SOURCE = `
  self.onmessage = ({ data }) => {
    if (data === "crash") throw new Error("boom");
    while (data === "hang");
    self.postMessage({ result: 2 * data });
  };
  self.postMessage({ ready: true });`;
const start = () => new Worker(`data:text/javascript,${encodeURIComponent(SOURCE)}`, { type: "module" });

for (const [fault, message] of [["crash", /crashed.*boom/], ["hang", /time limit of 1 s/]]) {
  Deno.test(`a worker's ${fault} loses only the task at hand, not those queued behind it`, async () => {
    const pool = new Pool({ start, size: 1, timeout: 1 });
    const results = await Promise.allSettled([1, fault, 2, 3].map((task) => pool.run(task, 1)));
    pool.close();
    assert.deepEqual(results.map(({ value }) => value), [2, undefined, 4, 6]);
    assert(results[1].reason instanceof LostTask);
    assert.match(results[1].reason.message, message);
  });
}
