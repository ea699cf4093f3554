// One layer from a file, and one layer to a file, for the commands that take IN and OUT.
import { dirname, extname } from "node:path";
import { InputError } from "../errors.ts";
import type { ReadOptions, WriteOptions } from "../formats/format.ts";
import type { Layer } from "../formats/layer.ts";
import { readLayers, writeLayer } from "../formats/registry.ts";
import { checkNotInputs, fileSource, onDisk, pathsFor, statOf, writeWhole } from "./files.ts";
import { checkReadOptions } from "./read.ts";

/** A shapefile's sidecars. One left from an earlier file of the same name would be taken for the new one's. */
const SIDECARS = [".prj", ".qpj", ".qix", ".sbn", ".sbx", ".dbf", ".shx", ".cpg"];

function sidecarsOf(path: string): string[] {
  return /\.shp$/i.test(path) ? SIDECARS.map((extension) => path.slice(0, -extname(path).length) + extension) : [];
}

/** Reads the one layer of a file. Where it has several, those that `fits` accepts count, and there must be one. */
export async function readLayer(
  path: string,
  options: ReadOptions,
  fits: (layer: Layer) => boolean = () => true,
): Promise<Layer> {
  await checkReadOptions(options);
  const all = await readLayers(fileSource(path), options), layers = all.length > 1 ? all.filter(fits) : all;
  if (layers.length === 1) return layers[0];
  if (all.length === 0) throw new InputError(`${path}: it holds no layer.`);
  const names = (layers.length ? layers : all).map(({ name }) => name).join(", ");
  throw new InputError(`${path}: it has several layers. Give --layer one of: ${names}.`);
}

/** Writes a layer whole, in the format that the path names, and never over one of `inputs`. Returns the warnings. */
export async function saveLayer(
  layer: Layer,
  path: string,
  inputs: readonly string[],
  options: WriteOptions & { keepCrs?: boolean } = {},
): Promise<string[]> {
  const files = await writeLayer(layer, path, options), named = pathsFor(path, files);
  const stale = sidecarsOf(path).filter((sidecar) =>
    statOf(path) && statOf(sidecar) && !named.some(([own]) => own === sidecar)
  );
  checkNotInputs([...named.map(([own]) => own), ...stale], inputs.flatMap((input) => [input, ...sidecarsOf(input)]));
  onDisk(path, "written", () => Deno.mkdirSync(dirname(path), { recursive: true }));
  writeWhole(named);
  for (const sidecar of stale) Deno.removeSync(sidecar);
  return files[0].warnings ?? [];
}
