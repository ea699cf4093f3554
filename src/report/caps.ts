// The shore across each end of a polygon's river, which belongs to neither bank.
import { concat, type Point, reversed } from "../geometry/geometry.ts";
import { footOn, gap, vertexOf } from "../geometry/line.ts";

/** A cap is followed for this many times the distance between its corners. */
const FARTHEST = 4;

/**
 * The part of a closed ring that runs from the corner `from` past `tip` to the corner `to`. It is straight where the
 * ring does not lead there, as after a repair.
 */
export function capOf(ring: Float64Array, from: Point, tip: Point, to: Point): Float64Array {
  const span = gap(from, to), count = ring.length / 2 - 1, start = nearestVertex(ring, tip) % count;
  const walk = (sense: number): { corner?: Point; xy: Float64Array } => {
    const passed: number[] = [];
    for (let i = start, length = 0; length < FARTHEST * span && passed.length < 2 * count;) {
      const here = vertexOf(ring, i), next = vertexOf(ring, i = (i + sense + count) % count);
      const edge = Float64Array.of(...here, ...next);
      const corner = [from, to].find((point) => gap(footOn(edge, point), point) < span / 1000);
      passed.push(...here);
      if (corner) return { corner, xy: Float64Array.from([...passed, ...corner]) };
      length += gap(here, next);
    }
    return { xy: new Float64Array() };
  };
  const halves = [walk(1), walk(-1)];
  const [first, second] = [from, to].map((point) => halves.find(({ corner }) => corner === point));
  return first && second ? concat([reversed(first.xy), second.xy.subarray(2)]) : Float64Array.of(...from, ...to);
}

function nearestVertex(xy: Float64Array, [x, y]: Point): number {
  let nearest = 0, least = Infinity;
  for (let i = 0; i < xy.length; i += 2) {
    const dx = xy[i] - x, dy = xy[i + 1] - y, square = dx * dx + dy * dy;
    if (square < least) {
      least = square;
      nearest = i / 2;
    }
  }
  return nearest;
}
