// The links and nodes of a channel network, smoothed and measured.
import { type RawNetwork, type Ridge, smoothRidge } from "../core/voronoi.ts";
import type { Frame } from "../geometry/frame.ts";
import { type Point, reversed } from "../geometry/geometry.ts";
import { Ruler, vertexOf } from "../geometry/line.ts";
import { type Spread, spreadOf } from "../geometry/statistics.ts";
import type { Channel } from "./channel.ts";
import { placeStations } from "./stations.ts";

/** A transect wider than this many inscribed circles has run into another channel or a bay. */
const MOST_OVERSHOOT = 1.5;

/** One thread between two nodes. */
export interface Link {
  /** The node farther from the main line's end, counted from 1. */
  from: number;
  /** The node nearer to the main line's end. */
  to: number;
  /** Its line, in the input's coordinates. */
  xy: Float64Array;
  /** In metres. */
  length: number;
  /** In metres, clear of its junctions. */
  width: Spread;
  /** Whether it is part of the main line. */
  main: boolean;
}

/** Every thread of a river. The main line's links come first, in order. */
export interface Network {
  /** The threads. */
  links: Link[];
  /** Junctions and ends; node `n` is at index `n - 1`. */
  nodes: { at: Point; degree: number }[];
}

/** Smooths a channel's links over `window` widths and measures them. Only inside `withCore`. */
export function measureNetwork(channel: Channel, window: number, frame: Frame): Network {
  const raw = channel.network ?? singleLink(channel.ridge), network: Network = { links: [], nodes: [] };
  const numbers = new Map<number, number>(), degrees = new Map<number, number>();
  for (const node of raw.nodes) degrees.set(node, (degrees.get(node) ?? 0) + 1);
  const numberOf = (node: number, at: Point): number => {
    if (!numbers.has(node)) numbers.set(node, network.nodes.push({ at, degree: degrees.get(node)! }));
    return numbers.get(node)!;
  };
  for (let link = 0; link < raw.offsets.length - 1; link++) {
    const first = raw.offsets[link], last = raw.offsets[link + 1], main = link < raw.mainLinks;
    let [from, to] = raw.nodes.subarray(2 * link);
    const part = { xy: raw.xy.subarray(2 * first, 2 * last), radii: raw.radii.subarray(first, last) };
    const ridge = smoothRidge(part, window, channel.width);
    const width = widthOf(ridge, [from, to].map((node) => degrees.get(node)! > 1), channel, frame);
    let xy = frame.fromPlane(ridge.xy);
    if (!main && raw.toEnd[from] < raw.toEnd[to]) [from, to, xy] = [to, from, reversed(xy)];
    const length = frame.stations(ridge.xy).at(-1)!;
    network.links.push({
      from: numberOf(from, vertexOf(xy, 0)),
      to: numberOf(to, vertexOf(xy, -1)),
      xy,
      length,
      width,
      main,
    });
  }
  return network;
}

function singleLink(ridge: Ridge): Omit<RawNetwork, "caps" | "mouths"> {
  const offsets = Int32Array.of(0, ridge.radii.length);
  return { ...ridge, offsets, nodes: Int32Array.of(0, 1), mainLinks: 1, toEnd: new Float64Array(2) };
}

/** Widths across a link, outside the circles of its junctions. A link that has none gets its circles' diameters. */
function widthOf({ xy, radii }: Ridge, junctions: boolean[], { shore, edges }: Channel, frame: Frame): Spread {
  const ruler = new Ruler(xy),
    from = junctions[0] ? radii[0] : 0,
    to = ruler.length - (junctions[1] ? radii.at(-1)! : 0);
  const count = Math.ceil(radii.length / 4), middle = (i: number): number => (i + 0.5) / count;
  const positions = new Float64Array(count).map((_, i) =>
    from < to ? from + middle(i) * (to - from) : middle(i) * ruler.length
  );
  const { points, directions } = placeStations(ruler, positions),
    [left, right] = shore.reaches(edges, points, directions);
  const diameters = positions.map((position) => 2 * ruler.seek(position).valueOf(radii));
  const across = diameters.map((diameter, i) =>
    left[i] + right[i] <= MOST_OVERSHOOT * diameter ? left[i] + right[i] : NaN
  );
  const widths = across.every(Number.isNaN) ? diameters : across;
  return spreadOf(widths.map((width, i) => width / frame.scaleAt(points[2 * i], points[2 * i + 1])));
}
