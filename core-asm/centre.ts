// A Voronoi vertex is equally far from samples, which puts it up to a hundredth of the width off the true middle.
// One Newton step against the shore itself takes that error away.
import { Circle } from "./mesh";
import { clamp, norm, xOf, yOf } from "./plane";
import { Shore } from "./shore";

const MOST_STEPS = 128;
/** A larger step, as a share of the radius, is no small correction, and is not taken. */
const MOST_SHIFT = 0.1;

/** The vector to a point from the nearest place on the shore about `segment`, found by walking downhill. */
function fromShore(shore: Shore, path: i32, segment: i32, x: f64, y: f64): v128 {
  const first = shore.paths[path], last = shore.paths[path + 1] - 2;
  let ex = 0.0, ey = 0.0;
  for (let i = segment, heading = 0, steps = 0; steps < MOST_STEPS && i >= first && i <= last; i += heading, steps++) {
    const px = x - shore.x(i), py = y - shore.y(i), dx = shore.x(i + 1) - shore.x(i), dy = shore.y(i + 1) - shore.y(i);
    const share = clamp((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
    const onwards = <i32> (share == 1) - <i32> (share == 0);
    ex = px - share * dx;
    ey = py - share * dy;
    if (onwards == 0 || onwards == -heading) break;
    heading = onwards;
  }
  return f64x2(ex, ey);
}

/** Moves a circle until it is equally far from the shore about two segments, and touches both. */
export function centre(
  circle: Circle,
  aShore: Shore,
  aPath: i32,
  aSegment: i32,
  bShore: Shore,
  bPath: i32,
  bSegment: i32,
): void {
  const a = fromShore(aShore, aPath, aSegment, circle.x, circle.y);
  const b = fromShore(bShore, bPath, bSegment, circle.x, circle.y);
  const ax = xOf(a), ay = yOf(a), toA = norm(ax, ay), bx = xOf(b), by = yOf(b), toB = norm(bx, by);
  const dx = ax / toA - bx / toB, dy = ay / toA - by / toB, spread = dx * dx + dy * dy;
  if (!(spread > 1 && abs(toB - toA) < MOST_SHIFT * circle.radius)) return;
  circle.x += dx * (toB - toA) / spread;
  circle.y += dy * (toB - toA) / spread;
  circle.radius = (toA + toB) / 2;
}
