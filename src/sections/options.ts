import type { Point } from "../geometry/geometry.ts";
import { type LengthUnit, METRES } from "../geometry/length_unit.ts";
import type { OptionSpecs } from "../options.ts";
import { MEASURE_OPTIONS } from "../river/options.ts";

/** How to work out a section's flow. None is needed. */
export interface FlowOptions {
  /** How many water levels, evenly spaced above the lowest point up to the highest; by default 100. */
  levels?: number;
  /** Manning's n for the whole section, in place of any roughness of its own. */
  manning?: number;
  /** Strickler's k, which is one over Manning's n. */
  strickler?: number;
  /** The fall per metre for uniform flow. */
  slope?: number;
  /** Cubic metres a second, for which to find the normal and critical depths. */
  discharge?: number;
  /** With one roughness: sum the flows of the channel and of the ground beyond each bank. */
  divide?: boolean;
}

/** Where sections lie and how their numbers are meant. None is needed. */
export interface SurveyOptions {
  /** Metres between the sections that are cut along a river or line. */
  spacing?: number;
  /** Metres from end to end of each; for a river, by default three times its median width. */
  length?: number;
  /** Metres between the samples across a section; by default a DEM's cell size, or a cloud's `buffer`. */
  sampleSpacing?: number;
  /** Metres to each side of a section within which a cloud's points count; by default 1. */
  buffer?: number;
  /** The river flows against the order of the line or of the sections. */
  reverse?: boolean;
  /** Exchange the left and right labels of a pair of banks. */
  swapBanks?: boolean;
  /** Where a polygon's river starts, in the input's coordinates. */
  start?: Point;
  /** Where it ends. */
  end?: Point;
  /** Put each surveyed section's points in order across the river. */
  sortPoints?: boolean;
  /** Keep the surveyed heights, and compare each DEM with them. */
  keepHeights?: boolean;
  /** The unit of heights; by default metres. For HEC-RAS, of all lengths, and by default feet. */
  zUnit?: LengthUnit;
  /** The unit of the heights in DEMs and clouds; by default the one that each states, else `zUnit`. */
  demUnit?: LengthUnit;
  /** The unit of a table's offsets and stations, and of its x and y if they have no system; by default metres. */
  offsetUnit?: LengthUnit;
  /** Metres added to every height. */
  zShift?: number;
  /** Metres added to every offset. */
  offsetShift?: number;
}

const UNIT = { kind: "choice", choices: Object.keys(METRES), value: "UNIT" } as const;
const LENGTH = { kind: "number", above: 0, value: "M" } as const;

/** The flags for `FlowOptions`. */
export const FLOW_OPTIONS: OptionSpecs<FlowOptions> = {
  levels: { kind: "number", whole: true, least: 1, most: 100_000, value: "N", help: "Water levels (default: 100)" },
  manning: { kind: "number", above: 0, most: 10, value: "N", help: "Manning's n (default: the file's roughness)" },
  strickler: { kind: "number", least: 0.1, value: "K", help: "Strickler's k, which is 1/n" },
  slope: { kind: "number", above: 0, most: 1, value: "S", help: "The fall per metre (default: the bed's own)" },
  discharge: { kind: "number", above: 0, most: 1e9, value: "Q", help: "Find normal and critical depths for Q m³/s" },
  divide: { kind: "flag", help: "With one roughness, sum the flows of the channel and each overbank" },
};

/** The flags for `SurveyOptions`. */
export const SURVEY_OPTIONS: OptionSpecs<SurveyOptions> = {
  spacing: { ...LENGTH, help: "Cut sections so far apart (default: near half a river's width)" },
  length: { ...LENGTH, help: "Cut sections so long (default: three times a river's width)" },
  sampleSpacing: { ...LENGTH, help: "Sample each section so far apart (default: the cell size, or --buffer)" },
  buffer: { ...LENGTH, help: "Use a cloud's points within this of a section (default: 1)" },
  reverse: { kind: "flag", help: "The river flows against the order of the line or sections" },
  swapBanks: MEASURE_OPTIONS.swapBanks,
  start: MEASURE_OPTIONS.start,
  end: MEASURE_OPTIONS.end,
  sortPoints: { kind: "flag", help: "Put a survey's points in order across the river" },
  keepHeights: { kind: "flag", help: "Keep surveyed heights, and compare each DEM with them" },
  zUnit: { ...UNIT, help: "The unit of heights (default: m; HEC-RAS: ft)" },
  demUnit: { ...UNIT, help: "The unit of heights in --dem and --cloud (default: the file's own, else --z-unit)" },
  offsetUnit: { ...UNIT, help: "The unit of a table's offsets, stations and unplaced x, y (default: m)" },
  zShift: { kind: "number", value: "M", help: "Add this to every height" },
  offsetShift: { kind: "number", value: "M", help: "Add this to every offset" },
};
