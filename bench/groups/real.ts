import { type Group, memoryUnder, timeRatio } from "../case.ts";
import { longPolygon, reference } from "../inputs.ts";
import { baseline, batch, TABLES_ONLY } from "../programs.ts";

const yardstick = baseline(longPolygon("meander", 100_000));
const banks = batch(reference("centerline-width", "river_coords.csv"), []);
const congo = batch(reference("polygons", "CongoRiver.shp"), [...TABLES_ONLY, "--network"]);

/** Public rivers, where they are at hand. */
export const real: Group = {
  targets: [
    timeRatio("river_coords.csv, default outputs: time over the baseline's on 100,000 vertices", banks, yardstick, 2),
    {
      ...timeRatio("Congo network: time over the baseline's on 100,000 vertices", congo, yardstick, 10),
      bound: "under",
    },
    memoryUnder("Congo network: memory", congo, 1000),
  ],
};
