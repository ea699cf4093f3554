// The water in a section at a level, exact for its polyline.
import { norm } from "../geometry/line.ts";
import type { Panel, Section } from "./section.ts";

/** What lies under water in each panel. */
export interface Wetted {
  areas: number[];
  perimeters: number[];
  widths: number[];
}

/** A section as straight pieces of ground, none of which crosses from one panel to the next. */
export class Ground {
  /** Five numbers a piece: its lower and upper heights, its width, its length and its panel. */
  private readonly pieces: number[] = [];
  /** One for each panel. Plain arrays, since small typed ones are slow to make. */
  private readonly zeros: number[];
  readonly lowest: number = Infinity;
  readonly highest: number = -Infinity;
  /** The height of the lower end. */
  readonly brim: number;
  /** The level above which water meets a gap, so that nothing is known of it. */
  readonly gapLevel: number = Infinity;

  constructor({ offsets, z }: Pick<Section, "offsets" | "z">, panels: readonly Panel[]) {
    this.zeros = panels.map(() => 0);
    const first = z.findIndex(Number.isFinite), last = z.findLastIndex(Number.isFinite);
    this.brim = Math.min(z[first], z[last]);
    for (let i = Math.max(0, first), panel = 0; i <= last; i++) {
      if (Number.isNaN(z[i])) continue;
      this.lowest = Math.min(this.lowest, z[i]);
      this.highest = Math.max(this.highest, z[i]);
      if ((i > first && Number.isNaN(z[i - 1])) || (i < last && Number.isNaN(z[i + 1]))) {
        this.gapLevel = Math.min(this.gapLevel, z[i]);
      }
      if (i === last || Number.isNaN(z[i + 1])) continue;
      let from = offsets[i], height = z[i];
      const to = offsets[i + 1], rise = z[i + 1] - height;
      // A wall on the border of two panels belongs to the one whose water it holds.
      const passesBorder = to > from || rise < 0;
      for (let next; (next = panels[panel + 1]?.from) < from || (passesBorder && next === from);) panel++;
      for (let next; (next = panels[panel + 1]?.from) < to; panel++) {
        const there = z[i] + rise * (next - offsets[i]) / (to - offsets[i]);
        this.add(next - from, height, there, panel);
        [from, height] = [next, there];
      }
      this.add(to - from, height, z[i + 1], panel);
    }
  }

  /** All ground below a level is wet, joined or not. Flat ground exactly at the level is dry. */
  at(level: number): Wetted {
    const { pieces } = this;
    const areas = this.zeros.slice(), perimeters = this.zeros.slice(), widths = this.zeros.slice();
    for (let i = 0; i < pieces.length; i += 5) {
      const low = pieces[i], high = pieces[i + 1], panel = pieces[i + 4];
      if (low >= level) continue;
      const share = high <= level ? 1 : (level - low) / (high - low), width = share * pieces[i + 2];
      areas[panel] += width * (level - low + Math.max(0, level - high)) / 2;
      perimeters[panel] += share * pieces[i + 3];
      widths[panel] += width;
    }
    return { areas, perimeters, widths };
  }

  /** The heights at which a piece begins or ends, rising. Between two, width and perimeter grow evenly. */
  breaks(): number[] {
    const { pieces } = this, heights = new Float64Array(2 * pieces.length / 5), breaks: number[] = [];
    for (let i = 0; i < heights.length; i++) heights[i] = pieces[5 * (i >> 1) + i % 2];
    for (const height of heights.sort()) if (height !== breaks[breaks.length - 1]) breaks.push(height);
    return breaks;
  }

  private add(width: number, a: number, b: number, panel: number): void {
    this.pieces.push(Math.min(a, b), Math.max(a, b), width, norm(width, b - a), panel);
  }
}
