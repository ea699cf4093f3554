// Bends: the stretches between inflections of the curvature.
import { curvatureOf } from "../core/curvature.ts";
import { gap, lengthOf, Ruler } from "../geometry/line.ts";
import { median } from "../geometry/statistics.ts";

/** The standard deviation of the filter on the curvature, in widths. Four fifths of its weight lie within one width. */
const SIGMA = 0.36;
/** A swing of the heading is no bend below this many times the line's roughness, kept between these many radians. */
const ROUGHNESS_TURNS = 4, LEAST_TURN = 0.06, MOST_TURN = 0.3;
/** Nor is one that strays from its chord by less than this many widths. */
const LEAST_AMPLITUDE = 0.1;
/** An inflection is the middle of the stretch whose heading is within this of the extreme, as on a straight reach. */
const LEVEL_HEADING = 0.002;
/** An apex is the middle of the stretch whose curvature is above this share of the peak, as on an arc of a circle. */
const LEVEL_CURVATURE = 0.97;

/** The stretch between two inflections. Stations and lengths are in metres. */
export interface Bend {
  /** The station of its first inflection. */
  start: number;
  /** The station of its peak of curvature. */
  apex: number;
  /** The station of its second inflection. */
  end: number;
  /** Along the line. */
  length: number;
  /** Straight between its inflections. */
  chord: number;
  /** Twice its chord. */
  wavelength: number;
  /** The line's greatest distance from the chord. */
  amplitude: number;
  /** One over its peak of curvature. */
  radius: number;
  /** (Lu − Ld) / (Lu + Ld), from the lengths upstream and downstream of its apex. */
  asymmetry: number;
  /** Its length over its chord. */
  sinuosity: number;
  /** Its peak of curvature, per metre: positive where it turns left. */
  curvature: number;
}

/** The curvature and bends of a line in the plane, whose vertices are an even share of the width (2 × `radii`) apart. */
export function analyseBends(
  xy: Float64Array,
  stations: Float64Array,
  radii: Float64Array,
): { curvature: Float64Array; bends: Bend[] } {
  let widths = 0;
  for (let i = 1; i < radii.length; i++) {
    widths += (stations[i] - stations[i - 1]) / (radii[i] + radii[i - 1] || Infinity);
  }
  const sigma = Math.max(0.5, SIGMA * (radii.length - 1) / (widths || 1));
  const [curvature, heading] = curvatureOf(xy, stations, sigma);
  const line = new Ruler(xy, stations), extremes = extremesOf(heading, leastTurn(heading, sigma));
  const inflections = extremes.map((i, k) =>
    inflectionAt(i, extremes[k - 1] ?? 0, extremes[k + 1] ?? heading.length - 1, heading, stations)
  );
  const bends = inflections.slice(1).map((end, k) =>
    bendBetween(inflections[k], end, Math.sign(heading[extremes[k + 1]] - heading[extremes[k]]), line, curvature)
  );
  return {
    curvature,
    bends: bends.filter(({ amplitude, apex }) => amplitude >= LEAST_AMPLITUDE * 2 * line.seek(apex).valueOf(radii)),
  };
}

/** Roughness is the median fourth difference of the heading, to which smooth bends add next to nothing. */
function leastTurn(heading: Float64Array, sigma: number): number {
  const lag = Math.ceil(1.3 * sigma), stride = Math.ceil(heading.length / 500), differences: number[] = [];
  for (let i = 2 * lag; i + 2 * lag < heading.length; i += stride) {
    differences.push(
      Math.abs(
        heading[i - 2 * lag] + heading[i + 2 * lag] - 4 * (heading[i - lag] + heading[i + lag]) + 6 * heading[i],
      ),
    );
  }
  return Math.max(LEAST_TURN, Math.min(MOST_TURN, ROUGHNESS_TURNS * median(differences) || 0));
}

/** The vertices at which the heading turns back by `turn` or more, after it has swung that far towards them. */
function extremesOf(heading: Float64Array, turn: number): number[] {
  const extremes: number[] = [];
  for (let i = 1, low = 0, high = 0, sense = 0; i < heading.length; i++) {
    if (heading[i] > heading[high]) high = i;
    if (heading[i] < heading[low]) low = i;
    if (sense >= 0 && heading[high] - heading[i] >= turn) {
      if (sense > 0) extremes.push(high);
      [sense, low] = [-1, i];
    } else if (sense <= 0 && heading[i] - heading[low] >= turn) {
      if (sense < 0) extremes.push(low);
      [sense, high] = [1, i];
    }
  }
  return extremes;
}

function inflectionAt(
  extreme: number,
  from: number,
  to: number,
  heading: Float64Array,
  stations: Float64Array,
): number {
  const drop = (i: number): number => Math.abs(heading[i] - heading[extreme]);
  const edge = (step: number, limit: number): number => {
    let i = extreme;
    while (i + step !== limit && drop(i + step) < LEVEL_HEADING) i += step;
    const share = Math.min(1, (LEVEL_HEADING - drop(i)) / Math.abs(drop(i + step) - drop(i)));
    return stations[i] + share * (stations[i + step] - stations[i]);
  };
  return (edge(-1, from) + edge(1, to)) / 2;
}

function bendBetween(start: number, end: number, sense: number, line: Ruler, curvature: Float64Array): Bend {
  const { xy, along } = line,
    a = line.pointAt(start),
    first = line.segment,
    b = line.pointAt(end),
    last = line.segment + 1;
  let peak = 0, farthest = 0, weight = 0, moment = 0;
  for (let i = first; i <= last; i++) {
    peak = Math.max(peak, sense * curvature[i]);
    farthest = Math.max(
      farthest,
      Math.abs((b[0] - a[0]) * (xy[2 * i + 1] - a[1]) - (b[1] - a[1]) * (xy[2 * i] - a[0])),
    );
  }
  for (let i = first; i <= last; i++) {
    const excess = Math.max(0, sense * curvature[i] - LEVEL_CURVATURE * peak);
    weight += excess;
    moment += excess * along[i];
  }
  // The plane's scale is as good as constant over one bend.
  const metres = (along[last] - along[first]) / lengthOf(xy.subarray(2 * first, 2 * last + 2));
  const apex = Math.max(start, Math.min(end, moment / weight)), length = end - start, chord = gap(a, b) * metres;
  return {
    start,
    apex,
    end,
    length,
    chord,
    wavelength: 2 * chord,
    amplitude: farthest / gap(a, b) * metres,
    radius: 1 / peak,
    asymmetry: (2 * apex - start - end) / length,
    sinuosity: Math.max(1, length / chord),
    curvature: sense * peak,
  };
}
