// Points placed on lines by station and offset.
import { withCore } from "../core/module.ts";
import { Shore } from "../core/shore.ts";
import { InputError } from "../errors.ts";
import type { Layer } from "../formats/layer.ts";
import { inCrs } from "../formats/reproject.ts";
import { resolveCrs } from "../geometry/crs.ts";
import { metricFrame } from "../geometry/frame.ts";
import { concat, fromPaths, partsOf } from "../geometry/geometry.ts";
import { Ruler } from "../geometry/line.ts";
import { type LineResult, linesOf, resultOf, type Row } from "./layer.ts";
import { checkLineOptions, type ProjectOptions } from "./options.ts";
import { HAIR, type Track } from "./track.ts";

/** A point less than this many metres past an end is abreast of it. */
const ABREAST = 1e-3;

/**
 * The points, in the lines' coordinate system, each placed on its nearest line: `line` (from 1), `station_m`,
 * `offset_m` (positive to the right, looking along the line), `foot_x`, `foot_y`, and the line's attributes as
 * `line_…`. `flag` is `before` or `after` for a point past an end, whose offset is then its distance from that end,
 * and `far` for one beyond `within`. The vertices of lines and polygons count as points.
 *
 * @throws {InputError} If there is no line or no point.
 */
export async function projectPoints(lines: Layer, points: Layer, options: ProjectOptions = {}): Promise<LineResult> {
  checkLineOptions(options);
  const placed = lines.crs ? await inCrs(points, lines.crs) : points, crs = lines.crs ?? points.crs;
  const warnings = [...lines.warnings ?? [], ...placed.warnings ?? []];
  if (crs && !(lines.crs && points.crs)) {
    warnings.push(
      `The ${lines.crs ? "points" : "lines"} state no coordinate system, and are taken to be in the other's.`,
    );
  }
  const all = (await linesOf({ ...lines, crs }, options, warnings)).flatMap(({ tracks, number, feature }) =>
    tracks.map((track, i) => ({
      track,
      which: { line: number, ...(tracks.length > 1 && { part: i + 1 }) },
      attributes: Object.fromEntries(Object.entries(feature.properties).map(([key, value]) => [`line_${key}`, value])),
    }))
  );
  const rows = rowsOf(placed, warnings), xyOf = (some: Row[]) => concat(some.map(({ geometry }) => geometry!.xy));
  const nearest = await nearestTracks(all.map(({ track }) => track), xyOf(rows), crs);
  for (const [index, members] of Map.groupBy(rows, (_, i) => nearest[i])) {
    const { track, which, attributes } = all[index];
    placesOn(track, xyOf(members)).forEach((place, i) => {
      const isFar = Math.abs(place.offset_m) > (options.within ?? Infinity);
      members[i].added = isFar ? { ...NOWHERE, flag: "far" } : { ...which, ...place, ...attributes };
    });
  }
  return resultOf({ ...placed, crs }, rows, warnings);
}

const NOWHERE = { line: null, station_m: null, offset_m: null, foot_x: null, foot_y: null };

function rowsOf(points: Layer, warnings: string[]): Row[] {
  const rows: Row[] = [];
  let count = 0;
  for (const { geometry, properties, fault, number = ++count } of points.features) {
    if (!geometry) warnings.push(`Point ${number} is left out. ${fault ?? "It is empty."}`);
    else {
      const paths = new Uint32Array(geometry.xy.length / 2 + 1).map((_, i) => i);
      for (const point of partsOf({ ...geometry, type: "point", paths, parts: undefined })) {
        rows.push({ geometry: point, inherited: properties });
      }
    }
  }
  if (rows.length === 0) throw new InputError(`"${points.name}" holds no points to project.`);
  return rows;
}

async function nearestTracks(tracks: Track[], xy: Float64Array, crs: string | undefined): Promise<Int32Array> {
  const lines = fromPaths("line", tracks.map(({ frame, course }) => frame.fromPlane(course.xy)));
  const system = crs === undefined ? undefined : await resolveCrs(crs);
  // This refuses points that the system cannot have, such as metres taken for degrees.
  await metricFrame(xy, system);
  if (tracks.length === 1) return new Int32Array(xy.length / 2);
  const frame = await metricFrame(lines.xy, system), owners = new Int32Array(lines.xy.length / 2);
  tracks.forEach((_, i) => owners.fill(i, lines.paths[i], lines.paths[i + 1]));
  const { segments } = withCore(() => new Shore(frame.toPlane(lines.xy), lines.paths).nearest(frame.toPlane(xy)));
  return segments.map((segment) => owners[segment]);
}

function placesOn(
  track: Track,
  xy: Float64Array,
): { station_m: number; offset_m: number; foot_x: number; foot_y: number; flag: string }[] {
  const { frame, course, vertices } = track, plane = frame.toPlane(xy), feet = withCore(() => track.feetOf(plane));
  const byFlat = new Ruler(vertices.xy, vertices.along.map((station) => track.flatAt(station)));
  const stations = feet.map((flat) => byFlat.seek(flat).valueOf(vertices.along)), onLine = track.at(stations).xy;
  return Array.from(stations, (station, i) => {
    const [x, y] = course.pointAt(feet[i]), [dx, dy] = track.directionAt(station);
    const px = plane[2 * i], py = plane[2 * i + 1], ahead = (px - x) * dx + (py - y) * dy;
    const isBefore = station < HAIR && ahead < -ABREAST, isAfter = station > track.length - HAIR && ahead > ABREAST;
    return {
      station_m: station,
      offset_m: (Math.sign((px - x) * dy - (py - y) * dx) || 1) * frame.distance(x, y, px, py) + 0,
      foot_x: onLine[2 * i],
      foot_y: onLine[2 * i + 1],
      flag: isBefore ? "before" : isAfter ? "after" : "",
    };
  });
}
