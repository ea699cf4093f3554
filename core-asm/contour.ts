// The outline of the part of a mesh that lies above a level: contours across faces, and stretches of the mesh's border.
import { Bundle, filled, List } from "./list";

/** A crossing stays this share of its edge away from both nodes, so that two outlines never touch at one. */
const CLEARANCE = 1e-6;

function keyOf(a: i32, b: i32): u64 {
  return <u64> a << 32 | <u64> b;
}

/** One to one, so that two different nodes never cancel. */
function scrambled(node: i32): u32 {
  const mixed = <u32> node * 0x9e3779b1;
  return (mixed ^ mixed >> 15) * 0x85ebca6b;
}

/** Directed pieces of outline, with the water on their left. As many leave each vertex as reach it. */
@final
class Pieces {
  xy: List<f64> = new List<f64>();
  /** For each vertex, a piece that leaves it and is not yet traced, or -1. */
  leaving: List<i32> = new List<i32>();
  /** For each piece: its last vertex, the next piece from its first, and the nodes of its border edge or -1 twice. */
  ends: List<i32> = new List<i32>();
  others: List<i32> = new List<i32>();
  edges: List<i32> = new List<i32>();
  vertices: Map<u64, i32> = new Map<u64, i32>();

  constructor(public nodes: List<f64>, public values: List<f64>, public level: f64) {}

  /** Where the level lies between a wet node and a dry one; or a wet node itself, given twice. */
  vertex(wet: i32, dry: i32): i32 {
    const key = keyOf(wet, dry), nodes = this.nodes, values = this.values;
    if (this.vertices.has(key)) return this.vertices.get(key);
    const exact = (values[wet] - this.level) / (values[wet] - values[dry]);
    const share = wet == dry ? 0 : max(CLEARANCE, min(1 - CLEARANCE, exact));
    this.xy.push(nodes[2 * wet] + share * (nodes[2 * dry] - nodes[2 * wet]));
    this.xy.push(nodes[2 * wet + 1] + share * (nodes[2 * dry + 1] - nodes[2 * wet + 1]));
    this.vertices.set(key, this.leaving.length);
    this.leaving.push(-1);
    return this.leaving.length - 1;
  }

  add(from: i32, to: i32, a: i32, b: i32): void {
    this.others.push(this.leaving[from]);
    this.leaving[from] = this.ends.length;
    this.ends.push(to);
    this.edges.push(a);
    this.edges.push(b);
  }

  /** Takes the piece that turns most to the left, which keeps apart two waters that touch at a node. */
  take(before: i32, at: i32): i32 {
    const xy = this.xy, others = this.others;
    let best = this.leaving[at], ahead = -1;
    if (before >= 0 && others[best] >= 0) {
      const ux = xy[2 * at] - xy[2 * before], uy = xy[2 * at + 1] - xy[2 * before + 1];
      let most = -Infinity;
      for (let piece = best, last = -1; piece >= 0; last = piece, piece = others[piece]) {
        const to = this.ends[piece], vx = xy[2 * to] - xy[2 * at], vy = xy[2 * to + 1] - xy[2 * at + 1];
        const turn = Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
        if (!(turn > most)) continue;
        most = turn;
        best = piece;
        ahead = last;
      }
    }
    if (ahead < 0) this.leaving[at] = others[best];
    else others[ahead] = others[best];
    return best;
  }
}

function crossFaces(pieces: Pieces, corners: List<i32>, faces: List<i32>, wet: List<u8>): void {
  const crossings = new List<i32>();
  for (let face = 0; face + 1 < faces.length; face++) {
    const first = faces[face], end = faces[face + 1];
    let firstExit = 0, sum = 0.0;
    crossings.length = 0;
    for (let i = first, a = corners[end - 1]; i < end; a = corners[i++]) {
      const b = corners[i];
      if (wet[a] == wet[b]) continue;
      if (crossings.length == 0) firstExit = wet[b];
      crossings.push(wet[a] ? pieces.vertex(a, b) : pieces.vertex(b, a));
    }
    const count = crossings.length;
    if (count == 0) continue;
    // At a saddle, the face's mean says whether its wet corners are joined.
    for (let i = first; i < end; i++) sum += pieces.values[corners[i]] - pieces.level;
    const step = sum > 0 ? 1 : count - 1;
    for (let i = firstExit; i < count; i += 2) pieces.add(crossings[i], crossings[(i + step) % count], -1, -1);
  }
}

/** Adds the wet parts of the edges that have a face on one side only. Returns a node where faces overlap, or -1. */
function followBorder(pieces: Pieces, corners: List<i32>, faces: List<i32>, wet: List<u8>): i32 {
  // Round an inner node, each neighbour comes once before and once after it. So only the border needs a table.
  const balance = filled<u32>(wet.length, 0), counts = new Map<u64, i32>();
  for (let face = 0; face + 1 < faces.length; face++) {
    for (let i = faces[face], end = faces[face + 1], a = corners[end - 1]; i < end; a = corners[i++]) {
      const b = corners[i];
      balance[a] += scrambled(b);
      balance[b] -= scrambled(a);
    }
  }
  for (let face = 0; face + 1 < faces.length; face++) {
    for (let i = faces[face], end = faces[face + 1], a = corners[end - 1]; i < end; a = corners[i++]) {
      const b = corners[i];
      if (!balance[a] || !balance[b] || !(wet[a] | wet[b])) continue;
      const key = keyOf(min(a, b), max(a, b));
      counts.set(key, (counts.has(key) ? counts.get(key) : 0) + (a < b ? 1 : -1));
    }
  }
  const keys = counts.keys();
  let overlap = -1;
  for (let i = 0; i < keys.length; i++) {
    const count = counts.get(keys[i]), low = <i32> (keys[i] >> 32), high = <i32> keys[i];
    const a = count > 0 ? low : high, b = count > 0 ? high : low;
    if (abs(count) > 1) overlap = a;
    for (let copy = abs(count); copy > 0; copy--) {
      pieces.add(pieces.vertex(wet[a] ? a : b, a), pieces.vertex(wet[b] ? b : a, b), a, b);
    }
  }
  return overlap;
}

/** Joins the pieces into rings, none of which passes a vertex twice. */
function trace(pieces: Pieces): Bundle {
  const xy = new List<f64>(), paths = filled<i32>(1, 0), edges = new List<i32>();
  const places = filled<i32>(pieces.leaving.length, -1), walk = new List<i32>(), taken = new List<i32>();
  for (let start = 0; start < places.length; start++) {
    for (let at = start; pieces.leaving[at] >= 0;) {
      const piece = pieces.take(walk.length ? walk[walk.length - 1] : -1, at);
      places[at] = walk.length;
      walk.push(at);
      taken.push(piece);
      at = pieces.ends[piece];
      const from = places[at];
      if (from < 0) continue;
      for (let i = from; i <= walk.length; i++) {
        const isLast = i == walk.length, vertex = isLast ? at : walk[i];
        places[vertex] = -1;
        for (let k = 0; k < 2; k++) {
          xy.push(pieces.xy[2 * vertex + k]);
          edges.push(isLast ? -1 : pieces.edges[2 * taken[i] + k]);
        }
      }
      paths.push(xy.length >> 1);
      walk.length = taken.length = from;
    }
  }
  return new Bundle().add(xy).add(paths).add(edges);
}

/** Rings round all that is above `level`. Face `i` has the corners from `faces[i]` up to the next, anticlockwise. */
export function contour(nodes: List<f64>, corners: List<i32>, faces: List<i32>, values: List<f64>, level: f64): Bundle {
  const pieces = new Pieces(nodes, values, level), wet = filled<u8>(values.length, 0);
  for (let node = 0; node < values.length; node++) wet[node] = values[node] > level ? 1 : 0;
  const overlap = followBorder(pieces, corners, faces, wet);
  crossFaces(pieces, corners, faces, wet);
  return trace(pieces).add(filled<i32>(1, overlap));
}
