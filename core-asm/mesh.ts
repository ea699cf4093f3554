import { Samples } from "./densify";
import { List } from "./list";
import { norm, rightOf } from "./plane";

export function nextEdge(edge: i32): i32 {
  return <u32> edge % 3 == 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: i32): i32 {
  return <u32> edge % 3 == 0 ? edge + 2 : edge - 1;
}

export function triangleOf(edge: i32): i32 {
  return <i32> (<u32> edge / 3);
}

@final
export class Circle {
  x: f64 = 0;
  y: f64 = 0;
  radius: f64 = 0;
}

/** A triangulation of samples. Triangle `t` owns the half-edges `3t` to `3t + 2`, which run clockwise round it. */
@final
export class Mesh {
  xy: List<f64>;

  /** `origins` maps a half-edge to the sample it leaves, and `twins` to its opposite, or -1 on the border. */
  constructor(public samples: Samples, public origins: List<i32>, public twins: List<i32>) {
    this.xy = samples.xy;
  }

  get triangles(): i32 {
    return triangleOf(this.origins.length);
  }

  @inline
  x(sample: i32): f64 {
    return this.xy[2 * sample];
  }

  @inline
  y(sample: i32): f64 {
    return this.xy[2 * sample + 1];
  }

  @inline
  target(edge: i32): i32 {
    return this.origins[nextEdge(edge)];
  }

  /** The corner that faces a half-edge. */
  @inline
  apex(edge: i32): i32 {
    return this.origins[previousEdge(edge)];
  }

  @inline
  distance(a: i32, b: i32): f64 {
    return norm(this.x(b) - this.x(a), this.y(b) - this.y(a));
  }

  /** Positive when c lies to the right of the line from a to b. */
  side(a: i32, b: i32, c: i32): f64 {
    return rightOf(this.x(a), this.y(a), this.x(b), this.y(b), this.x(c), this.y(c));
  }

  /** The circle through a triangle's corners. Its centre is a vertex of the Voronoi diagram. */
  circumscribe(triangle: i32, circle: Circle): void {
    const a = this.origins[3 * triangle], b = this.origins[3 * triangle + 1], c = this.origins[3 * triangle + 2];
    const bx = this.x(b) - this.x(a), by = this.y(b) - this.y(a);
    const cx = this.x(c) - this.x(a), cy = this.y(c) - this.y(a);
    const toB = bx * bx + by * by, toC = cx * cx + cy * cy, scale = 0.5 / (bx * cy - by * cx);
    const x = (cy * toB - by * toC) * scale, y = (bx * toC - cx * toB) * scale;
    circle.x = this.x(a) + x;
    circle.y = this.y(a) + y;
    circle.radius = norm(x, y);
  }

  /** Adds a half-edge to a list of segments, as four numbers. */
  pushEdge(edge: i32, segments: List<f64>): void {
    const from = this.origins[edge], to = this.target(edge);
    segments.push(this.x(from));
    segments.push(this.y(from));
    segments.push(this.x(to));
    segments.push(this.y(to));
  }

  link(edge: i32, twin: i32): void {
    this.twins[edge] = twin;
    if (twin >= 0) this.twins[twin] = edge;
  }

  /** Whether the two triangles at a half-edge form a convex shape. */
  canFlip(edge: i32): bool {
    const p = this.apex(edge), q = this.apex(this.twins[edge]);
    return this.side(p, q, this.origins[edge]) < 0 && this.side(p, q, this.target(edge)) > 0;
  }

  /** Swaps the diagonal of the two triangles at a half-edge. The new diagonal is the half-edge before it. */
  flip(edge: i32): void {
    const twin = this.twins[edge], before = previousEdge(edge), twinBefore = previousEdge(twin);
    const outer = this.twins[before], twinOuter = this.twins[twinBefore];
    this.origins[edge] = this.origins[twinBefore];
    this.origins[twin] = this.origins[before];
    this.link(edge, twinOuter);
    this.link(twin, outer);
    this.link(before, twinBefore);
  }

  /** Whether the far corner across a half-edge lies in its triangle's circle, by more than rounding can explain. */
  breaksDelaunay(edge: i32): bool {
    const far = this.apex(this.twins[edge]), a = this.origins[edge], b = this.target(edge), c = this.apex(edge);
    const x = this.x(far), y = this.y(far);
    const ax = this.x(a) - x, ay = this.y(a) - y, bx = this.x(b) - x, by = this.y(b) - y;
    const cx = this.x(c) - x, cy = this.y(c) - y;
    const p = (ax * ax + ay * ay) * (bx * cy - by * cx), q = (bx * bx + by * by) * (cx * ay - cy * ax);
    const r = (cx * cx + cy * cy) * (ax * by - ay * bx);
    return p + q + r < -1e-10 * (abs(p) + abs(q) + abs(r));
  }
}
