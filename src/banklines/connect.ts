// One bank from fragments: sorted along the chainage, with the longest winning where they lie abreast.
import { concat, reversed } from "../geometry/geometry.ts";
import { type Chainage, locate, type Located } from "./chainage.ts";

/** A stretch of a bank, running downstream. */
export interface Piece {
  xy: Float64Array;
  /** Metres along the chainage, at each vertex. */
  stations: Float64Array;
}

/** The stretches that make a bank, in order. Fragments that lie beside a longer one are cut back or dropped. */
export function connect(fragments: readonly Float64Array[], chainage: Chainage): Piece[] {
  const spanOf = ({ stations }: Piece): number => stations.at(-1)! - stations[0];
  const pieces = locate(chainage, fragments).map((located, i) => downstream(fragments[i], located))
    .filter((piece) => spanOf(piece) > 0).sort((a, b) => spanOf(b) - spanOf(a));
  const kept: Piece[] = [];
  for (const piece of pieces) {
    const { stations } = piece;
    // Longer pieces cannot lie within this one, so they cover only its ends.
    let from = stations[0], to = stations.at(-1)!;
    for (const { stations: other } of kept) if (other[0] <= from) from = Math.max(from, other.at(-1)!);
    const next = kept.findIndex((other) => other.stations[0] > from);
    if (next >= 0) to = Math.min(to, kept[next].stations[0]);
    const first = stations.findIndex((station) => station >= from);
    const last = stations.findLastIndex((station) => station <= to);
    if (to <= from || last <= first) continue;
    kept.splice(next < 0 ? kept.length : next, 0, part(piece, first, last));
  }
  return kept;
}

function part({ xy, stations }: Piece, first: number, last: number): Piece {
  return { xy: xy.subarray(2 * first, 2 * last + 2), stations: stations.subarray(first, last + 1) };
}

function turned({ xy, stations }: Piece): Piece {
  return { xy: reversed(xy), stations: stations.toReversed() };
}

/** A fragment from its most upstream vertex to its most downstream one. Of a ring, the side that faces the river. */
function downstream(xy: Float64Array, { stations, offsets }: Located): Piece {
  const low = stations.reduce((a, b) => Math.min(a, b)), high = stations.reduce((a, b) => Math.max(a, b));
  const count = stations.length - 1, first = stations.indexOf(low), top = stations.indexOf(high);
  if (xy[0] !== xy.at(-2) || xy[1] !== xy.at(-1)) {
    const piece = first <= top ? { xy, stations } : turned({ xy, stations });
    return part(piece, piece.stations.indexOf(low), piece.stations.lastIndexOf(high));
  }
  const twice = { xy: concat([xy, xy.subarray(2)]), stations: concat([stations, stations.subarray(1)]) };
  const last = top < first ? top + count : top, distances = concat([offsets, offsets.subarray(1)]).map(Math.abs);
  const meanOf = (from: number, to: number): number =>
    distances.subarray(from + 1, to).reduce((sum, value) => sum + value, (distances[from] + distances[to]) / 2) /
    (to - from);
  return meanOf(first, last) <= meanOf(last, first + count)
    ? part(twice, first, last)
    : turned(part(twice, last, first + count));
}
