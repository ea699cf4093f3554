// The plane in which one river is measured.
import { UsageError } from "../errors.ts";
import type { Crs } from "./crs.ts";
import { projectionFor } from "./crs/projection.ts";
import { ellipsoidNamed, ELLIPSOIDS } from "./ellipsoids.ts";
import { checkDegrees, checkFinite, checkProjected } from "./frame/checks.ts";
import { ellipsoidalFrame } from "./frame/ellipsoidal.ts";
import { flatFrame } from "./frame/flat.ts";
import { distortionAt, probesOf } from "./frame/probes.ts";
import { boundsOf, type Point } from "./geometry.ts";

export { ELLIPSOIDS };
export { inRangeOfDegrees } from "./frame/checks.ts";

/** A conformal, right-handed plane in metres, with its origin near a river. Arrays are returned new. */
export interface Frame {
  /** From the input's coordinates to the plane. */
  toPlane(xy: Float64Array): Float64Array;
  /** From the plane to the input's coordinates, with longitudes in the input's convention. */
  fromPlane(xy: Float64Array): Float64Array;
  /** True metres along a path in the plane, at each of its vertices. */
  stations(xy: Float64Array): Float64Array;
  /** True metres along a whole path in the plane. */
  length(xy: Float64Array): number;
  /** Metres east and north of an origin, for points that like it are in the input's coordinates. */
  relative(origin: Point, xy: Float64Array): Float64Array;
  /** True metres between two points of the plane, near or far. */
  distance(x0: number, y0: number, x1: number, y1: number): number;
  /** Plane metres in a true metre. */
  scaleAt(x: number, y: number): number;
  /** True square metres inside a ring in the plane, closed or not: positive when it runs anticlockwise. */
  area(ring: Float64Array): number;
  /** Decimals that keep the input's coordinates to a millimetre or finer. */
  decimals: number;
  /** Whether true metres are those of the ellipsoid. If not, they are the plane's, and `scaleAt` is 1. */
  ellipsoidal: boolean;
}

/** A projection whose scale is this near to 1 is used as it is, so that lengths agree with a GIS. */
const SCALE_TOLERANCE = 0.005;

/** The frame for a river with the vertices `xy`. Throws InputError for coordinates that the system cannot have. */
export async function metricFrame(
  xy: Float64Array,
  crs: Crs | undefined,
  options: { ellipsoid?: string } = {},
): Promise<Frame> {
  const chosen = options.ellipsoid === undefined ? undefined : ellipsoidNamed(options.ellipsoid);
  if (options.ellipsoid !== undefined && !chosen) {
    throw new UsageError(`"${options.ellipsoid}" is no ellipsoid. Choose from ${Object.keys(ELLIPSOIDS).join(", ")}.`);
  }
  checkFinite(xy);
  const bounds = boundsOf(xy);
  if (!crs || crs.local) return flatFrame(bounds, crs?.metresPerUnit ?? 1, false);
  const projection = await projectionFor(crs), probes = probesOf(xy, bounds);
  if (crs.geographic) checkDegrees(xy, bounds, crs);
  else {
    checkProjected(xy, bounds, probes, crs, projection);
    const distortions = probes.map((i) => distortionAt(xy[2 * i], xy[2 * i + 1], crs, projection));
    if (distortions.every(({ error }) => error <= SCALE_TOLERANCE)) {
      return flatFrame(bounds, crs.metresPerUnit, distortions.some(({ mirrored }) => mirrored));
    }
  }
  const degrees = Float64Array.from(probes.flatMap((i) => [xy[2 * i], xy[2 * i + 1]]));
  projection.inverse(degrees);
  return await ellipsoidalFrame(degrees, crs, projection, chosen ?? crs.datum.ellipsoid);
}
