// Coordinates that cannot belong to their system. Vertices are counted from 1.
import { InputError } from "../../errors.ts";
import { type Crs, crsLabel } from "../crs.ts";
import type { Projection } from "../crs/projection.ts";

const vertex = (xy: Float64Array, i: number): string => `vertex ${i + 1} (${xy[2 * i]}, ${xy[2 * i + 1]})`;

/** Refuses NaN and infinity. */
export function checkFinite(xy: Float64Array): void {
  for (let i = 0; i < xy.length; i++) {
    if (!Number.isFinite(xy[i])) throw new InputError(`${vertex(xy, i >> 1)} is not a position. Correct or remove it.`);
  }
}

/** Refuses what is no longitude and latitude. Longitudes may run to 360 either way. */
export function checkDegrees(xy: Float64Array, [west, south, east, north]: number[], crs: Crs): void {
  const quarter = 90 / (crs.degreesPerUnit ?? 1), maxX = Math.max(-west, east), maxY = Math.max(-south, north);
  if (maxX <= 4 * quarter && maxY <= quarter) return;
  let first = -1, count = 0;
  for (let i = 0; i < xy.length; i += 2) {
    if ((Math.abs(xy[i]) > 4 * quarter || Math.abs(xy[i + 1]) > quarter) && count++ === 0) first = i / 2;
  }
  const x = xy[2 * first], y = xy[2 * first + 1], most = count > xy.length / 4;
  const fault = Math.abs(y) > quarter ? `${y} is no latitude` : `${x} is no longitude`;
  const wayOut = !most
    ? "Correct it or, if these are projected coordinates, give their system with --crs."
    : maxX <= quarter && maxY <= 4 * quarter
    ? "Longitude and latitude look swapped: put the longitude first, or give the right system with --crs."
    : `These look like projected coordinates, but ${crsLabel(crs)} is in degrees. Give their system with --crs.`;
  throw new InputError(`${vertex(xy, first)}: ${fault}. ${wayOut}`);
}

/** Whether all coordinates lie in the range of longitudes and latitudes. */
export function inRangeOfDegrees([west, south, east, north]: number[]): boolean {
  return west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

/** Refuses what is plainly degrees, and vertices that lie off the map. */
export function checkProjected(xy: Float64Array, bounds: number[], probes: number[], crs: Crs, map: Projection): void {
  if (inRangeOfDegrees(bounds) && Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]) < 0.5) {
    throw new InputError(
      `${vertex(xy, 0)} and the others look like degrees, but ${crsLabel(crs)} is projected. ` +
        `If they are longitude and latitude, give --crs EPSG:4326.`,
    );
  }
  const point = new Float64Array(2);
  for (const i of probes) {
    point.set(xy.subarray(2 * i, 2 * i + 2));
    map.inverse(point);
    const onEarth = Math.abs(point[0]) <= 540 && Math.abs(point[1]) <= 90 + 1e-12;
    map.forward(point);
    // Off the map, an inverse projection often gives a real place, but not one that leads back.
    if (onEarth && Math.hypot(point[0] - xy[2 * i], point[1] - xy[2 * i + 1]) * crs.metresPerUnit < 10) continue;
    throw new InputError(
      `${vertex(xy, i)} lies off the map of ${crsLabel(crs)}. Correct it, or give the right system with --crs.`,
    );
  }
}
