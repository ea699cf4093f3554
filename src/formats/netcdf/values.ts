// Stored values as the numbers and text that they stand for.
import { decodeText, DEFAULT_FILLS, type Description, type Numbers } from "./model.ts";

/** Stored numbers as doubles, without a copy where they are so already. */
export function numbersOf(values: Numbers): Float64Array {
  if (values instanceof Float64Array) return values;
  const isBig = values instanceof BigInt64Array || values instanceof BigUint64Array;
  return isBig ? Float64Array.from(values as ArrayLike<bigint>, Number) : new Float64Array(values);
}

/** The values that packed numbers stand for, with NaN for the missing ones. It may overwrite `values`. */
export function unpack(values: Numbers, { type, attributes }: Description): Float64Array {
  const listed = (name: string): number[] | undefined => {
    const value = attributes.get(name);
    return typeof value === "string" ? (value.trim() ? [Number(value)] : undefined) : value;
  };
  // A mark that was written as a double must still match a float.
  const marks = [...listed("_FillValue") ?? [DEFAULT_FILLS[type] ?? NaN], ...listed("missing_value") ?? []]
    .map((mark) => type === "float" ? Math.fround(mark) : mark);
  const scale = listed("scale_factor")?.[0] ?? 1, offset = listed("add_offset")?.[0] ?? 0;
  const isUnsigned = /^true$/i.test(String(attributes.get("_Unsigned"))) && /^(byte|short|int)$/.test(type);
  const wrap = isUnsigned ? 256 ** values.BYTES_PER_ELEMENT : 0, numbers = numbersOf(values);
  for (const mark of marks) {
    for (let i = 0; i < numbers.length; i++) if (numbers[i] === mark) numbers[i] = NaN;
  }
  if (scale === 1 && offset === 0 && !wrap) return numbers;
  for (let i = 0; i < numbers.length; i++) numbers[i] = (numbers[i] + (numbers[i] < 0 ? wrap : 0)) * scale + offset;
  return numbers;
}

/** Values as text. The last dimension of `char` runs along each text, which Fortran pads with blanks. */
export function textsOf(values: Numbers | string[], { type, shape }: Description): string[] {
  if (type !== "char") return Array.from(values as ArrayLike<unknown>, String);
  const bytes = values as Uint8Array, width = shape.at(-1) || 1;
  return Array.from(
    { length: bytes.length / width },
    (_, i) => decodeText(bytes.subarray(i * width, (i + 1) * width)).trimEnd(),
  );
}
