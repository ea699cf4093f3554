import { core, type Pointer, putDoubles, takeDoubles, takeInts, withCore } from "./module.ts";

/** The exports of `core-asm/warp.ts`. */
interface WarpExports {
  warp(a: Pointer, b: Pointer): Pointer;
}

/** Point `i` of one line is matched with the points from `lows[i]` to `highs[i]` of another. Neither ever falls. */
export interface Warp {
  lows: Int32Array;
  highs: Int32Array;
  /** Each point of either line adds from 0, on its partner, to 1, far from it. */
  cost: number;
}

/**
 * Matches two lines in order, from both starts to both ends. Each has three finite numbers a point: x, y, and the
 * distance, above zero, at which a match is half as bad as none.
 */
export function warp(a: Float64Array, b: Float64Array): Warp {
  return withCore(() => {
    const result = core<WarpExports>().warp(putDoubles(a), putDoubles(b));
    return { lows: takeInts(result, 0), highs: takeInts(result, 1), cost: takeDoubles(result, 2)[0] };
  });
}
