// The courses of the two banks and the bed from one section to the next.
import { withCore } from "../../core/module.ts";
import { Shore } from "../../core/shore.ts";
import type { Point } from "../../geometry/geometry.ts";
import { gap, midpoint, type Ruler } from "../../geometry/line.ts";
import { type Guide, headingAt } from "./guides.ts";
import { acrossAt, type Anchors, blend, fromAxes, inAxes, type Knot, type Rib, type Strand, towards } from "./rib.ts";

/** The part of a guide between two sections. */
export interface Lead {
  line: Ruler;
  from: number;
  to: number;
}

/** The share of a bank's steps that is spread evenly, so that no stretch of it is skipped. */
const EVEN_SHARE = 0.2;

/** The parts of the guides from section `i` to the next, of those that reach both. */
export function leadsFrom(guides: (Guide | undefined)[], i: number): (Lead | undefined)[] {
  return guides.map((guide) => {
    const [from, to] = guide?.positions.subarray(i, i + 2) ?? [];
    return guide && to > from ? { line: guide.line, from, to } : undefined;
  });
}

/** The unit vector square to a section, downstream if it runs from left to right. */
export function aheadOf({ anchors: [left, , right] }: Rib): Point {
  const [dx, dy] = towards(left, right);
  return [-dy, dx];
}

/** The anchors of `steps + 1` rows from one section to the next. `sense` is -1 where that is upstream. */
export function railsBetween(a: Rib, b: Rib, leads: (Lead | undefined)[], steps: number, sense: number): Anchors[] {
  const shares = Array.from({ length: steps + 1 }, (_, i) => i / steps), width = (a.width + b.width) / 2;
  const positions = abreast(leads, shares);
  const carried = (anchor: number, guide: number): Point[] => {
    const { line } = leads[guide]!;
    const axes = positions[guide].map((at) => [line.pointAt(at), headingAt(line, at, width)] as const);
    // A mark is seldom right on its guide. What parts them is carried along, turning with the guide.
    const first = inAxes(a.anchors[anchor], ...axes[0]), last = inAxes(b.anchors[anchor], ...axes[steps]);
    return shares.map((share, i) => fromAxes(blend(first, last, share), ...axes[i]));
  };
  const [left, right] = [0, 2].map((anchor) => {
    const guide = [anchor, 1, 2 - anchor].find((k) => leads[k]);
    return guide === undefined ? curve(a, b, anchor, shares, sense) : carried(anchor, guide);
  });
  const [first, last] = [a, b].map(({ anchors: [from, bed, to], width }) =>
    inAxes(bed, from, towards(from, to)).map((metres) => metres / width) as Point
  );
  const bed = leads[1]
    ? carried(1, 1)
    : shares.map((share, i) =>
      fromAxes(blend(first, last, share), left[i], [right[i][0] - left[i][0], right[i][1] - left[i][1]])
    );
  return shares.map((_, i) => i === 0 ? a.anchors : i === steps ? b.anchors : [left[i], bed[i], right[i]]);
}

/**
 * Gives the place of a strand in a row. The channel, and the ground within a width of it, turn with the rails. Farther
 * out that would sweep a long section across the valley, so the strands there straighten by degrees.
 */
export function placerOf(rails: Anchors[]): (strand: Strand, row: number) => Point {
  const last = rails.length - 1, axes = rails.map(([left, , right]) => towards(left, right));
  const width = (gap(rails[0][0], rails[0][2]) + gap(rails[last][0], rails[last][2])) / 2;
  const length = rails.slice(1).reduce((sum, anchors, i) => sum + gap(rails[i][1], anchors[1]), 0);
  const at = ([across, aside, ahead]: Knot, row: number, lever: number): Point =>
    fromAxes([lever * aside, lever * ahead], acrossAt(rails[row], across), axes[row]);
  return ({ from, to, outside }, row) => {
    const share = row / last, lever = Math.min(1, width / outside), turned = at(blend(from, to, share), row, lever);
    if (lever === 1) return turned;
    const [far, near] = [1, lever].map((part) => blend(at(from, 0, part), at(to, last, part), share));
    const pull = Math.max(0, 1 - (outside - width) / length);
    return [far[0] + pull * (turned[0] - near[0]), far[1] + pull * (turned[1] - near[1])];
  };
}

/** A cubic that leaves and meets the sections squarely. Its handles make it all but a circle's arc where one fits. */
function curve(a: Rib, b: Rib, anchor: number, shares: number[], sense: number): Point[] {
  const from = a.anchors[anchor], to = b.anchors[anchor], chord = towards(from, to);
  const [p, q] = [a, b].map((rib, end) => {
    const ahead = aheadOf(rib).map((part) => part * sense) as Point, cosine = ahead[0] * chord[0] + ahead[1] * chord[1];
    // Where sections cross inside a bend, this bank runs backwards, and a handle would throw a loop.
    const handle = cosine < -0.5 ? 0 : gap(from, to) * 2 / 3 / (1 + Math.max(0, cosine));
    return fromAxes([end ? -handle : handle, 0], end ? to : from, ahead);
  });
  return shares.map((t) => {
    const middle = blend(p, q, t);
    return blend(blend(blend(from, p, t), middle, t), blend(middle, blend(q, to, t), t), t);
  });
}

/** Positions on each guide that face each other. Equal shares would not: the outer bank of a bend is the longer. */
function abreast(leads: (Lead | undefined)[], shares: number[]): number[][] {
  let positions = leads.map((lead) => lead ? shares.map((share) => lead.from + share * (lead.to - lead.from)) : []);
  const used = [0, 1, 2].filter((k) => leads[k]), outer = [used[0], used.at(-1)!];
  for (let pass = 0; pass < 2 && used.length > 1 && shares.length > 2; pass++) {
    const middles = shares.flatMap((_, i) => {
      const [one, other] = outer.map((k) => leads[k]!.line.pointAt(positions[k][i]));
      return midpoint(one, other);
    });
    positions = leads.map((lead, k) => {
      if (!lead) return [];
      const { line, from, to } = lead, feet = withCore(() => new Shore(line.cut(from, to)).nearest(middles).positions);
      feet.sort();
      const range = feet.at(-1)! - feet[0];
      if (range < (to - from) / 2) return positions[k];
      return shares.map((share, i) =>
        from + (to - from) * (EVEN_SHARE * share + (1 - EVEN_SHARE) * (feet[i] - feet[0]) / range)
      );
    });
  }
  return positions;
}
