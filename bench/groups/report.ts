import { type Group, timeRatio } from "../case.ts";
import { longPolygon, manyFeatures, manyFiles } from "../inputs.ts";
import { batch } from "../programs.ts";

const inputs = {
  "1,000,000 vertices": longPolygon("meander", 1_000_000),
  "1,000 rivers as files": manyFiles(1000),
  "1,000 rivers as one layer": manyFeatures(1000),
};

/** What the report adds to a batch in the default formats. */
export const report: Group = {
  targets: Object.entries(inputs).map(([label, input]) =>
    timeRatio(`${label}: time with the report over without`, batch(input, []), batch(input, ["--no-report"]), 1.3)
  ),
};
