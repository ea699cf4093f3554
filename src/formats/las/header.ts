// The header and the variable-length records of a LAS file (ASPRS LAS 1.0 to 1.4).
import { InputError } from "../../errors.ts";
import { viewOf } from "../bytes.ts";
import type { Source } from "../format.ts";

/** What is needed to find and place the points. */
export interface Header {
  format: number;
  compressed: boolean;
  /** Where the points start, how many there are, and the bytes of each when unpacked. */
  start: number;
  count: number;
  recordLength: number;
  /** For x, y and z: a coordinate is its stored whole number times the scale, plus the offset. */
  scale: number[];
  offset: number[];
  /** West, south, east, north, lowest and highest, as the file states them. */
  extent: number[];
  /** Set where the file says that its WKT counts, and not its GeoKeys. */
  prefersWkt: boolean;
  /** The content of a variable-length record. */
  record(user: string, id: number): Uint8Array | undefined;
}

/** The least bytes of a point, by format. */
const RECORD_LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const [OLD_HEADER, NEW_HEADER, WKT_BIT] = [227, 375, 16];
const [MOST_RECORDS, MOST_RECORD_BYTES] = [10_000, 1 << 20];

/** The error for a file that contradicts itself. */
export function damaged(source: Source, why: string): InputError {
  return new InputError(`${source.name} is damaged or cut off: ${why}. Copy or export it again.`);
}

/** Reads and checks the header. */
export function readHeader(source: Source): Header {
  const bytes = source.read(0, NEW_HEADER), view = viewOf(bytes);
  if (textOf(bytes.subarray(0, 4)) !== "LASF") {
    throw new InputError(`${source.name} is ${source.size ? "not a LAS or LAZ point cloud" : "empty"}. Export one.`);
  }
  if (bytes.length < OLD_HEADER) throw damaged(source, "its header is not whole");
  const [major, minor] = bytes.subarray(24, 26), size = view.getUint16(94, true), isNew = minor === 4;
  const format = bytes[104] & 0x3f, recordLength = view.getUint16(105, true), start = view.getUint32(96, true);
  if (major !== 1 || minor > 4 || format >= RECORD_LENGTHS.length) {
    throw new InputError(
      `${source.name} is LAS ${major}.${minor} with point format ${format}, which Riverline cannot read. ` +
        `Save it as LAS 1.4 or earlier.`,
    );
  }
  if (size < (isNew ? NEW_HEADER : OLD_HEADER) || start < size || start > source.size) {
    throw damaged(source, "its header is not whole");
  }
  if (recordLength < RECORD_LENGTHS[format]) throw damaged(source, `its points are too short for format ${format}`);
  const doubles = (...places: number[]): number[] => places.map((at) => view.getFloat64(at, true));
  const scale = doubles(131, 139, 147), offset = doubles(155, 163, 171);
  if (scale.includes(0) || ![...scale, ...offset].every((value) => Math.abs(value) < 1e15)) {
    throw damaged(source, "its scales and offsets are impossible");
  }
  const records = recordsOf(source, size, view.getUint32(100, true), false, start);
  if (isNew) {
    records.push(...recordsOf(source, Number(view.getBigUint64(235, true)), view.getUint32(243, true), true));
  }
  return {
    format,
    compressed: bytes[104] >= 0x40,
    start,
    count: (isNew && Number(view.getBigUint64(247, true))) || view.getUint32(107, true),
    recordLength,
    scale,
    offset,
    extent: doubles(187, 203, 179, 195, 219, 211),
    prefersWkt: isNew && (view.getUint16(6, true) & WKT_BIT) !== 0,
    record(user, id) {
      const found = records.findLast((record) => record.user === user && record.id === id);
      return found && source.read(found.at, Math.min(found.length, MOST_RECORD_BYTES));
    },
  };
}

/** Text that ends at its first zero byte. */
export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).split("\0", 1)[0].trim();
}

function recordsOf(
  source: Source,
  at: number,
  count: number,
  extended: boolean,
  end = source.size,
): { user: string; id: number; at: number; length: number }[] {
  if (count > MOST_RECORDS) throw damaged(source, `it claims ${count} variable-length records`);
  const size = extended ? 60 : 54, records = [];
  // Some writers count one record more than they write.
  while (records.length < count && at + size <= end) {
    const bytes = source.read(at, size), view = viewOf(bytes);
    const length = extended ? Number(view.getBigUint64(20, true)) : view.getUint16(20, true);
    if (at + size + length > end) throw damaged(source, "a variable-length record runs past its place");
    records.push({ user: textOf(bytes.subarray(2, 18)), id: view.getUint16(18, true), at: at + size, length });
    at += size + length;
  }
  return records;
}
