import { List, sized } from "./list";
import { greater, lesser, norm } from "./plane";

const LEAF_SEGMENTS = 16;
/** Past this depth the tree is split by count, which bounds its height whatever the coordinates. */
const SPATIAL_DEPTH = 48;
const MOST_DEPTH = 96;

/**
 * Paths with a spatial index over their segments. Segment `i` runs from vertex `i` to vertex `i + 1`. Where the paths
 * bound water, it lies to their right.
 */
@final
export class Shore {
  /** Distance from the first vertex to each vertex, along the paths one after another. */
  along: List<f64>;
  /** West, south, east and north of each node of the tree. Node 0 is the root. */
  boxes: List<f64>;
  /** Two numbers a node: its children, or for a leaf the complement of its first segment and the end of its run. */
  links: List<i32>;
  /** Room for the walk of one query. */
  stack: List<i32> = sized<i32>(MOST_DEPTH + 1);

  constructor(public xy: List<f64>, public paths: List<i32>) {
    const along = sized<f64>(xy.length >> 1), runs = new List<i32>(along.length / 4 + 2 * paths.length);
    let total = 0.0;
    for (let path = 0; path + 1 < paths.length; path++) {
      const first = paths[path], last = paths[path + 1] - 1;
      for (let i = first; i <= last; i++) {
        if (i > first) total += norm(xy[2 * i] - xy[2 * i - 2], xy[2 * i + 1] - xy[2 * i - 1]);
        along[i] = total;
      }
      for (let i = first; i < last; i += LEAF_SEGMENTS) {
        runs.push(i);
        runs.push(min(i + LEAF_SEGMENTS, last));
      }
    }
    this.along = along;
    this.boxes = new List<f64>(4 * runs.length);
    this.links = new List<i32>(2 * runs.length);
    if (runs.length) new TreeBuilder(this, runs).build(0, runs.length >> 1, 0);
  }

  @inline
  x(vertex: i32): f64 {
    return this.xy[2 * vertex];
  }

  @inline
  y(vertex: i32): f64 {
    return this.xy[2 * vertex + 1];
  }

  /** The point a share of the way along a segment. */
  @inline
  pointOn(segment: i32, share: f64): v128 {
    const x = this.x(segment), y = this.y(segment);
    return f64x2(x + share * (this.x(segment + 1) - x), y + share * (this.y(segment + 1) - y));
  }

  /** The point of a segment at a position along the shore. */
  @inline
  pointAt(segment: i32, position: f64): v128 {
    const start = this.along[segment];
    return this.pointOn(segment, (position - start) / (this.along[segment + 1] - start));
  }

  /** The path that holds a vertex. */
  pathOf(vertex: i32): i32 {
    let low = 0, high = this.paths.length - 2;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.paths[middle] <= vertex) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  pathLength(path: i32): f64 {
    return this.along[this.paths[path + 1] - 1] - this.along[this.paths[path]];
  }

  /** The segment of a path that holds a position along the shore. */
  segmentAt(path: i32, position: f64): i32 {
    let low = this.paths[path], high = this.paths[path + 1] - 2;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.along[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** Splits runs of segments at the middle of their extent, again and again. */
@final
class TreeBuilder {
  /** The middle of each run, kept in the order of `runs`. */
  middles: List<f64>;

  constructor(public shore: Shore, public runs: List<i32>) {
    const middles = sized<f64>(runs.length);
    for (let i = 0; i < runs.length; i += 2) {
      middles[i] = (shore.x(runs[i]) + shore.x(runs[i + 1])) / 2;
      middles[i + 1] = (shore.y(runs[i]) + shore.y(runs[i + 1])) / 2;
    }
    this.middles = middles;
  }

  build(from: i32, to: i32, depth: i32): i32 {
    const shore = this.shore, boxes = shore.boxes, links = shore.links, node = links.length >> 1;
    links.length += 2;
    boxes.length += 4;
    if (to - from == 1) {
      const first = this.runs[2 * from], last = this.runs[2 * from + 1];
      links[2 * node] = ~first;
      links[2 * node + 1] = last;
      bound(shore.xy, first, last + 1, boxes, node);
      return node;
    }
    let split = depth < SPATIAL_DEPTH && to - from > 2 ? this.partition(from, to, node) : from;
    if (split == from || split == to) split = (from + to) >> 1;
    const a = this.build(from, split, depth + 1), b = this.build(split, to, depth + 1);
    links[2 * node] = a;
    links[2 * node + 1] = b;
    for (let k = 0; k < 2; k++) {
      boxes[4 * node + k] = lesser(boxes[4 * a + k], boxes[4 * b + k]);
      boxes[4 * node + k + 2] = greater(boxes[4 * a + k + 2], boxes[4 * b + k + 2]);
    }
    return node;
  }

  private partition(from: i32, to: i32, node: i32): i32 {
    const middles = this.middles, runs = this.runs, boxes = this.shore.boxes, at = 4 * node;
    bound(middles, from, to, boxes, node);
    const axis = boxes[at + 2] - boxes[at] >= boxes[at + 3] - boxes[at + 1] ? 0 : 1;
    const pivot = (boxes[at + axis] + boxes[at + axis + 2]) / 2;
    let i = from;
    for (let j = to - 1;; i++, j--) {
      while (i <= j && middles[2 * i + axis] < pivot) i++;
      while (i <= j && middles[2 * j + axis] >= pivot) j--;
      if (i > j) break;
      swapPairs<f64>(middles, i, j);
      swapPairs<i32>(runs, i, j);
    }
    return i;
  }
}

function swapPairs<T>(list: List<T>, i: i32, j: i32): void {
  const first = list[2 * i], second = list[2 * i + 1];
  list[2 * i] = list[2 * j];
  list[2 * i + 1] = list[2 * j + 1];
  list[2 * j] = first;
  list[2 * j + 1] = second;
}

/** Stores the bounds of some points as the box of a node. */
function bound(xy: List<f64>, from: i32, to: i32, boxes: List<f64>, node: i32): void {
  let low = f64x2.splat(Infinity), high = f64x2.splat(-Infinity);
  for (let i = from; i < to; i++) {
    const point = v128.load(xy.data + (<usize> i << 4));
    low = f64x2.pmin(low, point);
    high = f64x2.pmax(high, point);
  }
  v128.store(boxes.data + (<usize> node << 5), low);
  v128.store(boxes.data + (<usize> node << 5), high, 16);
}
