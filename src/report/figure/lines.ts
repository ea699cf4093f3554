// Flat coordinates as the geometries of a map's layer, which has none where there is nothing to draw.
import { fromPaths, type Geometry } from "../../geometry/geometry.ts";

/** Lines that are drawn alike. */
export function lines(paths: readonly Float64Array[]): Geometry[] {
  return paths.length > 0 ? [fromPaths("line", paths)] : [];
}

/** Segments, given as four numbers each. */
export function segments(xy: Float64Array): Geometry[] {
  const paths = Uint32Array.from({ length: xy.length / 4 + 1 }, (_, i) => 2 * i);
  return xy.length > 0 ? [{ type: "line", xy, paths }] : [];
}
