// The ellipsoid on its conformal sphere, and that sphere seen stereographically from opposite a chosen centre. The map
// is conformal everywhere, has no seam or pole, and its scale at a point takes no trigonometry.
import { ConformalSphere } from "../crs/conformal.ts";
import { DEGREE } from "../crs/model.ts";
import type { Ellipsoid } from "../ellipsoids.ts";

/** A plane in metres that is true to scale at its origin, where y points north. */
export class Stereographic {
  readonly #sphere: ConformalSphere;
  readonly #longitude: number;
  readonly #sin: number;
  readonly #cos: number;
  readonly #diameter: number;
  /** Metres on the ellipsoid for a metre on the sphere, as a cubic in sin²χ. */
  readonly #stretch: Float64Array;

  constructor(ellipsoid: Ellipsoid, longitude: number, latitude: number) {
    const sphere = this.#sphere = new ConformalSphere(ellipsoid);
    sphere.set(latitude * DEGREE);
    this.#longitude = longitude;
    this.#sin = sphere.sin;
    this.#cos = sphere.cos;
    const e2 = ellipsoid.f * (2 - ellipsoid.f);
    const radii = cubicThrough((sin2) => {
      const cos = Math.sqrt(1 - sin2), phi = sphere.latitude(Math.sqrt(sin2), cos);
      return ellipsoid.a * Math.cos(phi) / Math.sqrt(1 - e2 * Math.sin(phi) ** 2) / cos;
    });
    const radius = radii.reduceRight((sum, c) => sum * this.#sin ** 2 + c, 0);
    this.#diameter = 2 * radius;
    this.#stretch = radii.map((c) => c / radius);
  }

  /** Degrees to the plane, in place. */
  forward(xy: Float64Array): void {
    const sphere = this.#sphere, sin0 = this.#sin, cos0 = this.#cos;
    for (let i = 0; i < xy.length; i += 2) {
      const longitude = (xy[i] - this.#longitude) * DEGREE;
      sphere.set(xy[i + 1] * DEGREE);
      const front = sphere.cos * Math.cos(longitude), k = this.#diameter / (1 + sin0 * sphere.sin + cos0 * front);
      xy[i] = k * sphere.cos * Math.sin(longitude);
      xy[i + 1] = k * (cos0 * sphere.sin - sin0 * front);
    }
  }

  /** The plane to degrees, in place. */
  inverse(xy: Float64Array): void {
    const sin0 = this.#sin, cos0 = this.#cos;
    for (let i = 0; i < xy.length; i += 2) {
      const u = xy[i] / this.#diameter, v = xy[i + 1] / this.#diameter, q = u * u + v * v, d = 1 / (1 + q);
      const east = 2 * u * d, front = (cos0 * (1 - q) - 2 * v * sin0) * d, sin = (sin0 * (1 - q) + 2 * v * cos0) * d;
      xy[i] = this.#longitude + Math.atan2(east, front) / DEGREE;
      xy[i + 1] = this.#sphere.latitude(sin, Math.sqrt(east * east + front * front)) / DEGREE;
    }
  }

  /** True metres in a metre of the plane. */
  metresAt(x: number, y: number): number {
    const u = x / this.#diameter, v = y / this.#diameter, q = u * u + v * v, d = 1 / (1 + q);
    const sin = (this.#sin * (1 - q) + 2 * v * this.#cos) * d, s = sin * sin, c = this.#stretch;
    return d * (c[0] + s * (c[1] + s * (c[2] + s * c[3])));
  }
}

/** The coefficients, lowest power first, of the cubic that meets a function at Chebyshev's nodes between 0 and 1. */
function cubicThrough(f: (x: number) => number): Float64Array {
  const nodes = [1, 3, 5, 7].map((j) => (1 + Math.cos(j * Math.PI / 8)) / 2), c = Float64Array.from(nodes, f);
  for (let k = 1; k < 4; k++) for (let j = 3; j >= k; j--) c[j] = (c[j] - c[j - 1]) / (nodes[j] - nodes[j - k]);
  for (let k = 2; k >= 0; k--) for (let j = k; j < 3; j++) c[j] -= nodes[k] * c[j + 1];
  return c;
}
