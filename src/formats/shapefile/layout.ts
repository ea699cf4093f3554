// What the reader and the writer share of the ESRI Shapefile Technical Description (1998).
import type { Geometry } from "../../geometry/geometry.ts";

/** The first number in a .shp or .shx file. */
export const FILE_CODE = 9994;
/** The length of their header. */
export const HEADER_BYTES = 100;
/** Shape types. Add `WITH_Z` for heights (and measures, if the record has room), or `WITH_M` for measures alone. */
export const NULL_SHAPE = 0, POINT = 1, POLYLINE = 3, POLYGON = 5, MULTIPOINT = 8, WITH_Z = 10, WITH_M = 20;
/** The shape type of 3D surfaces. */
export const MULTIPATCH = 31;
/** A measure below this means "no value". */
export const NO_DATA_BELOW = -1e38;

const TYPES: Record<number, Geometry["type"]> = {
  [POINT]: "point",
  [POLYLINE]: "line",
  [POLYGON]: "polygon",
  [MULTIPOINT]: "point",
};

/** Our type for a shape type; undefined for the null shape, a MultiPatch or an unknown number. */
export function geometryTypeOf(shapeType: number): Geometry["type"] | undefined {
  return shapeType > 0 && shapeType < 30 ? TYPES[shapeType % 10] : undefined;
}
