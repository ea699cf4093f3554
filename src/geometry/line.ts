// Positions along a line in a plane.
import type { Point } from "./geometry.ts";

/** The length of a vector. Several times as fast as `Math.hypot`. */
export function norm(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

/** The distance between two points. */
export function gap(a: Point, b: Point): number {
  return norm(b[0] - a[0], b[1] - a[1]);
}

/** The point halfway between two. */
export function midpoint(a: Point, b: Point): Point {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

/** A vertex of a line; a negative index counts from the end. */
export function vertexOf(xy: Float64Array, index: number): Point {
  const at = 2 * (index < 0 ? xy.length / 2 + index : index);
  return [xy[at], xy[at + 1]];
}

/** The distance along a line to each of its vertices. */
export function distancesAlong(xy: Float64Array): Float64Array {
  const along = new Float64Array(xy.length / 2);
  for (let i = 1; i < along.length; i++) {
    along[i] = along[i - 1] + norm(xy[2 * i] - xy[2 * i - 2], xy[2 * i + 1] - xy[2 * i - 1]);
  }
  return along;
}

/** The length of a line. */
export function lengthOf(xy: Float64Array): number {
  let length = 0;
  for (let i = 2; i < xy.length; i += 2) length += norm(xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]);
  return length;
}

/** A line without the vertices that lie within `tolerance` of the one before. The same array if there are none. */
export function withoutRepeats(xy: Float64Array, tolerance: number): Float64Array {
  let kept = xy, count = 2;
  for (let i = 2; i < xy.length; i += 2) {
    const dx = xy[i] - kept[count - 2], dy = xy[i + 1] - kept[count - 1];
    if (dx * dx + dy * dy <= tolerance * tolerance) {
      if (kept === xy) kept = xy.slice();
      continue;
    }
    if (kept !== xy) {
      kept[count] = xy[i];
      kept[count + 1] = xy[i + 1];
    }
    count += 2;
  }
  return kept === xy ? xy : kept.subarray(0, count);
}

/** Finds positions along a line of two or more vertices. It is quickest when each is near the one before. */
export class Ruler {
  /** The segment that holds the last position sought, and how far along it that lies, from 0 to 1. */
  segment = 0;
  share = 0;

  /** `along` gives each vertex its position, and must not fall. */
  constructor(readonly xy: Float64Array, readonly along: Float64Array = distancesAlong(xy)) {}

  /** The position of the last vertex. */
  get length(): number {
    return this.along[this.along.length - 1];
  }

  /** Moves to a position; one beyond an end counts as that end. */
  seek(position: number): this {
    const { along } = this, last = along.length - 2;
    let low = this.segment, high = Math.min(last, low + 16);
    if (!(position >= along[low] && position < along[high + 1])) {
      low = 0;
      high = last;
    }
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (along[middle] <= position) low = middle;
      else high = middle - 1;
    }
    const span = along[low + 1] - along[low];
    this.segment = low;
    this.share = span > 0 ? Math.max(0, Math.min(1, (position - along[low]) / span)) : 0;
    return this;
  }

  /** x at the last position sought. */
  get x(): number {
    return this.between(this.xy[2 * this.segment], this.xy[2 * this.segment + 2]);
  }

  /** y at the last position sought. */
  get y(): number {
    return this.between(this.xy[2 * this.segment + 1], this.xy[2 * this.segment + 3]);
  }

  /** A quantity that is known at the vertices, at the last position sought. */
  valueOf(values: Float64Array): number {
    return this.between(values[this.segment], values[this.segment + 1]);
  }

  pointAt(position: number): Point {
    this.seek(position);
    return [this.x, this.y];
  }

  /** The part of the line from one position to a later one. */
  cut(from: number, to: number): Float64Array {
    const start = this.pointAt(from), first = this.segment + (this.share === 1 ? 2 : 1);
    const end = this.pointAt(to), last = this.segment + (this.share === 0 ? 0 : 1);
    const inner = this.xy.subarray(2 * first, 2 * Math.max(first, last)), part = new Float64Array(inner.length + 4);
    part.set(start);
    part.set(inner, 2);
    part.set(end, inner.length + 2);
    return part;
  }

  private between(a: number, b: number): number {
    return this.share === 0 ? a : this.share === 1 ? b : a + this.share * (b - a);
  }
}

/** The point of a segment, given as four numbers, that is nearest to another point. */
export function footOn(segment: Float64Array, [x, y]: Point): Point {
  const [ax, ay, bx, by] = segment, ruler = new Ruler(segment);
  return ruler.pointAt(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ruler.length);
}
