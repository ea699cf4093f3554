import { InputError } from "../../errors.ts";
import { readingAhead, viewOf } from "../bytes.ts";
import { setProperty } from "../fields.ts";
import type { ReadOptions, Source } from "../format.ts";
import type { Feature, Field, Value } from "../layer.ts";
import { decodeText } from "../text/decode.ts";
import {
  type Decode,
  decoderFor,
  decoderForLanguage,
  decoderForOption,
  decodeUnmarked,
  decodeUtf8,
  WESTERN_LANGUAGE_BYTES,
} from "./code_page.ts";

/** The attributes of a shapefile. */
export interface AttributeTable {
  fields: Field[];
  /** The number of records, deleted ones included. */
  count: number;
  /** Starts a pass. The function gives a record's values by its number from 0, or null if it is deleted. */
  open(): (record: number) => Feature["properties"] | null;
}

interface Column {
  name: Uint8Array;
  /** dBASE's letter for its type. */
  kind: string;
  offset: number;
  width: number;
  decimals: number;
}

const DESCRIPTOR_BYTES = 32, DESCRIPTORS_END = 0x0d, DELETED = 0x2a;
/** How much of a table is looked at to see whether its encoding has to be assumed. */
const SAMPLE_BYTES = 1 << 20;
const KINDS: Record<string, Field["type"]> = { C: "text", N: "real", F: "real", L: "boolean", D: "date", I: "integer" };

/** Reads the header of a .dbf file, and adds to `warnings` what it assumes or leaves out. */
export function readDbf(
  dbf: Source,
  cpg: Source | undefined,
  options: ReadOptions,
  warnings: string[],
): AttributeTable {
  const refuse = (byte: number, cause: string) =>
    new InputError(`${dbf.name}, byte ${byte}: ${cause}. Copy it again, or remove it to read the shapes alone.`);
  if (dbf.size < DESCRIPTOR_BYTES) throw refuse(dbf.size, "the file is cut off in its header");
  const view = viewOf(dbf.read(0, DESCRIPTOR_BYTES));
  const count = view.getUint32(4, true), headerBytes = view.getUint16(8, true), recordBytes = view.getUint16(10, true);
  const columns = columnsOf(dbf.read(0, headerBytes));
  if (headerBytes < DESCRIPTOR_BYTES || columns.reduce((sum, { width }) => sum + width, 1) > recordBytes) {
    throw refuse(9, "this is no dBASE table, or its header is damaged");
  }
  if (headerBytes + count * recordBytes > dbf.size) {
    throw refuse(dbf.size, `the file is cut off before the end of its ${count} records`);
  }

  const isUnicode = () => {
    const sample = dbf.read(headerBytes, Math.min(count, Math.ceil(SAMPLE_BYTES / recordBytes)) * recordBytes);
    const texts = columns.map(({ name }) => name), textColumns = columns.filter(({ kind }) => kind === "C");
    for (let at = 0; at < sample.length; at += recordBytes) {
      for (const { offset, width } of textColumns) texts.push(sample.subarray(at + offset, at + offset + width));
    }
    return texts.every((text) => text.every((byte) => byte < 128) || !/\ufffd./s.test(decodeText(text, "utf-8")));
  };
  const language = view.getUint8(29);
  const marked = cpg && decoderFor(decodeText(cpg.read(0, 64)));
  // Programs that know nothing of encodings copy a .cpg along, so its claim of UTF-8 is checked.
  let decode = marked === decodeUtf8 && !isUnicode() ? undefined : marked;
  decode ??= options.encoding === undefined ? decoderForLanguage(language) : decoderForOption(options.encoding);
  if (!decode && (cpg || !WESTERN_LANGUAGE_BYTES.includes(language)) && !isUnicode()) {
    warnings.push(`${dbf.name} is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.`);
  }

  const kept = namedFields(columns, decode ??= decodeUnmarked).filter(({ field, column }) => {
    if (field.type) return true;
    warnings.push(`${dbf.name}: the field "${field.name}" has the dBASE type "${column.kind}", and was left out.`);
  });
  return {
    fields: kept.map(({ field }) => field),
    count,
    open() {
      const read = readingAhead(dbf);
      return (record) => {
        const bytes = read(headerBytes + record * recordBytes, recordBytes), properties = {};
        if (bytes[0] === DELETED) return null;
        for (const { field, column: { kind, offset, width } } of kept) {
          setProperty(properties, field.name, valueOf(bytes.subarray(offset, offset + width), kind, decode));
        }
        return properties;
      };
    },
  };
}

function columnsOf(header: Uint8Array): Column[] {
  const columns: Column[] = [];
  for (let at = DESCRIPTOR_BYTES, offset = 1; at + DESCRIPTOR_BYTES <= header.length; at += DESCRIPTOR_BYTES) {
    if (header[at] === DESCRIPTORS_END) break;
    const kind = String.fromCharCode(header[at + 11]).toUpperCase(), width = header[at + 16];
    columns.push({ name: trimmed(header.subarray(at, at + 11)), kind, offset, width, decimals: header[at + 17] });
    offset += width;
  }
  return columns;
}

/** Names that were cut to the same ten bytes get a number, so that no column hides another. */
function namedFields(columns: Column[], decode: Decode): { field: Field; column: Column }[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    const stem = decode(column.name) || "field";
    let name = stem;
    for (let n = 1; taken.has(name); n++) name = `${stem}_${n}`;
    taken.add(name);
    const isWhole = KINDS[column.kind] === "real" && column.decimals === 0 && column.width < 19;
    return { field: { name, type: isWhole ? "integer" : KINDS[column.kind] }, column };
  });
}

function trimmed(bytes: Uint8Array): Uint8Array {
  let end = bytes.indexOf(0);
  if (end < 0) end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0x20) end--;
  return bytes.subarray(0, end);
}

function valueOf(bytes: Uint8Array, kind: string, decode: Decode): Value {
  if (kind === "I") return bytes.length === 4 ? viewOf(bytes).getInt32(0, true) : null;
  const filled = trimmed(bytes);
  if (filled.length === 0) return null;
  if (kind === "C") return decode(filled);
  let text = "";
  for (const byte of filled) if (byte !== 0x20 || text) text += String.fromCharCode(byte);
  if (kind === "L") return /^[TY]/i.test(text) ? true : /^[FN]/i.test(text) ? false : null;
  if (kind === "D") return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  // Asterisks mean "no value". A decimal comma comes from a program that followed its locale.
  const number = Number(text.replace(",", "."));
  if (!Number.isFinite(number)) return null;
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(text) ? text : number;
}
