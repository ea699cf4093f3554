import { InputError } from "../../errors.ts";
import { plainNumber } from "../byte_writer.ts";
import { viewOf } from "../bytes.ts";
import { getProperty } from "../fields.ts";
import type { Feature, Field, Value } from "../layer.ts";

interface Column {
  /** dBASE's letter for its type. */
  kind: "C" | "N" | "L" | "D";
  width: number;
  decimals: number;
  /** The text of each record. */
  cells: string[];
}

const NAME_BYTES = 10, TEXT_BYTES = 254, REAL_BYTES = 24, MAX_FIELDS = 255;
/** dBASE III, last changed on 1 January 2000. A fixed date keeps the bytes the same from run to run. */
const SIGNATURE = [3, 100, 1, 1];
const encoder = new TextEncoder(), scratch = new Uint8Array(TEXT_BYTES);

/** A .dbf file in UTF-8. Adds to `warnings` what the format could not hold. `name` is the layer's, for messages. */
export function writeDbf(name: string, fields: Field[], features: readonly Feature[], warnings: string[]): Uint8Array {
  if (fields.length > MAX_FIELDS) {
    throw new InputError(
      `${name}: the layer has ${fields.length} fields, but a shapefile holds ${MAX_FIELDS}. Write GeoPackage instead.`,
    );
  }
  const names = shortNames(fields.map((field) => field.short ?? field.name));
  const columns = fields.map((field, c) => {
    if (names[c] !== field.name && field.short === undefined) {
      warnings.push(`${name}: the field "${field.name}" is "${names[c]}" in the shapefile.`);
    }
    const column = columnOf(field.type, features.map(({ properties }) => getProperty(properties, field.name)));
    if (column.width <= TEXT_BYTES) return column;
    warnings.push(
      `${name}: text in "${field.name}" was cut to a shapefile's ${TEXT_BYTES} bytes. GeoPackage holds all.`,
    );
    return { ...column, width: TEXT_BYTES };
  });
  if (columns.length === 0) {
    // Some programs refuse a table without columns.
    names.push("FID");
    columns.push(columnOf("integer", features.map((_, i) => i)));
  }

  const headerBytes = 32 * (columns.length + 1) + 1, recordBytes = columns.reduce((sum, { width }) => sum + width, 1);
  const size = headerBytes + features.length * recordBytes + 1;
  if (size >= 2 ** 31) throw new InputError(`${name}: a shapefile holds at most 2 GB. Write GeoPackage instead.`);
  const bytes = new Uint8Array(size).fill(0x20, headerBytes), view = viewOf(bytes);
  bytes.set(SIGNATURE);
  view.setUint32(4, features.length, true);
  view.setUint16(8, headerBytes, true);
  view.setUint16(10, recordBytes, true);
  bytes[headerBytes - 1] = 0x0d;
  bytes[size - 1] = 0x1a;

  let offset = headerBytes + 1;
  columns.forEach(({ kind, width, decimals, cells }, c) => {
    const descriptor = bytes.subarray(32 * (c + 1));
    encoder.encodeInto(names[c], descriptor);
    descriptor[11] = kind.charCodeAt(0);
    descriptor.set([width, decimals], 16);
    cells.forEach((cell, row) => {
      const at = offset + row * recordBytes;
      encoder.encodeInto(kind === "N" ? cell.padStart(width) : cell, bytes.subarray(at, at + width));
    });
    offset += width;
  });
  return bytes;
}

/** Names of at most ten bytes that differ in more than letter case. A name that fits as it is keeps its right to it. */
function shortNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const claim = (name: string) => !taken.has(name.toUpperCase()) && Boolean(taken.add(name.toUpperCase()));
  const stems = names.map((name) => name.replace(/\p{Cc}/gu, "_").trim() || "field");
  const fits = stems.map((stem, i) => cut(stem, NAME_BYTES) === names[i] && claim(stem));
  return stems.map((stem, i) => {
    let name = cut(stem, NAME_BYTES);
    for (let n = 1; !fits[i] && !claim(name); n++) name = `${cut(stem, NAME_BYTES - `_${n}`.length)}_${n}`;
    return name;
  });
}

/** The whole characters that fit in so many bytes. */
function cut(text: string, bytes: number): string {
  return text.slice(0, encoder.encodeInto(text, scratch.subarray(0, bytes)).read).trimEnd();
}

/** A column of the declared type if all values fit it, and of a wider type if not. */
function columnOf(type: Field["type"], raw: readonly Value[]): Column {
  const values = raw.map((value) => typeof value === "number" && !Number.isFinite(value) ? null : value);
  const all = (fits: (value: Value) => boolean) => values.every((value) => value === null || fits(value));
  const cells = (none: string, text: (value: Value) => string) => values.map((v) => v === null ? none : text(v));

  if (type === "integer" && all((value) => Number.isSafeInteger(value) || isLongInteger(value))) {
    // GDAL reads up to 9 digits as 32 bits, and up to 18 as 64.
    const width = all((value) => String(value).length <= 9) ? 9 : 18;
    return { kind: "N", width, decimals: 0, cells: cells("*".repeat(width), String) };
  }
  if ((type === "integer" || type === "real") && all((value) => typeof value === "number")) {
    return { kind: "N", width: REAL_BYTES, decimals: 15, cells: cells("*".repeat(REAL_BYTES), realText) };
  }
  if (type === "boolean" && all((value) => typeof value === "boolean")) {
    return { kind: "L", width: 1, decimals: 0, cells: cells("?", (value) => value ? "T" : "F") };
  }
  if (type === "date" && all((value) => /^\d{4}-\d\d-\d\d$/.test(String(value)))) {
    return { kind: "D", width: 8, decimals: 0, cells: cells("00000000", (value) => String(value).replaceAll("-", "")) };
  }
  const texts = cells("", (value) => String(value).replaceAll("\0", " "));
  const width = texts.reduce((most, text) => Math.max(most, encoder.encode(text).length), 1);
  return { kind: "C", width, decimals: 0, cells: texts };
}

/** Readers give a whole number that a double would round as text. */
function isLongInteger(value: Value): boolean {
  return typeof value === "string" && value.length <= 18 && /^-?[1-9]\d{15,}$/.test(value);
}

function realText(value: Value): string {
  const number = Number(value), plain = plainNumber(number);
  return plain.length <= REAL_BYTES && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? plain : number.toExponential();
}
