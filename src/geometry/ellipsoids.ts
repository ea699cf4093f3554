/** The figure of the Earth: equatorial radius `a` in metres, and flattening `f`. */
export interface Ellipsoid {
  readonly a: number;
  readonly f: number;
}

/** The ellipsoids that a user can name, with PROJ's names and values. */
export const ELLIPSOIDS = {
  GRS80: { a: 6378137, f: 1 / 298.257222101 },
  airy: { a: 6377563.396, f: 1 / 299.3249646 },
  bessel: { a: 6377397.155, f: 1 / 299.1528128 },
  clrk66: { a: 6378206.4, f: 1 - 6356583.8 / 6378206.4 },
  intl: { a: 6378388, f: 1 / 297 },
  WGS60: { a: 6378165, f: 1 / 298.3 },
  WGS66: { a: 6378145, f: 1 / 298.25 },
  WGS72: { a: 6378135, f: 1 / 298.26 },
  WGS84: { a: 6378137, f: 1 / 298.257223563 },
  sphere: { a: 6370997, f: 0 },
} as const satisfies Record<string, Ellipsoid>;

/** The ellipsoid of that name, in any letter case. */
export function ellipsoidNamed(name: string): Ellipsoid | undefined {
  return Object.entries(ELLIPSOIDS).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** Whether two ellipsoids agree within a millimetre, as GRS 1980 and WGS 84 do. */
export function sameEllipsoid(one: Ellipsoid, other: Ellipsoid): boolean {
  return Math.abs(one.a - other.a) < 1e-3 && Math.abs(one.f - other.f) * one.a < 1e-3;
}
