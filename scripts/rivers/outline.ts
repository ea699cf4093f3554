import { concat, fromPaths, type Geometry, type Point, reversed } from "../../src/geometry/geometry.ts";
import { random } from "./random.ts";
import type { MadeRiver } from "./river.ts";

/** The river as a polygon, anticlockwise from the upstream end of its right bank. */
export function outlineOf(river: Pick<MadeRiver, "left" | "right">): Geometry {
  return fromPaths("polygon", [concat([river.right, reversed(river.left), river.right.subarray(0, 2)])]);
}

/** Vertices on each side of an island. */
const LENS_STEPS = 10;

/** Vertices in the ring of each island, less the one that closes it. */
export const ISLAND_VERTICES = 2 * LENS_STEPS;

/**
 * The river as a polygon with `count` lens-shaped holes, spread along it and clear of its ends. Each lies off the
 * axis, so that one thread is the wider, and touches neither a bank nor another island.
 */
export function withIslands(river: MadeRiver, count: number, seed = 1): Geometry {
  const next = random(seed), berth = river.length / (count + 1);
  const islands = Array.from({ length: count }, (_, i) => {
    const middle = berth * (i + 1 + 0.3 * (next() - 0.5));
    const width = river.widths[Math.round(middle / river.length * (river.widths.length - 1))];
    const halfLength = Math.min(0.3 * berth, width * (0.7 + 0.8 * next()));
    const offset = (next() < 0.5 ? -1 : 1) * (0.06 + 0.08 * next()), girth = 0.1 + 0.07 * next();
    const ring: number[] = [];
    for (let k = 0; k < ISLAND_VERTICES; k++) {
      // Down the left side and back up the right, which is clockwise.
      const along = 1 - 2 * Math.abs(k / LENS_STEPS - 1), side = k < LENS_STEPS ? 1 : -1;
      ring.push(...beside(river, middle + along * halfLength, offset + side * girth * (1 - along ** 2)));
    }
    return Float64Array.of(...ring, ring[0], ring[1]);
  });
  return fromPaths("polygon", [outlineOf(river).xy, ...islands]);
}

/** The point `share` of the local width to the left of the axis, at the distance `s` along it. */
function beside({ axis, widths, length }: MadeRiver, s: number, share: number): Point {
  const place = s / length * (widths.length - 1), i = Math.min(Math.floor(place), widths.length - 2);
  const dx = axis[2 * i + 2] - axis[2 * i], dy = axis[2 * i + 3] - axis[2 * i + 1];
  const ahead = place - i, aside = share * widths[i] / Math.hypot(dx, dy);
  return [axis[2 * i] + ahead * dx - aside * dy, axis[2 * i + 1] + ahead * dy + aside * dx];
}
