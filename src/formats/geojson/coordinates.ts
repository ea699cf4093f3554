import { checkLimit, LIMITS } from "../limits.ts";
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
      const x = numbers.scan(bytes, afterBlanks(bytes, at + 1));
      at = numbers.end;
      if (x - x !== 0 || bytes[at] !== COMMA) break;
      const y = numbers.scan(bytes, afterBlanks(bytes, at + 1));
      at = numbers.end;
      if (y - y !== 0) break;
      if (z) {
        if (bytes[at] !== COMMA) break;
        z[i] = numbers.scan(bytes, afterBlanks(bytes, at + 1));
        at = numbers.end;
        if (z[i] - z[i] !== 0) break;
      }
      at = afterBlanks(bytes, at);
      if (bytes[at] !== CLOSE_ARRAY || bytes[at + 1] !== COMMA) break;
      xy[2 * i] = x;
      xy[2 * i + 1] = y;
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
