import { concat, fromPaths, type Geometry, pathsOf, reversed } from "../../src/geometry/geometry.ts";
import { outlineOf } from "./outline.ts";
import { moved } from "./place.ts";
import type { MadeRiver } from "./river.ts";

/**
 * Opens a tributary into the left bank of `river` near the share `at` of its vertices, square to the bank. The holes
 * of `polygon`, which must be an outline of that river, are kept. The tributary must not reach another bend.
 */
export function withTributary(
  river: MadeRiver,
  tributary: MadeRiver,
  at: number,
  polygon = outlineOf(river),
): Geometry {
  const { left } = river, mouthWidth = tributary.widths.at(-1)!;
  const from = 2 * Math.floor(at * left.length / 2);
  let to = from + 2;
  while (Math.hypot(left[to] - left[from], left[to + 1] - left[from + 1]) < 1.4 * mouthWidth) to += 2;

  // The tributary stops half its width short of the gap in the bank, so that its mouth flares.
  const inflow = Math.atan2(left[to + 1] - left[from + 1], left[to] - left[from]) - Math.PI / 2;
  const [x0, y0, x1, y1] = tributary.axis.subarray(-4);
  const [upstreamSide, downstreamSide] = [tributary.right, tributary.left].map((bank) =>
    moved(moved(bank, { dx: -x1, dy: -y1 }), {
      angle: inflow - Math.atan2(y1 - y0, x1 - x0),
      dx: (left[from] + left[to] - mouthWidth * Math.cos(inflow)) / 2,
      dy: (left[from + 1] + left[to + 1] - mouthWidth * Math.sin(inflow)) / 2,
    })
  );
  const bank = concat([left.subarray(0, from + 2), reversed(upstreamSide), downstreamSide, left.subarray(to)]);
  return fromPaths("polygon", [outlineOf({ left: bank, right: river.right }).xy, ...pathsOf(polygon).slice(1)]);
}
