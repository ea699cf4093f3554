import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { assertSameFiles } from "../support/batches.ts";
import { projectPath, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { writeFiles } from "../support/folders.ts";
import { call, CANAL, has, pathWith, repositoryIn, withoutDeno } from "./support.ts";

const WORKFLOW = Deno.readTextFileSync(projectPath("examples/nightly.yml"));
const all = (pattern) => [...new Set([...WORKFLOW.matchAll(pattern)].map((match) => match[1]))];

Deno.test("the nightly workflow's commands give a single run's results, and resume", {
  ignore: !has("npm", "git", "bash"),
}, () =>
  inTempFolder((folder) => {
    const [install, measure, merge, ...others] = all(/^ +run: (.*)/gm), shards = JSON.parse(all(/ shard: (.*)/g)[0]);
    const [shardPath, downloadPath, reportPath] = all(/^ +path: (.*)/gm), [RIVERS] = all(/ RIVERS: (\S+)/g);
    assert.deepEqual(others, []);
    const prefix = join(folder, "global"), PATH = pathWith(withoutDeno(folder), join(prefix, "bin"));
    const step = (line, cwd, env) => call(["bash", "-e", "-c", line], { cwd, env: { PATH, RIVERS, ...env } });
    step(install, folder, { RIVERLINE_PACKAGE: repositoryIn(folder), npm_config_prefix: prefix });

    const inputs = join(folder, RIVERS), pathOf = (shard) => shardPath.replace("${{ matrix.shard }}", shard);
    const copy = (from, to) => cpSync(from, to, { recursive: true });
    copy(projectPath("data"), inputs);

    // Each job has a folder of its own, and copies stand for the checkout, the cache and the artifacts.
    function night(number) {
      const jobOf = (name, night = number) => join(folder, `night-${night}`, String(name));
      const measured = shards.flatMap((shard) => {
        const results = join(jobOf(shard), pathOf(shard));
        copy(inputs, join(jobOf(shard), RIVERS));
        if (number > 1) copy(join(jobOf(shard, number - 1), pathOf(shard)), results);
        const env = { SHARD: String(shard), SHARDS: String(shards.length) };
        const plan = number > 1 ? step(`${measure} --dry-run`, jobOf(shard), env).stdout : "";
        step(measure, jobOf(shard), env);
        copy(results, join(jobOf("merge"), downloadPath, `shard-${shard}`));
        return plan.match(/^measure.*/gm) ?? [];
      });
      step(merge, jobOf("merge"));
      return { measured, results: join(jobOf("merge"), reportPath) };
    }

    assert.ok(Deno.statSync(join(night(1).results, "report.html")).isFile);
    writeFiles(inputs, { "canal.geojson": CANAL });
    const { measured, results } = night(2);
    assert.deepEqual(measured.map((line) => line.split(/\s+/)[1]), [`${RIVERS}/canal.geojson`]);
    assert.equal(riverline(["batch", RIVERS, "--out", "single"], { cwd: folder }).code, 0);
    assertSameFiles(results, join(folder, "single"));
  }));
