// The river's kilometres.
import { Shore } from "../core/shore.ts";
import { withCore } from "../core/module.ts";
import { InputError } from "../errors.ts";
import type { Source } from "../formats/format.ts";
import { reversed } from "../geometry/geometry.ts";
import { lengthOf, Ruler } from "../geometry/line.ts";
import { readRows } from "./xyc.ts";

/** A line that runs downstream, with the km of each vertex. */
export interface Chainage {
  xy: Float64Array;
  km: Float64Array;
}

/** Where some points lie beside a chainage. */
export interface Located {
  /** Metres along the line. */
  stations: Float64Array;
  /** Metres from it, positive on the left. */
  offsets: Float64Array;
}

/** A range may pass the chainage's ends by this many km, as in D-FAST. */
const OVERSHOOT = 0.1;

/** Reads rows of km, x and y, in rising or falling order. */
export function readChainage(source: Source): Chainage {
  const rows = readRows(source, ["km", "x", "y"]);
  const km = Float64Array.from(rows, ([value]) => value), xy = Float64Array.from(rows.flatMap((row) => row.slice(1)));
  const chainage = km[0] > km.at(-1)! ? { xy: reversed(xy), km: km.reverse() } : { xy, km };
  const back = km.findIndex((value, i) => value < km[i - 1]);
  if (back < 0 && km[0] < km.at(-1)! && lengthOf(xy) > 0) return chainage;
  const cause = back < 0
    ? "the km or the positions never change"
    : `km ${km[back]} is out of order, beside ${km[back - 1]}`;
  throw new InputError(`${source.name}: ${cause}. Give km, x and y on each line, in order along the river.`);
}

/** The part of a chainage between two km. `file` names it in messages. */
export function clipChainage({ xy, km }: Chainage, [from, to]: [number, number], file: string): Chainage {
  const first = km[0], last = km.at(-1)!;
  if (from < first - OVERSHOOT || to > last + OVERSHOOT || from >= last || to <= first) {
    throw new InputError(
      `${file}: the range km ${from} to ${to} is outside the chainage, which runs from km ${first} to ${last}. ` +
        `Change Boundaries.`,
    );
  }
  const range = [Math.max(from, first), Math.min(to, last)] as const;
  const doubled = Float64Array.from({ length: xy.length }, (_, i) => km[i >> 1]);
  return {
    xy: new Ruler(xy, km).cut(...range),
    km: new Ruler(doubled, km).cut(...range).filter((_, i) => i % 2 === 0),
  };
}

/** The places of the vertices of some lines. */
export function locate({ xy }: Chainage, lines: readonly Float64Array[]): Located[] {
  return withCore(() => {
    const shore = new Shore(xy);
    return lines.map((line) => {
      const { positions, distances, segments } = shore.nearest(line);
      const offsets = distances.map((distance, i) => {
        const at = 2 * segments[i], dx = xy[at + 2] - xy[at], dy = xy[at + 3] - xy[at + 1];
        return dx * (line[2 * i + 1] - xy[at + 1]) < dy * (line[2 * i] - xy[at]) ? -distance : distance;
      });
      return { stations: positions, offsets };
    });
  });
}
