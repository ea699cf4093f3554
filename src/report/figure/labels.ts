// Words beside points on a map, set where they cover the least.
import type { Geometry, Point } from "../../geometry/geometry.ts";
import { placeOf, type View } from "./paths.ts";
import { halo, styledPath, text, textWidth } from "./svg.ts";
import type { Theme } from "./theme.ts";

/** Words for a point. */
export interface Label {
  at: Point;
  text: string;
}

/** The side, in pixels, of the cells that are free or taken. */
const CELL = 3;
/** The pixels from a point to its words that are tried. Past the first, a line joins them. */
const REACHES = [5, 14, 24, 36];
const DIRECTIONS = 16, HALF_HEIGHT = 6, ON_WORDS = 200;

/** Draws the labels clear of each other and, where there is room, of the geometries' lines. */
export function labelsSvg(labels: readonly Label[], geometries: readonly Geometry[], view: View, theme: Theme): string {
  if (labels.length === 0) return "";
  const columns = Math.ceil(view.width / CELL) + 1, taken = takenCells(geometries, view, columns);
  const cellsOf = (x: number, y: number, half: number): number[] => {
    const cells: number[] = [];
    for (let row = Math.floor((y - HALF_HEIGHT) / CELL); row * CELL <= y + HALF_HEIGHT; row++) {
      for (let column = Math.floor((x - half) / CELL); column * CELL <= x + half; column++) {
        cells.push(row * columns + column);
      }
    }
    return cells;
  };
  return labels.map(({ at, text: words }) => {
    const [px, py] = placeOf(view, ...at), half = textWidth(words, 11) / 2 + 1;
    if (!(px >= 0 && px <= view.width && py >= 0 && py <= view.height)) return "";
    let best = { cost: Infinity, x: 0, y: 0, leader: "" };
    for (const reach of REACHES) {
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        const dx = Math.cos(2 * Math.PI * turn / DIRECTIONS), dy = -Math.sin(2 * Math.PI * turn / DIRECTIONS);
        const toEdge = Math.min(half / Math.abs(dx), HALF_HEIGHT / Math.abs(dy));
        const x = px + dx * (reach + toEdge), y = py + dy * (reach + toEdge);
        if (x < half + 2 || x > view.width - half - 2 || y < HALF_HEIGHT + 2 || y > view.height - HALF_HEIGHT - 2) {
          continue;
        }
        const cost = cellsOf(x, y, half).reduce((sum, cell) => sum + taken[cell], reach / 20);
        const leader = reach > REACHES[0]
          ? `M${px.toFixed(1)},${py.toFixed(1)}l${(dx * reach).toFixed(1)},${(dy * reach).toFixed(1)}`
          : "";
        if (cost < best.cost) best = { cost, x, y, leader };
      }
    }
    if (best.cost >= ON_WORDS) return "";
    for (const cell of cellsOf(best.x, best.y, half)) taken[cell] = ON_WORDS;
    return styledPath(best.leader, { shape: "line", color: theme.ink, width: 0.6 }) +
      text(words, best.x, best.y + 4, { "font-size": 11, "text-anchor": "middle", ...halo(theme) });
  }).join("");
}

function takenCells(geometries: readonly Geometry[], view: View, columns: number): Uint8Array {
  const taken = new Uint8Array(columns * (Math.ceil(view.height / CELL) + 1));
  const kx = view.width / (view.x[1] - view.x[0]), ky = view.height / (view.y[1] - view.y[0]);
  for (const { xy, paths } of geometries) {
    for (let path = 1; path < paths.length; path++) {
      for (let i = 2 * paths[path - 1], end = 2 * paths[path]; i < end; i += 2) {
        const next = Math.min(i + 2, end - 2), dx = (xy[next] - xy[i]) * kx, dy = (xy[i + 1] - xy[next + 1]) * ky;
        const steps = Math.min(1000, Math.ceil((Math.abs(dx) + Math.abs(dy)) / CELL)) || 1;
        for (let step = 0; step < steps; step++) {
          const x = (xy[i] - view.x[0]) * kx + dx * step / steps, y = (view.y[1] - xy[i + 1]) * ky + dy * step / steps;
          if (x >= 0 && x <= view.width && y >= 0 && y <= view.height) {
            taken[Math.floor(y / CELL) * columns + Math.floor(x / CELL)] = 1;
          }
        }
      }
    }
  }
  return taken;
}
