/** West, south, east and north. */
export type Box = readonly [number, number, number, number];

/** A binary tree over boxes in their given order. It is quick where neighbours in that order lie close together. */
export class BoxTree {
  /** Four limits a node. Node `i` has the children `2i` and `2i + 1`; the leaves start at node `firstLeaf`. */
  private readonly limits: Float64Array;
  private readonly firstLeaf: number;

  constructor(boxes: readonly Box[]) {
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, boxes.length)));
    const limits = this.limits = new Float64Array(8 * this.firstLeaf).map((_, i) => i & 2 ? -Infinity : Infinity);
    boxes.forEach((box, i) => limits.set(box, 4 * (this.firstLeaf + i)));
    for (let node = this.firstLeaf - 1; node > 0; node--) {
      for (let k = 0; k < 4; k++) {
        limits[4 * node + k] = (k < 2 ? Math.min : Math.max)(limits[8 * node + k], limits[8 * node + 4 + k]);
      }
    }
  }

  /** Calls `visit` with the number of each box that meets this finite one. */
  search(box: Box, visit: (index: number) => void, node = 1): void {
    const { limits } = this, at = 4 * node;
    if (limits[at] > box[2] || limits[at + 1] > box[3] || limits[at + 2] < box[0] || limits[at + 3] < box[1]) return;
    if (node >= this.firstLeaf) return visit(node - this.firstLeaf);
    this.search(box, visit, 2 * node);
    this.search(box, visit, 2 * node + 1);
  }
}
