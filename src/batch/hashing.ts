// Hashes of inputs, by which a rerun knows what has changed.
import { extname } from "node:path";
import { InputError } from "../errors.ts";
import type { Source } from "../formats/format.ts";
import { fileSource } from "./files.ts";
import type { HashedFile } from "./record.ts";

/** The built-in digest is the quickest, but takes a file whole. */
const WHOLE_BYTES = 32 * 2 ** 20, CHUNK_BYTES = 2 ** 20;

/** The sidecars that a reader may look at, by the extension of their file. */
const SIDECARS: [RegExp, (extension: string) => string[]][] = [
  [/shp/, () => [".shx", ".dbf", ".prj", ".cpg"]],
  [/csv/, () => [".prj", ".csvt"]],
  [/gpkg/, (extension) => [`${extension}-wal`]],
  [/tif|asc/, (extension) => [".tfw", ".tifw", ".tiffw", ".wld", ".prj", `${extension}.aux.xml`, `${extension}.msk`]],
];

/** The SHA-256 of some bytes or text. */
export async function sha256(data: Uint8Array | string): Promise<string> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource)).toHex();
}

async function hashOf(source: Source): Promise<string> {
  if (source.size <= WHOLE_BYTES) return await sha256(source.read());
  const hash = (await import("node:crypto")).createHash("sha256");
  for (let at = 0; at < source.size; at += CHUNK_BYTES) hash.update(source.read(at, CHUNK_BYTES));
  return hash.digest("hex");
}

/** A file and its sidecars, each with its hash. */
export async function hashedWithSidecars(path: string): Promise<HashedFile[]> {
  try {
    const source = fileSource(path), extension = extname(path);
    const sidecars = SIDECARS.find(([pattern]) => pattern.test(extension.toLowerCase()))?.[1](extension) ?? [];
    const sources = [source, ...sidecars.flatMap((sidecar) => source.sibling(sidecar) ?? [])];
    return await Promise.all(sources.map(async (one) => ({ path: one.name, sha256: await hashOf(one) })));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ path, sha256: null }];
  }
}
