// Small facts of plane geometry.

export function norm(dx: f64, dy: f64): f64 {
  return sqrt(dx * dx + dy * dy);
}

/** Points and vectors are also held as pairs of lanes. */
export function xOf(point: v128): f64 {
  return f64x2.extract_lane(point, 0);
}

export function yOf(point: v128): f64 {
  return f64x2.extract_lane(point, 1);
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

// The built-in min and max also order NaN and signed zeros, which makes them several times slower.
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** Twice the area of a triangle: positive when c lies to the right of the line from a to b. */
export function rightOf(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): f64 {
  return (by - ay) * (cx - ax) - (bx - ax) * (cy - ay);
}
