import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { sampleFiles } from "../scripts/build_data.ts";

const folder = new URL("../data/", import.meta.url);

Deno.test("the sample rivers equal a fresh build", async () => {
  const built = await sampleFiles();
  const present = readdirSync(folder).filter((name) => name !== "README.md" && !name.startsWith("."));
  assert.deepEqual(present.sort(), [...built.keys()].sort());
  for (const [name, bytes] of built) {
    assert(readFileSync(new URL(name, folder)).equals(bytes), `data/${name} differs. Run \`deno task build:data\`.`);
  }
});

Deno.test("the sample rivers take under 400 KB", () => {
  const size = readdirSync(folder).reduce((sum, name) => sum + readFileSync(new URL(name, folder)).length, 0);
  assert(size < 400_000, `they take ${size} bytes`);
});
