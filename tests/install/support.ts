// What every way of installing must be able to do, and the means to try it.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { projectPath, readCsv } from "../support/cli.ts";
import { writeFiles } from "../support/folders.ts";
import { assertNear } from "../support/numbers.ts";

const QUIET = { NO_COLOR: "1", GITHUB_STEP_SUMMARY: "" };
const NPM = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_update_notifier: "false" };

export const commandOf = ([program, ...args], options = {}) =>
  new Deno.Command(program, { args, ...options, env: { ...QUIET, ...NPM, ...options.env } });

/** Runs a command, which must end with `status`. */
export function call(command, { status = 0, ...options } = {}) {
  const output = commandOf(command, options).outputSync();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.equal(output.code, status, `${command.join(" ")}\n${stderr}`);
  return { stdout, stderr };
}

export function has(...programs) {
  try {
    return programs.every((program) => call([program, "--version"]));
  } catch {
    return false;
  }
}

export const pathWith = (...folders) => [...folders, Deno.env.get("PATH")].join(delimiter);

/** A folder whose `deno` fails. First on the path, it stands for a machine that has only Node. */
export function withoutDeno(folder) {
  writeFiles(folder, { "no-deno/deno": "#!/bin/sh\nexit 99\n" });
  Deno.chmodSync(join(folder, "no-deno/deno"), 0o755);
  return join(folder, "no-deno");
}

/** Commits the project's files, as they are now, to a new repository, and gives its git URL. */
export function repositoryIn(folder) {
  const root = projectPath(""), cwd = join(folder, "repository");
  const filter = (path) => !/^(\.git|node_modules|results|dist)$/.test(relative(root, path));
  cpSync(root, cwd, { recursive: true, filter });
  const git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Test"]]) call([...git, ...args], { cwd });
  return `git+file://${cwd}`;
}

const polygonFile = (...ring) =>
  JSON.stringify({
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:32632" } },
    features: [{
      type: "Feature",
      properties: { name: "canal" },
      geometry: { type: "Polygon", coordinates: [[...ring, ring[0]].map(([x, y]) => [500000 + x, 5000000 + y])] },
    }],
  });

/** A canal of 1000 m by 40 m. */
export const CANAL = polygonFile([0, 0], [1000, 0], [1000, 40], [0, 40]);
/** The same with a small loop in one bank, which only GEOS can take out. */
const KNOTTED = polygonFile([0, 0], [510, 0], [500, -6], [500, 3], [520, 0], [1000, 0], [1000, 40], [0, 40]);

/** Has a `riverline` measure the samples and repair a polygon on workers, write the report and draw a PNG. */
export function assertWorks(riverline, folder, env) {
  const cwd = join(folder, "Flüsse und Bäche");
  cpSync(projectPath("data"), join(cwd, "data"), { recursive: true });
  writeFiles(cwd, { "more (new)/knotted.geojson": KNOTTED });
  // A time limit puts even small inputs on workers.
  call([...riverline, "batch", "data", join("more*", "*.geojson"), "--out", "out", "--timeout", "60"], { cwd, env });

  const rows = readCsv(join(cwd, "out/summary.csv")), repaired = rows.pop();
  assert.deepEqual(rows.map(({ status }) => status), Array(9).fill("ok"));
  assert.equal(repaired.source, "more (new)/knotted.geojson");
  assert.match(repaired.message, /self-intersection.*was repaired/);
  assertNear(Number(repaired.length_m), 1000, 0.005);
  assertNear(Number(repaired.width_median_m), 40, 0.005);

  const report = Deno.readTextFileSync(join(cwd, "out/report.html"));
  for (const part of ["lowland_meanders", "Leaflet", ".leaflet-pane"]) assert.ok(report.includes(part), part);

  call([...riverline, "plot", join("data", "mountain_stream.txt"), "--out", "river.png"], { cwd, env });
  assert.equal(String.fromCharCode(...Deno.readFileSync(join(cwd, "river.png")).subarray(1, 4)), "PNG");
}
