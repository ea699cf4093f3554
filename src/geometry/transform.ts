// Coordinates from one system into another.
import { InputError } from "../errors.ts";
import { type Crs, crsLabel } from "./crs.ts";
import { shiftOf } from "./crs/datums.ts";
import { type Datum, plain, projString } from "./crs/model.ts";
import { eachPoint, projectionFor, wrapLongitudes } from "./crs/projection.ts";
import { sameEllipsoid } from "./ellipsoids.ts";

/** A change of coordinate system. */
export interface Transform {
  /** The points in the other system; the same array if the systems are the same. Every number is finite. */
  apply(xy: Float64Array): Float64Array;
  /** What makes the result less exact than it could be. */
  warnings: string[];
}

/** Prepares a change of coordinate system. */
export async function transformer(from: Crs, to: Crs): Promise<Transform> {
  const refuse = (xy: Float64Array, i: number): never => {
    const at = i - i % 2;
    throw new InputError(
      `The point ${xy[at]}, ${xy[at + 1]} in ${crsLabel(from)} has no place in ${crsLabel(to)}. ` +
        `If the coordinates are in another system, give it with --crs.`,
    );
  };
  const finite = (result: Float64Array, xy: Float64Array): Float64Array => {
    for (let i = 0; i < result.length; i++) if (!Number.isFinite(result[i])) refuse(xy, i);
    return result;
  };
  if (from.definition === to.definition || (from.id && from.id === to.id)) {
    return { apply: (xy) => finite(xy, xy), warnings: [] };
  }
  const local = [from, to].find((crs) => crs.local);
  if (local) {
    throw new InputError(
      `"${local.name}" is a local grid with no place on the Earth. Give the real system with --crs.`,
    );
  }
  const source = await projectionFor(from), target = await projectionFor(to);
  const { shift, warnings } = await datumChange(from.datum, to.datum);
  return {
    warnings,
    apply(xy) {
      const result = xy.slice();
      source.inverse(result);
      for (let i = 0; i < result.length; i += 2) {
        if (!(Math.abs(result[i]) <= 540 && Math.abs(result[i + 1]) <= 90 + 1e-12)) refuse(xy, i);
      }
      shift?.(result);
      wrapLongitudes(result, target.meridian);
      target.forward(result);
      return finite(result, xy);
    },
  };
}

async function datumChange(from: Datum, to: Datum): Promise<{ shift?(xy: Float64Array): void; warnings: string[] }> {
  const sameName = from.code && to.code ? from.code === to.code : plain(from.name) === plain(to.name);
  if (sameName && sameEllipsoid(from.ellipsoid, to.ellipsoid) && `${from.toWgs84}` === `${to.toWgs84}`) {
    return { warnings: [] };
  }
  const out = await shiftOf(from), back = await shiftOf(to);
  const warnings = [...new Set([out.warning, back.warning])].filter((warning) => warning !== undefined);
  if (!out.helmert && !back.helmert) return { warnings };
  const degrees = ({ ellipsoid: { a, f } }: Datum, helmert?: number[]): string =>
    projString({ proj: "longlat", ...(helmert ? { a, b: a * (1 - f), towgs84: helmert.join() } : { datum: "WGS84" }) });
  const { default: proj4 } = await import("npm:proj4@2.23.0");
  const converter = proj4(degrees(from, out.helmert), degrees(to, back.helmert));
  return { shift: (xy) => eachPoint(xy, 1, (point) => converter.forward(point), 1), warnings };
}
