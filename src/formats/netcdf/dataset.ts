// One way into netCDF-3 and netCDF-4. Only the header and the values asked for are read.
import { InputError } from "../../errors.ts";
import type { Source } from "../format.ts";
import { checkLimit } from "../limits.ts";
import { openClassic } from "./classic_read.ts";
import { type Additions, type Attributes, cellsOf, type Description, type Numbers, type Store } from "./model.ts";
import { numbersOf, textsOf, unpack } from "./values.ts";

/** An open file. Of netCDF-4 it shows the root group. */
export interface Dataset {
  /** The file as messages name it. */
  name: string;
  /** Lengths by name. */
  dimensions: ReadonlyMap<string, number>;
  attributes: Attributes;
  /** By name, in the file's order. */
  variables: ReadonlyMap<string, Variable>;
  /** Frees the file. Nothing can be read afterwards. */
  close(): void;
}

/** Which values to read, and how. */
export interface Selection {
  /** One index of the first dimension, from 0, such as a time step. By default, all. */
  index?: number;
  /** Gives NaN for `_FillValue` and `missing_value`, and applies `scale_factor` and `add_offset`. */
  unpack?: boolean;
}

/** A variable. Its values come flat, with the last dimension running fastest. */
export interface Variable extends Description {
  numbers(selection?: Selection): Float64Array;
  /** Strings; rows of `char`; or numbers with all their digits, which a double may not hold. */
  texts(): string[];
  /** The unpacked arrays of a variable of the type `list`. */
  lists(): Float64Array[];
}

const HDF5_MAGIC = "\x89HDF\r\n\x1a\n";

/** Opens a file, which the caller closes. */
export async function openNetcdf(source: Source): Promise<Dataset> {
  const store = isClassic(source) ? openClassic(source) : (await import("./hdf5_read.ts")).openHdf5(source);
  const variables = new Map(store.variables.map((one) => [one.name, variableOf(store, one, source.name)]));
  return {
    name: source.name,
    dimensions: store.dimensions,
    attributes: store.attributes,
    variables,
    close: store.close,
  };
}

/** The bytes of a file with more in it, and all else as it was. `dataset` is what `source` opened as. */
export async function extendNetcdf(source: Source, dataset: Dataset, additions: Additions): Promise<Uint8Array> {
  checkLimit("fileBytes", source.size, source.name);
  if (isClassic(source)) return (await import("./classic_write.ts")).extendClassic(source, additions);
  return (await import("./hdf5_write.ts")).extendHdf5(source, dataset.dimensions, additions);
}

/** An attribute's text, trimmed; undefined where it is absent, empty or a number. */
export function textAttribute(owner: { attributes: Attributes } | undefined, name: string): string | undefined {
  const value = owner?.attributes.get(name);
  return typeof value === "string" && value.trim() || undefined;
}

/** An attribute's first number, also where it was written as text. */
export function numberAttribute(owner: { attributes: Attributes } | undefined, name: string): number | undefined {
  const value = owner?.attributes.get(name), number = typeof value === "string" ? parseFloat(value) : value?.[0];
  return Number.isFinite(number) ? number : undefined;
}

/** True for netCDF-3 and false for netCDF-4. Anything else is refused. */
function isClassic(source: Source): boolean {
  const magicAt = (offset: number): string => String.fromCharCode(...source.read(offset, HDF5_MAGIC.length));
  if (["CDF\x01", "CDF\x02", "CDF\x05"].includes(magicAt(0).slice(0, 4))) return true;
  // HDF5 may follow a block of the user's own, of 512 bytes times a power of two.
  for (let at = 0; at < source.size; at = 2 * at || 512) if (magicAt(at) === HDF5_MAGIC) return false;
  throw new InputError(`${source.name} is ${source.size ? "not a netCDF file" : "empty"}. Copy or export it again.`);
}

function variableOf(store: Store, variable: Description, file: string): Variable {
  const { type, shape } = variable, place = `${file}, variable "${variable.name}"`;
  const stored = (isReadable: boolean, wanted: string, index?: number): ReturnType<Store["values"]> => {
    if (!isReadable || type === "other") throw new InputError(`${place}: it does not hold ${wanted}. Check the file.`);
    if (index !== undefined && !(Number.isInteger(index) && index >= 0 && index < shape[0])) {
      throw new InputError(`${place}: there is no index ${index} among its ${shape[0] ?? 0}, counted from 0.`);
    }
    checkLimit("fileBytes", (type === "char" ? 1 : 8) * cellsOf(shape.slice(index === undefined ? 0 : 1)), place);
    return store.values(variable, index);
  };
  return {
    ...variable,
    numbers({ index, unpack: isUnpacked } = {}): Float64Array {
      const values = stored(!["char", "string", "list"].includes(type), "numbers", index) as Numbers;
      return isUnpacked ? unpack(values, variable) : numbersOf(values);
    },
    texts: () => textsOf(stored(type !== "list", "text") as Numbers | string[], variable),
    lists: () => (stored(type === "list", "variable-length arrays") as Numbers[]).map((list) => unpack(list, variable)),
  };
}
