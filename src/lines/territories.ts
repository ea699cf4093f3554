// The ground that is nearer to one stretch of a line than to any other: the Voronoi cells of points along it, merged.
import { Delaunay } from "npm:d3-delaunay@6.0.4";
import { boundsOf, fromPaths, type Geometry, signedArea } from "../geometry/geometry.ts";
import type { Geos } from "../geometry/geos.ts";
import type { Ruler } from "../geometry/line.ts";
import { directionOf } from "./track.ts";

/** West, south, east and north limits. */
export type Box = [number, number, number, number];

/** Sites are indexed, and triangulated with their neighbours, in runs of about this many. */
const RUN = 256;
const SHARP_RADIANS = 0.1;

/** The point at a position along a line that goes straight on past its ends. */
export function pointOnOrPast(line: Ruler, position: number): [number, number] {
  const [x, y] = line.pointAt(position), [dx, dy] = directionOf(line.xy, line.segment);
  const past = position - Math.max(0, Math.min(line.length, position));
  return [x + past * dx, y + past * dy];
}

/** Shares out the ground within `reach` of a line among the stretches between `borders`, which rise. */
export class Territories {
  private readonly sites: Float64Array;
  /** The first site after each border. */
  private readonly firsts = new Map<number, number>();
  private readonly boxes: Box[] = [];
  private patch?: Patch;

  /** Sites are at most `spacing` apart. With `squareEnds`, the ground past the line's ends is no stretch's. */
  constructor(line: Ruler, borders: number[], spacing: number, private readonly reach: number, squareEnds: boolean) {
    const positions: number[] = [], corners = cornersOf(line);
    let corner = 0;
    borders.forEach((border, i) => {
      const before = border - borders[i - 1] || Infinity, after = borders[i + 1] - border || Infinity;
      // Two sites that flank a border closely make it square to the line.
      const flank = Math.min(spacing / 100, before / 8, after / 8), pieces = Math.ceil(after / spacing);
      if (i > 0 || squareEnds) positions.push(border - flank);
      this.firsts.set(border, positions.length);
      if (after < Infinity || squareEnds) positions.push(border + flank);
      for (let k = 1; k <= pieces && after < Infinity; k++) {
        const next = border + after * k / pieces, clear = spacing / 50;
        for (; corners[corner] < next - clear; corner++) {
          if (corners[corner] > positions.at(-1)! + clear) positions.push(corners[corner]);
        }
        if (k < pieces) positions.push(next);
      }
    });
    this.sites = new Float64Array(2 * positions.length);
    positions.forEach((position, i) => this.sites.set(pointOnOrPast(line, position), 2 * i));
    for (let i = 0; i < positions.length; i += RUN) this.boxes.push(this.boxOf(i, i + RUN, 0));
  }

  /** The ground of the stretch between two borders, true within `reach`, and a box that is shared with its neighbours. */
  between(from: number, to: number, geos: Geos): { ground: Geometry | null; box: Box } {
    const first = this.firsts.get(from)!, end = this.firsts.get(to)!;
    if (!this.patch || first < this.patch.first || end > this.patch.end) this.patch = this.patchFor(first, end + RUN);
    const rings = ringsAround(this.patch, first, end), outer = rings.filter((ring) => signedArea(ring) < 0);
    // Where many sites lie on one circle, rounding tangles the ring at its centre.
    const valid = (ring: Float64Array): Geometry[] => [geos.makeValid(fromPaths("polygon", [ring])) ?? []].flat();
    const shells = outer.flatMap(valid), holes = rings.filter((ring) => !outer.includes(ring)).flatMap(valid);
    const whole = shells.length === 1 ? shells[0] : geos.union(shells);
    const ground = holes.reduce<Geometry | null>((left, hole) => left && geos.difference(left, hole), whole);
    return { ground, box: this.patch.box };
  }

  private boxOf(first: number, end: number, margin: number): Box {
    return boundsOf(this.sites.subarray(2 * first, 2 * end)).map((edge, i) => edge + (i < 2 ? -margin : margin)) as Box;
  }

  private patchFor(first: number, end: number): Patch {
    const { sites, reach } = this, [west, south, east, north] = this.boxOf(first, end, 2 * reach), far = 4 * reach;
    // Four far corners close every cell.
    const ids = [-1, -1, -1, -1];
    const xy = [west - far, south - far, east + far, south - far, east + far, north + far, west - far, north + far];
    this.boxes.forEach((box, run) => {
      if (box[0] > east || box[2] < west || box[1] > north || box[3] < south) return;
      for (let i = run * RUN; i < (run + 1) * RUN; i++) {
        const x = sites[2 * i], y = sites[2 * i + 1];
        if (!(x >= west && x <= east && y >= south && y <= north)) continue;
        ids.push(i);
        xy.push(x, y);
      }
    });
    const { triangles, halfedges } = new Delaunay(Float64Array.from(xy));
    return { first, end, box: this.boxOf(first, end, reach), ids, xy, triangles, halfedges };
  }
}

/** Where a line turns sharply. All the ground outside such a corner is nearest to it, so it must be a site. */
function cornersOf({ xy, along }: Ruler): Float64Array {
  return along.subarray(1, -1).filter((_, i) => {
    const [a, b] = [directionOf(xy, i), directionOf(xy, i + 1)];
    return a[0] * b[0] + a[1] * b[1] < Math.cos(SHARP_RADIANS);
  });
}

/** The triangulation of the sites from `first` up to `end`, and of all near them. */
interface Patch {
  first: number;
  end: number;
  box: Box;
  /** Which site each point is. */
  ids: number[];
  xy: number[];
  triangles: Uint32Array;
  halfedges: Int32Array;
}

/** The outline of the cells of some sites. It crosses each edge that leads from one of them to another site. */
function ringsAround({ ids, xy, triangles, halfedges }: Patch, first: number, end: number): Float64Array[] {
  const next = (edge: number): number => edge % 3 === 2 ? edge - 2 : edge + 1;
  const startsInside = (edge: number): boolean => ids[triangles[edge]] >= first && ids[triangles[edge]] < end;
  const crossed = new Set<number>(), rings: Float64Array[] = [];
  for (let start = 0; start < triangles.length; start++) {
    if (!startsInside(start) || startsInside(next(start)) || crossed.has(start)) continue;
    const ring: number[] = [];
    for (let edge = start; !crossed.has(edge);) {
      crossed.add(edge);
      ring.push(...circumcentre(xy, triangles.subarray(edge - edge % 3, edge - edge % 3 + 3)));
      const last = next(next(edge));
      edge = halfedges[startsInside(last) ? next(edge) : last];
    }
    rings.push(Float64Array.from([...ring, ring[0], ring[1]]));
  }
  return rings;
}

function circumcentre(xy: number[], corners: Uint32Array): [number, number] {
  // In one order, so that each patch gives a triangle the very same centre.
  const [a, b, c] = corners.toSorted(), x = xy[2 * a], y = xy[2 * a + 1];
  const bx = xy[2 * b] - x, by = xy[2 * b + 1] - y, cx = xy[2 * c] - x, cy = xy[2 * c + 1] - y;
  const bb = bx * bx + by * by, cc = cx * cx + cy * cy, twice = 2 * (bx * cy - by * cx);
  return [x + (cy * bb - by * cc) / twice, y + (bx * cc - cx * bb) / twice];
}
