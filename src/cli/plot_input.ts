// What `plot` is to draw: the files of each survey, and the river or the layers in them.
import { dirname, join } from "node:path";
import { discover, type FoundFile } from "../batch/discover.ts";
import { fileSource, onDisk, statOf } from "../batch/files.ts";
import { Namer } from "../batch/names.ts";
import { type Input, pairFiles } from "../batch/pairing.ts";
import { riversOf } from "../batch/read.ts";
import { InputError, NoRiverError, UsageError } from "../errors.ts";
import type { Layer } from "../formats/layer.ts";
import { formatOf, readLayers } from "../formats/registry.ts";
import { inCrs } from "../formats/reproject.ts";
import { resolveCrs } from "../geometry/crs.ts";
import { transformer } from "../geometry/transform.ts";
import { withSomeCrs } from "../river/change/systems.ts";
import type { FindOptions, Found } from "../river/find.ts";
import type { River } from "../river/river.ts";

const MOST_NAMES = 12;

const fileAt = (path: string): FoundFile => ({
  path: join(path),
  realPath: Deno.realPathSync(path),
  size: 0,
  named: true,
});

/** One input for each survey. A bank that is named alone is joined by its partner from the same folder. */
export async function inputsOf(paths: readonly string[]): Promise<Input[]> {
  for (const path of paths) fileSource(path);
  const inputs: Input[] = [];
  for (const input of pairFiles(paths.map(fileAt))) {
    const [{ path, realPath }] = input.files, folder = dirname(path);
    if (input.files.length === 1 && input.lacks) {
      const entries = onDisk(folder, "read", () => [...Deno.readDirSync(folder)]).map(({ name }) => join(folder, name));
      const beside = pairFiles(await discover(entries.filter((entry) => statOf(entry)?.isFile)));
      inputs.push(beside.find(({ files }) => files.some((file) => file.realPath === realPath)) ?? input);
    } else inputs.push(input);
  }
  if (inputs.length > 2) {
    throw new UsageError(
      `A figure holds one or two surveys, and these files are ${inputs.length}. Use change for more.`,
    );
  }
  return inputs;
}

/** The rivers of an input, under the names that a batch gives them. */
export async function riversIn(input: Input, options: FindOptions): Promise<Found[]> {
  const namer = new Namer();
  return Array.from(await riversOf(input, options), (found): Found => {
    const name = namer.take(found.name);
    return found.river ? { ...found, name, river: { ...found.river, name } } : { ...found, name };
  });
}

/** The same, or none where the input is sound and holds something else. */
export function riversIfAny(input: Input, options: FindOptions): Promise<Found[]> {
  return riversIn(input, options).catch(async (error) => {
    if (error instanceof NoRiverError && !await formatOf(input.files[0].path).readRaster?.()) return [];
    throw error;
  });
}

/** The only river, or the one with a name or, failing that, a number. */
export function chosenRiver(all: readonly Found[], { files: [{ path }] }: Input, wanted?: string): River {
  const found = wanted === undefined
    ? (all.length === 1 ? all[0] : undefined)
    : all.find(({ name }) => name === wanted) ?? (/^\d+$/.test(wanted) ? all[+wanted - 1] : undefined);
  if (found?.river) return found.river;
  if (found) throw new InputError(found.fault);
  const names = all.slice(0, MOST_NAMES).map(({ name }) => name).join(", ") + (all.length > MOST_NAMES ? "…" : "");
  const cause = wanted === undefined ? `it holds ${all.length} rivers` : `it holds no river "${wanted}"`;
  throw new InputError(`${path}: ${cause}. Give --river a number from 1 to ${all.length}, or one of: ${names}.`);
}

/** A second survey in the first one's coordinate system, under a name of its own. */
export async function besideRiver(given: River, first: River): Promise<River> {
  const name = given.name === first.name ? `${given.name} (second)` : given.name, { crs } = first;
  const river = { ...await withSomeCrs(given, crs ? [crs] : []), name };
  if (river.crs === undefined || river.crs === crs) return river;
  if (crs === undefined) {
    await withSomeCrs(first, [river.crs]);
    return {
      ...river,
      crs,
      remarks: [
        ...river.remarks ?? [],
        `${first.name} states no coordinate system, and was taken to share this one's.`,
      ],
    };
  }
  const transform = await transformer(await resolveCrs(river.crs), await resolveCrs(crs));
  const moved = <T extends { xy: Float64Array }>(line: T): T => ({ ...line, xy: transform.apply(line.xy) });
  const shape = "polygon" in river
    ? { polygon: moved(river.polygon) }
    : { left: moved(river.left), right: moved(river.right) };
  return { ...river, ...shape, crs, remarks: [...river.remarks ?? [], ...transform.warnings] };
}

/** The layers of each file, all in the first coordinate system that is stated. */
export async function layersIn(paths: readonly string[], options: FindOptions): Promise<Layer[][]> {
  const files = await Promise.all(paths.map((path) => readLayers(fileSource(path), options)));
  const crs = files.flat().find(({ crs }) => crs)?.crs;
  const placed = async (layer: Layer): Promise<Layer> => {
    const moved = crs ? await inCrs(layer, crs) : layer;
    return { ...moved, crs, features: [...moved.features] };
  };
  return await Promise.all(files.map((layers) => Promise.all(layers.map(placed))));
}

/** The files of the levels in a folder that `dissolve` wrote, finest first. */
export function levelFiles(folder: string): string[] {
  const path = join(folder, "levels.json");
  if (!statOf(path)) {
    throw new InputError(`${folder} is a folder, and not one that dissolve wrote. Give the path of a file.`);
  }
  const text = onDisk(path, "read", () => Deno.readTextFileSync(path));
  let files: unknown[] = [];
  try {
    files = JSON.parse(text).levels.map(({ file }: { file?: unknown }) => file);
  } catch {
    throw new InputError(`${path}: it is no list of levels. Run dissolve again.`);
  }
  if (files.length > 0 && files.every((file) => typeof file === "string")) {
    return files.map((file) => join(folder, file));
  }
  throw new InputError(
    `${path}: the levels have no GeoJSON files. Run dissolve again with geojson among its --formats.`,
  );
}
