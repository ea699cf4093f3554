import { type Group, type Input, memoryRatio, type Target, timeRatio } from "../case.ts";
import { count, islandPolygon, longPolygon, longTable } from "../inputs.ts";
import { batch } from "../programs.ts";

/** Both sizes are in the same format, so that only the size differs. */
function tenfold(kind: string, vertices: number, input: (vertices: number) => Input): Target[] {
  const label = `${kind}, ${count(10 * vertices)} vertices over ${count(vertices)}`;
  const small = batch(input(vertices)), large = batch(input(10 * vertices));
  return [timeRatio(`${label}: time`, large, small, 12), memoryRatio(`${label}: memory`, large, small, 12)];
}

/** Ten times the vertices costs little more than ten times as much. */
export const growth: Group = {
  targets: [
    tenfold("Meander", 100_000, (vertices) => longPolygon("meander", vertices)),
    tenfold("Meander", 500_000, (vertices) => longTable("meander", vertices)),
    tenfold("Canal", 100_000, (vertices) => longTable("canal", vertices)),
    tenfold("Canal", 500_000, (vertices) => longTable("canal", vertices)),
    tenfold("Many islands", 100_000, islandPolygon),
    tenfold("Many islands", 500_000, islandPolygon),
  ].flat(),
};
