import { concat, reversed } from "../../geometry/geometry.ts";

/** Joins ways, in any order and direction, into closed rings. Where that fails, gives the place of a loose end. */
export function ringsOf(ways: Float64Array[]): Float64Array[] | string {
  const startOf = (xy: Float64Array): string => `${xy[0]}, ${xy[1]}`;
  const endOf = (xy: Float64Array): string => startOf(xy.subarray(-2));
  const rings = ways.filter((way) => startOf(way) === endOf(way));
  const unused = new Set(ways.filter((way) => startOf(way) !== endOf(way))), at = new Map<string, Float64Array[]>();
  for (const way of unused) {
    for (const end of [startOf(way), endOf(way)]) {
      if (!at.get(end)?.push(way)) at.set(end, [way]);
    }
  }

  for (const first of unused) {
    const chain: Float64Array[] = [], passed = new Map<string, number>();
    let end = startOf(first);
    do {
      const candidates = at.get(end)!;
      let way = chain.length === 0 ? first : candidates.pop();
      while (way && !unused.has(way)) way = candidates.pop();
      if (!way) return end;
      unused.delete(way);
      passed.set(end, chain.length);
      chain.push(startOf(way) === end ? way : reversed(way));
      end = endOf(chain.at(-1)!);
      // A ring is cut off as soon as the chain meets itself, which parts rings that touch at a node.
      if (!passed.has(end)) continue;
      const ring = chain.splice(passed.get(end)!);
      for (const piece of ring) passed.delete(startOf(piece));
      rings.push(concat(ring.map((piece, i) => i === 0 ? piece : piece.subarray(2))));
    } while (chain.length > 0);
  }
  return rings;
}
