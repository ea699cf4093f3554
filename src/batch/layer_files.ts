// One layer from a file, and one layer to a file, for the commands that take IN and OUT.
import { dirname, extname } from "node:path";
import { InputError, UsageError } from "../errors.ts";
import type { OutputFile, ReadOptions, WriteOptions } from "../formats/format.ts";
import type { Layer } from "../formats/layer.ts";
import { readLayers, writeLayer } from "../formats/registry.ts";
import { checkNotInputs, fileSource, onDisk, pathsFor, statOf, writeWhole } from "./files.ts";
import { checkReadOptions } from "./read.ts";

/** By the extension of the file that they go with. One left from an earlier file would be taken for the new one's. */
const SIDECARS: Record<string, string[]> = {
  ".shp": [".prj", ".qpj", ".qix", ".sbn", ".sbx", ".dbf", ".shx", ".cpg"],
  ".csv": [".prj", ".csvt"],
};

function withExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extname(path).length) + extension;
}

function sidecarsOf(path: string): string[] {
  return (SIDECARS[extname(path).toLowerCase()] ?? []).map((extension) => withExtension(path, extension));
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
  return saveFiles(await writeLayer(layer, path, options), path, inputs);
}

/** The same for the files of a format. */
export function saveFiles([main, ...sidecars]: OutputFile[], path: string, inputs: readonly string[]): string[] {
  // A table's .prj is also that of a shapefile of the same name, so both must be in one system.
  const shapefile = /\.csv$/i.test(path) &&
    [".shp", ".SHP"].map((extension) => withExtension(path, extension)).find(statOf);
  const theirs = shapefile ? fileSource(shapefile).sibling(".prj")?.read() : undefined,
    ours = sidecars.find(({ extension }) => extension === ".prj");
  const text = (bytes?: Uint8Array): string => bytes ? new TextDecoder().decode(bytes).trim() : "";
  if (shapefile && sidecars.length > 0 && text(theirs) !== text(ours?.bytes)) {
    throw new UsageError(`${path} would share its .prj with ${shapefile}. Choose another name for the output.`);
  }
  const named = pathsFor(path, [main, ...sidecars.filter((sidecar) => !shapefile || sidecar !== ours)]);
  const stale = (statOf(path) ? sidecarsOf(path) : [])
    .filter((sidecar) =>
      statOf(sidecar) && !named.some(([own]) => own === sidecar) && !(shapefile && sidecar.endsWith(".prj"))
    );
  checkNotInputs([...named.map(([own]) => own), ...stale], inputs.flatMap((input) => [input, ...sidecarsOf(input)]));
  onDisk(path, "written", () => Deno.mkdirSync(dirname(path), { recursive: true }));
  writeWhole(named);
  for (const sidecar of stale) onDisk(sidecar, "written", () => Deno.removeSync(sidecar));
  return main.warnings ?? [];
}
