// What can be drawn of a river that could not be measured.
import { pathsOf, type Point } from "../geometry/geometry.ts";
import type { River } from "../river/river.ts";
import { boundsAround, sizeOf } from "./bounds.ts";

/** A river's lines as they were read. A pair of banks has no `rings`, and a polygon has nothing else. */
export interface AsRead {
  left: Float64Array[];
  right: Float64Array[];
  rings: Float64Array[];
  /** What the legend calls the two banks. */
  labels: [left: string, right: string];
  /** The places that the failure names. */
  faults: Point[];
}

/** A river's lines, less the vertices that no map can hold. */
export function asRead(river: River, failure: string): AsRead {
  const given = "polygon" in river ? [[], [], pathsOf(river.polygon)] : [[river.left.xy], [river.right.xy], []];
  const [left, right, rings] = given.map((lines) => lines.map(finitePart).filter((line) => line.length));
  return {
    left,
    right,
    rings,
    labels: "unlabelled" in river && river.unlabelled ? ["First bank", "Second bank"] : ["Left bank", "Right bank"],
    faults: placesIn(failure, [...left, ...right, ...rings]),
  };
}

function finitePart(xy: Float64Array): Float64Array {
  const isSound = (i: number): boolean => Math.abs(xy[i]) < 1e12 && Math.abs(xy[i + 1]) < 1e12;
  return xy.filter((_, i) => isSound(i - i % 2));
}

/** The places that a message gives as `(x, y)`, if they are near the lines. */
function placesIn(message: string, lines: Float64Array[]): Point[] {
  const bounds = boundsAround(lines), [west, south, east, north] = bounds, margin = sizeOf(bounds) / 10;
  return [...message.matchAll(/\((-?[\d.]+), (-?[\d.]+)\)/g)].map(([, x, y]): Point => [Number(x), Number(y)])
    .filter(([x, y]) => x >= west - margin && x <= east + margin && y >= south - margin && y <= north + margin);
}
