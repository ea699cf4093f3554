import { InputError } from "../../errors.ts";
import { boundsOf, type Geometry, pathOf, signedArea } from "../../geometry/geometry.ts";
import { viewOf } from "../bytes.ts";
import {
  FILE_CODE,
  HEADER_BYTES,
  MULTIPOINT,
  NO_DATA_BELOW,
  POINT,
  POLYGON,
  POLYLINE,
  WITH_M,
  WITH_Z,
} from "./layout.ts";

/** What all the records of a file share. */
interface Form {
  /** The shape type without heights or measures. */
  base: number;
  shapeType: number;
  /** The values that follow the coordinates, in their order. */
  extras: ("z" | "m")[];
}

const VERSION = 1000, NO_DATA = 10 * NO_DATA_BELOW, MAX_BYTES = 2 ** 31 - 1;

/** The .shp and .shx files for some geometries. `name` is the layer's, for messages. */
export function writeShp(name: string, geometries: readonly (Geometry | null)[]): { shp: Uint8Array; shx: Uint8Array } {
  const shapes = geometries.filter((geometry) => geometry !== null), form = formOf(name, shapes);
  const lengths = geometries.map((geometry) => contentBytes(geometry, form));
  const size = lengths.reduce((sum, length) => sum + 8 + length, HEADER_BYTES);
  if (size > MAX_BYTES) throw new InputError(`${name}: a shapefile holds at most 2 GB. Write GeoPackage instead.`);
  const shp = new Uint8Array(size), shx = new Uint8Array(HEADER_BYTES + 8 * geometries.length);
  const view = viewOf(shp), index = viewOf(shx);

  let at = HEADER_BYTES;
  geometries.forEach((geometry, i) => {
    // Offsets and lengths count 16-bit words.
    view.setInt32(at, i + 1);
    view.setInt32(at + 4, lengths[i] / 2);
    index.setInt32(HEADER_BYTES + 8 * i, at / 2);
    index.setInt32(HEADER_BYTES + 8 * i + 4, lengths[i] / 2);
    if (geometry) putShape(view, at + 8, geometry, form);
    at += 8 + lengths[i];
  });

  const box = shapes.length > 0 ? boundsOf(Float64Array.from(shapes.flatMap(({ xy }) => boundsOf(xy)))) : [0, 0, 0, 0];
  const limits = [...box, ...rangeOf(shapes.map(({ z }) => z)), ...rangeOf(shapes.map(({ m }) => m))];
  for (const header of [view, index]) {
    header.setInt32(0, FILE_CODE);
    header.setInt32(24, header.byteLength / 2);
    header.setInt32(28, VERSION, true);
    header.setInt32(32, form.shapeType, true);
    putDoubles(header, 36, limits);
  }
  return { shp, shx };
}

function formOf(name: string, shapes: readonly Geometry[]): Form {
  const type = shapes[0]?.type ?? "line", other = shapes.find((shape) => shape.type !== type);
  if (other) {
    throw new InputError(
      `${name}: the layer has both ${type}s and ${other.type}s, but a shapefile holds one kind. ` +
        "Pick one with --where, or write GeoPackage or GeoJSON.",
    );
  }
  const pointType = shapes.some(({ xy, multi }) => multi || xy.length > 2) ? MULTIPOINT : POINT;
  const base = { point: pointType, line: POLYLINE, polygon: POLYGON }[type];
  const extras = (["z", "m"] as const).filter((extra) => shapes.some((shape) => shape[extra]));
  return { base, extras, shapeType: base + (extras.includes("z") ? WITH_Z : extras.includes("m") ? WITH_M : 0) };
}

function contentBytes(geometry: Geometry | null, { base, extras }: Form): number {
  if (!geometry) return 4;
  if (base === POINT) return 20 + 8 * extras.length;
  const count = geometry.xy.length / 2, partBytes = base === MULTIPOINT ? 0 : 4 * geometry.paths.length;
  return 40 + partBytes + 16 * count + extras.length * (16 + 8 * count);
}

function putShape(view: DataView, at: number, geometry: Geometry, { base, shapeType, extras }: Form): void {
  const { xy, paths } = geometry;
  const putInteger = (value: number) => {
    view.setInt32(at, value, true);
    at += 4;
  };
  putInteger(shapeType);
  if (base !== POINT) {
    at = putDoubles(view, at, boundsOf(xy));
    if (base !== MULTIPOINT) putInteger(paths.length - 1);
    putInteger(xy.length / 2);
    if (base !== MULTIPOINT) paths.subarray(0, -1).forEach(putInteger);
  }
  const order = vertexOrder(geometry);
  for (let i = 0; i < order.length; i++, at += 16) {
    view.setFloat64(at, xy[2 * order[i]], true);
    view.setFloat64(at + 8, xy[2 * order[i] + 1], true);
  }
  for (const extra of extras) {
    // The format has no mark for a missing height. A zero would pass for a real one; NaN does not.
    const values = geometry[extra], missing = extra === "m" ? NO_DATA : NaN;
    if (base !== POINT) at = putDoubles(view, at, rangeOf([values]));
    for (let i = 0; i < order.length; i++, at += 8) {
      view.setFloat64(at, values && Number.isFinite(values[order[i]]) ? values[order[i]] : missing, true);
    }
  }
}

/** The vertices in the order that they are written: outer rings clockwise, holes anticlockwise. */
function vertexOrder(geometry: Geometry): Uint32Array {
  const { xy, paths } = geometry, order = new Uint32Array(xy.length / 2).map((_, i) => i);
  if (geometry.type !== "polygon") return order;
  const outerRings = new Set(geometry.parts ?? [0]);
  for (let ring = 0; ring < paths.length - 1; ring++) {
    const area = signedArea(pathOf(geometry, ring));
    if (outerRings.has(ring) ? area > 0 : area < 0) order.subarray(paths[ring], paths[ring + 1]).reverse();
  }
  return order;
}

function rangeOf(arrays: readonly (Float64Array | undefined)[]): [number, number] {
  let least = Infinity, most = -Infinity;
  for (const values of arrays) {
    for (const value of values ?? []) {
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  return least <= most ? [least, most] : [0, 0];
}

function putDoubles(view: DataView, at: number, values: readonly number[]): number {
  values.forEach((value, i) => view.setFloat64(at + 8 * i, value, true));
  return at + 8 * values.length;
}
