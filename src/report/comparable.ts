/** A comparison's values, with NaN in the rows that were cut off or have no partner: those distances are no migration. */
export function comparable(values: Float64Array, flags: readonly string[]): Float64Array {
  return values.map((value, i) => flags[i] === "cutoff" || flags[i] === "unmatched" ? NaN : value);
}
