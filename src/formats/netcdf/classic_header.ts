// The header of netCDF-3: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts too. All is big-endian.
import type { Source } from "../format.ts";
import { ARRAYS, cellsOf, damaged, decodeText, type NumberType } from "./model.ts";

/** The types in the order of their codes, from 1. */
export const TYPES = "byte char short int float double ubyte ushort uint int64 uint64".split(" ") as ClassicType[];
/** What the header's three kinds of list start with. */
export const TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;
const BLOCK_BYTES = 65_536, MAX_RANK = 1024;

/** A type that netCDF-3 has. */
export type ClassicType = NumberType | "char";

/** An attribute as it is stored. */
export interface ClassicAttribute {
  name: string;
  type: ClassicType;
  bytes: Uint8Array;
}

/** A variable as the header describes it. */
export interface ClassicVariable {
  name: string;
  /** Places in the list of dimensions. */
  dimensions: number[];
  attributes: ClassicAttribute[];
  type: ClassicType;
}

/** All that comes before the values. */
export interface Header<Variable = ClassicVariable & { begin: number }> {
  version: number;
  records: number;
  /** The one of length 0 is unlimited, and counts the records. */
  dimensions: { name: string; length: number }[];
  attributes: ClassicAttribute[];
  variables: Variable[];
}

/** The bytes in one value. */
export function widthOf(type: ClassicType): number {
  return type === "char" ? 1 : ARRAYS[type].BYTES_PER_ELEMENT;
}

/** A length, rounded up to whole words of 4 bytes. */
export function padded(length: number): number {
  return 4 * Math.ceil(length / 4);
}

/** Whether a variable is spread over the records. */
export function isInRecords(header: Header<ClassicVariable>, variable: ClassicVariable): boolean {
  return header.dimensions[variable.dimensions[0]]?.length === 0;
}

/** The bytes of a variable, or of its share in one record. The header's own figure overflows at 4 GiB. */
export function slabBytes(header: Header<ClassicVariable>, variable: ClassicVariable): number {
  return widthOf(variable.type) * cellsOf(variable.dimensions.map((id) => header.dimensions[id].length || 1));
}

/** The bytes in one record. A lone record variable is not padded. */
export function recordBytes(header: Header<ClassicVariable>): number {
  const slabs = header.variables.filter((one) => isInRecords(header, one)).map((one) => slabBytes(header, one));
  return slabs.length === 1 ? slabs[0] : slabs.reduce((sum, slab) => sum + padded(slab), 0);
}

/** Reads the header, and checks that the file holds all that it promises. */
export function readHeader(source: Source): Header {
  let at = 0, block = source.read(0, BLOCK_BYTES), blockStart = 0;
  const fault = (cause: string) => damaged(source.name, `${cause} near byte ${at}`);
  const take = (length: number): Uint8Array => {
    if (at + length > source.size) throw fault("its header runs past its end");
    if (at + length > blockStart + block.length) block = source.read(blockStart = at, Math.max(length, BLOCK_BYTES));
    const bytes = block.subarray(at - blockStart, at - blockStart + length);
    at += padded(length);
    return bytes;
  };
  const whole = (width: number): number => take(width).reduce((value, byte) => 256 * value + byte, 0);
  const version = take(4)[3], countBytes = version === 5 ? 8 : 4, count = () => whole(countBytes);
  const several = <T>(most: number, item: () => T): T[] => {
    const length = count();
    if (length > most) throw fault("a count is impossible");
    return Array.from({ length }, item);
  };
  const list = <T>(tag: number, item: () => T): T[] => {
    const found = whole(4);
    if (found !== tag && found !== 0) throw fault("a list is out of place");
    return several(found && Math.min(source.size / 8, 2 ** 24), item);
  };
  const name = (): string => {
    const length = count();
    if (length < 1 || length > BLOCK_BYTES) throw fault("a name is impossible");
    return decodeText(take(length));
  };
  const type = (): ClassicType => {
    const found = TYPES[whole(4) - 1];
    if (!found) throw fault("a type is unknown");
    return found;
  };
  const attributes = (): ClassicAttribute[] =>
    list(TAGS.attributes, () => {
      const head = { name: name(), type: type() }, length = count() * widthOf(head.type);
      if (length > 2 ** 26) throw fault("an attribute is impossibly long");
      return { ...head, bytes: take(length) };
    });

  const records = count(), dimensions = list(TAGS.dimensions, () => ({ name: name(), length: count() }));
  const header: Header = { version, records, dimensions, attributes: attributes(), variables: [] };
  header.variables = list(TAGS.variables, () => {
    const variable = { name: name(), dimensions: several(MAX_RANK, count), attributes: attributes(), type: type() };
    if (variable.dimensions.some((id, i) => !dimensions[id] || (i > 0 && !dimensions[id].length))) {
      throw fault(`"${variable.name}" has an impossible dimension`);
    }
    count();
    return { ...variable, begin: whole(version === 1 ? 4 : 8) };
  });
  if (new Set(dimensions.map(({ name }) => name)).size < dimensions.length) throw fault("two dimensions share a name");

  const stride = recordBytes(header), first = header.variables.find((one) => isInRecords(header, one));
  // A file that was written as a stream has all bits set in place of its count of records.
  if (records === 256 ** countBytes - 1) {
    header.records = first ? Math.max(0, Math.floor((source.size - first.begin) / stride)) : 0;
  }
  for (const variable of header.variables) {
    const slabs = isInRecords(header, variable) ? header.records : 1;
    const end = variable.begin + (slabs - 1) * stride + slabBytes(header, variable);
    if (slabs && !(variable.begin >= at && end <= source.size)) {
      throw damaged(source.name, `"${variable.name}" runs to byte ${end}, and the file has ${source.size}`);
    }
  }
  return header;
}
