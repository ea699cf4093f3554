// Rivers as lines.
import type { Layer } from "../formats/layer.ts";
import { inCrs } from "../formats/reproject.ts";
import { concat, fromPaths, type Geometry, reversed } from "../geometry/geometry.ts";
import { measureRiver } from "../river/measure.ts";
import type { River } from "../river/river.ts";
import type { CourseOptions } from "./options.ts";

/** The centerlines of rivers as a layer, with a `river` attribute, and the water of each in the same system. */
export async function centerlinesOf(
  rivers: readonly River[],
  { reverse, swapBanks, start, end }: CourseOptions,
): Promise<{ layer: Layer; waters: Geometry[] }> {
  const crs = rivers[0]?.crs, features = [], waters = [], warnings: string[] = [];
  for (const river of rivers) {
    const { centerline: { xy, z }, outline, warnings: notes } = await measureRiver(river, {
      // Heights are passed on as they are.
      zUnit: "m",
      reverse,
      swapBanks,
      start,
      end,
      outline: true,
      spectrum: false,
    });
    const { left, right } = outline!;
    const water = "polygon" in river
      ? river.polygon
      : fromPaths("polygon", [concat([left, reversed(right), left.subarray(0, 2)])]);
    const both = [{ ...fromPaths("line", [xy]), z }, water].map((geometry) => ({
      geometry,
      properties: { river: river.name },
    }));
    const own: Layer = { name: river.name, crs: river.crs, features: both };
    const [line, area] = (crs ? await inCrs(own, crs) : own).features;
    features.push(line);
    waters.push(area.geometry!);
    warnings.push(...notes.map(({ message }) => `${river.name}: ${message}`));
  }
  const metricHeights = rivers.every((river) => river.metricHeights);
  return { layer: { name: "rivers", crs, features, metricHeights, warnings }, waters };
}
