import assert from "node:assert/strict";

/** Passes when `actual` is within `share` of `expected`. */
export function assertNear(actual, expected, share, what = "value") {
  assertWithin(actual, expected, Math.abs(expected) * share, what);
}

/** Passes when `actual` is within `margin` of `expected`. */
export function assertWithin(actual, expected, margin, what = "value") {
  assert(Math.abs(actual - expected) <= margin, `${what} is ${actual}, not ${expected} ± ${margin}`);
}

export const quantile = (values, q) =>
  Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(q * values.length))];
