// How far a projection is from true, found at a few of a river's vertices.
import { type Crs, DEGREE } from "../crs/model.ts";
import type { Projection } from "../crs/projection.ts";

const SPREAD_PROBES = 8;

/** Vertices that stand for all: the outermost in four directions, and some spread between. Scale varies smoothly. */
export function probesOf(xy: Float64Array, [west, south, east, north]: number[]): number[] {
  const count = xy.length / 2, probes = new Set<number>(), outermost = [0, 0, 0, 0];
  if (!count) return [];
  for (let i = 0; i < count; i++) {
    const x = xy[2 * i], y = xy[2 * i + 1];
    if (x === west) outermost[0] = i;
    if (x === east) outermost[1] = i;
    if (y === south) outermost[2] = i;
    if (y === north) outermost[3] = i;
  }
  for (let j = 0; j <= SPREAD_PROBES; j++) probes.add(Math.floor(j * (count - 1) / SPREAD_PROBES));
  for (const i of outermost) probes.add(i);
  return [...probes].sort((a, b) => a - b);
}

/** The scale's greatest departure from 1 in any direction at a point, and whether the axes are left-handed. */
export function distortionAt(x: number, y: number, crs: Crs, map: Projection): { error: number; mirrored: boolean } {
  const metres = 100, step = metres / crs.metresPerUnit, { a, f } = crs.datum.ellipsoid, e2 = f * (2 - f);
  const degrees = Float64Array.of(x, y, x + step, y, x, y + step);
  map.inverse(degrees);
  // In space, neither a pole nor the 180th meridian is a special case.
  const [p, alongX, alongY] = [0, 2, 4].map((i) => {
    const longitude = degrees[i] * DEGREE, sin = Math.sin(degrees[i + 1] * DEGREE);
    const normal = a / Math.sqrt(1 - e2 * sin * sin), r = normal * Math.cos(degrees[i + 1] * DEGREE);
    return [r * Math.cos(longitude), r * Math.sin(longitude), normal * (1 - e2) * sin];
  });
  const u = alongX.map((c, i) => (c - p[i]) / metres), v = alongY.map((c, i) => (c - p[i]) / metres);
  const mean = (dot(u, u) + dot(v, v)) / 2, spread = Math.hypot((dot(u, u) - dot(v, v)) / 2, dot(u, v));
  const up = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return {
    error: Math.max(1 - 1 / Math.sqrt(mean + spread), 1 / Math.sqrt(mean - spread) - 1),
    mirrored: dot(up, p) < 0,
  };
}

function dot(u: number[], v: number[]): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}
