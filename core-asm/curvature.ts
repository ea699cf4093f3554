// The heading and curvature of a line, under a Gaussian filter, which unlike a sharper one never overshoots.
import { Bundle, List, sized } from "./list";

/** The angle from one vector to another. Most are small, and for those a series is exact enough and much faster. */
function turn(ax: f64, ay: f64, bx: f64, by: f64): f64 {
  const cross = ax * by - ay * bx, dot = ax * bx + ay * by;
  if (!(abs(cross) < 0.15 * dot)) return Math.atan2(cross, dot);
  const t = cross / dot, square = t * t;
  return t * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square / 7)));
}

/** At each vertex: the curvature, positive to the left, and the heading from the first. `sigma` counts vertices. */
export function curvature(xy: List<f64>, stations: List<f64>, sigma: f64): Bundle {
  const count = stations.length, curvatures = sized<f64>(count), headings = sized<f64>(count);
  const half = <i32> min(ceil(3 * sigma), <f64> count), weights = sized<f64>(half + 1);
  let total = 0.0;
  for (let k = 0; k <= half; k++) {
    weights[k] = Math.exp(-0.5 * k * k / (sigma * sigma));
    total += (k ? 2 : 1) * weights[k];
  }
  // Each vertex's turn and its share of the length, with room for the filter at both ends.
  const pairs = sized<f64>(2 * (count + 2 * half));
  memory.fill(pairs.data, 0, <usize> pairs.length << 3);
  for (let i = 1; i + 1 < count; i++) {
    const x = xy[2 * i], y = xy[2 * i + 1];
    pairs[2 * (i + half)] = turn(x - xy[2 * i - 2], y - xy[2 * i - 1], xy[2 * i + 2] - x, xy[2 * i + 3] - y);
    pairs[2 * (i + half) + 1] = (stations[i + 1] - stations[i - 1]) / 2;
  }
  for (let i = 0, heading = 0.0; i < count; i++) {
    const at = pairs.data + (<usize> (i + half) << 4);
    let sum = v128.load(at);
    for (let k = 1; k <= half; k++) {
      const both = f64x2.add(v128.load(at - (<usize> k << 4)), v128.load(at + (<usize> k << 4)));
      sum = f64x2.add(sum, f64x2.mul(both, f64x2.splat(weights[k])));
    }
    const turned = f64x2.extract_lane(sum, 0), length = f64x2.extract_lane(sum, 1);
    curvatures[i] = length > 0 ? turned / length : 0;
    headings[i] = heading + turned / total / 2;
    heading += turned / total;
  }
  return new Bundle().add(curvatures).add(headings);
}
