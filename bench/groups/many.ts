import { type Group, type Target, timeRatio } from "../case.ts";
import { longPolygon, manyFeatures, manyFiles } from "../inputs.ts";
import { baseline, batch, TABLES_ONLY } from "../programs.ts";

const yardstick = baseline(longPolygon("meander", 1_000_000));
const forms = Object.entries({ "as files": manyFiles(1000), "as one layer": manyFeatures(1000) }).map((
  [form, input],
) => ({
  label: `1,000 rivers ${form}`,
  usual: batch(input),
  one: batch(input, [...TABLES_ONLY, "--workers", "1"]),
  two: batch(input, [...TABLES_ONLY, "--workers", "2"]),
}));

/** A thousand short rivers, and what a second worker gains. */
export const many: Group = {
  targets: forms.flatMap(({ label, usual, one, two }): Target[] => [
    timeRatio(`${label}: time over the baseline's on 1,000,000 vertices`, usual, yardstick, 3.5),
    { ...timeRatio(`${label}: speed of two workers over one`, one, two, 1.6), bound: "at least" },
  ]),
  alike: forms.map(({ label, usual, one, two }) => ({
    label: `${label}: results for any number of workers`,
    jobs: [usual, one, two],
  })),
};
