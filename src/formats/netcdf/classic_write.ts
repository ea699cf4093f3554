// Writes netCDF-3: a new file, or a copy of one with more in it.
import { InputError } from "../../errors.ts";
import { withOneNaN } from "../../geometry/nan.ts";
import { ByteWriter } from "../byte_writer.ts";
import type { Source } from "../format.ts";
import { LIMITS } from "../limits.ts";
import {
  type ClassicAttribute,
  type ClassicType,
  type ClassicVariable,
  type Header,
  isInRecords,
  padded,
  readHeader,
  recordBytes,
  slabBytes,
  TAGS,
  TYPES,
  widthOf,
} from "./classic_header.ts";
import { storedBytes, swapped } from "./classic_read.ts";
import type { Additions, NewAttributes, NewValues } from "./model.ts";

type Content = Header<ClassicVariable & { bytes(): Uint8Array }>;

const encoder = new TextEncoder();

/** A new file in CDF-1, which every netCDF program reads. One dimension may have the length 0. */
export function writeClassic(additions: Additions, name: string): Uint8Array {
  return encode(extended({ version: 1, records: 0, dimensions: [], attributes: [], variables: [] }, additions), name);
}

/** A file with additions, in its own version. It is laid out anew, since a new variable may lengthen each record. */
export function extendClassic(source: Source, additions: Additions): Uint8Array {
  const header = readHeader(source);
  const variables = header.variables.map((one) => ({ ...one, bytes: () => storedBytes(source, header, one) }));
  return encode(extended({ ...header, variables }, additions), source.name);
}

function extended(content: Content, additions: Additions): Content {
  const dimensions = [
    ...content.dimensions,
    ...Array.from(additions.dimensions, ([name, length]) => ({ name, length })),
  ];
  const ids = new Map(dimensions.map(({ name }, id) => [name, id]));
  return {
    ...content,
    dimensions,
    attributes: withAttributes(content.attributes, additions.attributes.get("")),
    variables: [
      ...content.variables.map((one) => ({
        ...one,
        attributes: withAttributes(one.attributes, additions.attributes.get(one.name)),
      })),
      ...additions.variables.map(({ name, dimensions, attributes, values }) => ({
        name,
        dimensions: dimensions.map((dimension) => ids.get(dimension)!),
        attributes: withAttributes([], attributes),
        type: typeOf(values),
        bytes: () => bigEndian(values),
      })),
    ],
  };
}

function withAttributes(old: ClassicAttribute[], changes: NewAttributes = {}): ClassicAttribute[] {
  const all = new Map(old.map((attribute) => [attribute.name, attribute]));
  for (const [name, value] of Object.entries(changes)) {
    const values = typeof value === "string" ? encoder.encode(value) : value;
    all.set(name, { name, type: typeOf(values), bytes: bigEndian(values) });
  }
  return [...all.values()];
}

function typeOf(values: NewValues): ClassicType {
  if (values instanceof Uint8Array) return "char";
  return values instanceof Int8Array ? "byte" : values instanceof Int32Array ? "int" : "double";
}

function bigEndian(values: NewValues): Uint8Array {
  const { buffer, byteOffset, byteLength } = values instanceof Float64Array ? withOneNaN(values) : values;
  return swapped(new Uint8Array(buffer, byteOffset, byteLength), values.BYTES_PER_ELEMENT);
}

function encode(content: Content, name: string): Uint8Array {
  const begins = new Map<ClassicVariable, number>(), stride = recordBytes(content);
  let at = headerBytes(content, begins).length;
  const place = (inRecords: boolean): number => {
    for (const variable of content.variables.filter((one) => isInRecords(content, one) === inRecords)) {
      begins.set(variable, at);
      at += padded(slabBytes(content, variable));
    }
    return at;
  };
  const size = place(false) + content.records * stride;
  place(true);
  checkSize(size, name);

  const file = new Uint8Array(size);
  file.set(headerBytes(content, begins));
  for (const variable of content.variables) {
    const bytes = variable.bytes(), slab = slabBytes(content, variable), begin = begins.get(variable)!;
    for (let i = 0; i * slab < bytes.length; i++) {
      file.set(bytes.subarray(i * slab, (i + 1) * slab), begin + i * stride);
    }
  }
  return file;
}

/** Refuses to make a file past the limit, which also keeps offsets within the 31 bits of CDF-1. */
export function checkSize(bytes: number, name: string): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new InputError(`${name}: as netCDF it would pass the limit of ${LIMITS.fileBytes} bytes. Write it in parts.`);
}

function headerBytes(content: Content, begins: Map<ClassicVariable, number>): Uint8Array {
  const out = new ByteWriter(), { version } = content;
  const whole = (value: number, width: number): void => {
    for (let i = width - 1; i >= 0; i--) out.byte(Math.floor(value / 256 ** i) % 256);
  };
  const count = (value: number): void => whole(value, version === 5 ? 8 : 4);
  const counted = (bytes: Uint8Array, width = 1): void => {
    count(bytes.length / width);
    out.bytes(bytes);
    whole(0, padded(bytes.length) - bytes.length);
  };
  const list = <T extends { name: string }>(tag: number, items: T[], rest: (item: T) => void): void => {
    whole(items.length && tag, 4);
    count(items.length);
    for (const item of items) {
      counted(encoder.encode(item.name));
      rest(item);
    }
  };
  const attributes = (items: ClassicAttribute[]): void =>
    list(TAGS.attributes, items, ({ type, bytes }) => {
      whole(TYPES.indexOf(type) + 1, 4);
      counted(bytes, widthOf(type));
    });

  out.text("CDF");
  out.byte(version);
  count(content.records);
  list(TAGS.dimensions, content.dimensions, ({ length }) => count(length));
  attributes(content.attributes);
  list(TAGS.variables, content.variables, (variable) => {
    count(variable.dimensions.length);
    variable.dimensions.forEach(count);
    attributes(variable.attributes);
    whole(TYPES.indexOf(variable.type) + 1, 4);
    count(padded(slabBytes(content, variable)));
    whole(begins.get(variable) ?? 0, version === 1 ? 4 : 8);
  });
  return out.finish();
}
