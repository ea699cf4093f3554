// How the coordinates of a system go onto a map's axes.
import { crsLabel, resolveCrs } from "../../geometry/crs.ts";
import { inRangeOfDegrees } from "../../geometry/frame.ts";
import type { Geometry } from "../../geometry/geometry.ts";
import { boundsAround } from "../bounds.ts";
import type { MapLayer, MapSpec } from "./map.ts";

/** The axes of a map, and the way onto them. */
export interface Placement {
  axes: Pick<MapSpec, "degrees" | "metres" | "system" | "xLabel" | "yLabel">;
  place(xy: Float64Array): Float64Array;
}

/** Metres from the first point of the left bank, by a measurement's `relative`. */
export function relativePlacement(place: Placement["place"]): Placement {
  return { axes: { metres: true, xLabel: "Distance east", yLabel: "Distance north" }, place };
}

/**
 * The input's own coordinates. Longitudes run on past 180 where that keeps the geometries together. Coordinates that
 * have no system and could be degrees get no unit, unless a river was `measured` in them as metres.
 */
export async function placementOf(
  definition: string | undefined,
  geometries: readonly Geometry[],
  measured = false,
): Promise<Placement> {
  const crs = definition === undefined ? undefined : await resolveCrs(definition),
    same = (xy: Float64Array): Float64Array => xy;
  const bounds = boundsAround(geometries.map(({ xy }) => xy)), [west, , east] = bounds;
  if (!crs) return { axes: { metres: measured || !inRangeOfDegrees(bounds) }, place: same };
  if (!crs.geographic) {
    const size = crs.metresPerUnit, metres = size === 1;
    const unit = metres ? "" : Math.abs(size - 0.3048) < 1e-5 ? " (ft)" : ` (units of ${size} m)`;
    return {
      axes: { metres, xLabel: `Easting${unit}`, yLabel: `Northing${unit}`, system: crsLabel(crs) },
      place: same,
    };
  }
  const { degreesPerUnit = 1 } = crs;
  const onward = (xy: Float64Array): Float64Array =>
    xy.map((value, i) => i % 2 === 0 && value < 0 ? value + 360 : value);
  if (degreesPerUnit !== 1) {
    return {
      axes: { degrees: true },
      place: (xy) => xy.map((value) => value * degreesPerUnit),
    };
  }
  if (east - west <= 180) return { axes: { degrees: true }, place: same };
  const [from, , to] = boundsAround(geometries.map(({ xy }) => onward(xy)));
  return { axes: { degrees: true }, place: to - from < 180 ? onward : same };
}

/** A layer on the axes. */
export function placed(layer: MapLayer, { place }: Placement): MapLayer {
  return { ...layer, geometries: layer.geometries.map((geometry) => ({ ...geometry, xy: place(geometry.xy) })) };
}
