/** The values that are not NaN, in rising order. */
export function sortedValues(values: ArrayLike<number>): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept[count++] = values[i];
  return kept.subarray(0, count).sort();
}

/** The value that a share of some sorted values lies below, interpolated. NaN if there are none. */
export function quantile(sorted: Float64Array, share: number): number {
  if (sorted.length === 0) return NaN;
  const at = share * (sorted.length - 1), low = Math.floor(at);
  return sorted[low] + (at - low) * (sorted[Math.ceil(at)] - sorted[low]);
}

/** The median of the values that are not NaN. */
export function median(values: ArrayLike<number>): number {
  return quantile(sortedValues(values), 0.5);
}

/** The sum of some values. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The middle and the extremes of some values. Each is NaN where there are none. */
export interface Spread {
  /** The arithmetic mean. */
  mean: number;
  /** The median. */
  median: number;
  /** The least. */
  min: number;
  /** The greatest. */
  max: number;
}

/** The spread of the values that are not NaN. */
export function spreadOf(values: ArrayLike<number>): Spread {
  const sorted = sortedValues(values);
  return {
    mean: sum(sorted) / sorted.length,
    median: quantile(sorted, 0.5),
    min: quantile(sorted, 0),
    max: quantile(sorted, 1),
  };
}
