// Widths: lines square to the centerline, from bank to bank.
import { Shore } from "../core/shore.ts";
import type { Frame } from "../geometry/frame.ts";
import { gap, norm, vertexOf } from "../geometry/line.ts";
import type { Channel } from "./channel.ts";
import type { Stations } from "./stations.ts";
import { type Threads, threadsAcross } from "./threads.ts";
import { segmentsToDrop } from "./untangle.ts";

/** Why a transect is doubtful: it crosses another, meets no bank, or lies at the mouth of a channel or a bay. */
export type TransectFlag = "" | "crossing" | "open" | "junction";

/** A river's transects, by column. Points are x, y pairs in the input's coordinates. NaN means "none". */
export interface Transects extends Partial<Threads> {
  /** Metres along the centerline. */
  stations: Float64Array;
  /** Where each meets the centerline. */
  xy: Float64Array;
  /** Metres from bank to bank. An `open` or `junction` transect has none. */
  widths: Float64Array;
  /** The metres of width gained for each metre along the river, from the transects on each side. */
  widthChange: Float64Array;
  /** Metres from the centerline to the left bank. */
  left: Float64Array;
  /** Metres from the centerline to the right bank. */
  right: Float64Array;
  /** Where each meets the left bank, or at a junction the mouth there. */
  leftXy: Float64Array;
  /** Where each meets the right bank, or at a junction the mouth there. */
  rightXy: Float64Array;
  /** Empty for a sound transect. */
  flags: TransectFlag[];
}

/** Casts transects at stations whose directions are the channel's. `untangled` drops some so that none cross. */
export function castTransects(channel: Channel, at: Stations, frame: Frame, untangled = false): Transects {
  const { stations, points } = at, count = stations.length;
  const sides = channel.shore.reaches(points, at.directions);
  const flags = new Array<TransectFlag>(count).fill("");
  if (channel.caps) openAtCaps(channel.caps, at, sides);
  if (channel.mouths?.length) stopAtMouths(channel.mouths, at, sides, flags, channel.ridge.radii);
  const tips = sides.map((reaches, side) => tipsOf(at, reaches, side));

  const whole: number[] = [];
  for (let i = 0; i < count; i++) {
    if (flags[i] === "" && sides[0][i] > 0 && sides[1][i] > 0) whole.push(i);
    else flags[i] ||= "open";
  }
  const segments = new Float64Array(4 * whole.length);
  for (let k = 0, [from, to] = tips; k < whole.length; k++) {
    const at = 2 * whole[k];
    segments[4 * k] = from[at];
    segments[4 * k + 1] = from[at + 1];
    segments[4 * k + 2] = to[at];
    segments[4 * k + 3] = to[at + 1];
  }
  if (untangled) {
    const dropped = new Set([...segmentsToDrop(segments)].map((k) => whole[k]));
    const kept = (size: number) => (_: number, i: number): boolean => !dropped.has(Math.floor(i / size));
    return castTransects(channel, {
      stations: stations.filter(kept(1)),
      points: points.filter(kept(2)),
      directions: at.directions.filter(kept(2)),
    }, frame);
  }
  Shore.ofSegments(segments).crossed().forEach((crossed, k) => crossed && (flags[whole[k]] = "crossing"));

  const [left, right] = sides.map((_, side) => {
    const metres = new Float64Array(count).fill(NaN), tip = tips[side];
    for (const i of whole) metres[i] = frame.distance(points[2 * i], points[2 * i + 1], tip[2 * i], tip[2 * i + 1]);
    return metres;
  });
  const widths = left.map((metres, i) => metres + right[i]);
  const [leftXy, rightXy] = tips.map((tip) => fromPlaneWithGaps(tip, points, frame));
  const transects = {
    stations,
    xy: frame.fromPlane(points),
    widths,
    widthChange: changeOf(widths, stations),
    left,
    right,
    leftXy,
    rightXy,
    flags,
  };
  return channel.threads ? { ...transects, ...threadsAcross(channel.islands, segments, whole, widths) } : transects;
}

function changeOf(widths: Float64Array, stations: Float64Array): Float64Array {
  const change = new Float64Array(widths.length);
  for (let i = 0; i < widths.length; i++) {
    const before = i > 0 && widths[i - 1] > 0 ? i - 1 : i,
      after = i + 1 < widths.length && widths[i + 1] > 0 ? i + 1 : i;
    change[i] = widths[i] > 0 ? (widths[after] - widths[before]) / (stations[after] - stations[before]) : NaN;
  }
  return change;
}

/** The same transects with the names of their sides exchanged. */
export function withSidesSwapped(transects: Transects): Transects {
  const { left, right, leftXy, rightXy } = transects;
  return { ...transects, left: right, right: left, leftXy: rightXy, rightXy: leftXy };
}

/** The far ends of rays to the left (`side` 0) or the right (1). */
function tipsOf({ points, directions }: Stations, reaches: Float64Array, side: number): Float64Array {
  const tips = new Float64Array(points.length), sign = side ? -1 : 1;
  for (let i = 0; i < reaches.length; i++) {
    tips[2 * i] = points[2 * i] - sign * reaches[i] * directions[2 * i + 1];
    tips[2 * i + 1] = points[2 * i + 1] + sign * reaches[i] * directions[2 * i];
  }
  return tips;
}

function fromPlaneWithGaps(xy: Float64Array, fallback: Float64Array, frame: Frame): Float64Array {
  if (!xy.includes(NaN)) return frame.fromPlane(xy);
  return frame.fromPlane(xy.map((value, i) => Number.isNaN(value) ? fallback[i] : value))
    .map((value, i) => Number.isNaN(xy[i]) ? NaN : value);
}

/** A ray that leaves through an end may meet a bank farther on, across the land. Only the end's own transects can. */
function openAtCaps(caps: Float64Array, { points, directions }: Stations, sides: Float64Array[]): void {
  const count = points.length / 2;
  for (const end of [0, 2]) {
    const a = vertexOf(caps, end), b = vertexOf(caps, end + 1), span = gap(a, b);
    const first = vertexOf(points, 0), last = vertexOf(points, -1), step = (gap(a, first) < gap(a, last)) ? 1 : -1;
    for (let i = step > 0 ? 0 : count - 1; i >= 0 && i < count; i += step) {
      const ax = a[0] - points[2 * i],
        ay = a[1] - points[2 * i + 1],
        bx = b[0] - points[2 * i],
        by = b[1] - points[2 * i + 1];
      if (Math.min(norm(ax, ay), norm(bx, by)) > 2 * span) break;
      const dx = directions[2 * i], dy = directions[2 * i + 1], aAhead = ax * dx + ay * dy, bAhead = bx * dx + by * dy;
      if (aAhead * bAhead >= 0) continue;
      const share = aAhead / (aAhead - bAhead), toLeft = (ay + share * (by - ay)) * dx - (ax + share * (bx - ax)) * dy;
      const reaches = sides[toLeft > 0 ? 0 : 1];
      if (Math.abs(toLeft) < reaches[i] * (1 - 1e-9)) reaches[i] = NaN;
    }
  }
}

function stopAtMouths(
  mouths: Float64Array,
  at: Stations,
  sides: Float64Array[],
  flags: TransectFlag[],
  radii: Float64Array,
): void {
  const gates = Shore.ofSegments(mouths), farthest = 2 * radii.reduce((a, b) => Math.max(a, b));
  sides.forEach((reaches, side) => {
    const tips = tipsOf(at, reaches.map((reach) => reach || farthest), side);
    const rays = new Float64Array(2 * tips.length).map((_, k) => (k & 2 ? tips : at.points)[2 * (k >> 2) + (k & 1)]);
    const { offsets, distances } = gates.meetings(rays);
    for (let i = 0; i < reaches.length; i++) {
      if (offsets[i] === offsets[i + 1]) continue;
      reaches[i] = distances[offsets[i]];
      flags[i] = "junction";
    }
  });
}
