// A mesh's heights on a grid, worked out one tile at a time.
import { TILE } from "../../formats/geotiff/write.ts";
import type { Raster } from "../../formats/raster.ts";
import { toCells } from "../../formats/raster_sampler.ts";
import type { BedMesh } from "./mesh.ts";

/** The surface at the centres of a window's cells. */
export interface Heights {
  /** In metres; NaN off the surface. */
  z: Float64Array;
  /** 0 between the banks. */
  outside: Float32Array;
}

/** A centre this far outside a triangle, as a share of it, is inside: no cell may fall between two. */
const SLACK = 1e-7;

/** Gives the heights in a window that is one of the grid's tiles, or none. `xy` is the mesh in the grid's system. */
export function heightsOn(
  { z, outside, triangles }: BedMesh,
  xy: Float64Array,
  grid: Pick<Raster, "width" | "height" | "transform">,
): (x: number, y: number, width: number, height: number) => Heights | undefined {
  const inCells = toCells(grid, xy), [u, v] = [0, 1].map((c) => z.map((_, i) => inCells[2 * i + c]));
  const low = (along: Float64Array, t: number, least: number): number =>
    Math.max(least, Math.ceil(Math.min(along[triangles[t]], along[triangles[t + 1]], along[triangles[t + 2]]) - SLACK));
  const high = (along: Float64Array, t: number, end: number): number =>
    Math.min(
      end - 1,
      Math.floor(Math.max(along[triangles[t]], along[triangles[t + 1]], along[triangles[t + 2]]) + SLACK),
    );
  const tiles = new Map<number, number[]>(), keyOf = (column: number, row: number): number => row * grid.width + column;
  for (let t = 0; t < triangles.length; t += 3) {
    const left = low(u, t, 0), right = high(u, t, grid.width), top = low(v, t, 0), bottom = high(v, t, grid.height);
    if (left > right || top > bottom) continue;
    for (let row = top - top % TILE; row <= bottom; row += TILE) {
      for (let column = left - left % TILE; column <= right; column += TILE) {
        const key = keyOf(column, row);
        if (!tiles.get(key)?.push(t)) tiles.set(key, [t]);
      }
    }
  }
  return (x, y, width, height) => {
    const near = tiles.get(keyOf(x, y));
    if (!near) return undefined;
    const cells = { z: new Float64Array(width * height).fill(NaN), outside: new Float32Array(width * height) };
    for (const t of near) {
      const p = triangles[t], q = triangles[t + 1], r = triangles[t + 2];
      const qu = u[q] - u[p], qv = v[q] - v[p], ru = u[r] - u[p], rv = v[r] - v[p], twice = qu * rv - qv * ru;
      if (Math.abs(twice) < 1e-9) continue;
      const left = low(u, t, x), right = high(u, t, x + width), bottom = high(v, t, y + height);
      for (let row = low(v, t, y); row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          const du = column - u[p], dv = row - v[p], s = (du * rv - dv * ru) / twice, w = (qu * dv - qv * du) / twice;
          if (s < -SLACK || w < -SLACK || s + w > 1 + SLACK) continue;
          const at = (row - y) * width + column - x;
          const beyond = outside[p] + s * (outside[q] - outside[p]) + w * (outside[r] - outside[p]);
          // Where long sections overlap, the ground belongs to the stretch of river that is nearest.
          if (!Number.isNaN(cells.z[at]) && beyond >= cells.outside[at]) continue;
          cells.z[at] = z[p] + s * (z[q] - z[p]) + w * (z[r] - z[p]);
          cells.outside[at] = beyond < 1e-6 ? 0 : beyond;
        }
      }
    }
    return cells;
  };
}
