import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer } from "geotiff";
import { BUILDERS } from "../scripts/build_data.ts";
import { projectPath } from "./support/cli.ts";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => name.replaceAll("\\", "/"))
    .filter((name) => !/(^|\/)\./.test(name) && statSync(join(folder, name)).isFile());

/** A GeoTIFF by its place and cells, since deflate's bytes differ between builds of zlib. */
async function contentOf(name, bytes) {
  if (!name.endsWith(".tif")) return Buffer.from(bytes);
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
  const cells = await image.readRasters({ interleave: true });
  return Buffer.concat([Buffer.from(image.getBoundingBox().join()), Buffer.from(cells.buffer)]);
}

for (const [name, kilobytes] of [["data", 400], ["samples", 500]]) {
  const folder = projectPath(name);

  Deno.test(`the files in ${name}/ equal a fresh build`, async () => {
    const built = await BUILDERS[name]();
    assert.deepEqual(filesIn(folder).filter((file) => file !== "README.md").sort(), [...built.keys()].sort());
    for (const [file, bytes] of built) {
      const kept = await contentOf(file, readFileSync(join(folder, file)));
      assert(kept.equals(await contentOf(file, bytes)), `${name}/${file} differs. Run \`deno task build:data\`.`);
    }
  });

  Deno.test(`the files in ${name}/ take under ${kilobytes} KB`, () => {
    const size = filesIn(folder).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
    assert(size < 1000 * kilobytes, `they take ${size} bytes`);
  });
}
