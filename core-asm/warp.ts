// Dynamic time warping, from coarse to fine. Each scale searches only a band about the path of the one before, so time
// and memory are linear.
import { Bundle, filled, List, sized } from "./list";

/** A table of so many cells is searched whole. */
const MOST_WHOLE_CELLS = 1 << 16;
/** Cells of the coarser scale that the band takes in on each side of its path. */
const MARGIN = 8;

const enum Step {
  Both,
  First,
  Second,
}

/** For each point of the first line, a range of points of the second, both ends included. */
@final
class Band {
  constructor(public lows: List<i32>, public highs: List<i32>) {}
}

/** The cost of the last path that was searched. */
let lastCost: f64 = 0;

/**
 * Matches two lines in order, from both starts to both ends. Each has three numbers a point: x, y, and the distance at
 * which a match is half as bad as none. Gives the lowest and the highest partner of each point of `a`, and the cost.
 */
export function warp(a: List<f64>, b: List<f64>): Bundle {
  const path = pathBetween(a, b);
  return new Bundle().add(path.lows).add(path.highs).add(filled<f64>(1, lastCost));
}

function pathBetween(a: List<f64>, b: List<f64>): Band {
  const rows = a.length / 3, columns = b.length / 3;
  const band = new Band(filled<i32>(rows, 0), filled<i32>(rows, columns - 1));
  if (<i64> rows * columns > MOST_WHOLE_CELLS) {
    const coarse = pathBetween(halved(a), halved(b)), last = coarse.lows.length - 1;
    for (let i = 0; i < rows; i++) {
      band.lows[i] = max(0, 2 * (coarse.lows[max(0, (i >> 1) - MARGIN)] - MARGIN));
      band.highs[i] = min(columns - 1, 2 * (coarse.highs[min(last, (i >> 1) + MARGIN)] + MARGIN) + 1);
    }
  }
  return search(a, b, band);
}

/** The midpoint of every two points. Their tolerances add up, since the coarser line is that much less exact. */
function halved(line: List<f64>): List<f64> {
  const count = line.length / 3, half = sized<f64>(3 * ((count + 1) >> 1));
  for (let i = 0, k = 0; i < count; i += 2, k += 3) {
    const p = 3 * i, q = 3 * min(i + 1, count - 1);
    half[k] = (line[p] + line[q]) / 2;
    half[k + 1] = (line[p + 1] + line[q + 1]) / 2;
    half[k + 2] = line[p + 2] + line[q + 2];
  }
  return half;
}

function search(a: List<f64>, b: List<f64>, band: Band): Band {
  const rows = a.length / 3, columns = b.length / 3, lows = band.lows, highs = band.highs;
  const starts = sized<i32>(rows);
  let cells = 0;
  for (let i = 0; i < rows; i++) {
    starts[i] = cells - lows[i];
    cells += highs[i] - lows[i] + 1;
  }
  // One row of totals serves for all: the band never moves back, so a cell past its last row is still infinite.
  const steps = sized<u8>(cells), totals = filled<f64>(columns, Infinity);
  for (let i = 0; i < rows; i++) {
    const x = a[3 * i], y = a[3 * i + 1], tolerance = a[3 * i + 2], low = lows[i], high = highs[i], start = starts[i];
    let corner: f64 = i == 0 ? 0 : low > lows[i - 1] ? totals[low - 1] : Infinity, beside: f64 = Infinity;
    for (let j = low; j <= high; j++) {
      const dx = b[3 * j] - x, dy = b[3 * j + 1] - y, distance = sqrt(dx * dx + dy * dy);
      // The cost levels off, so that a reach which only one line has cannot drag the rest out of place.
      const cost = distance / (distance + (tolerance + b[3 * j + 2]) / 2), above = totals[j];
      // A step along both lines counts twice, or the path would cut corners to take fewer steps.
      let best = corner + cost, step = Step.Both;
      if (above < best) {
        best = above;
        step = Step.First;
      }
      if (beside < best) {
        best = beside;
        step = Step.Second;
      }
      corner = above;
      totals[j] = beside = best + cost;
      steps[start + j] = <u8> step;
    }
  }
  lastCost = totals[columns - 1];

  const path = new Band(filled<i32>(rows, 0), filled<i32>(rows, -1));
  for (let i = rows - 1, j = columns - 1; i >= 0 && j >= 0;) {
    path.lows[i] = j;
    if (path.highs[i] < 0) path.highs[i] = j;
    const step = <i32> steps[starts[i] + j];
    if (step != Step.Second) i--;
    if (step != Step.First) j--;
  }
  return path;
}
