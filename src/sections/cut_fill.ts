// What changed between two profiles of one section.

/** The areas between two profiles, where both have heights. All are NaN where they have none in common. */
export interface CutFill {
  /** Square metres by which the later ground is lower. */
  cut: number;
  /** Square metres by which it is higher. */
  fill: number;
  /** Metres of the section on which both have heights. */
  width: number;
}

/** The exact areas of cut and fill between two sets of heights at the same offsets. */
export function cutAndFill(offsets: Float64Array, before: Float64Array, after: Float64Array): CutFill {
  let cut = 0, fill = 0, width = 0;
  for (let i = 1; i < offsets.length; i++) {
    const a = after[i - 1] - before[i - 1], b = after[i] - before[i], span = offsets[i] - offsets[i - 1];
    if (Number.isNaN(a + b)) continue;
    const up = Math.max(0, a) + Math.max(0, b), down = Math.max(0, -a) + Math.max(0, -b);
    width += span;
    if (up + down === 0) continue;
    // Where the two cross, each side has a triangle on its share of the span.
    fill += span * up * up / (up + down) / 2;
    cut += span * down * down / (up + down) / 2;
  }
  return width > 0 ? { cut, fill, width } : { cut: NaN, fill: NaN, width: NaN };
}
