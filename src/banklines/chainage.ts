// The river's kilometres, and the files of numbers that hold them and the search lines.
import { Shore } from "../core/shore.ts";
import { withCore } from "../core/module.ts";
import { InputError } from "../errors.ts";
import type { Source } from "../formats/format.ts";
import { decodeText } from "../formats/text/decode.ts";
import { reversed } from "../geometry/geometry.ts";
import { lengthOf, Ruler } from "../geometry/line.ts";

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

/** The rows of a `.xyc` file, which has the numbers that `columns` names first on each line. */
export function readRows(source: Source, columns: readonly string[]): number[][] {
  const rows: number[][] = [];
  let header: string[] | undefined;
  decodeText(source.read()).split(/\r\n?|\n/).forEach((whole, i) => {
    const text = whole.replace(/["\p{Cc}]/gu, " ").replace(/[\s,;]+$/, "").trim();
    if (/^([%#*]|$)/.test(text)) return;
    // Where blanks or semicolons part the numbers, a comma inside one is its decimal mark.
    const cells = text.split(/[\s;]+/), hasMarks = cells.length >= columns.length && !/,(\s|$)/.test(text);
    const row = (hasMarks ? cells.map((cell) => cell.replace(",", ".")) : text.split(/[\s;]*,\s*/))
      .slice(0, columns.length).map((cell) => cell ? Number(cell) : NaN);
    // Deltares' land boundaries give the size of each block, and part their lines with 999.999 or -999.
    const isSize = header?.length === 1 && rows.length === 0 && /^\d+\s+[23]$/.test(text);
    if (isSize || row.every((value) => Math.abs(value) === 999.999 || value === -999)) {
      throw new InputError(
        `${source.name}, line ${i + 1}: "${text}" is no point, but the start of a new line. ` +
          `Give one line, with nothing but its ${columns.join(", ")}.`,
      );
    }
    if (row.length === columns.length && row.every(Number.isFinite)) rows.push(row);
    else if (rows.length === 0 && !header && row.every(Number.isNaN)) header = cells;
    else {
      throw new InputError(
        `${source.name}, line ${i + 1}: "${text.slice(0, 60)}" is not ${
          columns.join(", ")
        }. Give ${columns.length} numbers a line.`,
      );
    }
  });
  if (rows.length < 2) throw new InputError(`${source.name}: it has fewer than two points, and so no line.`);
  return rows;
}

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
