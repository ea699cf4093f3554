// What a layer or a raster holds.
import { InputError } from "../errors.ts";
import { fieldsOf, findField, getProperty } from "../formats/fields.ts";
import type { Field, Layer, Value } from "../formats/layer.ts";
import type { Raster } from "../formats/raster.ts";
import { type Crs, crsLabel, resolveCrs } from "../geometry/crs.ts";
import { checkDegrees } from "../geometry/frame/checks.ts";
import { boundsOf, type Geometry, type Point } from "../geometry/geometry.ts";
import { loadGeos } from "../geometry/geos.ts";
import { jumpsSeam, pastSeam } from "./validity.ts";

/** What layers and rasters both have. */
export interface Description {
  /** The code of its coordinate system, or else the name; null where it states none. */
  crs: string | null;
  /** Its least x and y and its greatest x and y; null where it has no geometry. */
  extent: [west: number, south: number, east: number, north: number] | null;
  /** What the reader assumed or left out, as sentences. */
  warnings: string[];
}

/** A value, and how often it occurs. */
export interface ValueCount {
  /** Null stands for no value. */
  value: Value;
  /** The features or cells that have it. */
  count: number;
}

/** A field and its values. */
export interface FieldDescription extends Pick<Field, "name" | "type"> {
  /** How many different values it has, not counting null. */
  unique: number;
  /** How many features have no value. */
  missing: number;
  /** Its values, commonest first: where there are at most 10, or they were asked for. */
  values?: ValueCount[];
}

/** A geometry that is invalid, or could not be read. */
export interface InvalidGeometry {
  /** Its feature's place in the layer, from 1. */
  feature: number;
  /** What is wrong with it. */
  reason: string;
  /** Where, if that is known. */
  at?: Point;
}

/** The result of {@linkcode describeLayer}. */
export interface LayerDescription extends Description {
  /** The layer's name. */
  name: string;
  /** How many features it has. */
  features: number;
  /** How many of them have each kind of geometry. */
  geometries: Record<Geometry["type"] | "empty" | "unreadable", number>;
  /** How many vertices it has, with those that close rings. */
  vertices: number;
  /** `XY`, with `Z` and `M` if any geometry has heights or measures. */
  dimensions: string;
  /** Its fields, in order. */
  fields: FieldDescription[];
  /** Every geometry that is invalid or could not be read. */
  invalid: InvalidGeometry[];
}

/** The result of {@linkcode describeRaster}. Values are those of the first band. */
export interface RasterDescription extends Description, Pick<Raster, "width" | "height" | "bands"> {
  /** A cell's width and height, in the unit of the coordinate system. */
  cellSize: [number, number];
  /** The value that stands for no data, if there is one. */
  noData: number | null;
  /** How many cells have no data. */
  missing: number;
  /** The least and the greatest value; null where no cell has data. */
  range: [number, number] | null;
  /** Its values, commonest first, where there are at most 256. */
  values?: ValueCount[];
}

const FEW_VALUES = 10, FEW_CELL_VALUES = 256, WINDOW_CELLS = 2 ** 22;

/**
 * Counts a layer's features and values, and checks its geometries as GEOS does. `values` names a field whose values
 * are all listed, however many they are.
 */
export async function describeLayer(layer: Layer, options: { values?: string } = {}): Promise<LayerDescription> {
  const warnings: string[] = [], { crs, label } = await systemOf(layer.crs, warnings), fields = fieldsOf(layer);
  const tallies = fields.map(() => new Map<Value, number>()), invalid: InvalidGeometry[] = [];
  const geometries = { point: 0, line: 0, polygon: 0, empty: 0, unreadable: 0 };
  let features = 0, vertices = 0, z = "", m = "", extent: Description["extent"] = null;
  for (const { geometry, properties, fault, number } of layer.features) {
    features++;
    fields.forEach(({ name }, i) => tally(tallies[i], getProperty(properties, name)));
    geometries[fault ? "unreadable" : geometry?.type ?? "empty"]++;
    const flaw = fault ? { reason: fault } : geometry && await flawIn(geometry, crs);
    if (flaw) invalid.push({ feature: number ?? features, ...flaw });
    if (!geometry?.xy.length) continue;
    vertices += geometry.xy.length / 2;
    if (geometry.z) z = "Z";
    if (geometry.m) m = "M";
    extent = boundsOf(Float64Array.of(...boundsOf(geometry.xy), ...extent ?? []));
  }
  const wanted = options.values && findField(fields, options.values);
  return {
    name: layer.name,
    crs: label,
    extent,
    features,
    geometries,
    vertices,
    dimensions: `XY${z}${m}`,
    fields: fields.map((field, i) => {
      const counts = tallies[i], missing = counts.get(null) ?? 0, unique = counts.size - Number(missing > 0);
      const values = field === wanted || unique <= FEW_VALUES ? { values: commonestFirst(counts) } : {};
      return { name: field.name, type: field.type, unique, missing, ...values };
    }),
    invalid,
    warnings: [...layer.warnings ?? [], ...warnings],
  };
}

/** Gives a raster's size and place, and reads its first band for the values in it. */
export async function describeRaster(raster: Raster): Promise<RasterDescription> {
  const { width, height, bands, noData, transform: t } = raster, warnings = [...raster.warnings ?? []];
  const counts = new Map<Value, number>(), step = Math.ceil(WINDOW_CELLS / width);
  let missing = 0, least = Infinity, most = -Infinity;
  for (let row = 0; row < height; row += step) {
    for (const value of await raster.readWindow(0, row, width, Math.min(step, height - row))) {
      if (value === noData || Number.isNaN(value)) missing++;
      else {
        if (value < least) least = value;
        if (value > most) most = value;
        if (counts.size <= FEW_CELL_VALUES) tally(counts, value);
      }
    }
  }
  const corners = [[0, 0], [width, 0], [0, height], [width, height]]
    .flatMap(([column, row]) => [t[0] + t[1] * column + t[2] * row, t[3] + t[4] * column + t[5] * row]);
  return {
    crs: (await systemOf(raster.crs, warnings)).label,
    extent: boundsOf(Float64Array.from(corners)),
    width,
    height,
    bands,
    cellSize: [Math.hypot(t[1], t[4]), Math.hypot(t[2], t[5])],
    noData: noData ?? null,
    missing,
    range: least <= most ? [least, most] : null,
    ...(counts.size <= FEW_CELL_VALUES && { values: commonestFirst(counts) }),
    warnings,
  };
}

/** Why and where a geometry is invalid, if it is. */
export async function flawIn(geometry: Geometry, crs?: Crs): Promise<Omit<InvalidGeometry, "feature"> | undefined> {
  try {
    if (crs?.geographic) checkDegrees(geometry.xy, boundsOf(geometry.xy), crs);
    if (geometry.type === "point") return undefined;
    return (await loadGeos()).invalidity(jumpsSeam(geometry, crs) ? pastSeam(geometry, crs) : geometry);
  } catch (error) {
    if (error instanceof InputError) return { reason: error.message };
    throw error;
  }
}

async function systemOf(text: string | undefined, warnings: string[]): Promise<{ crs?: Crs; label: string | null }> {
  try {
    const crs = text === undefined ? undefined : await resolveCrs(text);
    return { crs, label: crs ? crsLabel(crs) : null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(error.message);
    return { label: text! };
  }
}

function tally(counts: Map<Value, number>, value: Value): void {
  counts.set(value, (counts.get(value) ?? 0) + 1);
}

function commonestFirst(counts: Map<Value, number>): ValueCount[] {
  return Array.from(counts, ([value, count]) => ({ value, count })).sort((a, b) => b.count - a.count);
}
