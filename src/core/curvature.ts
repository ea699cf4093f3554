import { core, type Pointer, putDoubles, takeDoubles, withScratch } from "./module.ts";

interface Exports {
  curvature(xy: Pointer, stations: Pointer, sigma: number): Pointer;
  periodogram(stations: Pointer, curvatures: Pointer, count: number): Pointer;
}

/** Curvature, positive to the left, and heading at each vertex, under a Gaussian filter of `sigma` vertices. */
export function curvatureOf(
  xy: Float64Array,
  stations: Float64Array,
  sigma: number,
): [curvature: Float64Array, heading: Float64Array] {
  return withScratch(() => {
    const result = core<Exports>().curvature(putDoubles(xy), putDoubles(stations), sigma);
    return [takeDoubles(result, 0), takeDoubles(result, 1)];
  });
}

/** The power of a curvature for 0 to `count` / 2 cycles along its line, under a Hann window. `count` is a power of two. */
export function periodogramOf(stations: Float64Array, curvatures: Float64Array, count: number): Float64Array {
  return withScratch(() => {
    const result = core<Exports>().periodogram(putDoubles(stations), putDoubles(curvatures), count);
    return takeDoubles(result, 0);
  });
}
