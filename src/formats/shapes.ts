// What writers need to know of a layer.
import { InputError } from "../errors.ts";
import type { Geometry } from "../geometry/geometry.ts";
import { fieldsOf, getProperty } from "./fields.ts";
import type { Feature, Field, Layer, Value } from "./layer.ts";

/** Whether a geometry has several parts, or is declared as if it had. */
export function isMultiple({ multi, parts, paths }: Geometry): boolean {
  return Boolean(multi) || (parts ?? paths).length > 2;
}

/** A layer's features, as `featuresToWrite` gives them, and its fields in types that hold all their values. */
export function contentOf(layer: Layer): { features: Feature[]; fields: Field[] } {
  const features = featuresToWrite(layer);
  return { features, fields: layer.fields?.map((field) => fitted(field, features)) ?? fieldsOf({ features }) };
}

/** A field of numbers may hold what its type does not: a fraction, or an identifier too long for a double as text. */
function fitted(field: Field, features: Feature[]): Field {
  if (field.type !== "integer" && field.type !== "real") return field;
  const values = features.map(({ properties }) => getProperty(properties, field.name));
  if (values.some((value) => typeof value === "string")) return { ...field, type: "text" };
  const isWhole = (value: Value): boolean => !Number.isFinite(value) || Number.isSafeInteger(value);
  return values.every(isWhole) ? field : { ...field, type: "real" };
}

/** The warning, if one is due, of a format that has no measures. */
export function lostMeasures(features: Feature[], format: string): string[] {
  return features.some(({ geometry }) => geometry?.m) ? [`${format} has no measures (M), so these were left out.`] : [];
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
