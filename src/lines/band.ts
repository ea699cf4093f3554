// The ground between two offsets from a line.
import type { Frame } from "../geometry/frame.ts";
import { fromPaths, type Geometry, type Point } from "../geometry/geometry.ts";
import type { Geos } from "../geometry/geos.ts";
import { vertexOf } from "../geometry/line.ts";
import { directionOf } from "./track.ts";

/** The most radians in a side of a rounded corner, which keeps it within 0.04 % of the offset. */
const ARC_STEP = Math.PI / 60;

/** What is between the offsets `left` and `right` from a line in the plane, both in true metres to its right. */
export function bandAlong(xy: Float64Array, left: number, right: number, frame: Frame, geos: Geos): Geometry | null {
  const swept = (from: number, to: number) => geos.union(piecesOf(xy, from, to, frame));
  const whole = swept(Math.min(0, left), Math.max(0, right)), near = Math.max(left, -right);
  return near > 0 ? whole && geos.difference(whole, swept(-near, near)!) : whole;
}

/** A rectangle on each segment and a fan outside each corner. A ring of offset points would fold in a tight bend. */
function piecesOf(xy: Float64Array, left: number, right: number, frame: Frame): Geometry[] {
  const pieces: Geometry[] = [],
    add = (ring: Point[]): void => {
      pieces.push(fromPaths("polygon", [Float64Array.from([...ring, ring[0]].flat())]));
    };
  const lap = 1e-6 * (right - left);
  const beside = ([x, y]: Point, [dx, dy]: Point, offset: number): Point => {
    const reach = offset * frame.scaleAt(x, y);
    return [x + reach * dy, y - reach * dx];
  };
  for (let i = 0; i < xy.length / 2 - 1; i++) {
    const a = vertexOf(xy, i), b = vertexOf(xy, i + 1), ahead = directionOf(xy, i);
    // Pieces that merely touched would leave cracks in their union.
    const [p, q] = [[a, -lap] as const, [b, lap] as const].map((
      [[x, y], by],
    ): Point => [x + by * ahead[0], y + by * ahead[1]]);
    add([beside(p, ahead, left), beside(p, ahead, right), beside(q, ahead, right), beside(q, ahead, left)]);
    if (i === 0) continue;
    const behind = directionOf(xy, i - 1), [dx, dy] = behind;
    const turn = Math.atan2(dx * ahead[1] - dy * ahead[0], dx * ahead[0] + dy * ahead[1]);
    const outside = turn > 0 ? right : left, steps = Math.ceil(Math.abs(turn) / ARC_STEP);
    if (outside === 0 || turn === 0) continue;
    const between = Array.from({ length: steps }, (_, k): Point => {
      const cos = Math.cos(turn * k / steps), sin = Math.sin(turn * k / steps);
      return [dx * cos - dy * sin, dx * sin + dy * cos];
    });
    add([a, ...[...between, ahead].map((direction) => beside(a, direction, outside))]);
  }
  return pieces;
}
