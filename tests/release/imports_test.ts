import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { VERSION } from "../../src/version.ts";
import { projectPath } from "../support/cli.ts";

/** From the top down. The files directly in `src/` lie below all of them. */
const LEVELS = [["cli"], ["batch"], ["report"], ["river", "banklines", "sections", "lines", "layers"], ["formats"], [
  "geometry",
], ["core"]];
const levelOf = (path) =>
  path.includes("/") ? LEVELS.findIndex((folders) => folders.includes(path.split("/")[0])) : LEVELS.length;

const SOURCES = readdirSync(projectPath("src"), { recursive: true }).map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts")).map((path) => [path, Deno.readTextFileSync(projectPath(`src/${path}`))]);
const importsOf = (text) => Array.from(text.matchAll(/(?:from |import\(|^import )"([^"]+)"/gm), (match) => match[1]);

Deno.test("imports point down, from the commands to the core", () => {
  const edges = SOURCES.flatMap(([path, text]) =>
    importsOf(text).filter((target) => target.startsWith(".")).map((
      target,
    ) => [path, posix.join(posix.dirname(path), target)])
  );
  assert(edges.length > 500);
  assert.deepEqual(SOURCES.map(([path]) => path).filter((path) => levelOf(path) < 0), [], "folders without a level");
  assert.deepEqual(edges.filter(([from, to]) => levelOf(to) < levelOf(from)), []);
});

Deno.test("only commands print, and only the core handles the WASM module's memory", () => {
  const having = (pattern, folder) =>
    SOURCES.filter(([path, text]) => !path.startsWith(folder) && pattern.test(text)).map(([path]) => path);
  assert.deepEqual(having(/^(?!\s*\*).*\b(console\.(log|warn|error)\(|Deno\.std(out|err))/m, "cli/"), []);
  assert.deepEqual(
    having(/\{[^}]*\b(core|(put|view|take)(Doubles|Ints)|POINTER)\b[^}]*\} from "[^"]*\/core\//, "core/"),
    [],
  );
});

Deno.test("packages are imported by the full names that deno.json pins, so that mod.ts needs no import map", () => {
  const pinned = Object.values(JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))).imports);
  const used = SOURCES.flatMap(([, text]) => [
    ...importsOf(text.replace(/^\s*(\/\/|\/?\*).*/gm, "")).filter((target) => /^(?!node:)[@a-z]\S*$/.test(target)),
    ...text.match(/npm:[^"`]+/g) ?? [],
  ]);
  assert(used.length > 30);
  assert.deepEqual(used.filter((target) => !pinned.some((name) => `${target}/`.startsWith(`${name}/`))), []);
});

Deno.test("the version is the same wherever it is stated", () => {
  for (const file of ["deno.json", "package.json"]) {
    assert.equal(JSON.parse(Deno.readTextFileSync(projectPath(file))).version, VERSION);
  }
});
