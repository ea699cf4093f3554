// The main line through a pruned axis: its two ends, and the widest way between them.
import { Axis } from "./axis";
import { filled, List } from "./list";
import { triangleOf } from "./mesh";
import { Costs, PathSearch } from "./paths";
import { lesser, norm } from "./plane";
import { Pruning, Role } from "./prune";

/** An end at an opening outranks a dead end that is up to this many times as far, and a wider opening a narrower. */
const OPENING_RANK = 2.0;
/** The far side of a loop is an end only if it lies this many radii beyond every tip. */
const LOOP_HANDICAP = 4.0;

/**
 * Length times width to the power 1.5, so that the farthest end is that of the main river, not of a long thin
 * tributary. All threads of a braid count as equally wide, or its farthest point would lie halfway up a narrow one.
 */
@final
class SizeCosts extends Costs {
  braidRadii: List<f64>;

  constructor(public axis: Axis, public roles: List<u8>) {
    super();
    this.braidRadii = axis.braidRadii();
  }

  across(edge: i32): f64 {
    const from = triangleOf(edge), to = this.axis.beyond(edge);
    if (this.roles[to] == Role.Spur) return Infinity;
    const radius = lesser(this.braidRadii[from], this.braidRadii[to]);
    return this.axis.distance(from, to) * radius * sqrt(radius);
  }
}

/** Length over width cubed: a thread that is a fifth wider wins unless it is 70 % longer. */
@final
class NarrownessCosts extends Costs {
  constructor(public axis: Axis) {
    super();
  }

  across(edge: i32): f64 {
    const from = triangleOf(edge), to = this.axis.beyond(edge), width = this.axis.radii[from] + this.axis.radii[to];
    return this.axis.distance(from, to) / (width * width * width);
  }
}

@final
class LengthCosts extends Costs {
  constructor(public axis: Axis) {
    super();
  }

  across(edge: i32): f64 {
    return this.axis.distance(triangleOf(edge), this.axis.beyond(edge));
  }
}

@final
export class Stem {
  /** The nodes of the main line. */
  nodes: List<i32> = new List<i32>();
  private search: PathSearch;

  /** A start or an end that is NaN is found from the shape. `reverse` turns a line whose ends both are. */
  constructor(public pruning: Pruning, startX: f64, startY: f64, endX: f64, endY: f64, reverse: bool) {
    this.search = new PathSearch(pruning.axis.mesh);
    const startGiven = !isNaN(startX), endGiven = !isNaN(endX);
    const axis = pruning.axis, search = this.search, sizes = new SizeCosts(axis, pruning.roles);
    let start = startGiven ? filled<i32>(1, this.nodeFor(startX, startY)) : new List<i32>();
    let ends = endGiven ? filled<i32>(1, this.nodeFor(endX, endY)) : new List<i32>();
    if (!start.length) start = this.farthest(ends.length ? ends : filled<i32>(1, this.widest()), sizes);
    if (!ends.length) ends = this.farthest(start, sizes);
    // With no loop there is one way only, and the last search has found it.
    const known = !endGiven && sizes.braidRadii == axis.radii && ends.length == 1;
    const end = known ? ends[0] : search.run(start, ends, new NarrownessCosts(axis));
    const edges = search.edgesTo(end);
    for (let i = 0; i < edges.length; i++) edges[i] = triangleOf(edges[i]);
    edges.push(end);
    this.nodes = edges;
    if (!startGiven && !endGiven && edges.length > 1 && this.runsUpstream() != reverse) edges.reverse();
  }

  distancesToEnd(): List<f64> {
    const end = filled<i32>(1, this.nodes[this.nodes.length - 1]);
    this.search.run(end, new List<i32>(), new LengthCosts(this.pruning.axis));
    return this.search.totals;
  }

  /**
   * Rivers widen downstream. Where this one does not, it starts at the end farther from its centre of mass, and a
   * symmetrical one in the west. Only that last rule depends on how the shape lies on the map.
   */
  private runsUpstream(): bool {
    const axis = this.pruning.axis, nodes = this.nodes, first = nodes[0], last = nodes[nodes.length - 1];
    let length = 0.0, area = 0.0, moment = 0.0, x = 0.0, y = 0.0;
    for (let i = 1; i < nodes.length; i++) {
      const a = nodes[i - 1], b = nodes[i], step = axis.distance(a, b), width = axis.radii[a] + axis.radii[b];
      moment += step * width * (length + step / 2);
      length += step;
      area += step * width;
      x += step * (axis.x(a) + axis.x(b)) / 2;
      y += step * (axis.y(a) + axis.y(b)) / 2;
    }
    const lean = moment / (area * length) - 0.5;
    if (abs(lean) > 1e-3) return lean < 0;
    const toFirst = norm(axis.x(first) - x / length, axis.y(first) - y / length);
    const toLast = norm(axis.x(last) - x / length, axis.y(last) - y / length);
    if (abs(toFirst - toLast) > 0.5 * area / length) return toFirst < toLast;
    return axis.x(first) - 0.1 * axis.y(first) > axis.x(last) - 0.1 * axis.y(last);
  }

  private widest(): i32 {
    const radii = this.pruning.axis.radii;
    let best = -1;
    for (let node = 0; node < radii.length; node++) {
      if (this.pruning.roles[node] != Role.Spur && (best < 0 || radii[node] > radii[best])) best = node;
    }
    return best;
  }

  /** The farthest end: one node, or all that touch an opening, since the line stops at the first that it reaches. */
  private farthest(from: List<i32>, costs: SizeCosts): List<i32> {
    const pruning = this.pruning, totals = this.search.totals, nodes = new List<i32>();
    this.search.run(from, nodes, costs);
    let best = from[0], most = -Infinity, narrowest = Infinity;
    for (let node = 0; node < pruning.openings.length; node++) {
      if (pruning.openings[node] && totals[node] < Infinity) narrowest = min(narrowest, pruning.axis.radii[node]);
    }
    for (let node = 0; node < totals.length; node++) {
      if (totals[node] == Infinity) continue;
      const radius = costs.braidRadii[node];
      const onLoop = pruning.parents[node] < 0 && costs.braidRadii != pruning.axis.radii;
      const rank = pruning.openingAt(node)
        ? totals[node] * OPENING_RANK * sqrt(pruning.axis.radii[node] / narrowest)
        : totals[node] - (onLoop ? LOOP_HANDICAP * radius * radius * sqrt(radius) : 0);
      if (rank <= most || totals[node] == 0) continue;
      best = node;
      most = rank;
    }
    const opening = pruning.openingAt(best);
    for (let node = 0; opening && node < totals.length; node++) {
      if (pruning.openingAt(node) == opening && totals[node] < Infinity) nodes.push(node);
    }
    return opening ? nodes : filled<i32>(1, best);
  }

  /** The node whose circle best covers a point, moved from a spur to its channel unless that is widths away. */
  private nodeFor(x: f64, y: f64): i32 {
    const pruning = this.pruning, axis = pruning.axis;
    let best = 0, least = Infinity;
    for (let node = 0; node < axis.count; node++) {
      const gap = norm(axis.x(node) - x, axis.y(node) - y) - 0.9 * axis.radii[node];
      if (gap >= least) continue;
      best = node;
      least = gap;
    }
    let channel = best;
    while (pruning.roles[channel] == Role.Spur) channel = pruning.parents[channel];
    return axis.distance(best, channel) < 2 * axis.radii[channel] ? channel : best;
  }
}
