// Invalid polygons, and polygons that only seem so because their longitudes jump at the 180th meridian.
import type { Crs } from "../geometry/crs.ts";
import { boundsOf, type Geometry, partsOf, pathsOf } from "../geometry/geometry.ts";
import { loadGeos } from "../geometry/geos.ts";
import { at, listed, type Located } from "./features.ts";

/** Whether an edge goes the short way over the 180th meridian. One from -180 to 180 runs round the map. */
export function jumpsSeam(geometry: Geometry, crs: Crs | undefined): boolean {
  if (!crs?.geographic || crs.degreesPerUnit) return false;
  return pathsOf(geometry).some((path) => {
    for (let i = 2; i < path.length; i += 2) {
      const step = Math.abs(path[i] - path[i - 2]);
      if (step > 180 && step < 360) return true;
    }
    return false;
  });
}

/** A geometry whose parts at the seam, or west of Greenwich, have longitudes that run on eastwards. */
export function pastSeam(geometry: Geometry, crs: Crs | undefined): Geometry {
  const moved = { ...geometry, xy: geometry.xy.slice() };
  for (const part of partsOf(moved)) {
    const [west, , east] = boundsOf(part.xy);
    if (east >= 0 && !jumpsSeam(part, crs)) continue;
    const limit = east < 0 ? 0 : (west + east) / 2;
    for (let i = 0; i < part.xy.length; i += 2) if (part.xy[i] < limit) part.xy[i] += 360;
  }
  return moved;
}

/** The features with their invalid polygons repaired. One that encloses nothing is left out. */
export async function repaired(features: Located[], name: string, warnings: string[]): Promise<Located[]> {
  if (!features.some(({ geometry }) => geometry.type === "polygon")) return features;
  const geos = await loadGeos(), sound: Located[] = [], mended: Located[] = [], flat: Located[] = [];
  let first = "";
  for (const feature of features) {
    await at(`${name}, feature ${feature.number}`, () => {
      const invalid = feature.geometry.type === "polygon" && geos.invalidity(feature.geometry);
      const geometry = invalid ? geos.makeValid(feature.geometry) : feature.geometry;
      if (!geometry) return flat.push(feature);
      if (invalid && mended.push(feature) === 1) first = `${invalid.reason.toLowerCase()} at ${invalid.at.join(", ")}`;
      sound.push(invalid ? { ...feature, geometry } : feature);
    });
  }
  if (mended.length > 0) {
    warnings.push(`Repaired, for being invalid: ${listed(mended)} (${mended.length > 1 ? "first: " : ""}${first}).`);
  }
  if (flat.length > 0) warnings.push(`Left out, for enclosing no area: ${listed(flat)}.`);
  return sound;
}
