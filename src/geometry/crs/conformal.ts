// The conformal sphere of an ellipsoid, on which both the transverse Mercator and the stereographic plane are built.
import type { Ellipsoid } from "../ellipsoids.ts";

/** Turns latitudes into conformal latitudes χ and back, within a micrometre. Angles are in radians. */
export class ConformalSphere {
  /** The sine and cosine of χ after `set`. They are fields, so that a loop allocates nothing. */
  sin = 0.5;
  cos = 0.5;
  readonly #e2: number;
  readonly #series: Float64Array;

  constructor({ f }: Ellipsoid) {
    this.#e2 = f * (2 - f);
    this.#series = inPowers(f / (2 - f), [
      [2, -2 / 3, -2, 116 / 45, 26 / 45],
      [0, 7 / 3, -8 / 5, -227 / 45, 2704 / 315],
      [0, 0, 56 / 15, -136 / 35, -1262 / 105],
      [0, 0, 0, 4279 / 630, -332 / 35],
      [0, 0, 0, 0, 4174 / 315],
    ]);
  }

  /** Finds χ for a latitude. */
  set(latitude: number): void {
    // tanh(e atanh(e sin φ)), by series since both arguments are small.
    const s = Math.sin(latitude), q = this.#e2 * s * s;
    const u = this.#e2 * s * (1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q / 9))));
    const t = u * (1 - u * u * (1 / 3 - u * u * 2 / 15)), d = 1 / (1 - s * t);
    this.sin = (s - t) * d;
    this.cos = Math.cos(latitude) * Math.sqrt(1 - t * t) * d;
  }

  /** The latitude whose χ has this sine and cosine. */
  latitude(sin: number, cos: number): number {
    const b = this.#series, twice = 2 * (cos - sin) * (cos + sin);
    const y4 = b[3] + twice * b[4], y3 = b[2] + twice * y4 - b[4], y2 = b[1] + twice * y3 - y4;
    return Math.atan2(sin, cos) + 2 * sin * cos * (b[0] + twice * y2 - y3);
  }
}

/** For each row of coefficients c, the sum c₁n + c₂n² + … */
export function inPowers(n: number, rows: number[][]): Float64Array {
  return Float64Array.from(rows, (row) => row.reduceRight((sum, c) => (sum + c) * n, 0));
}
