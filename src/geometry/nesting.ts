import { boundsOf, signedArea } from "./geometry.ts";
import { type Box, BoxTree } from "./box_tree.ts";

interface Ring {
  index: number;
  xy: Float64Array;
  box: Box;
  /** Signed. */
  area: number;
  /** Its place by size, the largest first. */
  rank: number;
  /** Boxes around runs of its edges, made when first needed. */
  runs?: BoxTree;
  /** The outer ring that it is a hole in. */
  outer?: Ring;
}

const RUN_EDGES = 16;
const SAMPLES = 5;

/**
 * Groups closed rings into polygons, as lists of their numbers with the outer ring first. The format tells holes by
 * their winding, which many programs get wrong; so a hole here is a ring that lies directly inside an outer ring.
 */
export function nestRings(paths: readonly Float64Array[]): number[][] {
  if (paths.length === 1) return [[0]];
  const rings = paths.map((xy, index): Ring => ({ index, xy, box: boundsOf(xy), area: signedArea(xy), rank: 0 }));
  const bySize = rings.toSorted((a, b) => Math.abs(b.area) - Math.abs(a.area));
  bySize.forEach((ring, rank) => ring.rank = rank);
  const byPlace = inZOrder(rings), tree = new BoxTree(byPlace.map(({ box }) => box));

  for (const ring of bySize) {
    const x = middle(ring, 0), y = middle(ring, 1), larger: Ring[] = [];
    tree.search([x, y, x, y], (i) => byPlace[i].rank < ring.rank && larger.push(byPlace[i]));
    const around = larger.sort((a, b) => b.rank - a.rank).find((other) => encloses(other, ring));
    // Inside a hole lies a polygon of its own: a lake on an island.
    if (around && !around.outer) ring.outer = around;
  }

  const polygons = new Map(rings.filter(({ outer }) => !outer).map((ring) => [ring, [ring.index]]));
  for (const { outer, index } of rings) if (outer) polygons.get(outer)!.push(index);
  return [...polygons.values()];
}

function middle({ box }: Ring, axis: number): number {
  return box[axis] / 2 + box[axis + 2] / 2;
}

function inZOrder(rings: readonly Ring[]): Ring[] {
  const [west, south, east, north] = boundsOf(Float64Array.from(rings.flatMap(({ box }) => box)));
  const scale = (2 ** 24 - 1) / (Math.max(east - west, north - south) || 1);
  const keys = rings.map((ring) => {
    const column = (middle(ring, 0) - west) * scale, row = (middle(ring, 1) - south) * scale;
    let key = 0;
    for (let bit = 23; bit >= 0; bit--) key = 4 * key + 2 * (column >> bit & 1) + (row >> bit & 1);
    return key;
  });
  return rings.toSorted((a, b) => keys[a.index] - keys[b.index]);
}

/**
 * A ring wound as a hole of `outer` need only lie mostly inside, since holes touch and cross their outer rings. One
 * wound the same way must lie wholly inside: otherwise the two are parts that overlap.
 */
function encloses(outer: Ring, { xy, area }: Ring): boolean {
  const isOpposed = area * outer.area < 0, edges = xy.length / 2 - 1;
  const step = isOpposed ? Math.ceil(edges / SAMPLES) : 1;
  let votes = 0;
  for (let i = 0; i < 2 * edges; i += 2 * step) {
    const side = sideOf(outer, xy[i], xy[i + 1]) ||
      sideOf(outer, (xy[i] + xy[i + 2]) / 2, (xy[i + 1] + xy[i + 3]) / 2);
    if (side < 0 && !isOpposed) return false;
    votes += side;
  }
  return isOpposed ? votes >= 0 : votes > 0;
}

/** 1 inside the ring, -1 outside and 0 on it, from the edges that a ray crosses. */
function sideOf(ring: Ring, x: number, y: number): number {
  const { xy, box } = ring;
  ring.runs ??= new BoxTree(Array.from(
    { length: Math.ceil((xy.length / 2 - 1) / RUN_EDGES) },
    (_, run) => boundsOf(xy.subarray(2 * RUN_EDGES * run, 2 * RUN_EDGES * (run + 1) + 2)),
  ));
  // The ray takes the short way across: along a river it would cross every bend.
  const along = box[2] - box[0] < box[3] - box[1] ? 0 : 1, across = 1 - along;
  const ray: Box = along === 0 ? [x, y, Math.max(x, box[2]), y] : [x, y, x, Math.max(y, box[3])];
  let isInside = false, isOn = false;
  ring.runs.search(ray, (run) => {
    const end = Math.min(2 * RUN_EDGES * (run + 1), xy.length - 2);
    for (let i = 2 * RUN_EDGES * run; i < end; i += 2) {
      const u0 = xy[i + along] - ray[along], v0 = xy[i + across] - ray[across];
      const u1 = xy[i + 2 + along] - ray[along], v1 = xy[i + 2 + across] - ray[across];
      const turn = u0 * v1 - u1 * v0;
      if (turn === 0 && u0 * u1 <= 0 && v0 * v1 <= 0) isOn = true;
      else if ((v0 > 0) !== (v1 > 0) && (turn > 0) === (v1 > 0)) isInside = !isInside;
    }
  });
  return isOn ? 0 : isInside ? 1 : -1;
}
