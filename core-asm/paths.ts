// Dijkstra's shortest paths along the Voronoi ridges, from triangle to triangle.
import { MinHeap } from "./heap";
import { filled, List, sized } from "./list";
import { Mesh, triangleOf } from "./mesh";

/** What it costs to leave a triangle across a half-edge; Infinity bars the way. */
export abstract class Costs {
  abstract across(edge: i32): f64;
}

@final
export class PathSearch {
  /** The least cost of reaching each triangle. */
  totals: List<f64>;
  /** The half-edge across which each was reached. */
  private entries: List<i32>;
  private heap: MinHeap = new MinHeap();

  constructor(public mesh: Mesh) {
    this.totals = filled<f64>(mesh.triangles, Infinity);
    this.entries = sized<i32>(mesh.triangles);
  }

  /** Searches from `start` until `goal` is settled, or everywhere if it is -1. Tells whether the goal was reached. */
  run(start: i32, goal: i32, costs: Costs): bool {
    const totals = this.totals, twins = this.mesh.twins, heap = this.heap;
    for (let i = 0; i < totals.length; i++) totals[i] = Infinity;
    while (heap.size) heap.pop();
    totals[start] = 0;
    this.entries[start] = -1;
    heap.push(start, 0);
    while (heap.size) {
      const triangle = heap.pop(), total = heap.key;
      if (triangle == goal) return true;
      if (total > totals[triangle]) continue;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] < 0) continue;
        const next = triangleOf(twins[edge]);
        if (totals[next] <= total) continue;
        const sum = total + costs.across(edge);
        if (!(sum < totals[next])) continue;
        totals[next] = sum;
        this.entries[next] = edge;
        heap.push(next, sum);
      }
    }
    return false;
  }

  /** The half-edges that are crossed on the way from the start to a triangle that was reached. */
  edgesTo(goal: i32): List<i32> {
    const edges = new List<i32>();
    for (let edge = this.entries[goal]; edge >= 0; edge = this.entries[triangleOf(edge)]) edges.push(edge);
    edges.reverse();
    return edges;
  }
}
