// The files that `convert` writes.
import { dirname, extname } from "node:path";
import { checkNotInputs, fileSource, onDisk, pathsFor, statOf, writeWhole } from "../batch/files.ts";
import { saveLayer } from "../batch/layer_files.ts";
import { UsageError } from "../errors.ts";
import type { OutputFile, WriteOptions } from "../formats/format.ts";
import type { Layer } from "../formats/layer.ts";
import { formatOf, writeLayer } from "../formats/registry.ts";
import { bankTable } from "../layers/banks.ts";

/** How to write the output. */
export interface SaveOptions extends WriteOptions {
  /** Write the table of banks side by side. */
  banks: boolean;
  /** The layers are no longer in the input's coordinate system. */
  moved: boolean;
  keepCrs: boolean;
  append?: boolean;
  variable?: string;
}

/** Writes the output whole or not at all, and returns the writer's warnings. */
export async function save(layers: Layer[], inputs: string[], output: string, options: SaveOptions): Promise<string[]> {
  const [layer] = layers;
  if (/\.csv$/i.test(output)) return await saveTable(layer, inputs, output, options);
  if (options.append) {
    const { appendGeometry } = await import("../formats/cf/append.ts");
    return put(
      [{ extension: ".nc", bytes: await appendGeometry(fileSource(output), layer, options.variable) }],
      output,
    );
  }
  if (layers.length > 1) return put(await (await import("../formats/geopackage/write.ts")).writeLayers(layers), output);
  const warnings = await saveLayer(layer, output, inputs, options);
  const unplaced = "The input states no coordinate system, so the output is not in WGS 84. Give it with --crs.";
  return !layer.crs && formatOf(output).wgs84 ? [...warnings, unplaced] : warnings;
}

/** A table's .prj may belong to a shapefile of the same name, or be left from an earlier table. */
async function saveTable(layer: Layer, inputs: string[], output: string, options: SaveOptions): Promise<string[]> {
  let files = options.banks ? await bankTable(layer, options.decimals) : await writeLayer(layer, output, options);
  const stem = output.slice(0, -extname(output).length), shapefile = [`${stem}.shp`, `${stem}.SHP`].find(statOf);
  const has = (wanted: string): boolean => files.some(({ extension }) => extension === wanted);
  if (shapefile && (has(".prj") || has(".csvt"))) {
    const isInput = inputs.some((input) => Deno.realPathSync(input) === Deno.realPathSync(shapefile));
    if (!isInput || options.moved) {
      throw new UsageError(`${output} would share its .prj with ${shapefile}. Choose another name for the output.`);
    }
    if (fileSource(shapefile).sibling(".prj")) files = files.filter(({ extension }) => extension !== ".prj");
  }
  const stale = (shapefile ? [".csvt"] : [".csvt", ".prj"])
    .filter((extension) => statOf(output) && !has(extension) && statOf(stem + extension))
    .map((extension) => stem + extension);
  checkNotInputs([...pathsFor(output, files).map(([path]) => path), ...stale], inputs);
  const warnings = put(files, output);
  for (const path of stale) onDisk(path, "written", () => Deno.removeSync(path));
  return warnings;
}

function put(files: OutputFile[], output: string): string[] {
  onDisk(output, "written", () => Deno.mkdirSync(dirname(output), { recursive: true }));
  writeWhole(pathsFor(output, files));
  return files[0].warnings ?? [];
}
