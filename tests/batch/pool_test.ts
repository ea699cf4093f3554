import assert from "node:assert/strict";
import { Worker } from "node:worker_threads";
import { LostTask, Pool } from "../../src/batch/pool.ts";

const start = () =>
  new Worker(new URL("../support/faulty_worker.ts", import.meta.url), {
    resourceLimits: { maxOldGenerationSizeMb: 40 },
  });

for (
  const [fault, message] of [["crash", /crashed.*boom/], ["hang", /time limit of 1 s/], [
    "lack of memory",
    /out of memory/,
  ]]
) {
  Deno.test(`a worker's ${fault} loses only the task at hand, not those queued behind it`, async () => {
    const pool = new Pool({ start, size: 1, timeout: fault === "hang" ? 1 : undefined });
    const results = await Promise.allSettled([1, fault, 2, 3].map((task) => pool.run(task, 1)));
    pool.close();
    assert.deepEqual(results.map(({ value }) => value), [2, undefined, 4, 6]);
    assert(results[1].reason instanceof LostTask);
    assert.match(results[1].reason.message, message);
  });
}
