import type { Shore } from "../core/shore.ts";
import type { RawNetwork, Ridge } from "../core/voronoi.ts";
import { InputError } from "../errors.ts";
import type { Frame } from "../geometry/frame.ts";
import type { Notes } from "./notes.ts";
import type { MeasureOptions } from "./options.ts";

/** What each step in measuring one river is given. */
export interface Context {
  frame: Frame;
  notes: Notes;
  options: MeasureOptions;
}

/** A river's water in its metric plane, whether it came from banks or from a polygon. Alive inside `withCore`. */
export interface Channel {
  /** The raw centerline, from the middle of one end to the middle of the other. */
  ridge: Ridge;
  /** A typical width, for scale. */
  width: number;
  /** What transects run up against, and the `Edge` that each of its segments is. */
  shore: Shore;
  edges: Uint8Array;
  /** The banks to the left and right of the centerline, both running its way. */
  left: Float64Array;
  right: Float64Array;
  /** Set where the bank that the input calls left is `right`. */
  mirrored: boolean;
  /** In true square metres. */
  area: number;
  islands: Float64Array[];
  /** The two ends of a pair of banks, four numbers each. They are not in `shore`, since one may cut across a bend. */
  caps?: Float64Array;
  /** Segments across the mouths of the channels that leave the centerline. */
  mouths?: Float64Array;
  network?: RawNetwork;
  /** Where this is the corridor between the outer banks: the same water with its islands. */
  threads?: Channel;
}

/** The most widths in a river's length. Memory follows this number. */
const MOST_WIDTHS = 2_000_000;

/** Why water of this length and width in metres cannot be measured, if it cannot. */
export function sliverFault(length: number, width: number): InputError | undefined {
  const size = `about ${+length.toPrecision(3)} m long and ${+width.toPrecision(2)} m wide`;
  if (!(width >= 0.005) || (width < 0.1 && length > 5000 * width)) {
    return new InputError(
      `The shape is a sliver, ${size}. Remove it; or, if its coordinates are not what they were taken for, ` +
        `give their system with --crs.`,
    );
  }
  if (length <= MOST_WIDTHS * width) return undefined;
  return new InputError(`The river is ${size}, past the limit of ${MOST_WIDTHS} widths. Cut it into reaches.`);
}
