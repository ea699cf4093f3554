// The values of a netCDF-3 file, read by range.
import type { Source } from "../format.ts";
import {
  type ClassicAttribute,
  type ClassicType,
  type Header,
  isInRecords,
  readHeader,
  recordBytes,
  slabBytes,
  widthOf,
} from "./classic_header.ts";
import { ARRAYS, type Attributes, decodeText, type Numbers, type Store } from "./model.ts";

/** Small records are fetched this many bytes at a time. */
const BATCH_BYTES = 65_536;

/** Opens a netCDF-3 file. */
export function openClassic(source: Source): Store {
  const header = readHeader(source), stored = new Map(header.variables.map((variable) => [variable.name, variable]));
  const lengths = header.dimensions.map(({ length }) => length || header.records);
  return {
    dimensions: new Map(header.dimensions.map(({ name }, id) => [name, lengths[id]])),
    attributes: attributesOf(header.attributes),
    variables: [...stored.values()].map(({ name, dimensions, type, attributes }) => ({
      name,
      dimensions: dimensions.map((id) => header.dimensions[id].name),
      shape: dimensions.map((id) => lengths[id]),
      type,
      attributes: attributesOf(attributes),
    })),
    values({ name }, index): Numbers {
      const variable = stored.get(name)!;
      return numbersOf(storedBytes(source, header, variable, index), variable.type);
    },
    close(): void {},
  };
}

/** A variable's bytes with no gaps between records: all, or those at one index of its first dimension. */
export function storedBytes(
  source: Source,
  header: Header,
  variable: Header["variables"][0],
  index?: number,
): Uint8Array {
  const { begin } = variable, slab = slabBytes(header, variable);
  if (!isInRecords(header, variable)) {
    const length = index === undefined ? slab : slab / header.dimensions[variable.dimensions[0]].length;
    return source.read(begin + (index ?? 0) * length, length);
  }
  const stride = recordBytes(header);
  if (index !== undefined) return source.read(begin + index * stride, slab);
  const all = new Uint8Array(slab * header.records), batch = Math.ceil(BATCH_BYTES / stride);
  for (let first = 0; first < header.records; first += batch) {
    const count = Math.min(batch, header.records - first);
    const bytes = source.read(begin + first * stride, (count - 1) * stride + slab);
    for (let i = 0; i < count; i++) all.set(bytes.subarray(i * stride, i * stride + slab), (first + i) * slab);
  }
  return all;
}

/** A copy with the bytes of each value in the other order. */
export function swapped(bytes: Uint8Array, width: number): Uint8Array<ArrayBuffer> {
  if (width === 1) return new Uint8Array(bytes);
  const turned = new Uint8Array(bytes.length), last = width - 1;
  for (let i = 0; i < bytes.length; i += width) {
    for (let j = 0; j < width; j++) turned[i + j] = bytes[i + last - j];
  }
  return turned;
}

function numbersOf(bytes: Uint8Array, type: ClassicType): Numbers {
  return new ARRAYS[type === "char" ? "ubyte" : type](swapped(bytes, widthOf(type)).buffer);
}

function attributesOf(attributes: ClassicAttribute[]): Attributes {
  return new Map(attributes.map(({ name, type, bytes }) => [
    name,
    type === "char" ? decodeText(bytes) : Array.from<number | bigint, number>(numbersOf(bytes, type), Number),
  ]));
}
