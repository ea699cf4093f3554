// Compiles core-asm/ to src/core/core.wasm. With --check, fails unless the committed file equals a fresh build.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));
const target = new URL("../src/core/core.wasm", import.meta.url);

let built: Uint8Array = new Uint8Array();
const { error, stderr } = await asc.main([
  "core-asm/index.ts",
  ...["--baseDir", root, "--outFile", "core.wasm", "--optimizeLevel", "3", "--converge", "--noAssert"],
  // The stub runtime is an arena: it allocates by moving a pointer, and frees all at once.
  ...["--runtime", "stub", "--enable", "simd"],
  // Keeps function names, for profiles and bug reports.
  "--debug",
], { writeFile: (name, contents) => void (name.endsWith(".wasm") && (built = contents as Uint8Array)) });

if (error) {
  console.error(stderr.toString());
  Deno.exit(1);
}
if (!Deno.args.includes("--check")) writeFileSync(target, built);
else if (!readFileSync(target).equals(built)) {
  console.error("src/core/core.wasm differs from a fresh build of core-asm/. Run `deno task build:core`.");
  Deno.exit(1);
}
