import { InputError } from "../../errors.ts";
import { type Geometry, pathsOf } from "../../geometry/geometry.ts";
import { closedRings, type GeometryOrFault, type Paths, polygonsOf } from "../assemble.ts";
import { readingAhead, viewOf } from "../bytes.ts";
import type { Source } from "../format.ts";
import { checkLimit } from "../limits.ts";
import {
  FILE_CODE,
  geometryTypeOf,
  HEADER_BYTES,
  MULTIPATCH,
  MULTIPOINT,
  NO_DATA_BELOW,
  NULL_SHAPE,
  POINT,
  WITH_M,
  WITH_Z,
} from "./layout.ts";
import { nestRings } from "../../geometry/nesting.ts";

const TOO_SHORT = "its counts of parts and points do not fit its length";

/** Checks a .shp file, and gives the byte at which each of its records starts. */
export function recordOffsets(shp: Source, shx: Source | undefined, warnings: string[]): Float64Array {
  if (shp.size === 0) throw new InputError(`${shp.name}, byte 1: the file is empty. Copy or export it again.`);
  const header = viewOf(shp.read(0, HEADER_BYTES));
  if (shp.size < 4 || header.getInt32(0) !== FILE_CODE) {
    throw new InputError(`${shp.name}, byte 1: this is not a shapefile. Give it the extension of its real format.`);
  }
  if (shp.size < HEADER_BYTES) throw cutOff(shp, "in its header");
  if (header.getInt32(32, true) === MULTIPATCH) {
    throw new InputError(`${shp.name}: MultiPatch surfaces cannot be read. Export their footprints as polygons.`);
  }
  // The index goes first: editing in place moves a record to the end, and leaves the old one where it was.
  const indexed = shx && fromIndex(shx, shp);
  if (indexed) return indexed;
  const offsets = byWalking(shp, 2 * header.getUint32(24));
  if (shx && offsets.length > 0) {
    warnings.push(`${shx.name} does not fit ${shp.name}, so the shapes were read in their stored order.`);
  }
  return offsets;
}

function fromIndex(shx: Source, shp: Source): Float64Array | undefined {
  if (shx.size < HEADER_BYTES) return undefined;
  checkLimit("fileBytes", shx.size, shx.name);
  const view = viewOf(shx.read()), length = 2 * view.getUint32(24);
  if (view.getInt32(0) !== FILE_CODE || length > shx.size || length <= HEADER_BYTES) return undefined;
  const offsets = new Float64Array(Math.floor((length - HEADER_BYTES) / 8));
  let end = 0;
  for (let i = 0; i < offsets.length; i++) {
    offsets[i] = 2 * view.getUint32(HEADER_BYTES + 8 * i);
    end = Math.max(end, offsets[i] + 8 + 2 * view.getUint32(HEADER_BYTES + 8 * i + 4));
    if (offsets[i] < HEADER_BYTES || end > shp.size) return undefined;
  }
  // An index left over from an older file stops short of a record that is numbered as the next.
  const isStale = end + 12 <= shp.size && viewOf(shp.read(end, 4)).getInt32(0) === offsets.length + 1 &&
    2 * viewOf(shp.read(24, 4)).getUint32(0) > end;
  return isStale ? undefined : offsets;
}

function byWalking(shp: Source, statedSize: number): Float64Array {
  const read = readingAhead(shp), offsets: number[] = [];
  let first = 1;
  for (let at = HEADER_BYTES; at < Math.max(shp.size, statedSize);) {
    const head = at + 8 <= shp.size ? viewOf(read(at, 8)) : undefined;
    // Records count from 1, but some programs start at 0.
    if (offsets.length === 0 && head?.getInt32(0) === 0 && head.getInt32(4) > 0) first = 0;
    const isNext = head?.getInt32(0) === first + offsets.length;
    if (at >= statedSize && !isNext) break;
    if (head && !isNext) {
      throw new InputError(
        `${shp.name}, byte ${at + 1}: record ${offsets.length + 1} does not start here, so the file is damaged or ` +
          "was edited in place. Put its .shx file beside it, or export it again.",
      );
    }
    offsets.push(at);
    at += 8 + 2 * (head?.getUint32(4) ?? 0);
    if (at > shp.size) throw cutOff(shp, `in record ${offsets.length}`);
  }
  return Float64Array.from(offsets);
}

function cutOff(shp: Source, where: string): InputError {
  return new InputError(`${shp.name}, byte ${shp.size}: the file is cut off ${where}. Copy or export it again.`);
}

/** A record's content as a geometry, null for an empty one, or the cause for which it cannot be used. */
export function shapeOf(content: Uint8Array, place: string): GeometryOrFault {
  if (content.length < 4) return TOO_SHORT;
  const view = viewOf(content), shapeType = view.getInt32(0, true), type = geometryTypeOf(shapeType);
  if (shapeType === NULL_SHAPE) return null;
  if (!type) return `its shape type is ${shapeType}, which is no point, line or polygon`;

  const isPoint = shapeType % 10 === POINT, hasParts = type !== "point";
  const countsEnd = isPoint ? 4 : hasParts ? 44 : 40, rangeBytes = isPoint ? 0 : 16;
  if (content.length < countsEnd) return TOO_SHORT;
  const count = isPoint ? 1 : view.getUint32(countsEnd - 4, true), partCount = hasParts ? view.getUint32(36, true) : 0;
  if (count === 0) return null;
  const hasZ = shapeType > WITH_Z && shapeType < WITH_M;
  const xyAt = countsEnd + 4 * partCount, zAt = xyAt + 16 * count + rangeBytes;
  const end = hasZ ? zAt + 8 * count : xyAt + 16 * count, mAt = end + rangeBytes;
  if (end > content.length) return TOO_SHORT;
  checkLimit("vertices", count, place);

  const xy = doubles(content, xyAt, 2 * count);
  for (let i = 0; i < xy.length; i++) {
    if (Math.abs(xy[i]) < -NO_DATA_BELOW) continue;
    return isPoint ? null : `vertex ${(i >> 1) + 1} has the coordinate ${xy[i]}`;
  }
  const z = hasZ ? optional(doubles(content, zAt, count)) : undefined;
  const hasM = shapeType > WITH_Z && mAt + 8 * count <= content.length;
  const m = hasM ? optional(doubles(content, mAt, count)) : undefined;
  const vertices = { xy, ...(z && { z }), ...(m && { m }) };
  if (!hasParts) {
    const paths = new Uint32Array(count + 1).map((_, i) => i);
    return { type, ...vertices, paths, ...(shapeType % 10 === MULTIPOINT && { multi: true }) };
  }

  const starts = [0];
  for (let part = 1; part <= Math.max(1, partCount); part++) {
    const start = part < partCount ? view.getUint32(countsEnd + 4 * part, true) : count;
    const length = start - starts[starts.length - 1];
    if (length < 0 || start > count) return `part ${part + 1} starts out of order`;
    if (length === 1 && type === "line") return `line ${part} has only one vertex`;
    if (length > 0) starts.push(start);
  }
  const paths = Uint32Array.from(starts);
  return type === "line" ? { type, ...vertices, paths } : polygonOf({ ...vertices, paths });
}

function polygonOf(stored: Paths): Geometry | string {
  // A ring of fewer than three vertices encloses nothing.
  const kept = pathsOf(stored).flatMap((ring, i) => ring.length >= 6 ? [i] : []);
  if (kept.length === 0) return "ring 1 has fewer than three vertices";
  const rings = closedRings(stored, kept);
  return polygonsOf(rings, nestRings(pathsOf(rings)));
}

/** A copy, since records are not aligned. Deno runs only on little-endian machines, which is the format's order. */
function doubles(bytes: Uint8Array, at: number, count: number): Float64Array {
  const values = new Float64Array(count);
  new Uint8Array(values.buffer).set(bytes.subarray(at, at + 8 * count));
  return values;
}

/** The values with NaN for "no value"; undefined if that is all there is. */
function optional(values: Float64Array): Float64Array | undefined {
  let missing = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) < -NO_DATA_BELOW) continue;
    values[i] = NaN;
    missing++;
  }
  return missing < values.length ? values : undefined;
}
