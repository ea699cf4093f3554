import { core, type Pointer, putDoubles, putInts, takeDoubles, takeInts, withCore } from "./module.ts";

/** The exports of `core-asm/contour.ts`. */
interface ContourExports {
  contour(nodes: Pointer, corners: Pointer, faces: Pointer, values: Pointer, level: number): Pointer;
}

/** Faces that share nodes. */
export interface Faces {
  /** x0, y0, x1, y1… of the nodes. */
  xy: Float64Array;
  /** Node numbers from 0: three or more for each face, anticlockwise. */
  corners: Int32Array;
  /** Face `i` has the corners from `faces[i]` up to `faces[i + 1]`. */
  faces: Int32Array;
}

/** Closed rings, with what is above the level on their left. */
export interface Outline {
  xy: Float64Array;
  paths: Uint32Array;
  /** Two numbers for each vertex: the nodes of the border edge that the ring follows from it, or -1 across a face. */
  edges: Int32Array;
  /** A node at which faces overlap, or -1. */
  overlap: number;
}

/** The outline of what lies above each level. `values` has a finite number for each node. */
export function contours(mesh: Faces, values: Float64Array, levels: readonly number[]): Outline[] {
  return withCore(() => {
    const given = [putDoubles(mesh.xy), putInts(mesh.corners), putInts(mesh.faces), putDoubles(values)] as const;
    return levels.map((level) => {
      const result = core<ContourExports>().contour(...given, level);
      const paths = new Uint32Array(takeInts(result, 1).buffer);
      return { xy: takeDoubles(result, 0), paths, edges: takeInts(result, 2), overlap: takeInts(result, 3)[0] };
    });
  });
}
