import { filled, List } from "./list";
import { Mesh, triangleOf } from "./mesh";
import { Shore } from "./shore";

/**
 * For each triangle, the number of the opening that it touches, or 0. An opening is a run of segments with water beyond
 * them, which `open` marks. Where that list is empty, so is the result.
 */
export function openingsAt(mesh: Mesh, shore: Shore, open: List<i32>): List<i32> {
  const openings = filled<i32>(open.length ? mesh.triangles : 0, 0);
  if (!open.length) return openings;
  const runs = filled<i32>(open.length, 0);
  // Only the outer ring counts: a hole of unknown cells is no way out.
  const last = shore.paths[1] - 2;
  for (let i = 0; i <= last; i++) if (open[i]) runs[i] = i > 0 && open[i - 1] ? runs[i - 1] : i + 1;
  for (let i = last; open[0] && i > 0 && open[i]; i--) runs[i] = runs[0];
  for (let edge = 0; edge < mesh.origins.length; edge++) {
    const run = runs[mesh.samples.segment[mesh.origins[edge]]];
    if (run) openings[triangleOf(edge)] = run;
  }
  return openings;
}
