import geographiclib from "geographiclib-geodesic";
import type { Point } from "../../src/geometry/geometry.ts";

/** A change of place, applied about 0, 0 in this order: mirror, scale, turn, shift. */
export interface Move {
  /** Negates y, which puts the left bank on the right. */
  mirror?: boolean;
  scale?: number;
  /** Radians, anticlockwise. */
  angle?: number;
  dx?: number;
  dy?: number;
}

/** The same coordinates somewhere else. */
export function moved(xy: Float64Array, { angle = 0, dx = 0, dy = 0, scale = 1, mirror = false }: Move): Float64Array {
  const cos = scale * Math.cos(angle), sin = scale * Math.sin(angle), placed = new Float64Array(xy.length);
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i], y = mirror ? -xy[i + 1] : xy[i + 1];
    placed[i] = cos * x - sin * y + dx;
    placed[i + 1] = sin * x + cos * y + dy;
  }
  return placed;
}

/**
 * Lays metres east and north of `origin` (longitude, latitude) on WGS 84, keeping each point's distance and azimuth
 * from it. Other lengths shrink by under 1 part in 20,000 within 100 km.
 */
export function toLonLat(xy: Float64Array, [lon, lat]: Point): Float64Array {
  const lonLat = new Float64Array(xy.length);
  for (let i = 0; i < xy.length; i += 2) {
    const azimuth = Math.atan2(xy[i], xy[i + 1]) * 180 / Math.PI;
    const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(lat, lon, azimuth, Math.hypot(xy[i], xy[i + 1]));
    lonLat.set([lon2!, lat2!], i);
  }
  return lonLat;
}

/** Undoes `toLonLat`, so that results in degrees can be compared with a true axis. */
export function fromLonLat(lonLat: Float64Array, [lon, lat]: Point): Float64Array {
  const xy = new Float64Array(lonLat.length);
  for (let i = 0; i < xy.length; i += 2) {
    const { s12, azi1 } = geographiclib.Geodesic.WGS84.Inverse(lat, lon, lonLat[i + 1], lonLat[i]);
    const azimuth = azi1! * Math.PI / 180;
    xy.set([s12! * Math.sin(azimuth), s12! * Math.cos(azimuth)], i);
  }
  return xy;
}
