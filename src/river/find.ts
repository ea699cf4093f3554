// The rivers in a file.
import { InputError, NoRiverError } from "../errors.ts";
import { fieldNamed } from "../formats/fields.ts";
import type { ReadOptions, Source } from "../formats/format.ts";
import type { Feature, Layer } from "../formats/layer.ts";
import { formatOf, READ_OPTIONS, readLayers, withGivenCrs } from "../formats/registry.ts";
import { inCrs } from "../formats/reproject.ts";
import { stemOf } from "../formats/source.ts";
import { partsOf } from "../geometry/geometry.ts";
import type { OptionSpecs } from "../options.ts";
import { bankIn, chained, linesOf, oneBank, sidesOf } from "./bank_lines.ts";
import { type LayerPair, pairLayers } from "./layer_pairs.ts";
import type { River } from "./river.ts";

/** How to read rivers. None is needed. */
export interface FindOptions extends ReadOptions {
  /** The attribute that names each river. */
  nameField?: string;
  /** The value of water in a mask; by default 1. */
  water?: number;
  /** A map file's time step: its number from 1, its date and time, `first`, `last` (the default) or `all`. */
  time?: string | number;
  /** The depth in metres that a map file's banks follow, over the model's drying threshold; by default 0. */
  depth?: number;
}

/** The flags for `FindOptions`. */
export const FIND_OPTIONS: OptionSpecs<FindOptions> = {
  ...READ_OPTIONS,
  nameField: { kind: "text", value: "FIELD", help: "The attribute that names each river (default: the file's name)" },
  water: { kind: "number", value: "VALUE", help: "The value of water in a mask (default: 1)" },
  time: {
    kind: "amount",
    value: "STEP",
    help: "A map file's time step: a number from 1, a date, or all (default: last)",
  },
  depth: { kind: "number", least: 0, value: "M", help: "The water depth at a map file's banks (default: 0)" },
};

/** A river in a file, or a feature that should have been one. Its name is not yet unique. */
export type Found =
  & { name: string; layer?: string; feature?: number }
  & (
    | { river: River; fault?: undefined }
    | { river?: undefined; fault: string }
  );

/** Finds the rivers of a file, one at a time. A pass throws `NoRiverError` at its end if it has found none. */
export async function findRivers(
  source: Source,
  options: FindOptions,
  name = stemOf(source.name),
): Promise<Iterable<Found>> {
  const format = formatOf(source.name), readRaster = await format.readRaster?.();
  const inMesh = format.extensions.includes(".nc") &&
    await (await import("../banklines/rivers.ts")).riversOfMesh(source, options, name);
  if (inMesh) return inMesh;
  if (!readRaster) return riversInLayers(await readLayers(source, options), name, source.name, options);
  const raster = await readRaster(source), { traceMask } = await import("./mask/trace.ts");
  const { crs, warnings } = await withGivenCrs<Pick<Layer, "crs" | "warnings">>(raster, options.crs);
  return (await traceMask(raster, options)).map((water, i) => (
    { name, feature: i + 1, river: { name, crs, ...water, remarks: [...warnings ?? [], ...water.remarks] } }
  ));
}

/** Finds the river whose banks are in two files. Files that each hold rivers of their own give those. */
export async function findPair(
  left: Source,
  right: Source,
  options: FindOptions,
  name: string,
): Promise<Iterable<Found>> {
  const [first, second] = [await readLayers(left, options), await readLayers(right, options)].map((layers) =>
    layers.map((layer) => ({ ...layer, features: [...layer.features] }))
  );
  const isWhole = ({ features }: { features: Feature[] }): boolean =>
    features.some(({ geometry }) => geometry?.type === "polygon") || new Set(sidesOf(features)).size === 2;
  if (first.some(isWhole) && second.some(isWhole)) {
    return [
      ...riversIn(first, stemOf(left.name), left.name, options),
      ...riversIn(second, stemOf(right.name), right.name, options),
    ];
  }
  return [await pairOf([first, left.name], [second, right.name], options, name)];
}

/** The layers of one bank, and what messages call them. */
type BankLayers = [layers: Layer[], place: string];

async function pairOf(
  [first, left]: BankLayers,
  [second, right]: BankLayers,
  options: FindOptions,
  name: string,
): Promise<Found> {
  const crs = first[0]?.crs ?? second[0]?.crs, remarks: string[] = [];
  const [leftBank, rightBank] = await Promise.all(
    ([[first, left], [second, right]] as const).map(async ([layers, place]) => {
      const placed = await Promise.all(layers.map((layer) => crs ? inCrs(layer, crs) : layer));
      remarks.push(...placed.flatMap(({ warnings = [] }) => warnings));
      return bankIn(placed.flatMap(({ features }) => [...features]), place);
    }),
  );
  const named = nameOf(Iterator.from(first[0].features).next().value!, options, name).name;
  return { name: named, river: { name: named, crs, remarks, left: leftBank, right: rightBank } };
}

/** The rivers in a file's layers, two of which may be the banks of one. */
async function riversInLayers(
  layers: Layer[],
  stem: string,
  file: string,
  options: FindOptions,
): Promise<Iterable<Found>> {
  const pairs = layers.length > 1 ? pairLayers(layers) : [];
  if (pairs.length === 0) return riversIn(layers, stem, file, options);
  const bankOf = (layer: Layer): BankLayers => [[layer], `${file}, layer "${layer.name}"`];
  const foundIn = async ({ left, right, name }: LayerPair): Promise<Found> => {
    try {
      return { ...await pairOf(bankOf(left), bankOf(right), options, name || stem), layer: left.name };
    } catch (error) {
      if (error instanceof InputError) return { name: name || stem, layer: left.name, fault: error.message };
      throw error;
    }
  };
  const paired = await Promise.all(pairs.map(foundIn)),
    taken = new Set(pairs.flatMap(({ left, right }) => [left, right]));
  const others = layers.filter((layer) => !taken.has(layer));
  return (function* (): Generator<Found> {
    yield* paired;
    try {
      // Naming a layer makes even a single one show in the results.
      yield* riversIn(others, stem, file, { ...options, layer: others[0]?.name });
    } catch (error) {
      if (!(error instanceof NoRiverError)) throw error;
    }
  })();
}

function nameOf(
  { properties }: Feature,
  { nameField }: FindOptions,
  fallback: string,
): { name: string; remarks: string[] } {
  const field = nameField && fieldNamed(properties, nameField),
    value = field ? String(properties[field] ?? "").trim() : "";
  const fields = Object.keys(properties).join(", ") || "none";
  const remarks = nameField && !field
    ? [`There is no field "${nameField}" for --name-field. The fields are: ${fields}.`]
    : [];
  return { name: value || fallback, remarks };
}

function* riversIn(layers: Layer[], stem: string, file: string, options: FindOptions): Generator<Found> {
  const contents: string[] = [];
  let count = 0;
  for (const layer of layers) {
    const label = layers.length > 1 || options.layer ? layer.name : undefined, lines: Feature[] = [];
    let number = 0, polygons = 0, points = 0, faults = 0;
    for (const feature of layer.features) {
      const { geometry, fault } = feature, { name, remarks } = nameOf(feature, options, stem);
      const place = { name, layer: label, feature: feature.number ?? ++number };
      if (fault) {
        faults++;
        yield { ...place, fault };
      } else if (geometry?.type === "polygon") {
        polygons++;
        remarks.push(...layer.warnings ?? []);
        for (const polygon of partsOf(geometry)) yield { ...place, river: { name, crs: layer.crs, remarks, polygon } };
      } else if (geometry?.type === "line") lines.push(feature);
      else if (geometry) points++;
    }
    // A pair with a piece missing would be measured short.
    const pairs = polygons + faults > 0 ? [] : pairsIn(lines, layer, stem, file, options);
    for (const pair of pairs) yield { ...pair, layer: label };
    count += polygons + faults + pairs.length;
    contents.push(
      lines.length ? counted(linesOf(lines).length, "line") : points ? counted(points, "point") : "no geometry",
    );
  }
  if (count > 0) return;
  throw new NoRiverError(
    `${file}: it holds ${contents.join(", ") || "no layer"}, and no river. ` +
      `A river is a polygon, or two bank lines in one file or in two named like x_lb and x_rb.`,
  );
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function pairsIn(lines: Feature[], layer: Layer, stem: string, file: string, options: FindOptions): Found[] {
  // What Riverline wrote is no input: two centerlines are not two banks.
  if (lines.length === 0 || "sinuosity_class" in lines[0].properties) return [];
  const sides = sidesOf(lines), { crs, warnings = [] } = layer;
  if (!sides) {
    const parts = linesOf(lines), banks = parts.length === 2 ? parts : chained(parts);
    const { name, remarks } = nameOf(lines[0], options, stem), [left, right] = banks;
    if (banks.length !== 2) return [];
    return [{ name, river: { name, crs, remarks: [...remarks, ...warnings], left, right, unlabelled: true } }];
  }
  // A name field that differs between the only two lines names the banks, not their rivers.
  const riverOf = (i: number): string =>
    lines.length === 2 ? "" : nameOf(lines[i], { nameField: options.nameField ?? "river" }, "").name;
  return Array.from(Map.groupBy(lines.keys(), riverOf), ([group, members]): Found => {
    const { name, remarks } = nameOf(lines[members[0]], options, group || stem);
    try {
      const [left, right] = ["left", "right"].map((side) =>
        oneBank(linesOf(members.filter((i) => sides[i] === side).map((i) => lines[i])), `${file}: the ${side} bank`)
      );
      return { name, river: { name, crs, remarks: [...remarks, ...warnings], left, right } };
    } catch (error) {
      if (error instanceof InputError) return { name, fault: error.message };
      throw error;
    }
  });
}
