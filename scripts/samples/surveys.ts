// Two surveys of one river. Between them its bends grow, and the fullest is cut off.
import { fromPaths } from "../../src/geometry/geometry.ts";
import { geoJson, type MadeRiver, makeRiver } from "../rivers/mod.ts";
import { CRS, type Files } from "./files.ts";

const TURN = 2 * Math.PI;
/** The straight distance that each loop spans, in both surveys. */
const CHORDS = [480, 420, 300, 450, 500];

/** A loop's chord over its length. */
function straightness(swing: number): number {
  const steps = Array.from({ length: 64 }, (_, i) => Math.cos(swing * Math.sin(TURN * i / 64)));
  return steps.reduce((sum, step) => sum + step) / steps.length;
}

function loops(swings: number[], width: number, north: number): MadeRiver {
  const lengths = swings.map((swing, i) => CHORDS[i] / straightness(swing));
  const heading = (s: number): number => {
    let i = 0;
    while (i < lengths.length - 1 && s > lengths[i]) s -= lengths[i++];
    return swings[i] * Math.sin(TURN * s / lengths[i]);
  };
  const length = lengths.reduce((sum, one) => sum + one);
  return makeRiver({ length, heading, width: () => width, leftStep: 9, rightStep: 10, origin: [530000, north] });
}

/** A file for each survey, with both banks and the year in its name. */
export function surveyFiles(): Files {
  const surveys = {
    1990: loops([0.9, 1.1, 1.85, 1, 0.8], 36, 5850000),
    2020: loops([1.08, 1.28, 0.35, 1.2, 0.95], 40, 5849986),
  };
  return Object.fromEntries(
    Object.entries(surveys).map(([year, river]) => {
      const banks = (["left", "right"] as const)
        .map((side) => ({ geometry: fromPaths("line", [river[side]]), properties: { side } }));
      return [`surveys/river_${year}.geojson`, geoJson(banks, { crs: CRS, decimals: 2 })];
    }),
  );
}
