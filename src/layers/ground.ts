// The surface that a whole layer is measured on. Unlike a river, a layer may span the Earth.
import { InputError } from "../errors.ts";
import type { Layer } from "../formats/layer.ts";
import { type Crs, resolveCrs } from "../geometry/crs.ts";
import { DEGREE } from "../geometry/crs/model.ts";
import { projectionFor, wrapLongitudes } from "../geometry/crs/projection.ts";
import { type Frame, inRangeOfDegrees, metricFrame } from "../geometry/frame.ts";
import { boundsOf, concat, type Geometry, partsOf, pathsOf, type Point, signedArea } from "../geometry/geometry.ts";
import { norm } from "../geometry/line.ts";
import { sum } from "../geometry/statistics.ts";
import { at, type Located } from "./features.ts";

/** A plane or an ellipsoid. All positions are in the layer's own coordinates. */
export interface Ground {
  crs?: Crs;
  /** Decimals that keep a position to a millimetre or finer. */
  decimals: number;
  /** True square metres inside a closed ring. */
  ringArea(ring: Float64Array): number;
  /** The point from which the weighted sum of squared distances is least. */
  mean(xy: Float64Array, weights: readonly number[]): Point;
  /** A plane in which one feature is true to shape. */
  frameFor(xy: Float64Array): Frame | Promise<Frame>;
  /** A path with vertices added, so that edges that are straight on the map keep their course on the ground. */
  followed(path: Float64Array): Float64Array;
}

/** Metres. An edge this long strays from the geodesic by about half a metre at middle latitudes. */
const LONGEST_EDGE = 5000;
const SETTLED_METRES = 1e-5, MOST_STEPS = 200;

/** The plane where the layer's projection is true to scale, as for rivers; otherwise its ellipsoid. */
export function groundOf(layer: Layer, features: readonly Located[], warnings: string[]): Promise<Ground> {
  return at(layer.name, async () => {
    const xy = concat(features.map(({ geometry }) => geometry.xy)), bounds = boundsOf(xy);
    const crs = layer.crs === undefined ? undefined : await resolveCrs(layer.crs), frame = await metricFrame(xy, crs);
    if (!crs && inRangeOfDegrees(bounds)) {
      warnings.push("The coordinates were taken as metres. If they are degrees, give --crs EPSG:4326.");
    }
    return crs && frame.ellipsoidal ? await ellipsoid(crs, frame, bounds[2]) : plane(crs, frame);
  });
}

/** The true square metres of a valid polygon. */
export function areaOf(polygon: Geometry, ground: Ground): number {
  let area = 0;
  for (const part of polygon.paths.length === 2 ? [polygon] : partsOf(polygon)) {
    pathsOf(part).forEach((ring, i) => (area += (i === 0 ? 1 : -1) * ground.ringArea(ring)));
  }
  return area;
}

function plane(crs: Crs | undefined, frame: Frame): Ground {
  return {
    crs,
    decimals: frame.decimals,
    ringArea: (ring) => Math.abs(signedArea(ring)) * (crs?.metresPerUnit ?? 1) ** 2,
    mean(xy, weights) {
      let x = 0, y = 0, total = 0;
      weights.forEach((weight, i) => {
        x += weight * (xy[2 * i] - xy[0]);
        y += weight * (xy[2 * i + 1] - xy[1]);
        total += weight;
      });
      return [xy[0] + x / total, xy[1] + y / total];
    },
    frameFor: () => frame,
    followed: (path) => path,
  };
}

async function ellipsoid(crs: Crs, { decimals }: Frame, east: number): Promise<Ground> {
  const { Geodesic } = (await import("npm:geographiclib-geodesic@2.2.0")).default,
    projection = await projectionFor(crs);
  const geodesic = new Geodesic.Geodesic(crs.datum.ellipsoid.a, crs.datum.ellipsoid.f);
  const meridian = crs.geographic && east > 180 ? 180 : projection.meridian;
  const followed = (path: Float64Array): Float64Array => densified(path, LONGEST_EDGE / crs.metresPerUnit);
  const inDegrees = (xy: Float64Array): Float64Array => {
    const degrees = xy.slice();
    projection.inverse(degrees);
    return degrees;
  };
  return {
    crs,
    decimals,
    ringArea(ring) {
      const degrees = inDegrees(followed(ring)), polygon = geodesic.Polygon(false);
      for (let i = 2; i < degrees.length; i += 2) polygon.AddPoint(degrees[i + 1], degrees[i]);
      return Math.abs(polygon.Compute(false, true).area!);
    },
    mean(xy, weights) {
      const degrees = inDegrees(xy), total = sum(weights);
      const centre = meanDirection(degrees, weights, total);
      // Each step goes to the mean on a map that keeps distances and bearings from the last centre.
      for (let steps = 0; centre && steps < MOST_STEPS; steps++) {
        let x = 0, y = 0;
        weights.forEach((weight, i) => {
          const { s12, azi1 } = geodesic.Inverse(centre[1], centre[0], degrees[2 * i + 1], degrees[2 * i]);
          x += weight / total * s12! * Math.sin(azi1! * DEGREE);
          y += weight / total * s12! * Math.cos(azi1! * DEGREE);
        });
        const { lon2, lat2 } = geodesic.Direct(centre[1], centre[0], Math.atan2(x, y) / DEGREE, norm(x, y));
        centre.set([lon2!, lat2!]);
        if (norm(x, y) > SETTLED_METRES) continue;
        wrapLongitudes(centre, meridian);
        projection.forward(centre);
        return [centre[0], centre[1]];
      }
      throw new InputError("the features lie all round the Earth, and have no one centre. Part them with --by.");
    },
    frameFor: (xy) => metricFrame(xy, crs),
    followed,
  };
}

/** The longitude and latitude of the mean of the verticals, unless they cancel. */
function meanDirection(degrees: Float64Array, weights: readonly number[], total: number): Float64Array | undefined {
  let x = 0, y = 0, z = 0;
  weights.forEach((weight, i) => {
    const longitude = degrees[2 * i] * DEGREE, latitude = degrees[2 * i + 1] * DEGREE;
    x += weight * Math.cos(latitude) * Math.cos(longitude);
    y += weight * Math.cos(latitude) * Math.sin(longitude);
    z += weight * Math.sin(latitude);
  });
  if (Math.hypot(x, y, z) < 1e-6 * total) return undefined;
  return Float64Array.of(Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE);
}

function densified(path: Float64Array, longest: number): Float64Array {
  const dense = [path[0], path[1]];
  for (let i = 2; i < path.length; i += 2) {
    const dx = path[i] - path[i - 2], dy = path[i + 1] - path[i - 1], steps = Math.ceil(norm(dx, dy) / longest);
    for (let j = 1; j < steps; j++) dense.push(path[i - 2] + dx * j / steps, path[i - 1] + dy * j / steps);
    dense.push(path[i], path[i + 1]);
  }
  return dense.length === path.length ? path : Float64Array.from(dense);
}
