/** The upper half of the usual quiet NaN, and where that half lies on a little-endian machine. */
const QUIET = 0x7ff80000, UPPER = 1;

/**
 * The values with the same bits in every NaN; a copy, if there is one. Arithmetic gives a NaN either sign, as the
 * compiler sees fit, and a binary file would show it.
 */
export function withOneNaN(values: Float64Array): Float64Array {
  if (!values.some(Number.isNaN)) return values;
  const copy = values.slice(), halves = new Uint32Array(copy.buffer);
  values.forEach((value, i) => {
    if (Number.isNaN(value)) halves.fill(0, 2 * i, 2 * i + 2)[2 * i + UPPER] = QUIET;
  });
  return copy;
}
