// What writers need to know of a geometry.
import { InputError } from "../errors.ts";
import type { Geometry } from "../geometry/geometry.ts";
import type { Feature, Layer } from "./layer.ts";

/** Whether a geometry has several parts, or is declared as if it had. */
export function isMultiple({ multi, parts, paths }: Geometry): boolean {
  return Boolean(multi) || (parts ?? paths).length > 2;
}

/** A layer's features, with empty geometries made null. Refuses coordinates that are no numbers. */
export function featuresToWrite(layer: Layer): Feature[] {
  return Array.from(layer.features, (feature, i) => {
    const { geometry } = feature, odd = geometry?.xy.findIndex((value) => !Number.isFinite(value)) ?? -1;
    if (odd < 0) return geometry?.xy.length === 0 ? { ...feature, geometry: null } : feature;
    throw new InputError(
      `${layer.name}, feature ${i + 1}, vertex ${(odd >> 1) + 1}: a coordinate is ${geometry!.xy[odd]}. ` +
        "Check the input's coordinate system.",
    );
  });
}

/** Refuses a layer that could not be put in WGS 84, for a format that has no other system. */
export function checkWgs84({ name, crs }: Layer, format: string): void {
  if (crs === "EPSG:4326") return;
  const cause = crs === undefined ? "its coordinate system is unknown" : "its coordinates are on a site grid";
  throw new InputError(
    `${name}: ${format} needs longitude and latitude, but ${cause}. Give the input's system with --crs, ` +
      "or choose another format.",
  );
}
