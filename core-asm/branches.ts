// What water that juts out of a circle on the centerline amounts to. Bank pairs and polygons share these rules.
import { greater } from "./plane";

/** A branch is a channel when it juts out by this many widths: the geometric mean of its own and its junction's. */
const LEAST_JUT = 1.5;
/** A crack counts as at least this share of its junction's width, so that a hairline is no channel. */
const LEAST_WIDTH = 0.02;

/** Whether a branch with this area, which juts this far out of a circle, is a channel of its own. */
export function isChannel(jut: f64, area: f64, radius: f64): bool {
  if (jut <= 0) return false;
  const junction = 2 * radius, width = greater(area / jut, LEAST_WIDTH * junction);
  return jut * jut > LEAST_JUT * LEAST_JUT * width * junction;
}

/** Whether a transect must stop at its mouth: it is a channel, or a bay that would add half to the width. */
export function hasMouth(jut: f64, area: f64, radius: f64): bool {
  return jut > radius || isChannel(jut, area, radius);
}
