// The MAT-file format of MATLAB 5: a header, then a tagged element for each variable. Little-endian, not compressed.
import { withOneNaN } from "../../geometry/nan.ts";
import { InputError } from "../../errors.ts";
import { ByteWriter } from "../byte_writer.ts";
import { identifierOf } from "../fields.ts";
import { LIMITS } from "../limits.ts";

/** A row of doubles, a row of `char`, or a cell array with a row of `char` in each cell. */
export type MatValue = Float64Array | string | readonly string[];

const TYPES = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, utf8: 16 } as const;
const CLASSES = { cell: 1, char: 4, double: 6 } as const;
const MAX_NAME = 63;
const KEYWORDS = "break case catch classdef continue else elseif end for function global if otherwise parfor " +
  "persistent return spmd switch try while";
/** 116 bytes of text, 8 that could point to objects, the version, and two letters that show the byte order. */
const HEADER = "MATLAB 5.0 MAT-file, written by Riverline".padEnd(116) + "\0".repeat(8) + "\x00\x01IM";
const encoder = new TextEncoder();

/** Names that MATLAB takes, all different, in the order of those wanted. One that is valid as it is keeps its claim. */
export function validNames(wanted: readonly string[]): string[] {
  const taken = new Set(KEYWORDS.split(" "));
  const kept = wanted.map((name) =>
    /^[a-z]\w*$/i.test(name) && name.length <= MAX_NAME && !taken.has(name) && taken.add(name)
  );
  return wanted.map((given, i) => {
    if (kept[i]) return given;
    const stem = identifierOf(given);
    let name = stem.slice(0, MAX_NAME);
    for (let n = 2; taken.has(name); n++) name = `${stem.slice(0, MAX_NAME - `_${n}`.length)}_${n}`;
    taken.add(name);
    return name;
  });
}

/** A file of variables, whose names must be valid. */
export function matFile(variables: readonly (readonly [name: string, value: MatValue])[]): Uint8Array {
  const out = new ByteWriter();
  out.text(HEADER);
  for (const [name, value] of variables) out.bytes(matrix(name, value));
  return out.finish();
}

function matrix(name: string, value: MatValue): Uint8Array {
  if (value instanceof Float64Array) {
    return row(name, CLASSES.double, value.length, [element(TYPES.double, withOneNaN(value))]);
  }
  if (typeof value === "string") {
    return row(name, CLASSES.char, [...value].length, [element(TYPES.utf8, encoder.encode(value))]);
  }
  // Columns such as a river's name repeat a few texts many times.
  const cells = new Map(Array.from(new Set(value), (text) => [text, matrix("", text)]));
  return row(name, CLASSES.cell, value.length, value.map((text) => cells.get(text)!));
}

function row(name: string, kind: number, length: number, content: Uint8Array[]): Uint8Array {
  const pieces = [
    element(TYPES.uint32, Uint32Array.of(kind, 0)),
    // MATLAB's empty text is 0 by 0, and `strcmp` tells it from 1 by 0.
    element(TYPES.int32, Int32Array.of(kind === CLASSES.char && !length ? 0 : 1, length)),
    element(TYPES.int8, encoder.encode(name)),
  ].concat(content);
  const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (size > LIMITS.fileBytes) {
    throw new InputError(`"${name}" is past the 2 GB that a MATLAB 5 variable can hold. Write the layer in parts.`);
  }
  const bytes = tagged(TYPES.matrix, size);
  let at = 8;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

function element(type: number, { buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  const bytes = tagged(type, byteLength);
  bytes.set(new Uint8Array(buffer, byteOffset, byteLength), 8);
  return bytes;
}

/** A tag, and room after it for `size` bytes padded to a multiple of 8. */
function tagged(type: number, size: number): Uint8Array {
  const bytes = new Uint8Array(8 + 8 * Math.ceil(size / 8));
  bytes[0] = type;
  for (let i = 0; i < 4; i++) bytes[4 + i] = size >>> 8 * i;
  return bytes;
}
