// Lines that a surface follows, and where the sections stand on them.
import { withCore } from "../../core/module.ts";
import { Shore } from "../../core/shore.ts";
import type { Frame } from "../../geometry/frame.ts";
import { reversed } from "../../geometry/geometry.ts";
import { lengthOf, Ruler, withoutRepeats } from "../../geometry/line.ts";
import { median, sum } from "../../geometry/statistics.ts";
import { inAxes, type Rib, towards } from "./rib.ts";

/** Lines in the sections' coordinates, each drawn either way. */
export interface Guides {
  /** The left bank. */
  left?: Float64Array;
  /** The right bank. */
  right?: Float64Array;
  /** The bed line, or any line down the channel, such as its centerline. */
  bed?: Float64Array;
}

/** A guide in the plane, running the way of the sections. */
export interface Guide {
  line: Ruler;
  /** How far along it each section stands; NaN for one that it does not reach. */
  positions: Float64Array;
}

/** The guides of the left bank, the bed and the right bank. Bank lines that are named the wrong way round are swapped. */
export function guidesFor(ribs: Rib[], given: Guides, frame: Frame): (Guide | undefined)[] {
  const [left, bed, right] = [given.left, given.bed, given.right].map((xy) =>
    xy && lengthOf(xy) > 0 ? withoutRepeats(frame.toPlane(xy), 0) : undefined
  );
  const nearest = (xy: Float64Array, anchor: number) =>
    withCore(() => new Shore(xy).nearest(ribs.flatMap(({ anchors }) => anchors[anchor])));
  const misfit = (xy: Float64Array | undefined, anchor: number): number =>
    xy ? median(nearest(xy, anchor).distances) : 0;
  const isSwapped = misfit(left, 2) + misfit(right, 0) < misfit(left, 0) + misfit(right, 2);
  return (isSwapped ? [right, bed, left] : [left, bed, right]).map((xy, anchor) => {
    if (!xy) return undefined;
    const drawn = nearest(xy, anchor).positions;
    const line = new Ruler(sum(drawn.subarray(1).map((at, i) => Math.sign(at - drawn[i]))) < 0 ? reversed(xy) : xy);
    const { positions, distances } = nearest(line.xy, anchor);
    const reached = positions.map((at, i) => {
      const { anchors, width, span } = ribs[i], isEnd = at < 1e-6 || at > line.length - 1e-6;
      const [past] = inAxes(anchors[anchor], line.pointAt(at), headingAt(line, at, width));
      return distances[i] > span || (isEnd && Math.abs(past) > width / 2) ? NaN : at;
    });
    return { line, positions: reached };
  });
}

/** A line's direction over about a width of the channel. */
export function headingAt(line: Ruler, position: number, width: number): [number, number] {
  // Kept even about the position, since a lopsided chord is askew in a bend.
  const half = Math.max(width / 100, Math.min(width / 2, position, line.length - position));
  return towards(line.pointAt(position - half), line.pointAt(position + half));
}
