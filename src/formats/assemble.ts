// What readers share in putting a feature together.
import { concat, type Geometry } from "../geometry/geometry.ts";
import type { Feature } from "./layer.ts";

/** A geometry, null for an empty one, or the cause for which it cannot be used. */
export type GeometryOrFault = Geometry | null | string;

/** Vertices with their heights and measures, split into paths. */
export type Paths = Pick<Geometry, "xy" | "z" | "m" | "paths">;

/** A feature with this geometry, or else with none and a fault at `place`. */
export function featureWith(geometry: GeometryOrFault, properties: Feature["properties"], place: string): Feature {
  if (typeof geometry !== "string") return { geometry, properties };
  return { geometry: null, properties, fault: `${place}: ${geometry}. Repair or remove this feature.` };
}

/** The rings in `order` (by default all), each ending on its first vertex. Copies only if something changes. */
export function closedRings(
  rings: Paths,
  order: readonly number[] = Array.from(rings.paths.subarray(1), (_, ring) => ring),
): Paths {
  const { xy, paths: before } = rings;
  const paths = new Uint32Array(order.length + 1);
  order.forEach((ring, i) => {
    const first = before[ring], last = before[ring + 1] - 1;
    const isOpen = xy[2 * first] !== xy[2 * last] || xy[2 * first + 1] !== xy[2 * last + 1];
    paths[i + 1] = paths[i] + last + 1 - first + Number(isOpen);
  });
  const count = paths[order.length];
  const isSame = order.length === before.length - 1 && 2 * count === xy.length && order.every((ring, i) => ring === i);

  const gathered = (values: Float64Array, width: number): Float64Array => {
    if (isSame) return values;
    const all = new Float64Array(width * count);
    order.forEach((ring, i) => {
      const from = width * before[ring];
      // The closing vertex goes first: a ring that has its own writes over it.
      all.set(values.subarray(from, from + width), width * (paths[i + 1] - 1));
      all.set(values.subarray(from, width * before[ring + 1]), width * paths[i]);
    });
    return all;
  };
  return {
    xy: gathered(xy, 2),
    paths,
    ...(rings.z && { z: gathered(rings.z, 1) }),
    ...(rings.m && { m: gathered(rings.m, 1) }),
  };
}

/** Polygons from the numbers of their rings, each outer ring first. */
export function polygonsOf(rings: Paths, polygons: readonly (readonly number[])[]): Geometry {
  const parts = new Uint32Array(polygons.length + 1);
  polygons.forEach(({ length }, i) => (parts[i + 1] = parts[i] + length));
  return { type: "polygon", ...closedRings(rings, polygons.flat()), parts };
}

/** The members of a GeometryCollection as one multiple geometry, which they must be all of one kind to be. */
export function collectionOf(members: readonly GeometryOrFault[]): GeometryOrFault {
  const fault = members.find((member) => typeof member === "string");
  if (fault) return fault;
  const all = members.filter((member) => member !== null) as Geometry[];
  if (all.length === 0) return null;
  const { type } = all[0], other = all.find((member) => member.type !== type);
  if (other) return `its GeometryCollection mixes ${type}s with ${other.type}s`;

  const paths = [0], parts = [0];
  for (const member of all) {
    const vertices = paths[paths.length - 1], rings = paths.length - 1;
    for (const end of member.paths.subarray(1)) paths.push(vertices + end);
    for (const end of member.parts?.subarray(1) ?? []) parts.push(rings + end);
  }
  const gathered = (axis: "z" | "m"): Float64Array =>
    concat(all.map((member) => member[axis] ?? new Float64Array(member.xy.length / 2).fill(NaN)));
  return {
    type,
    xy: concat(all.map(({ xy }) => xy)),
    ...(all.some(({ z }) => z) && { z: gathered("z") }),
    ...(all.some(({ m }) => m) && { m: gathered("m") }),
    paths: Uint32Array.from(paths),
    ...(type === "polygon" && { parts: Uint32Array.from(parts) }),
    multi: true,
  };
}
