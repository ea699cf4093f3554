import type { Point } from "../../src/geometry/geometry.ts";

/** A river whose answers are known, because its banks were set out from its axis. All in metres. */
export interface MadeRiver {
  /** The true centerline, x0, y0, x1, y1…, with vertices evenly spaced along it. */
  axis: Float64Array;
  /** The true width at each vertex of the axis, square to it. */
  widths: Float64Array;
  /** The length of the curve that the axis samples. */
  length: number;
  /** The bank on the left, drawn downstream. */
  left: Float64Array;
  /** The bank on the right, drawn downstream. */
  right: Float64Array;
}

/** A quantity at the distance `s` along the axis. */
export type Profile = (s: number) => number;

/** Where a river lies, and how closely it is drawn. */
export interface Drawing {
  /** The most distance between vertices of the axis. By default, a twentieth of the least width. */
  step?: number;
  /** The distance along the axis between vertices of the left bank. By default, an eighth of the local width. */
  leftStep?: number | Profile;
  /** The same for the right bank. By default a sixth, so that the banks' vertices do not face each other. */
  rightStep?: number | Profile;
  /** The upstream end of the axis. By default 0, 0. */
  origin?: Point;
}

/** A river as functions of the distance along it. */
export interface Plan extends Drawing {
  length: number;
  /** The direction of flow, in radians anticlockwise from the x axis. */
  heading: Profile;
  width: Profile;
}

/** Sets out a river. Its banks are sound only where the radius of the axis is above half the width. */
export function makeRiver(plan: Plan): MadeRiver {
  const { length, heading, width, origin = [0, 0] } = plan;
  const segments = Math.max(1, Math.ceil(length / (plan.step ?? leastOf(width, length) / 20)));
  const step = length / segments;
  const axis = new Float64Array(2 * segments + 2);
  for (let i = 0; i < segments; i++) {
    const [dx, dy] = travel(heading, i * step, (i + 1) * step);
    axis[2 * i + 2] = axis[2 * i] + dx;
    axis[2 * i + 3] = axis[2 * i + 1] + dy;
  }

  const setOut = (side: 1 | -1, spacing: number | Profile) => {
    const stations = stationsOf(length, typeof spacing === "number" ? () => spacing : spacing);
    const bank = new Float64Array(2 * stations.length);
    stations.forEach((s, k) => {
      const i = Math.round(s / step), [dx, dy] = travel(heading, i * step, s);
      const normal = heading(s) + side * Math.PI / 2, half = width(s) / 2;
      bank[2 * k] = axis[2 * i] + dx + half * Math.cos(normal) + origin[0];
      bank[2 * k + 1] = axis[2 * i + 1] + dy + half * Math.sin(normal) + origin[1];
    });
    return bank;
  };

  return {
    // The origin is added last, so that its size costs the sums no digits.
    axis: axis.map((value, i) => value + origin[i % 2]),
    widths: new Float64Array(segments + 1).map((_, i) => width(i * step)),
    length,
    left: setOut(1, plan.leftStep ?? ((s) => width(s) / 8)),
    right: setOut(-1, plan.rightStep ?? ((s) => width(s) / 6)),
  };
}

/** The move from one station to another, by Simpson's rule. */
function travel(heading: Profile, from: number, to: number): Point {
  if (from === to) return [0, 0];
  const a = heading(from), b = heading((from + to) / 2), c = heading(to), sixth = (to - from) / 6;
  return [sixth * (Math.cos(a) + 4 * Math.cos(b) + Math.cos(c)), sixth * (Math.sin(a) + 4 * Math.sin(b) + Math.sin(c))];
}

/** Stations from end to end, with no tiny last gap. */
function stationsOf(length: number, spacing: Profile): number[] {
  const stations = [0];
  for (let s = spacing(0); s + spacing(s) / 4 < length; s += spacing(s)) stations.push(s);
  stations.push(length);
  return stations;
}

function leastOf(profile: Profile, length: number): number {
  return Math.min(...Array.from({ length: 257 }, (_, i) => profile(length * i / 256)));
}
