import { checkLimit, LIMITS } from "../limits.ts";
import type { NumberScanner } from "../text/number_scanner.ts";
import { CLOSE_ARRAY, COMMA, type JsonCursor, NUMBER_BYTES, OPEN_ARRAY } from "./json_cursor.ts";

/** A `coordinates` member, read without knowing its geometry's type, which may come after it. */
export interface Coordinates {
  xy: Float64Array;
  z?: Float64Array;
  /** How many arrays lie around each position: 0 for a Point, 3 for a MultiPolygon; -1 if there is no position. */
  depth: number;
  /** Two numbers for each array that is no position, as it closes: its depth, and the vertices read by then. */
  ends: number[];
  /** What is wrong, if anything is. */
  fault?: string;
}

const BLOCK_VERTICES = 1 << 12;
const POWERS = Float64Array.of(1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);

/** Reads `coordinates` members. Vertices gather in blocks that are used again, so each is copied just once. */
export class CoordinateReader {
  private readonly xyBlocks = [new Float64Array(2 * BLOCK_VERTICES)];
  private readonly zBlocks: Float64Array[] = [];
  private count = 0;
  /** How many vertices have an entry in `zBlocks`. */
  private zCount = 0;
  private depth = -1;
  private ends: number[] = [];
  private fault?: string;

  constructor(private readonly cursor: JsonCursor) {}

  /** Takes the value at the cursor. */
  read(): Coordinates {
    this.count = this.zCount = 0;
    this.depth = -1;
    this.ends = [];
    this.fault = undefined;
    if (this.cursor.peek() === OPEN_ARRAY) this.array(0);
    else if (this.cursor.value() !== null) this.fault = "its coordinates are not an array";

    const { count, depth, ends, fault } = this;
    const z = this.zCount > 0 ? joined(this.zBlocks, this.zCount, count).fill(NaN, this.zCount) : undefined;
    return { xy: joined(this.xyBlocks, 2 * count, 2 * count), z, depth, ends, fault };
  }

  private array(depth: number): void {
    const { cursor } = this;
    let more = cursor.enter(CLOSE_ARRAY);
    if (more && cursor.peek() !== OPEN_ARRAY) return this.position(depth);
    for (; more; more = cursor.next(CLOSE_ARRAY)) {
      if (this.depth === depth + 1) this.plainPositions();
      if (cursor.peek() === OPEN_ARRAY) this.array(depth + 1);
      else {
        cursor.skip();
        this.fault ??= `vertex ${this.count + 1} is not an array of numbers`;
      }
    }
    this.ends.push(depth, this.count);
  }

  /**
   * The hot loop: takes positions of two or three numbers that a comma follows. It stops before anything else, and
   * near the end of the window or the block, and leaves that position to `position`.
   */
  private plainPositions(): void {
    const { bytes, numbers } = this.cursor;
    const block = Math.floor(this.count / BLOCK_VERTICES), first = this.count % BLOCK_VERTICES;
    if (first === 0) return;
    const xy = this.xyBlocks[block], z = this.zCount === this.count ? this.zBlocks[block] : undefined;
    const limit = bytes.length - NUMBER_BYTES;
    let taken = this.cursor.at, i = first;
    for (; i < BLOCK_VERTICES && taken < limit; i++) {
      let at = afterBlanks(bytes, taken);
      if (bytes[at] !== OPEN_ARRAY) break;
      at = scanInto(xy, 2 * i, bytes, at + 1, numbers);
      if (at < 0 || bytes[at] !== COMMA) break;
      at = scanInto(xy, 2 * i + 1, bytes, at + 1, numbers);
      if (z && at >= 0) at = bytes[at] === COMMA ? scanInto(z, i, bytes, at + 1, numbers) : -1;
      if (at < 0) break;
      at = afterBlanks(bytes, at);
      if (bytes[at] !== CLOSE_ARRAY || bytes[at + 1] !== COMMA) break;
      taken = at + 2;
    }
    this.cursor.at = taken;
    this.count += i - first;
    if (z) this.zCount = this.count;
  }

  /** Takes the rest of any position. Numbers after the third have no agreed meaning, and are left out. */
  private position(depth: number): void {
    const values = [];
    do values.push(this.cursor.value()); while (this.cursor.next(CLOSE_ARRAY));
    const [x, y, z = null] = values;
    if (this.depth < 0) this.depth = depth;
    if (depth !== this.depth) this.fault ??= `vertex ${this.count + 1} is not nested as deep as the first`;
    if (typeof x !== "number" || typeof y !== "number" || (z !== null && typeof z !== "number")) {
      this.fault ??= `vertex ${this.count + 1} is ${JSON.stringify(values).slice(0, 60)}, not two or three numbers`;
      return;
    }

    const block = Math.floor(this.count / BLOCK_VERTICES), i = this.count % BLOCK_VERTICES;
    const xy = this.xyBlocks[block] ??= new Float64Array(2 * BLOCK_VERTICES);
    xy[2 * i] = x;
    xy[2 * i + 1] = y;
    if (z !== null) {
      while (this.zCount < this.count) this.addHeight(NaN);
      this.addHeight(z);
    }
    if (++this.count > LIMITS.vertices) checkLimit("vertices", this.count, this.cursor.place());
  }

  private addHeight(z: number): void {
    const block = this.zBlocks[Math.floor(this.zCount / BLOCK_VERTICES)] ??= new Float64Array(BLOCK_VERTICES);
    block[this.zCount++ % BLOCK_VERTICES] = z;
  }
}

/**
 * Stores the number after `from` and gives its end, or -1 if it is no finite number. A short decimal is summed in 32-bit
 * integers, and then one division of exact operands rounds it correctly. The rest go to the general scanner.
 */
function scanInto(
  values: Float64Array,
  index: number,
  bytes: Uint8Array,
  from: number,
  numbers: NumberScanner,
): number {
  const start = afterBlanks(bytes, from), first = bytes[start] === 0x2d ? start + 1 : start;
  let at = first, whole = 0, fraction = 0, decimals = 0, byte = bytes[at];
  for (; byte >= 0x30 && byte <= 0x39; byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - 0x30) | 0;
  const digits = at - first;
  if (byte === 0x2e) {
    for (byte = bytes[++at]; byte >= 0x30 && byte <= 0x39 && decimals < 9; byte = bytes[++at], decimals++) {
      fraction = (Math.imul(fraction, 10) + byte - 0x30) | 0;
    }
  }
  const hasEnded = byte === COMMA || byte === CLOSE_ARRAY || byte <= 0x20;
  if (hasEnded && digits > 0 && digits <= 9 && digits + decimals <= 15) {
    const size = (whole * POWERS[decimals] + fraction) / POWERS[decimals];
    values[index] = first === start ? size : -size;
    return at;
  }
  values[index] = numbers.scan(bytes, start);
  return Number.isFinite(values[index]) ? numbers.end : -1;
}

function afterBlanks(bytes: Uint8Array, at: number): number {
  let byte = bytes[at];
  while (byte <= 0x20 && (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09)) byte = bytes[++at];
  return at;
}

/** The first `count` numbers of the blocks, in a new array of `length`. */
function joined(blocks: Float64Array[], count: number, length: number): Float64Array {
  const all = new Float64Array(length);
  for (let at = 0, i = 0; at < count; at += blocks[i++].length) all.set(blocks[i].subarray(0, count - at), at);
  return all;
}
