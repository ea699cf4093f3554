// A raster's values at points.
import { InputError } from "../errors.ts";
import type { Frame } from "../geometry/frame.ts";
import type { Point } from "../geometry/geometry.ts";
import { norm } from "../geometry/line.ts";
import type { Raster } from "./raster.ts";

/** Points are gathered by squares of so many cells a side, each one window at most; and those by usual tiles. */
const [SQUARE, TILE] = [64, 256];
/** A point this near to a cell's centre, in cells, is on it: rounding must not give a neighbour with no data weight. */
const SNAP = 1e-7;

/** The shorter side of a cell near a point of a plane, in metres and to six digits. */
export function cellMetres(
  raster: Raster,
  toRaster: (xy: Float64Array) => Float64Array,
  frame: Frame,
  [x, y]: Point,
): number {
  const step = frame.scaleAt(x, y), places = frame.fromPlane(Float64Array.of(x, y, x + step, y, x, y + step));
  const [u, v, ...tips] = toCells(raster, toRaster(places)), [a, c, b, d] = tips.map((at, i) => at - (i % 2 ? v : u));
  return Number((Math.min(norm(a, b), norm(c, d)) / Math.abs(a * d - b * c)).toPrecision(6));
}

/**
 * The values of a raster at points in its own coordinate system, bilinear between the centres of its cells. A value is
 * NaN outside the raster, and where any cell that has weight has no data. The outer half of an edge cell has that
 * cell's value. Only the windows under the points are read, one at a time, so give many points in one call.
 * `isGap` names further values that mean no data.
 */
export async function sampleRaster(
  raster: Raster,
  xy: Float64Array,
  band = 0,
  isGap?: (value: number) => boolean,
): Promise<Float64Array> {
  const { width, height, noData } = raster, cells = inCells(raster, xy);
  const values = new Float64Array(xy.length / 2).fill(NaN);
  for (const points of bySquare(cells, Math.ceil(width / TILE))) {
    let left = width, top = height, right = 0, bottom = 0;
    for (const i of points) {
      left = Math.min(left, Math.floor(cells[2 * i]));
      right = Math.max(right, Math.ceil(cells[2 * i]));
      top = Math.min(top, Math.floor(cells[2 * i + 1]));
      bottom = Math.max(bottom, Math.ceil(cells[2 * i + 1]));
    }
    const across = right - left + 1, window = await raster.readWindow(left, top, across, bottom - top + 1, band);
    const cell = (at: number): number =>
      window[at] === noData || !Number.isFinite(window[at]) || isGap?.(window[at]) ? NaN : window[at];
    const along = (at: number, u: number): number => u === 0 ? cell(at) : cell(at) + u * (cell(at + 1) - cell(at));
    for (const i of points) {
      const column = Math.floor(cells[2 * i]), row = Math.floor(cells[2 * i + 1]);
      const u = cells[2 * i] - column, v = cells[2 * i + 1] - row, at = (row - top) * across + column - left;
      const upper = along(at, u);
      values[i] = v === 0 ? upper : upper + v * (along(at + across, u) - upper);
    }
  }
  return values;
}

/** Points as column and row, counted from the centre of the first cell. */
export function toCells({ transform, name }: Pick<Raster, "transform" | "name">, xy: Float64Array): Float64Array {
  const [x0, a, b, y0, c, d] = transform, area = a * d - b * c, cells = new Float64Array(xy.length);
  if (!(Math.abs(area) > 0)) throw new InputError(`${name ?? "The raster"}: its cells have no size. Export it again.`);
  for (let i = 0; i < xy.length; i += 2) {
    const dx = xy[i] - x0, dy = xy[i + 1] - y0;
    cells[i] = (d * dx - b * dy) / area - 0.5;
    cells[i + 1] = (a * dy - c * dx) / area - 0.5;
  }
  return cells;
}

/** The same, moved in from the outer half of an edge cell; NaN outside the raster. */
function inCells(raster: Raster, xy: Float64Array): Float64Array {
  const cells = toCells(raster, xy);
  for (let i = 0; i < cells.length; i++) {
    const last = (i % 2 ? raster.height : raster.width) - 1, within = Math.max(0, Math.min(last, cells[i]));
    const whole = Math.round(within), isOn = Math.abs(cells[i] - within) <= 0.5 + SNAP;
    cells[i] = !isOn ? NaN : Math.abs(within - whole) < SNAP ? whole : within;
  }
  return cells;
}

/** The points in each square, tile by tile and row by row, which is the order that files store their blocks in. */
function bySquare(cells: Float64Array, across: number): Uint32Array[] {
  const side = TILE / SQUARE;
  const keyOf = (i: number): number => {
    const column = Math.floor(cells[2 * i] / SQUARE), row = Math.floor(cells[2 * i + 1] / SQUARE);
    const tile = Math.floor(row / side) * across + Math.floor(column / side);
    return (tile * side + row % side) * side + column % side;
  };
  const squares = new Map<number, { count: number; points?: Uint32Array }>();
  for (let i = 0; i < cells.length / 2; i++) {
    const key = keyOf(i), square = squares.get(key);
    if (square) square.count++;
    else if (key >= 0) squares.set(key, { count: 1 });
  }
  for (let i = 0; i < cells.length / 2; i++) {
    const square = squares.get(keyOf(i));
    if (square) (square.points ??= new Uint32Array(square.count))[--square.count] = i;
  }
  return [...squares].sort(([a], [b]) => a - b).map(([, { points }]) => points!);
}
