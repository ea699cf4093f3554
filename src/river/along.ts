// The user's own centerline.
import { Shore } from "../core/shore.ts";
import { InputError } from "../errors.ts";
import { type Crs, resolveCrs } from "../geometry/crs.ts";
import type { Frame } from "../geometry/frame.ts";
import { boundsOf, concat, reversed } from "../geometry/geometry.ts";
import { Ruler, withoutRepeats } from "../geometry/line.ts";
import type { Channel } from "./channel.ts";
import type { GivenLines } from "./options.ts";
import { placeStations } from "./stations.ts";

const PROBES = 200;

/** The given lines that come near a river with the vertices `xy`, in its plane. */
export async function linesNear(given: GivenLines, xy: Float64Array, crs: Crs | undefined, frame: Frame): Promise<Float64Array[]> {
  let { lines } = given;
  if (given.crs && crs) {
    const { transformer } = await import("../geometry/transform.ts");
    const transform = await transformer(await resolveCrs(given.crs), crs);
    lines = lines.map((line) => transform.apply(line));
  }
  const [west, south, east, north] = boundsOf(xy);
  return lines.filter((line) => {
    const [w, s, e, n] = boundsOf(line);
    return w <= east && e >= west && s <= north && n >= south;
  }).map((line) => withoutRepeats(frame.toPlane(line), 1e-6)).filter((line) => line.length >= 4);
}

/** Joins lines where one ends at the start of exactly one other, as the pieces of a flowline do. */
export function chained(lines: Float64Array[]): Float64Array[] {
  const startOf = (line: Float64Array): string => line.subarray(0, 2).join(), endOf = (line: Float64Array): string => line.subarray(-2).join();
  const starts = Map.groupBy(lines, startOf), ends = Map.groupBy(lines, endOf);
  const joins = (key: string): boolean => starts.get(key)?.length === 1 && ends.get(key)?.length === 1;
  const unused = new Set(lines), chains: Float64Array[] = [];
  for (const head of [...lines.filter((line) => !joins(startOf(line))), ...lines]) {
    const pieces: Float64Array[] = [];
    for (let line = head; unused.delete(line); line = joins(endOf(line)) ? starts.get(endOf(line))![0] : line) {
      pieces.push(pieces.length ? line.subarray(2) : line);
    }
    if (pieces.length) chains.push(concat(pieces));
  }
  return chains;
}

/** Of some lines in the plane, the one that runs farthest in a channel, and whether it runs against it. */
export function lineIn(channel: Channel, lines: Float64Array[], reverse: boolean): { xy: Float64Array; against: boolean } {
  const ridge = new Shore(channel.ridge.xy);
  let best: { xy: Float64Array; against: boolean } | undefined, most = 0;
  for (const drawn of lines) {
    const xy = reverse ? reversed(drawn) : drawn, ruler = new Ruler(xy);
    const { points, directions } = placeStations(ruler, new Float64Array(PROBES).map((_, i) => (i + 0.5) / PROBES * ruler.length));
    const { positions } = ridge.nearest(points);
    const against = positions.reduce((rises, position, i) => rises + (i && Math.sign(position - positions[i - 1])), 0) < 0;
    const [left, right] = channel.shore.reaches(channel.edges, points, against ? directions.map((d) => -d) : directions);
    const afloat = left.filter((reach, i) => reach + right[i] > 0).length * ruler.length;
    if (afloat > most) [best, most] = [{ xy, against }, afloat];
  }
  if (best) return best;
  throw new InputError("No line of --along runs in this river. Check that both files have the right coordinate system.");
}
