// The map of a river that could not be measured.
import { fromPaths, type Geometry } from "../../geometry/geometry.ts";
import { vertexOf } from "../../geometry/line.ts";
import type { River } from "../../river/river.ts";
import type { MapLayer, MapSpec } from "./map.ts";
import type { FigureOptions } from "./options.ts";
import { placed, placementOf } from "./placement.ts";
import { themeOf } from "./theme.ts";

const lines = (xy: Float64Array): Geometry[] => [fromPaths("line", [xy])];

/** What could be read of a river that could not be measured. The dots show which way its banks are drawn. */
export async function failedMap(river: River, fault: string, options: FigureOptions): Promise<MapSpec> {
  const { palette, water } = themeOf(options.dark);
  const banks = "polygon" in river ? [] : [river.left.xy, river.right.xy];
  const layers: MapLayer[] = "polygon" in river
    ? [{ geometries: [river.polygon], color: palette[0], fill: water }]
    : banks.flatMap((xy, side) => [
      { geometries: lines(xy), color: palette[side], label: side ? "Right bank" : "Left bank" },
      { geometries: lines(xy.subarray(0, 2)), color: palette[side], dots: true, radius: 3.5 },
    ]);
  const placement = await placementOf(river.crs, layers.flatMap(({ geometries }) => geometries));
  return {
    ...options,
    ...placement.axes,
    title: options.title ?? river.name,
    subtitle: `Not measured. ${fault}`,
    layers: layers.map((layer) => placed(layer, placement)),
    labels: banks.map((xy) => ({ at: vertexOf(placement.place(xy.subarray(0, 2)), 0), text: "first point" })),
  };
}
