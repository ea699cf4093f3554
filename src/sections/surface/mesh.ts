// A river bed as triangles, blended between successive sections along the banks and the bed line.
import { InputError } from "../../errors.ts";
import type { Frame } from "../../geometry/frame.ts";
import { concat } from "../../geometry/geometry.ts";
import { gap, midpoint } from "../../geometry/line.ts";
import { median, sum } from "../../geometry/statistics.ts";
import { frameFor } from "../draft.ts";
import type { Section } from "../section.ts";
import { type Guide, type Guides, guidesFor, headingAt } from "./guides.ts";
import { aheadOf, leadsFrom, placerOf, railsBetween } from "./rails.ts";
import { type Anchors, blend, type Rib, ribOf, type Strand, strandsBetween, towards } from "./rib.ts";

/** A surface of triangles. */
export interface BedMesh {
  /** In the sections' coordinates. */
  xy: Float64Array;
  /** Heights in metres. */
  z: Float64Array;
  /** About how many metres each vertex lies beyond the banks; 0 between them. */
  outside: Float32Array;
  /** Three vertices each, anticlockwise seen from above. */
  triangles: Uint32Array;
  frame: Frame;
  /** The median from bank to bank, in metres. */
  width: number;
}

/** Rows of the mesh in a width of the channel. They are fewer where the mesh would pass `USUAL_VERTICES`. */
const ROWS_IN_WIDTH = 10;
const [USUAL_VERTICES, MOST_VERTICES] = [2_000_000, 20_000_000];

/** Builds the surface of sections that are in order along each reach. */
export async function bedMesh(
  sections: readonly Section[],
  options: { crs?: string; guides?: Guides },
): Promise<BedMesh> {
  const unplaced = sections.find(({ xy }) => !xy);
  if (unplaced) {
    throw new InputError(
      `Section ${unplaced.name} has no x and y, so it has no place in a surface. Leave out --surface.`,
    );
  }
  const frame = (await frameFor(sections.map(({ xy }) => xy!), options.crs))!;
  const reaches = [...Map.groupBy(sections, ({ reach }) => reach).values()]
    .map((reach) => reach.flatMap((section) => ribOf(section, frame) ?? [])).filter(({ length }) => length > 1);
  const gaps = reaches.flatMap((ribs) => {
    const guides = guidesFor(ribs, options.guides ?? {}, frame), sense = senseOf(ribs, guides);
    return ribs.slice(1).map((b, i) => {
      const a = ribs[i], leads = leadsFrom(guides, i);
      const lengths = leads.map((lead, k) => lead ? lead.to - lead.from : gap(a.anchors[k], b.anchors[k]));
      const rows = Math.max(2, ROWS_IN_WIDTH * Math.max(...lengths) / ((a.width + b.width) / 2));
      return { a, b, leads, sense, rows, strands: a.knots.length + b.knots.length };
    });
  });
  if (2 * sum(gaps.map(({ strands }) => strands)) > MOST_VERTICES) {
    throw new InputError(`The surface would pass the limit of ${MOST_VERTICES} vertices. Use fewer sections.`);
  }
  const thinning = Math.min(1, USUAL_VERTICES / sum(gaps.map(({ rows, strands }) => rows * strands)));
  const sheets = gaps.map(({ a, b, leads, sense, rows }) =>
    sheetOf(strandsBetween(a, b), railsBetween(a, b, leads, Math.ceil(rows * thinning), sense), sense)
  );
  const triangles = new Uint32Array(sum(sheets.map((sheet) => sheet.triangles.length)));
  if (triangles.length === 0) {
    throw new InputError("A surface needs two successive sections with heights, apart from each other, in one reach.");
  }
  const outside = new Float32Array(sum(sheets.map(({ z }) => z.length)));
  let corners = 0, vertices = 0;
  for (const sheet of sheets) {
    for (const vertex of sheet.triangles) triangles[corners++] = vertices + vertex;
    outside.set(sheet.outside, vertices);
    vertices += sheet.z.length;
  }
  return {
    xy: frame.fromPlane(concat(sheets.map(({ xy }) => xy))),
    z: concat(sheets.map(({ z }) => z)),
    outside,
    triangles,
    frame,
    width: median(reaches.flat().map(({ width }) => width)),
  };
}

/** 1 if the sections run from left to right, looking along their order, and -1 if all run the other way. */
function senseOf(ribs: Rib[], guides: (Guide | undefined)[]): number {
  const middles = ribs.map(({ anchors }) => midpoint(anchors[0], anchors[2]));
  const votes = ribs.map((rib, i) => {
    const guide = guides.find((guide) => guide && guide.positions[i] >= 0), [ax, ay] = aheadOf(rib);
    const ways = guide
      ? [headingAt(guide.line, guide.positions[i], rib.width)]
      : [i - 1, i].filter((k) => k >= 0 && k + 1 < ribs.length).map((k) => towards(middles[k], middles[k + 1]));
    return sum(ways.map(([dx, dy]) => dx * ax + dy * ay)) / ways.length;
  });
  const sense = Math.sign(sum(votes)) || 1, odd = votes.findIndex((vote) => vote * sense < -0.5);
  if (odd < 0) return sense;
  throw new InputError(
    `Section ${ribs[odd].name} is out of order, or drawn the other way from the rest, and would twist the surface. ` +
      `Give --along a line down the river.`,
  );
}

/** The triangles between two sections. Those at a gap are left out, as are those that fold over inside a bend. */
function sheetOf(strands: Strand[], rails: Anchors[], sense: number): Omit<BedMesh, "frame" | "width"> {
  const count = strands.length, xy = new Float64Array(2 * count * rails.length), z = new Float64Array(xy.length / 2);
  const place = placerOf(rails);
  for (let row = 0, at = 0; row < rails.length; row++) {
    for (const strand of strands) {
      [xy[2 * at], xy[2 * at + 1]] = place(strand, row);
      z[at++] = blend([strand.from[3]], [strand.to[3]], row / (rails.length - 1))[0];
    }
  }
  const places = new Int32Array(z.length).fill(-1), used: number[] = [], triangles: number[] = [];
  const add = (a: number, b: number, c: number): void => {
    const bx = xy[2 * b] - xy[2 * a], by = xy[2 * b + 1] - xy[2 * a + 1], bz = z[b] - z[a];
    const cx = xy[2 * c] - xy[2 * a], cy = xy[2 * c + 1] - xy[2 * a + 1], cz = z[c] - z[a];
    const up = sense * (bx * cy - by * cx), sideways = Math.abs(by * cz - bz * cy) + Math.abs(bz * cx - bx * cz);
    if (!(up > -1e-6 * sideways && up + sideways > 1e-10)) return;
    for (const vertex of sense > 0 ? [a, b, c] : [a, c, b]) {
      if (places[vertex] < 0) places[vertex] = used.push(vertex) - 1;
      triangles.push(places[vertex]);
    }
  };
  for (let at = 0; at + count < z.length; at++) {
    if (at % count === count - 1) continue;
    add(at, at + 1, at + count);
    add(at + 1, at + count + 1, at + count);
  }
  return {
    xy: new Float64Array(2 * used.length).map((_, i) => xy[2 * used[i >> 1] + (i & 1)]),
    z: new Float64Array(used.length).map((_, i) => z[used[i]]),
    outside: new Float32Array(used.length).map((_, i) => strands[used[i] % count].outside),
    triangles: new Uint32Array(triangles),
  };
}
