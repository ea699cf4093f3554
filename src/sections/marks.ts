// A section's bed, banks and toes, from its shape.
import type { Marks, Section } from "./section.ts";

/** The ground flattens at a bank if the mean depth then falls by this share. */
const LEAST_FALL = 0.05;
/** The channel under a river's line reaches over humps of this share of the section's relief. */
const HUMP = 0.1;

/**
 * A section's marks: those that it has, and the rest from its shape. The bed is the lowest point between the banks. A
 * bank is where the ground, followed up from the bed, flattens most; a toe lies farthest below the line from bank to bed.
 *
 * @param section The section, which is not changed.
 * @param centre The offset of the river's line, where it is known. The bed is then sought in the hollow under it.
 */
export function findMarks(section: Section, centre?: number): Marks {
  const { z, marks } = section, first = z.findIndex(Number.isFinite), last = z.findLastIndex(Number.isFinite);
  if (first < 0) return marks;
  const [near, far] = centre === undefined ? [first, last] : hollowAt(section, centre, first, last);
  const from = marks.leftToe ?? marks.leftBank, to = marks.rightToe ?? marks.rightBank;
  const bed = marks.bed ?? lowestOf(z, from ?? (near > to! ? first : near), to ?? (far < from! ? last : far));
  if (bed === undefined) return marks;
  const leftBank = marks.leftBank ?? Math.min(bankOf(section, bed, first), marks.leftToe ?? bed);
  const rightBank = marks.rightBank ?? Math.max(bankOf(section, bed, last), marks.rightToe ?? bed);
  return {
    leftBank,
    leftToe: marks.leftToe ?? toeOf(section, bed, leftBank),
    bed,
    rightToe: marks.rightToe ?? toeOf(section, bed, rightBank),
    rightBank,
  };
}

function hollowAt({ offsets, z }: Section, centre: number, first: number, last: number): [number, number] {
  let from = offsets.findIndex((offset) => offset >= centre), to = from;
  if (!Number.isFinite(z[from])) return [first, last];
  const known = z.filter(Number.isFinite).sort(), rim = z[from] + HUMP * (known.at(-1)! - known[0]);
  while (from > first && !(z[from - 1] > rim)) from--;
  while (to < last && !(z[to + 1] > rim)) to++;
  return [from, to];
}

/** Of several that are equally low, the middle one. */
function lowestOf(z: Float64Array, from: number, to: number): number | undefined {
  let ties: number[] = [], least = Infinity;
  for (let i = from; i <= to; i++) {
    if (z[i] < least) [ties, least] = [[], z[i]];
    if (z[i] === least) ties.push(i);
  }
  return ties[(ties.length - 1) >> 1];
}

/** The mean depth of water up to each vertex grows along a bank and falls on the flat behind it. */
function bankOf({ offsets, z }: Section, bed: number, end: number): number {
  const step = Math.sign(end - bed);
  // Hollows behind a crest count as filled.
  let crest = bed, height = 0, under = 0, before = bed;
  let peak = bed, peakDepth = 0, bank: number | undefined, mostFall = 0;
  for (let i = bed; i !== end;) {
    if (Number.isNaN(z[i += step])) continue;
    const next = Math.max(height, z[i] - z[bed]), width = Math.abs(offsets[i] - offsets[bed]);
    under += Math.abs(offsets[i] - offsets[before]) * (height + next) / 2;
    if (next > height) crest = i;
    [height, before] = [next, i];
    const depth = height - (width && under / width), fall = peakDepth - depth;
    if (fall < 0) [peak, peakDepth] = [crest, depth];
    else if (fall > Math.max(mostFall, LEAST_FALL * peakDepth)) [bank, mostFall] = [peak, fall];
  }
  return bank ?? crest;
}

function toeOf({ offsets, z }: Section, bed: number, bank: number): number {
  const width = Math.abs(offsets[bank] - offsets[bed]), rise = z[bank] - z[bed];
  let toe = bed, most = 1e-9 * width;
  for (let i = Math.min(bed, bank); i <= Math.max(bed, bank); i++) {
    const below = rise * Math.abs(offsets[i] - offsets[bed]) - width * (z[i] - z[bed]);
    if (below > most) [toe, most] = [i, below];
  }
  return toe;
}
