// A section made ready for blending: each vertex is placed relative to the banks and the bed.
import { InputError } from "../../errors.ts";
import type { Frame } from "../../geometry/frame.ts";
import type { Point } from "../../geometry/geometry.ts";
import { gap, norm, vertexOf } from "../../geometry/line.ts";
import type { Section } from "../section.ts";

/** The left bank, the bed and the right bank, in the plane. */
export type Anchors = [left: Point, bed: Point, right: Point];

/**
 * A vertex as numbers that can be blended. `across` is 0 at the left bank and beyond, 1 at the bed and 2 at the right
 * bank and beyond. `aside` and `ahead` are the metres from there to the vertex, to the right and downstream.
 */
export type Knot = [across: number, aside: number, ahead: number, z: number];

/** A section in the plane. */
export interface Rib {
  name: string;
  offsets: Float64Array;
  knots: Knot[];
  /** The vertices at its start, left bank, left toe, bed, right toe, right bank and end. Only a toe may be missing. */
  stops: (number | undefined)[];
  anchors: Anchors;
  /** From bank to bank, and from end to end. */
  width: number;
  span: number;
}

/** The unit vector from one point to another. */
export function towards(a: Point, b: Point): Point {
  const size = gap(a, b) || 1;
  return [(b[0] - a[0]) / size, (b[1] - a[1]) / size];
}

/** A point's place from an origin, along a unit vector and to the left of it. */
export function inAxes([x, y]: Point, [x0, y0]: Point, [dx, dy]: Point): Point {
  return [(x - x0) * dx + (y - y0) * dy, (y - y0) * dx - (x - x0) * dy];
}

/** The reverse of `inAxes`. */
export function fromAxes([u, v]: Point, [x0, y0]: Point, [dx, dy]: Point): Point {
  return [x0 + u * dx - v * dy, y0 + u * dy + v * dx];
}

/** Numbers a share of the way from some to others. At the ends they are those, even if the others are NaN. */
export function blend<T extends number[]>(a: T, b: T, share: number): T {
  return share === 0 ? a : share === 1 ? b : a.map((value, i) => value + share * (b[i] - value)) as T;
}

/** The point on the two straight lines between three anchors. */
export function acrossAt([left, bed, right]: Anchors, across: number): Point {
  return across < 1 ? blend(left, bed, across) : blend(bed, right, across - 1);
}

/** The rib of a section that has coordinates; none if it has no two heights apart. */
export function ribOf({ name, offsets, z, xy, marks }: Section, frame: Frame): Rib | undefined {
  const first = z.findIndex(Number.isFinite), last = z.findLastIndex(Number.isFinite);
  if (!(offsets[last] > offsets[first])) return undefined;
  const plane = frame.toPlane(xy!), { leftBank = first, rightBank = last } = marks;
  const [left, right] = offsets[rightBank] > offsets[leftBank] ? [leftBank, rightBank] : [first, last];
  const within = (mark: number | undefined, from: number, to: number) =>
    mark! >= from && mark! <= to ? mark : undefined;
  let lowest = left;
  for (let i = left; i <= right; i++) if (z[i] < z[lowest] || Number.isNaN(z[lowest])) lowest = i;
  const bed = within(marks.bed, left, right) ?? lowest;
  const anchors = [left, bed, right].map((i) => vertexOf(plane, i)) as Anchors, axis = towards(anchors[0], anchors[2]);
  if (norm(...axis) === 0) {
    throw new InputError(`Section ${name} has both its banks at one place. Check its coordinates.`);
  }
  const share = (i: number, from: number, to: number): number =>
    i <= from ? 0 : i >= to ? 1 : (offsets[i] - offsets[from]) / (offsets[to] - offsets[from]) || 0;
  const knots = Array.from(z, (height, i): Knot => {
    const across = share(i, left, bed) + share(i, bed, right);
    return [across, ...inAxes(vertexOf(plane, i), acrossAt(anchors, across), axis), height];
  });
  const toes = [within(marks.leftToe, left, bed), within(marks.rightToe, bed, right)];
  return {
    name,
    offsets,
    knots,
    stops: [Math.min(first, left), left, toes[0], bed, toes[1], right, Math.max(last, right)],
    anchors,
    width: gap(anchors[0], anchors[2]),
    span: offsets[last] - offsets[first],
  };
}

/** A line of the mesh that runs from one section to the next. `outside` is 0 between the banks. */
export interface Strand {
  from: Knot;
  to: Knot;
  outside: number;
}

/** Pairs two sections from mark to mark. Every vertex of each gets a strand, so both are kept exactly, walls too. */
export function strandsBetween(a: Rib, b: Rib): Strand[] {
  const shared = [...a.stops.keys()].filter((k) => a.stops[k] !== undefined && b.stops[k] !== undefined);
  const strands: Strand[] = [];
  const add = (from: Knot, to: Knot, isOutside: boolean): void => {
    strands.push({ from, to, outside: isOutside ? (norm(from[1], from[2]) + norm(to[1], to[2])) / 2 : 0 });
  };
  add(a.knots[a.stops[0]!], b.knots[b.stops[0]!], true);
  for (let zone = 1; zone < shared.length; zone++) {
    const [p, q] = [a, b].map((rib) => stretchOf(rib, rib.stops[shared[zone - 1]]!, rib.stops[shared[zone]]!));
    for (let i = 1, j = 1; i < p.shares.length || j < q.shares.length;) {
      const u = p.shares[i] ?? Infinity, v = q.shares[j] ?? Infinity, share = Math.min(u, v);
      const from = u - share < 1e-9 ? p.knots[i++] : p.before(i, share);
      add(from, v - share < 1e-9 ? q.knots[j++] : q.before(j, share), zone === 1 || zone === shared.length - 1);
    }
  }
  return strands;
}

/** The vertices between two stops, each with its share of the way. */
function stretchOf(
  rib: Rib,
  from: number,
  to: number,
): { knots: Knot[]; shares: number[]; before(next: number, share: number): Knot } {
  const knots = rib.knots.slice(from, to + 1), width = rib.offsets[to] - rib.offsets[from];
  const shares = knots.map((_, i) => width > 0 ? (rib.offsets[from + i] - rib.offsets[from]) / width : i / (to - from));
  return {
    knots,
    shares,
    before: (i, share) =>
      i < knots.length
        ? blend(knots[i - 1], knots[i], (share - shares[i - 1]) / (shares[i] - shares[i - 1]))
        : knots[i - 1],
  };
}
