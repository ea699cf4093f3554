// Heights for sections from the points of a cloud.
import type { Frame } from "../geometry/frame.ts";
import { boundsOf, concat } from "../geometry/geometry.ts";
import { median } from "../geometry/statistics.ts";
import type { Draft } from "./draft.ts";

type Bounds = [west: number, south: number, east: number, north: number];

/** Points with heights and LAS classes, a chunk at a time. */
export interface Cloud {
  chunks(bounds?: Bounds): AsyncIterable<{ xy: Float64Array; z: Float64Array; classes: Uint8Array }>;
}

interface Setting {
  frame: Frame;
  /** From the sections' coordinates to the cloud's, and back. */
  to(xy: Float64Array): Float64Array;
  from(xy: Float64Array): Float64Array;
  buffer: number;
  step: number;
  warnings: string[];
}

/** LAS classes: ground, key points of its model and a bathymetric bottom; low and high noise. */
const GROUND = [2, 8, 40], NOISE = [7, 18];

/**
 * At each vertex, the median height of the points within the buffer to each side and half a step along; NaN where there
 * are none. If any point is classed as ground, only those count.
 */
export async function cloudHeights(cloud: Cloud, drafts: Draft[], setting: Setting): Promise<Float64Array[]> {
  const { frame, to, from, buffer, step } = setting;
  const lines = drafts.map(({ xy }) => frame.toPlane(xy!)),
    plane = concat(lines),
    tangents = concat(lines.map(tangentsOf));
  const scale = frame.scaleAt(plane[0], plane[1]), [side, ahead] = [buffer * scale, step / 2 * scale];
  const reach = Math.hypot(side, ahead), size = 2 * reach, [west, south, east, north] = boundsOf(plane);
  const columns = Math.ceil((east - west) / size) + 3;
  const keyOf = (x: number, y: number): number =>
    (Math.floor((y - south) / size) + 1) * columns + Math.floor((x - west) / size) + 1;
  // Each vertex is listed in the four squares that its reach can touch, so that a point looks in one.
  const squares = new Map<number, number[]>();
  for (let v = 0; v < plane.length / 2; v++) {
    const corner = keyOf(plane[2 * v] - reach, plane[2 * v + 1] - reach);
    for (const key of [corner, corner + 1, corner + columns, corner + columns + 1]) {
      (squares.get(key) ?? squares.set(key, []).get(key)!).push(v);
    }
  }
  const [w, s, e, n] = [west - size, south - size, east + size, north + size];
  const bounds = boundsOf(
    concat([to(frame.fromPlane(Float64Array.of(w, s, e, s, e, n, w, n))), to(frame.fromPlane(plane))]),
  );
  let found = new Array<number[] | undefined>(plane.length / 2), isClassified = false;
  for await (const { xy, z, classes } of cloud.chunks(bounds)) {
    if (!isClassified && classes.some((kind) => GROUND.includes(kind))) {
      [found, isClassified] = [new Array(found.length), true];
    }
    const points = frame.toPlane(from(xy));
    for (let i = 0; i < z.length; i++) {
      const x = points[2 * i], y = points[2 * i + 1], near = squares.get(keyOf(x, y));
      if (!near || (isClassified ? !GROUND.includes(classes[i]) : NOISE.includes(classes[i]))) continue;
      for (const v of near) {
        const dx = x - plane[2 * v], dy = y - plane[2 * v + 1], tx = tangents[2 * v], ty = tangents[2 * v + 1];
        if (Math.abs(dx * tx + dy * ty) <= ahead && Math.abs(dx * ty - dy * tx) <= side) (found[v] ??= []).push(z[i]);
      }
    }
  }
  if (!isClassified) {
    setting.warnings.push("No point of the cloud is classed as ground, so plants and roofs count too.");
  }
  let first = 0;
  return lines.map(({ length }) =>
    Float64Array.from(found.slice(first, first += length / 2), (z) => z ? median(z) : NaN)
  );
}

function tangentsOf(xy: Float64Array): Float64Array {
  const tangents = new Float64Array(xy.length);
  for (let i = 0; i < xy.length; i += 2) {
    const a = Math.max(0, i - 2), b = Math.min(xy.length - 2, i + 2), dx = xy[b] - xy[a], dy = xy[b + 1] - xy[a + 1];
    tangents.set([dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)], i);
  }
  return tangents;
}
