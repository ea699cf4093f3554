// netCDF-4's dimensions, variables and attributes, from the root group of an HDF5 file.
import type { Source } from "../format.ts";
import { guarded, hdf5, openFile, withMemory } from "./hdf5_library.ts";
import {
  ARRAYS,
  type Attributes,
  cellsOf,
  damaged,
  decodeText,
  type Description,
  type Numbers,
  type NumberType,
  type Store,
} from "./model.ts";

type Metadata = ReturnType<typeof hdf5.get_dataset_metadata>;
type Values = ReturnType<Store["values"]>;

/** A dimension is a data set. This starts the NAME of one that is not a variable as well. */
export const ONLY_A_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";
/** Goes before the name of a variable that is named like a dimension without being its coordinates. */
export const NOT_COORDINATES = "_nc4_non_coord_";
/** HDF5's classes of types. */
export const CLASSES = { integer: 0, float: 1, string: 3, enum: 8, list: 9 } as const;
const BOOKKEEPING = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;
const INTEGERS: Record<number, string> = { 1: "byte", 2: "short", 4: "int", 8: "int64" };

/** Opens a netCDF-4 file. */
export function openHdf5(source: Source): Store {
  const { id, close } = openFile(source);
  try {
    const { paths, ...content } = guarded(source.name, () => describe(id, source.name));
    const values: Store["values"] = ({ name, shape }, index) =>
      guarded(source.name, () => valuesAt(id, paths.get(name)!, shape, index));
    return { ...content, values, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The names of the root group's data sets. */
export function dataSetsOf(id: bigint): string[] {
  return hdf5.get_names(id, "/", false).filter((path) => hdf5.get_type(id, path) === hdf5.H5G_DATASET);
}

/** The attributes that are text or numbers, netCDF's own bookkeeping included. */
export function allAttributes(id: bigint, path: string): Attributes {
  const attributes = new Map<string, string | number[]>();
  for (const name of hdf5.get_attribute_names(id, path)) {
    const metadata = hdf5.get_attribute_metadata(id, path, name), type = typeOf(metadata);
    if (type === "other" || type === "list") continue;
    const values = fetched(metadata, metadata.total_size, (to) => hdf5.get_attribute_data(id, path, name, to));
    if (type === "char") attributes.set(name, decodeText(values as Uint8Array));
    else if (type === "string") attributes.set(name, (values as string[]).join(" "));
    else attributes.set(name, Array.from<number | bigint, number>(values as Numbers, Number));
  }
  return attributes;
}

function describe(id: bigint, file: string): Omit<Store, "values" | "close"> & { paths: Map<string, string> } {
  const sets = dataSetsOf(id).map((path) => ({ path, attributes: allAttributes(id, path) }));
  const scales = sets.filter(({ attributes }) => attributes.get("CLASS") === "DIMENSION_SCALE");
  const byNumber = new Map(scales.map(({ path, attributes }) => [attributes.get("_Netcdf4Dimid")?.[0], path]));
  const dimensions = new Map<string, number>(), paths = new Map<string, string>(), variables: Description[] = [];
  for (const set of sets) {
    const { path, attributes } = set, metadata = hdf5.get_dataset_metadata(id, path), shape = metadata.shape ?? [];
    const isScale = scales.includes(set), numbers = attributes.get("_Netcdf4Coordinates");
    const names = shape.map((length, axis) => {
      if (isScale && axis === 0) return path;
      // HDF5 cannot attach one scale to another.
      const scale = isScale ? byNumber.get(numbers?.[axis] ?? NaN) : hdf5.get_attached_scales(id, path, axis)[0];
      return scale?.replace(/^\//, "") ?? `phony_dim_${length}`;
    });
    // An unlimited dimension is as long as its longest variable.
    names.forEach((name, axis) => dimensions.set(name, Math.max(dimensions.get(name) ?? 0, shape[axis])));
    if (!metadata.shape || (isScale && String(attributes.get("NAME")).startsWith(ONLY_A_DIMENSION))) continue;
    if (!shape.every(Number.isSafeInteger)) throw damaged(file, `"${path}" has an impossible shape`);
    const name = path.startsWith(NOT_COORDINATES) ? path.slice(NOT_COORDINATES.length) : path;
    paths.set(name, path);
    variables.push({ name, dimensions: names, shape, type: typeOf(metadata), attributes: visible(attributes) });
  }
  return { dimensions, attributes: visible(allAttributes(id, "/")), variables, paths };
}

function visible(attributes: Attributes): Attributes {
  return new Map([...attributes].filter(([name]) => !BOOKKEEPING.test(name)));
}

function typeOf({ type, size, signed, vlen, vlen_type }: Metadata): Description["type"] {
  if (type === CLASSES.string) return size === 1 && !vlen ? "char" : "string";
  if (type === CLASSES.list) return typeOf(vlen_type!) in ARRAYS ? "list" : "other";
  if (type === CLASSES.float) return size === 4 ? "float" : size === 8 ? "double" : "other";
  const isWhole = (type === CLASSES.integer || type === CLASSES.enum) && size in INTEGERS;
  return isWhole ? (signed ? "" : "u") + INTEGERS[size] as NumberType : "other";
}

function valuesAt(id: bigint, path: string, shape: number[], index?: number): Values {
  const metadata = hdf5.get_dataset_metadata(id, path);
  const lengths = index === undefined ? shape : [1, ...shape.slice(1)], cells = cellsOf(lengths);
  const count = lengths.map(BigInt), start = shape.map((_, axis) => BigInt(axis ? 0 : index ?? 0));
  const slab = index === undefined ? [null, null, null] as const : [count, start, shape.map(() => 1n)] as const;
  return fetched(
    metadata,
    cells,
    (to) => hdf5.get_dataset_data(id, path, slab[0], slab[1], slab[2], to),
    (from) => hdf5.reclaim_vlen_memory_count(id, path, "", from, count),
  );
}

/** The values that `fetch` puts at a pointer. `release` frees those that are themselves pointers. */
function fetched(
  metadata: Metadata,
  cells: number,
  fetch: (to: bigint) => void,
  release?: (from: bigint) => void,
): Values {
  const { size } = metadata, type = typeOf(metadata);
  const copy = (from: number, length: number) => hdf5.HEAPU8.slice(from, from + length);
  return withMemory(size * cells, (pointer) => {
    if (cells) fetch(BigInt(pointer));
    const bytes = copy(pointer, size * cells);
    if (type !== "string" && type !== "list") {
      return new ARRAYS[type in ARRAYS ? type as NumberType : "ubyte"](bytes.buffer);
    }
    if (type === "string" && !metadata.vlen) {
      return Array.from({ length: cells }, (_, i) => decodeText(bytes.subarray(i * size, (i + 1) * size)));
    }
    // A string is a pointer; a list is a length and a pointer.
    const words = new Uint32Array(bytes.buffer), item = metadata.vlen_type!;
    const values = type === "string"
      ? Array.from(words, (text) => text ? decodeText(hdf5.HEAPU8.subarray(text)) : "")
      : Array.from(
        { length: cells },
        (_, i) => new ARRAYS[typeOf(item) as NumberType](copy(words[2 * i + 1], words[2 * i] * item.size).buffer),
      );
    if (cells) release?.(BigInt(pointer));
    return values;
  });
}
