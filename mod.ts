/**
 * Centerlines and widths of rivers, from their banks or outlines.
 *
 * ```ts
 * import { measureRiver, readRivers } from "./mod.ts";
 *
 * for (const river of await readRivers("data/valley_streams.geojson")) {
 *   const { name, length, width } = await measureRiver(river, { spacing: 10 });
 *   console.log(`${name}: ${length} m long, ${width.median} m wide`);
 * }
 * ```
 *
 * @module
 */

export { readRivers } from "./src/batch/read.ts";
export { measureRiver } from "./src/river/measure.ts";
export { findCenterlines } from "./src/river/centerlines.ts";
export { runBatch } from "./src/batch/batch.ts";
export { mergeShards } from "./src/batch/merge.ts";
export { runChange } from "./src/batch/change.ts";
export { compareSurveys } from "./src/river/change/compare.ts";
export { InputError, UsageError } from "./src/errors.ts";

export type { BatchResult, Progress } from "./src/batch/batch.ts";
export type { BatchOptions } from "./src/batch/options.ts";
export type { Status, SummaryRow } from "./src/batch/summary.ts";
export type { ReadOptions } from "./src/formats/format.ts";
export type { Geometry, Point } from "./src/geometry/geometry.ts";
export type { Spread } from "./src/geometry/statistics.ts";
export type { CenterlineOptions, Centerlines } from "./src/river/centerlines.ts";
export type { FindOptions } from "./src/river/find.ts";
export type { Centerline, Measurement, Outline, SinuosityClass } from "./src/river/measurement.ts";
export type { Link, Network } from "./src/river/network.ts";
export type { Warning } from "./src/river/notes.ts";
export type { GivenLines, MeasureOptions } from "./src/river/options.ts";
export type { Figures } from "./src/river/figures.ts";
export type { Bank, BankPair, River, RiverBase, WaterPolygon } from "./src/river/river.ts";
export type { Threads } from "./src/river/threads.ts";
export type { TransectFlag, Transects } from "./src/river/transects.ts";
export type { Bend } from "./src/river/bends.ts";
export type { Profile } from "./src/river/heights.ts";
export type { Stretches } from "./src/river/lines.ts";
export type { Meanders } from "./src/river/meanders.ts";
export type { Spectrum } from "./src/river/spectrum.ts";
export type { Step, StepOptions } from "./src/river/steps.ts";
export type { GivenPoints, PlacedPoints } from "./src/river/survey.ts";
