// Boxes around what is drawn.
import { boundsOf } from "../geometry/geometry.ts";

/** West, south, east and north. */
export type Bounds = [number, number, number, number];

/** The box around some lines; all zero if they have no vertices. */
export function boundsAround(lines: readonly Float64Array[]): Bounds {
  let west = Infinity, south = Infinity, east = -Infinity, north = -Infinity;
  for (const line of lines) {
    const [w, s, e, n] = boundsOf(line);
    west = Math.min(west, w);
    south = Math.min(south, s);
    east = Math.max(east, e);
    north = Math.max(north, n);
  }
  return west <= east ? [west, south, east, north] : [0, 0, 0, 0];
}

/** The longer side of a box. */
export function sizeOf([west, south, east, north]: number[]): number {
  return Math.max(east - west, north - south);
}
