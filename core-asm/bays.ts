// The mouths of bays and tributaries in a pair of banks.
import { hasMouth } from "./branches";
import { filled, List } from "./list";
import { Circle, Mesh, triangleOf } from "./mesh";
import { greater, norm } from "./plane";

/**
 * Segments across the mouths, four numbers each. `way` holds a half-edge of each triangle between the banks. Where one
 * of those triangles has an edge that skips samples of a bank, that edge closes a bay.
 */
export function mouthsAlong(mesh: Mesh, way: List<i32>): List<f64> {
  const mouths = new List<f64>(), path = mesh.samples.path, onWay = filled<u8>(path.length, 0), circle = new Circle();
  for (let i = 0; i < way.length; i++) {
    onWay[mesh.origins[way[i]]] = 1;
    onWay[mesh.target(way[i])] = 1;
  }
  for (let i = 0; i < way.length; i++) {
    const triangle = triangleOf(way[i]);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const from = min(mesh.origins[edge], mesh.target(edge)), to = max(mesh.origins[edge], mesh.target(edge));
      if (to - from < 2 || path[from] != path[to]) continue;
      mesh.circumscribe(triangle, circle);
      if (closesBay(mesh, from, to, circle, onWay)) mesh.pushEdge(edge, mouths);
    }
  }
  return mouths;
}

function closesBay(mesh: Mesh, from: i32, to: i32, circle: Circle, onWay: List<u8>): bool {
  let farthest = 0.0, twiceArea = 0.0;
  for (let sample = from + 1; sample < to; sample++) {
    // Where loops overlap at a neck, the samples that are skipped are a whole bend of the river.
    if (onWay[sample]) return false;
    farthest = greater(farthest, norm(mesh.x(sample) - circle.x, mesh.y(sample) - circle.y));
    twiceArea += mesh.side(from, sample, sample + 1);
  }
  return hasMouth(farthest - circle.radius, abs(twiceArea) / 2, circle.radius);
}
