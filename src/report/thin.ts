// Fewer vertices and values for the same picture, each in one pass.

/** Kept between calls: growing a list for every line is a large share of the cost of a long one. */
let scratch = new Uint32Array(1 << 12);

/**
 * The vertices that keep a line within about `tolerance` of itself, as a view that the next call overwrites. A straight
 * run goes on while the wedge of directions that pass near all of its vertices is not empty. `aspect` is the length of
 * a unit of x in units of y.
 */
export function keptVertices(xy: Float64Array, tolerance: number, aspect = 1): Uint32Array {
  const count = xy.length / 2, least = tolerance * tolerance;
  if (scratch.length < count) scratch = new Uint32Array(count);
  const kept = scratch;
  let size = Math.min(1, count);
  let x0 = xy[0], y0 = xy[1], reach = 0, leftX = 0, leftY = 0, rightX = 0, rightY = 0;
  for (let i = 1; i < count; i++) {
    const dx = (xy[2 * i] - x0) * aspect, dy = xy[2 * i + 1] - y0, square = dx * dx + dy * dy;
    if (reach === 0 && square <= least) continue;
    const length = Math.sqrt(square);
    if (reach > 0 && (leftX * dy > leftY * dx || rightX * dy < rightY * dx || length < reach - tolerance)) {
      kept[size++] = --i;
      x0 = xy[2 * i];
      y0 = xy[2 * i + 1];
      reach = 0;
      continue;
    }
    const sideX = -dy * tolerance / length, sideY = dx * tolerance / length;
    if (reach === 0 || leftX * (dy + sideY) < leftY * (dx + sideX)) {
      leftX = dx + sideX;
      leftY = dy + sideY;
    }
    if (reach === 0 || rightX * (dy - sideY) > rightY * (dx - sideX)) {
      rightX = dx - sideX;
      rightY = dy - sideY;
    }
    if (length > reach) reach = length;
  }
  if (count > 1) kept[size++] = count - 1;
  return kept.subarray(0, size);
}

/** A line with only its `keptVertices`. */
export function thinned(xy: Float64Array, tolerance: number, aspect = 1): Float64Array {
  const kept = keptVertices(xy, tolerance, aspect);
  return 2 * kept.length === xy.length ? xy : verticesAt(xy, kept);
}

/** Some vertices of a line. */
export function verticesAt(xy: Float64Array, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(2 * indices.length);
  for (let k = 0; k < indices.length; k++) {
    picked[2 * k] = xy[2 * indices[k]];
    picked[2 * k + 1] = xy[2 * indices[k] + 1];
  }
  return picked;
}

/** About `most` indices of a series: its ends, and of each stretch the lowest and the highest, so that spikes stay. */
export function keptValues(values: ArrayLike<number>, most: number): number[] {
  const count = values.length, size = count <= most ? 1 : Math.ceil(2 * count / most), kept = count ? [0] : [];
  for (let start = 1; start < count - 1; start += size) {
    let low = start, high = start;
    for (let i = start + 1, end = Math.min(start + size, count - 1); i < end; i++) {
      if (values[i] < values[low] || Number.isNaN(values[low])) low = i;
      if (values[i] > values[high] || Number.isNaN(values[high])) high = i;
    }
    kept.push(Math.min(low, high));
    if (low !== high) kept.push(Math.max(low, high));
  }
  if (count > 1) kept.push(count - 1);
  return kept;
}
