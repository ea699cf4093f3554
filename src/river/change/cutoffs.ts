// Neck and chute cutoffs: where the old line swings away from the new one, and is much the longer way.
import type { Match } from "./match.ts";

/** The lines lie this many widths apart, at least, so that there is land between the two channels. */
const LEAST_WIDTHS_APART = 1;
/** The least length lost: in widths, in the greatest distance between the lines, and in the new way's length. */
const LEAST_LOSS = { widths: 1, apart: 0.5, length: 0.2 };
/** The lines have joined where they close by less than this in a metre. */
const LEAST_CLOSING = 0.01;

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

/** The cutoffs from the first course of a match to the second, in order. */
export function findCutoffs(match: Match): Shortcut[] {
  const { stations, toStations } = match, apart = match.offsets.map(Math.abs), last = apart.length - 1;
  const widthAt = (i: number): number => match.widthAt(stations[i], toStations[i]);
  const between = (i: number, j: number): Shortcut => (
    { start: stations[i], end: stations[j], toStart: toStations[i], toEnd: toStations[j] }
  );
  const seen = new Uint8Array(apart.length), cut = new Uint8Array(apart.length);
  const footOf = (peak: number, step: number): number => {
    let i = peak;
    for (let next = i + step; next >= 0 && next <= last && !seen[i]; i = next, next += step) {
      const closing = (apart[i] - apart[next]) / Math.abs(stations[next] - stations[i]);
      if (apart[i] < apart[peak] / 2 && closing < LEAST_CLOSING) break;
    }
    return i;
  };

  const peaks = [...apart.keys()].filter((i) => apart[i] >= LEAST_WIDTHS_APART * widthAt(i));
  for (const peak of peaks.sort((i, j) => apart[j] - apart[i])) {
    if (seen[peak]) continue;
    const from = footOf(peak, -1), to = footOf(peak, 1), swing = between(from, to);
    seen.fill(1, from, to + 1);
    // A bend that travels down the valley also leaves its old line, but keeps its length.
    const least = Math.max(
      LEAST_LOSS.widths * widthAt(peak),
      LEAST_LOSS.apart * apart[peak],
      LEAST_LOSS.length * (swing.toEnd - swing.toStart),
    );
    if (lengthLost(swing) >= least) cut.fill(1, from, to + 1);
  }

  const cutoffs: Shortcut[] = [];
  for (let from = cut.indexOf(1); from >= 0;) {
    let to = from;
    while (cut[to + 1]) to++;
    cutoffs.push(between(from, to));
    from = cut.indexOf(1, to + 1);
  }
  return cutoffs;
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
