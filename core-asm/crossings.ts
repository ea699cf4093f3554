// Where the segments of a shore cross one another.
import { Bundle, List, sized } from "./list";
import { norm, rightOf } from "./plane";
import { castRay, Hit } from "./queries";
import { Shore } from "./shore";

@final
class CrossingSearch {
  pairs: List<i32> = new List<i32>();
  places: List<f64> = new List<f64>();

  constructor(public shore: Shore, public most: i32) {}

  visit(p: i32, q: i32): void {
    const boxes = this.shore.boxes, links = this.shore.links;
    if (this.pairs.length >= 2 * this.most) return;
    if (boxes[4 * p] > boxes[4 * q + 2] || boxes[4 * q] > boxes[4 * p + 2]) return;
    if (boxes[4 * p + 1] > boxes[4 * q + 3] || boxes[4 * q + 1] > boxes[4 * p + 3]) return;
    const a = links[2 * p], b = links[2 * p + 1], c = links[2 * q], d = links[2 * q + 1];
    if (a < 0 && c < 0) {
      for (let i = ~a; i < b; i++) for (let j = p == q ? i + 2 : ~c; j < d; j++) this.test(i, j);
    } else if (p == q) {
      this.visit(a, a);
      this.visit(a, b);
      this.visit(b, b);
    } else if (c < 0 || (a >= 0 && this.extent(p) > this.extent(q))) {
      this.visit(a, q);
      this.visit(b, q);
    } else {
      this.visit(p, c);
      this.visit(p, d);
    }
  }

  private extent(node: i32): f64 {
    const boxes = this.shore.boxes, at = 4 * node;
    return boxes[at + 2] - boxes[at] + boxes[at + 3] - boxes[at + 1];
  }

  @inline
  private test(i: i32, j: i32): void {
    const shore = this.shore;
    const ax = shore.x(i), ay = shore.y(i), bx = shore.x(i + 1), by = shore.y(i + 1);
    const cx = shore.x(j), cy = shore.y(j), dx = shore.x(j + 1), dy = shore.y(j + 1);
    if (rightOf(ax, ay, bx, by, cx, cy) * rightOf(ax, ay, bx, by, dx, dy) >= 0) return;
    const before = rightOf(cx, cy, dx, dy, ax, ay), after = rightOf(cx, cy, dx, dy, bx, by);
    if (before * after >= 0) return;
    // Far-apart pieces of one straight line can pass both tests by rounding alone.
    if (abs(before - after) <= 1e-7 * norm(bx - ax, by - ay) * norm(dx - cx, dy - cy)) return;
    const share = before / (before - after);
    this.pairs.push(min(i, j));
    this.pairs.push(max(i, j));
    this.places.push(ax + share * (bx - ax));
    this.places.push(ay + share * (by - ay));
  }
}

/** Pairs of segments that cross, and where. The search stops soon after it has `most`. Touching is not crossing. */
export function crossings(shore: Shore, most: i32): Bundle {
  const search = new CrossingSearch(shore, most);
  if (shore.links.length) search.visit(0, 0);
  return new Bundle().add(search.pairs).add(search.places);
}

/** For a shore of single segments: 1 for each that crosses another. Stays quick where all cross all. */
export function crossed(shore: Shore): Bundle {
  const flags = sized<i32>(shore.paths.length - 1), hit = new Hit();
  for (let path = 0; path < flags.length; path++) {
    const i = 2 * path, x = shore.x(i), y = shore.y(i), dx = shore.x(i + 1) - x, dy = shore.y(i + 1) - y;
    const length = norm(dx, dy), margin = length * 1e-9;
    flags[path] = <i32> castRay(shore, x, y, dx / length, dy / length, margin, length - margin, i, hit);
  }
  return new Bundle().add(flags);
}
