import type { Geometry } from "../geometry/geometry.ts";

/** Vertices with their heights and measures, split into paths. */
export type Paths = Pick<Geometry, "xy" | "z" | "m" | "paths">;

/** The rings with these numbers, in this order, each ending on its first vertex. Copies only if something changes. */
export function closedRings(rings: Paths, order: readonly number[]): Paths {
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
