import { type Group, memoryRatio } from "../case.ts";
import { manyFeatures, manyFiles } from "../inputs.ts";
import { batch } from "../programs.ts";

/** Memory does not grow with the number of rivers. */
export const memory: Group = {
  targets: Object.entries({ "as files": manyFiles, "as one layer": manyFeatures }).map(([form, input]) => {
    const large = { ...batch(input(10_000)), mostRuns: 1 };
    return memoryRatio(`10,000 rivers ${form}: memory over that of 1,000`, large, batch(input(1000)), 1.5);
  }),
};
