// Dijkstra's shortest paths along the Voronoi ridges, from triangle to triangle.
import { MinHeap } from "./heap";
import { List, sized } from "./list";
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
  private isGoal: List<u8>;
  private heap: MinHeap = new MinHeap();

  constructor(public mesh: Mesh) {
    this.totals = sized<f64>(mesh.triangles);
    this.isGoal = sized<u8>(mesh.triangles);
    this.entries = sized<i32>(mesh.triangles);
  }

  /** Searches from all of `starts` until one of `goals` is settled, and returns it; or -1 when all is searched. */
  run(starts: List<i32>, goals: List<i32>, costs: Costs): i32 {
    const totals = this.totals, twins = this.mesh.twins, heap = this.heap, isGoal = this.isGoal;
    for (let i = 0; i < totals.length; i++) totals[i] = Infinity;
    memory.fill(isGoal.data, 0, isGoal.length);
    for (let i = 0; i < goals.length; i++) isGoal[goals[i]] = 1;
    while (heap.size) heap.pop();
    for (let i = 0; i < starts.length; i++) {
      totals[starts[i]] = 0;
      this.entries[starts[i]] = -1;
      heap.push(starts[i], 0);
    }
    while (heap.size) {
      const triangle = heap.pop(), total = heap.key;
      if (isGoal[triangle]) return triangle;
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
    return -1;
  }

  /** The half-edges that are crossed on the way from a start to a triangle that was reached. */
  edgesTo(goal: i32): List<i32> {
    const edges = new List<i32>();
    for (let edge = this.entries[goal]; edge >= 0; edge = this.entries[triangleOf(edge)]) edges.push(edge);
    edges.reverse();
    return edges;
  }
}
