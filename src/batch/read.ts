// Reads the rivers of an input from disk.
import { InputError, NoRiverError, UsageError } from "../errors.ts";
import { readLayers } from "../formats/registry.ts";
import { inCrs } from "../formats/reproject.ts";
import { stemOf } from "../formats/source.ts";
import { checkOptions } from "../options.ts";
import { chained, linesOf } from "../river/bank_lines.ts";
import { FIND_OPTIONS, type FindOptions, findPair, findRivers, type Found } from "../river/find.ts";
import type { GivenLines } from "../river/options.ts";
import type { River } from "../river/river.ts";
import { fileSource } from "./files.ts";
import { Namer } from "./names.ts";
import { type Input, pairFiles } from "./pairing.ts";

/** The rivers of an input, one at a time. */
export async function riversOf({ files, name }: Input, options: FindOptions): Promise<Iterable<Found>> {
  const [first, second] = files.map(({ path, fault }) => {
    if (fault) throw new InputError(fault);
    return fileSource(path);
  });
  return await (second ? findPair(first, second, options, name) : findRivers(first, options, name));
}

/**
 * Reads the rivers in a file, or the river whose left and right banks are in two.
 *
 * @throws {InputError} If the file is broken or holds no river. The message gives the place and the cause.
 */
export async function readRivers(
  path: string | [left: string, right: string],
  options: FindOptions = {},
): Promise<River[]> {
  checkOptions(FIND_OPTIONS, options);
  const files = [path].flat().map((path) => ({ path, realPath: path, size: 0, named: true })), namer = new Namer();
  const name = files.length > 1 ? pairFiles(files)[0].name : stemOf(files[0].path);
  return Array.from(await riversOf({ files, name }, options), ({ river, fault }) => {
    if (!river) throw new InputError(fault);
    return { ...river, name: namer.take(river.name) };
  });
}

/** The lines of a file, joined where they meet. A file of points is one line for each `river` that it names. */
export async function readLines(path: string, { encoding }: FindOptions): Promise<GivenLines> {
  const layers = await readLayers(fileSource(path), { encoding }), crs = layers[0]?.crs;
  const features = (await Promise.all(layers.map((layer) => crs ? inCrs(layer, crs) : layer))).flatMap((
    layer,
  ) => [...layer.features]);
  const lines = chained(linesOf(features)).map(({ xy }) => xy);
  if (lines.length > 0) return { lines, crs };
  const points = features.filter(({ geometry }) => geometry?.type === "point");
  if (points.length < 2) throw new NoRiverError(`${path}: it holds no line. Give a file with the centerline.`);
  const runs = Map.groupBy(points, ({ properties }) => properties.river).values();
  return { lines: Array.from(runs, (run) => Float64Array.from(run.flatMap(({ geometry }) => [...geometry!.xy]))), crs };
}

/** Refuses, before any file is read, the options that would fail every one. */
export async function checkReadOptions({ crs, where, columns, sideCodes, encoding }: FindOptions): Promise<void> {
  if (where) (await import("../formats/where.ts")).parseWhere(where);
  if (columns || sideCodes) {
    const { parseColumns, parseSideCodes } = await import("../formats/text/headers.ts");
    parseColumns(columns);
    parseSideCodes(sideCodes);
  }
  if (encoding) (await import("../formats/text/decode.ts")).decodeText(Uint8Array.of(32, 32), encoding);
  if (crs === undefined) return;
  await (await import("../geometry/crs.ts")).resolveCrs(crs).catch((error) => {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  });
}
