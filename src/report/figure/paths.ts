// Flat coordinates as SVG path data, with no more points than can be seen.
import { thinned } from "../thin.ts";
import type { Domain } from "./axes.ts";

/** A panel: the values at its edges, and its size in pixels. */
export interface View {
  x: Domain;
  y: Domain;
  width: number;
  height: number;
}

/** A line moves by at most about this many pixels in thinning. */
const TOLERANCE = 0.06;
/** What lies this many pixels outside a panel cannot show in it. */
const MARGIN = 8;

/** A point's place in pixels. */
export function placeOf({ x, y, width, height }: View, px: number, py: number): [number, number] {
  return [(px - x[0]) / (x[1] - x[0]) * width, (y[1] - py) / (y[1] - y[0]) * height];
}

/** A bit for each edge of the panel that a pixel lies beyond. */
function sidesBeyond({ width, height }: View, x: number, y: number): number {
  return +(x < -MARGIN) | +(x > width + MARGIN) << 1 | +(y < -MARGIN) << 2 | +(y > height + MARGIN) << 3;
}

/** The path of a line or a ring. A coordinate that is not finite makes a gap. */
export function linePath(view: View, xy: Float64Array, closed = false): string {
  const kx = view.width / (view.x[1] - view.x[0]), ky = view.height / (view.y[1] - view.y[0]);
  let d = "", run: number[] = [], shared = 0, always = 15;
  const finish = (): void => {
    if (run.length > 0 && !always) d += written([...thinned(Float64Array.from(run), TOLERANCE)]) + (closed ? "z" : "");
    [run, shared, always] = [[], 0, 15];
  };
  for (let i = 0; i < xy.length; i += 2) {
    const x = (xy[i] - view.x[0]) * kx, y = (view.y[1] - xy[i + 1]) * ky, n = run.length;
    if (!Number.isFinite(x + y)) {
      finish();
      continue;
    }
    const sides = sidesBeyond(view, x, y);
    // The last point gives way to this one if it adds nothing: it is next to the one before, or all three are unseen.
    const idle = n >= 4 &&
      (shared & sides || Math.abs(run[n - 2] - run[n - 4]) + Math.abs(run[n - 1] - run[n - 3]) < 2 * TOLERANCE);
    if (idle) run.length -= 2;
    shared = run.length ? sides & sidesBeyond(view, run[run.length - 2], run[run.length - 1]) : 0;
    always &= sides;
    run.push(x, y);
  }
  finish();
  return d;
}

/** Dots. `taken` holds the spots that have one already. */
export function dotsPath(view: View, xy: Float64Array, taken = new Set<number>()): string {
  let d = "";
  for (let i = 0; i < xy.length; i += 2) {
    const [x, y] = placeOf(view, xy[i], xy[i + 1]), spot = Math.round(x * 2) * 65536 + Math.round(y * 2);
    if (!Number.isFinite(spot) || sidesBeyond(view, x, y) || taken.has(spot)) continue;
    taken.add(spot);
    d += `M${+x.toFixed(2)},${+y.toFixed(2)}h0.01`;
  }
  return d;
}

/** Steps between rounded points, so that no error builds up. */
function written(xy: number[]): string {
  const cents = xy.map((value) => Math.round(value * 100));
  const steps = cents.slice(2).map((value, i) => (value - cents[i]) / 100);
  return `M${cents[0] / 100},${cents[1] / 100}${steps.length ? "l" : ""}${steps.join(" ")}`;
}
