// The valley that valley.py writes: 600 m long, in cells of 10 m, with sides that rise 1 in 20.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inTempFolder, pythonWith, run } from "../support/environment.ts";

const python = pythonWith("netCDF4"), [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
export const CELL = 10;

/** From metres along and to the left of the valley's axis to the map, and back. */
export const toMap = (u, v) => [200_000 + u * cos - v * sin, 400_000 + u * sin + v * cos];
export const inValley = (xy) =>
  Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i] - 200_000, xy[2 * i + 1] - 400_000])
    .map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);

/** How far from the axis the water is `depth` deep. */
export const halfWidth = (depth = 0.01, level = 2.17) => (level - depth) * 20;

/** A test that gets a folder with these valleys in it, by name. */
export function valleyTest(name, valleys, body) {
  Deno.test({
    name,
    ignore: !python,
    fn: () =>
      inTempFolder((folder) => {
        const files = Object.entries(valleys).map(([file, options]) => [join(folder, file), options]);
        run(python, [fileURLToPath(new URL("valley.py", import.meta.url))], JSON.stringify(Object.fromEntries(files)));
        return body((...path) => join(folder, ...path));
      }),
  });
}
