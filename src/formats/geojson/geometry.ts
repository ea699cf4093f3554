import type { Geometry } from "../../geometry/geometry.ts";
import { closedRings, type GeometryOrFault } from "../assemble.ts";
import type { Coordinates } from "./coordinates.ts";

/** By GeoJSON's type in lower case: ours, and the number of arrays around a position. */
export const SHAPES: ReadonlyMap<string, [type: Geometry["type"], depth: number]> = new Map([
  ["point", ["point", 0]],
  ["multipoint", ["point", 1]],
  ["linestring", ["line", 1]],
  ["multilinestring", ["line", 2]],
  ["polygon", ["polygon", 2]],
  ["multipolygon", ["polygon", 3]],
]);

/** The geometry of a GeoJSON type with these coordinates. Empty parts are left out, and rings are closed. */
export function geometryOf(typeName: string | undefined, coordinates: Coordinates | undefined): GeometryOrFault {
  if (typeName === undefined) return 'its geometry has no "type"';
  const shape = SHAPES.get(typeName.toLowerCase());
  if (!shape) return `${JSON.stringify(typeName.slice(0, 40))} is no GeoJSON geometry type`;
  if (!coordinates) return `its ${typeName} has no "coordinates"`;
  if (coordinates.fault) return coordinates.fault;
  const [type, depth] = shape, { xy, z, ends } = coordinates;
  if (xy.length === 0) return null;
  if (coordinates.depth !== depth) {
    return `its coordinates are nested ${coordinates.depth + 1} deep, where a ${typeName} needs ${depth + 1}`;
  }

  const paths = [0], parts = [0];
  for (let i = 0; i < ends.length; i += 2) {
    const count = ends[i + 1], added = count - paths[paths.length - 1];
    if (ends[i] >= depth) return `vertex ${count + 1} is empty`;
    if (ends[i] === depth - 2 && paths.length - 1 > parts[parts.length - 1]) parts.push(paths.length - 1);
    if (ends[i] !== depth - 1 || added === 0) continue;
    if (type === "line" && added < 2) return `line ${paths.length} has only one vertex`;
    const isOuterRing = type === "polygon" && paths.length - 1 === parts[parts.length - 1];
    if (isOuterRing && added < 3) return `ring ${paths.length} has fewer than three vertices`;
    paths.push(count);
  }

  const common = { type, xy, ...(z && { z }), ...(/^multi/i.test(typeName) && { multi: true }) };
  if (type === "point") return { ...common, paths: new Uint32Array(xy.length / 2 + 1).map((_, i) => i) };
  if (type === "line") return { ...common, paths: Uint32Array.from(paths) };
  const rings = closedRings({ xy, z, paths: Uint32Array.from(paths) });
  return { ...common, ...rings, parts: Uint32Array.from(parts) };
}
