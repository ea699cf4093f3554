// The Voronoi ridges that part a left bank from a right one. No ring is needed, so banks may cross themselves.
import { mouthsAlong } from "./bays";
import { centre } from "./centre";
import { Bundle, filled, List } from "./list";
import { Circle, Mesh, triangleOf } from "./mesh";
import { Costs, PathSearch } from "./paths";
import { Shore } from "./shore";

/** Only ridges with the left bank on their left are open, unless the search may bridge a place where the banks cross. */
@final
class BankCosts extends Costs {
  constructor(public mesh: Mesh, public firstRight: i32, public bridging: bool) {
    super();
  }

  across(edge: i32): f64 {
    const fromLeft = this.mesh.origins[edge] < this.firstRight, toRight = this.mesh.target(edge) >= this.firstRight;
    if (fromLeft && toRight) return 1;
    if (!this.bridging) return Infinity;
    return fromLeft == toRight ? 2 : 2 + 1000 * this.mesh.distance(this.mesh.origins[edge], this.mesh.target(edge));
  }
}

/** Whether `point` lies on the given side (1 right, -1 left) of the bank at a sample. */
function faces(mesh: Mesh, sample: i32, first: i32, last: i32, side: f64, point: i32): bool {
  const behind = sample > first && side * mesh.side(sample - 1, sample, point) > 0;
  const ahead = sample < last && side * mesh.side(sample, sample + 1, point) > 0;
  const hollow = sample > first && sample < last && side * mesh.side(sample - 1, sample, sample + 1) > 0;
  return hollow ? behind && ahead : behind || ahead;
}

/**
 * The centres and radii of the circles that touch both banks, in order downstream, and the mouths of the bays beside
 * them. Circles that turn about the end of a bank are left out. Empty where the banks do not face each other.
 */
export function traceBanks(mesh: Mesh, leftBank: Shore, rightBank: Shore): Bundle {
  const last = mesh.samples.count - 1, xy = new List<f64>(2 * last), radii = new List<f64>(last);
  const result = new Bundle().add(xy).add(radii);
  let firstRight = 0;
  while (mesh.samples.path[firstRight] == 0) firstRight++;

  let start = -1, goal = -1, earliest = i32.MAX_VALUE, latest = -1;
  for (let edge = 0; edge < mesh.origins.length; edge++) {
    const a = mesh.origins[edge], b = mesh.target(edge), left = min(a, b), right = max(a, b);
    if (left >= firstRight || right < firstRight) continue;
    if (a == left ? a + b <= latest : a + b >= earliest) continue;
    if (!faces(mesh, left, 0, firstRight - 1, 1, right) || !faces(mesh, right, firstRight, last, -1, left)) continue;
    if (a == left) {
      latest = a + b;
      goal = triangleOf(edge);
    } else {
      earliest = a + b;
      start = triangleOf(edge);
    }
  }
  if (start < 0 || goal < 0) return result.add(new List<f64>());

  const search = new PathSearch(mesh), starts = filled<i32>(1, start), goals = filled<i32>(1, goal);
  if (search.run(starts, goals, new BankCosts(mesh, firstRight, false)) < 0) {
    search.run(starts, goals, new BankCosts(mesh, firstRight, true));
  }
  const edges = search.edgesTo(goal), circle = new Circle();
  for (let i = 0; i < edges.length; i++) {
    const triangle = triangleOf(edges[i]);
    let left = -1, right = -1, atEnd = false;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const sample = mesh.origins[edge];
      if (sample < firstRight) left = sample;
      else right = sample;
      atEnd = atEnd || sample == 0 || sample == firstRight - 1 || sample == firstRight || sample == last;
    }
    if (atEnd || left < 0 || right < 0) continue;
    mesh.circumscribe(triangle, circle);
    if (!isFinite(circle.radius)) continue;
    centre(circle, leftBank, 0, mesh.samples.segment[left], rightBank, 0, mesh.samples.segment[right]);
    xy.push(circle.x);
    xy.push(circle.y);
    radii.push(circle.radius);
  }
  return result.add(mouthsAlong(mesh, edges));
}
