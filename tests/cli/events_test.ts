// --json on the commands besides batch.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { projectPath, readCsv, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { writeFiles } from "../support/folders.ts";

function eventsOf(args, cwd) {
  const { stdout } = riverline([...args, "--out", "out", "--no-report", "--json"], { cwd });
  return Object.groupBy(stdout.trim().split("\n").map((line) => JSON.parse(line)), ({ event }) => event);
}

function assertSameRows(events, path) {
  const typed = (cell) => cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell);
  const cells = (row) => Object.entries(row).map(([name, cell]) => [name, typed(String(cell ?? ""))]);
  assert.deepEqual(events.map(({ event: _, ...row }) => cells(row)), readCsv(path).map(cells));
}

Deno.test("change tells each pair as its summary has it, and counts an unreadable survey as failed", () =>
  inTempFolder((cwd) => {
    writeFiles(cwd, { "river_2005.geojson": "{" });
    const { pair, notice, end } = eventsOf(["change", projectPath("samples/surveys"), "river_2005.geojson"], cwd);
    assertSameRows(pair, join(cwd, "out/summary.csv"));
    assert.match(notice.at(-1).message, /river_2005\.geojson/);
    assert.deepEqual(end.map(({ ok, warning, failed }) => [ok + warning, failed]), [[1, 1]]);
  }));

Deno.test("sections tells each section as its table has it", () =>
  inTempFolder((cwd) => {
    const { section, end } = eventsOf(["sections", projectPath("samples/sections.csv")], cwd);
    assertSameRows(section, join(cwd, "out/sections.csv"));
    assert.deepEqual(end, [{ event: "end", ok: 11, warning: 0, failed: 0 }]);
  }));

Deno.test("banklines tells the files that it wrote", () =>
  inTempFolder((cwd) => {
    const { file, end } = eventsOf(["banklines", projectPath("samples/model/reach_map.nc"), "--formats", "gpkg"], cwd);
    assert.deepEqual(file.map(({ path }) => existsSync(join(cwd, path))), [true, true]);
    assert.deepEqual(end, [{ event: "end", files: 2, failed: 0 }]);
  }));
