// Points and pieces at stations along lines.
import { UsageError } from "../errors.ts";
import type { Layer } from "../formats/layer.ts";
import type { Geometry } from "../geometry/geometry.ts";
import { norm, vertexOf } from "../geometry/line.ts";
import type { River } from "../river/river.ts";
import { checkRows, eachTrack, type LineResult, type Row } from "./layer.ts";
import { checkLineOptions, checkNoCourse, type CutOptions, type SplitOptions, type StationOptions } from "./options.ts";
import { HAIR, mapValues, type Track } from "./track.ts";

/** A rest shorter than this many metres is rounding, and gets no piece of its own. */
const LEAST_REST = 1e-3;
const ONE_POINT = Uint32Array.of(0, 1);

/** Every multiple of `spacing` from 0, and the end. */
export function stepsAlong(length: number, spacing: number): Float64Array {
  const count = Math.max(1, Math.ceil((length - Math.min(LEAST_REST, spacing / 100)) / spacing));
  checkRows(count);
  return new Float64Array(count + 1).map((_, i) => i < count ? Number((i * spacing).toPrecision(15)) : length);
}

/** One vertex of a geometry as a point. */
export function pointOf(line: Geometry, i: number): Geometry {
  const values = mapValues(line, (all) => all.subarray(i, i + 1));
  return { type: "point", xy: line.xy.subarray(2 * i, 2 * i + 2), paths: ONE_POINT, ...values };
}

/**
 * Points along each line or river's centerline, with `station_m`, the unit tangent and the unit normal to the right
 * (`tangent_x`, `tangent_y`, `normal_x`, `normal_y`, with x east and y north) and the tangent's `azimuth_deg`.
 *
 * @throws {InputError} If the layer holds no line, or a 3D length is asked of a line without heights.
 *
 * @example
 * ```ts
 * const geometry = { type: "line" as const, xy: Float64Array.of(0, 0, 300, 400), paths: Uint32Array.of(0, 2) };
 * const points = await stationsAlong({ name: "canal", features: [{ geometry, properties: {} }] }, { spacing: 100 });
 * console.log(points.features.map(({ properties }) => properties.station_m));
 * ```
 */
export async function stationsAlong(
  input: Layer | readonly River[],
  options: StationOptions = {},
): Promise<LineResult> {
  checkLineOptions(options);
  if ("features" in input) checkNoCourse(options);
  const lines = "features" in input ? input : (await (await import("./rivers.ts")).centerlinesOf(input, options)).layer;
  return await eachTrack(lines, options, (track) => {
    const { frame, course } = track, { spacing } = options;
    const stations = spacing ? stepsAlong(track.length, spacing) : track.vertices.along;
    const points = spacing ? track.at(stations) : track.line;
    return Array.from(stations, (station, i) => {
      let [east, north] = track.directionAt(station);
      if (frame.ellipsoidal) {
        // The plane's north is true only at its middle.
        const [x, y] = course.pointAt(track.flatAt(station));
        const ahead = frame.fromPlane(Float64Array.of(x, y, x + east, y + north));
        const [dx, dy] = frame.relative(vertexOf(ahead, 0), ahead.subarray(2));
        [east, north] = [dx / norm(dx, dy), dy / norm(dx, dy)];
      }
      const added = {
        station_m: station,
        ...(options.measure === "3d" && { station_2d_m: track.flatAt(station) }),
        tangent_x: east,
        tangent_y: north,
        normal_x: north,
        normal_y: 0 - east,
        azimuth_deg: (Math.atan2(east, north) * 180 / Math.PI + 360) % 360,
      };
      return { geometry: pointOf(points, i), added };
    });
  });
}

/**
 * The part of each line between two stations, with `start_m`, `end_m` and `length_m`. A line that ends before `to` is
 * cut to its end, and one that ends before `from` is left out, each with a warning.
 *
 * @throws {InputError} If the layer holds no line.
 */
export async function cutLines(lines: Layer, options: CutOptions): Promise<LineResult> {
  checkLineOptions(options);
  const { from = 0, to } = options;
  if (to === undefined && options.from === undefined) throw new UsageError("--from or --to is needed.");
  if (to !== undefined && to <= from) {
    throw new UsageError(`--to must be above --from, but ${to} is not above ${from}.`);
  }
  return await eachTrack(lines, options, (track, warn) => {
    const ends = `it ends at ${+track.length.toFixed(3)} m`;
    if (from > track.length - HAIR) {
      warn(`${ends}, before --from, and is left out.`);
      return [];
    }
    if (to !== undefined && to > track.length + LEAST_REST) warn(`${ends}, before --to.`);
    return [pieceOf(track, from, Math.min(to ?? Infinity, track.length))];
  });
}

/**
 * Each line in pieces of one length, with `piece` (from 1), `start_m`, `end_m` and `length_m`.
 *
 * @throws {InputError} If the layer holds no line.
 */
export async function splitLines(lines: Layer, options: SplitOptions): Promise<LineResult> {
  checkLineOptions(options, "length");
  return await eachTrack(lines, options, (track) => {
    const ends = stepsAlong(track.length, options.length);
    return Array.from(ends.subarray(1), (to, i) => pieceOf(track, ends[i], to, { piece: i + 1 }));
  });
}

function pieceOf(track: Track, from: number, to: number, first = {}): Omit<Row, "inherited"> {
  return { geometry: track.cut(from, to), added: { ...first, start_m: from, end_m: to, length_m: to - from } };
}
