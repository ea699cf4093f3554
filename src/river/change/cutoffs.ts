// Neck and chute cutoffs: where the old line swings away from the new one, and is much the longer way.
import { median } from "../../geometry/statistics.ts";
import type { Match } from "./match.ts";

/** The lines lie this many widths apart, at least, so that there is land between the two channels. */
const LEAST_WIDTHS_APART = 1;
/** The least length lost: in widths, in the greatest distance between the lines, and in the new way's length. */
const LEAST_LOSS = { widths: 1.5, apart: 0.5, length: 0.2 };
/** A bend whose directions span fewer radians by less than this has kept its shape. */
const LEAST_STRAIGHTENING = 0.35;
/** How far a bend is taken to have travelled, at most, in widths. */
const MOST_WIDTHS_TRAVELLED = 3;
/** The lines have joined where they close by less than this in a metre. */
const LEAST_CLOSING = 0.01;
/** A cutoff does not end while the lines lie so many widths farther apart than they usually do. */
const MOST_WIDTHS_AT_END = 2;

/** A stretch of one course, and the stretch of the other that took its place. */
export interface Shortcut {
  start: number;
  end: number;
  toStart: number;
  toEnd: number;
}

/** The length that a shortcut saves. */
export function lengthLost({ start, end, toStart, toEnd }: Shortcut): number {
  return end - start - (toEnd - toStart);
}

/** Samples of a match over which the lines part and close again, and the one where they lie farthest apart. */
interface Swing {
  first: number;
  peak: number;
  last: number;
}

/** The cutoffs from the first course of a match to the second, in order. */
export function findCutoffs(match: Match): Shortcut[] {
  const { stations, toStations } = match, apart = match.offsets.map(Math.abs);
  const widths = stations.map((station, i) => match.widthAt(station, toStations[i]));
  const between = (i: number, j: number): Shortcut => (
    { start: stations[i], end: stations[j], toStart: toStations[i], toEnd: toStations[j] }
  );
  const swings = swingsOf(stations, apart, widths);
  const losses = swings.map(({ first, last }) => lengthLost(between(first, last)));
  // A bend that travels also leaves its old line, but the river wins the length back right beside it; or, where the
  // bend has kept its shape, at the next bend.
  const regained = (k: number): number => {
    const { first, peak, last } = swings[k], { start, end, toStart, toEnd } = between(first, last);
    const moved = Math.min(apart[peak], MOST_WIDTHS_TRAVELLED * widths[peak]);
    const kept = match.from.sweep(start, end) - match.to.sweep(toStart - moved, toEnd + moved) < LEAST_STRAIGHTENING;
    const near = kept ? 2 * (last - first) : 1;
    const before = k > 0 && first - swings[k - 1].last <= near ? losses[k - 1] : 0;
    const after = k + 1 < swings.length && swings[k + 1].first - last <= near ? losses[k + 1] : 0;
    // Past an end of the shared reach, as much as a bend of this size could win back is assumed.
    const unseen = first === 0 || last === apart.length - 1 ? moved : 0;
    return Math.max(-before, -after, unseen);
  };

  const cut = new Uint8Array(apart.length), usual = median(apart);
  const astray = (i: number): boolean => !cut[i] && apart[i] > usual + MOST_WIDTHS_AT_END * widths[i];
  swings.forEach(({ first, peak, last }, k) => {
    const least = Math.max(
      LEAST_LOSS.widths * widths[peak],
      LEAST_LOSS.apart * apart[peak],
      LEAST_LOSS.length * (toStations[last] - toStations[first]),
    );
    if (losses[k] - regained(k) < least) return;
    // One cutoff may take several bends, and pass far from the line between them.
    if (astray(first)) { while (astray(first - 1)) first--; }
    if (astray(last)) { while (astray(last + 1)) last++; }
    cut.fill(1, first, last + 1);
  });

  const cutoffs: Shortcut[] = [];
  for (let first = cut.indexOf(1); first >= 0;) {
    let last = first;
    while (cut[last + 1]) last++;
    cutoffs.push(between(first, last));
    first = cut.indexOf(1, last + 1);
  }
  return cutoffs;
}

/** The swings in order. The widest take their samples first. */
function swingsOf(stations: Float64Array, apart: Float64Array, widths: Float64Array): Swing[] {
  const taken = new Uint8Array(apart.length), swings: Swing[] = [];
  const footOf = (peak: number, step: number): number => {
    let i = peak;
    for (let next = i + step; next >= 0 && next < apart.length && !taken[i]; i = next, next += step) {
      const closing = (apart[i] - apart[next]) / Math.abs(stations[next] - stations[i]);
      if (apart[i] < apart[peak] / 2 && closing < LEAST_CLOSING) break;
    }
    return i;
  };
  const peaks = [...apart.keys()].filter((i) => apart[i] >= LEAST_WIDTHS_APART * widths[i]);
  for (const peak of peaks.sort((i, j) => apart[j] - apart[i])) {
    if (taken[peak]) continue;
    const first = footOf(peak, -1), last = footOf(peak, 1);
    taken.fill(1, first, last + 1);
    swings.push({ first, peak, last });
  }
  return swings.sort((a, b) => a.peak - b.peak);
}

/** Whether a station lies in any of some stretches, which are in order. */
export function isWithin(stretches: readonly Shortcut[], station: number): boolean {
  let low = 0;
  for (let high = stretches.length; low < high;) {
    const middle = (low + high) >> 1;
    if (stretches[middle].end < station) low = middle + 1;
    else high = middle;
  }
  return low < stretches.length && stretches[low].start <= station;
}
