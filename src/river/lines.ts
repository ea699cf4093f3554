// The forms in which a centerline is written, and its sinuosity by stretches.
import { InputError, UsageError } from "../errors.ts";
import type { Frame } from "../geometry/frame.ts";
import { norm, Ruler } from "../geometry/line.ts";

const MOST_POINTS = 20_000_000;

function checkCount(count: number, flag: string): void {
  if (count > MOST_POINTS) throw new InputError(`${flag} gives more than the limit of ${MOST_POINTS} rows. Raise it.`);
}

/** So many points, equally far apart along a line, from end to end. */
export function evenlySpaced(line: Ruler, count: number): Ruler {
  const stations = new Float64Array(count).map((_, i) => i / (count - 1) * line.length),
    xy = new Float64Array(2 * count);
  stations.forEach((station, i) => xy.set(line.pointAt(station), 2 * i));
  return new Ruler(xy, stations);
}

/** Points on a line, each `distance` true metres straight from the one before. The last may be short of the end. */
export function equalDistance({ xy, length }: Ruler, distance: number, frame: Frame): Ruler {
  checkCount(length / distance, "--equal-distance");
  const points = [xy[0], xy[1]];
  for (let i = 2, x = xy[0], y = xy[1]; i < xy.length;) {
    if (frame.distance(x, y, xy[i], xy[i + 1]) < distance * (1 - 1e-12)) {
      i += 2;
      continue;
    }
    const ax = xy[i - 2] - x, ay = xy[i - 1] - y, dx = xy[i] - xy[i - 2], dy = xy[i + 1] - xy[i - 1];
    const square = dx * dx + dy * dy, half = ax * dx + ay * dy;
    let reach = distance * frame.scaleAt(x, y), px = 0, py = 0;
    // The circle is drawn in the plane, and its radius corrected by the true distance that it gave.
    for (let round = 0; round < 3; round++) {
      const share = (Math.sqrt(Math.max(0, half * half - square * (ax * ax + ay * ay - reach * reach))) - half) /
        square;
      [px, py] = [ax + share * dx, ay + share * dy];
      reach = norm(px, py) * distance / frame.distance(x, y, x + px, y + py);
    }
    points.push(x += px, y += py);
  }
  if (points.length < 4) throw new InputError(`The river is shorter than --equal-distance ${distance}. Lower it.`);
  return new Ruler(Float64Array.from(points), new Float64Array(points.length / 2).map((_, i) => i * distance));
}

/** The sinuosity of a centerline, stretch by stretch. */
export interface Stretches {
  /** The station at which each starts, and after them that at which the last ends. */
  stations: Float64Array;
  /** The points at those stations, in the input's coordinates. */
  xy: Float64Array;
  /** Each one's length over the straight distance between its ends. */
  sinuosity: Float64Array;
}

/** A window such as `500`, `500m` or `50pt`. */
export function parseWindow(window: string | number): { size: number; inPoints: boolean } {
  const [, number, unit = "m"] = /^\s*([\d.]+(?:e\d+)?)\s*(m|p|pts?|points)?\s*$/i.exec(String(window)) ?? [];
  const size = Number(number), inPoints = unit.toLowerCase() !== "m";
  if (inPoints ? Number.isInteger(size) && size >= 2 : size > 0) return { size, inPoints };
  throw new UsageError(`--sinuosity-window takes metres (500) or two or more points (50pt), not "${window}".`);
}

/** Cuts a line into stretches of one window each; the last takes what is left. */
export function stretchesOf(line: Ruler, window: string | number, frame: Frame): Stretches {
  const { size, inPoints } = parseWindow(window), { along, length } = line;
  if (!inPoints) checkCount(length / size, "--sinuosity-window");
  const starts = inPoints
    ? along.filter((_, i) => i % (size - 1) === 0 && i < along.length - 1)
    : new Float64Array(Math.max(1, Math.ceil(length / size - 1e-6))).map((_, i) => i * size);
  const stations = Float64Array.from([...starts, length]),
    points = Array.from(stations, (station) => line.pointAt(station));
  const sinuosity = starts.map((start, i) =>
    Math.max(1, (stations[i + 1] - start) / frame.distance(...points[i], ...points[i + 1]))
  );
  return { stations, xy: frame.fromPlane(Float64Array.from(points.flat())), sinuosity };
}
