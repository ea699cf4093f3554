/** Rows that were cut off or have no partner show no migration, and an oblique transect overstates it. */
const MISLEADING = new Set(["cutoff", "unmatched", "oblique"]);

/** A comparison's values, with NaN in the rows that would mislead. */
export function comparable(values: Float64Array, flags: readonly string[]): Float64Array {
  return values.map((value, i) => MISLEADING.has(flags[i]) ? NaN : value);
}
