// A river's figure or page: measures what the kind needs, and hands it to the drawing.
import type { Input } from "../batch/pairing.ts";
import { InputError, UsageError } from "../errors.ts";
import { Ruler } from "../geometry/line.ts";
import type { BackdropOptions } from "../report/backdrop.ts";
import type { ChartSpec } from "../report/figure/chart.ts";
import type { Measured } from "../report/figure/river_map.ts";
import type { Change } from "../river/change/change.ts";
import { figuresOf } from "../river/figures.ts";
import { measureRiver } from "../river/measure.ts";
import type { Measurement } from "../river/measurement.ts";
import type { Warning } from "../river/notes.ts";
import type { MeasureOptions } from "../river/options.ts";
import type { River } from "../river/river.ts";
import { checkComparable, type PlotOptions } from "./plot_options.ts";
import { say } from "./terminal.ts";

function report(name: string, warnings: Warning[], { quiet }: PlotOptions): void {
  if (!quiet) { for (const { message } of warnings) say(`${name}: ${message}`, "warning"); }
}

/** The options for measuring, with the files that they name read. */
export async function measuringOf(options: PlotOptions): Promise<MeasureOptions> {
  const longProfile = options.longProfile
    ? await (await import("../batch/given.ts")).readProfile(options.longProfile, options)
    : undefined;
  return { ...options, longProfile, outline: true, spectrum: false };
}

/** Measures a river, and prints its warnings. A fault is returned, since the river is drawn all the same. */
export async function measured(
  river: River,
  measuring: MeasureOptions,
  options: PlotOptions,
): Promise<Measurement | InputError> {
  try {
    const result = await measureRiver(river, measuring);
    report(river.name, result.warnings, options);
    return result;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Measures a second survey, with its stations running the way of the first's. */
export async function measuredBeside(
  river: River,
  first: Measurement,
  measuring: MeasureOptions,
  options: PlotOptions,
): Promise<Measured> {
  const own = { ...measuring, start: undefined, end: undefined, longProfile: undefined, network: false };
  try {
    let result = await measureRiver(river, own);
    if (opposed(first.centerline.xy, result.centerline.xy)) {
      result = await measureRiver(river, { ...own, reverse: !own.reverse });
    }
    report(river.name, result.warnings, options);
    return { river, result };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${river.name}: ${error.message}`) : error;
  }
}

/** Whether points along the second line mostly fall back along the first. */
function opposed(first: Float64Array, second: Float64Array): boolean {
  const ruler = new Ruler(second), probes = 32;
  const nearest = Array.from({ length: probes + 1 }, (_, probe) => {
    const [x, y] = ruler.pointAt(ruler.length * probe / probes);
    let best = 0, least = Infinity;
    for (let i = 0; i < first.length; i += 2) {
      const squared = (first[i] - x) ** 2 + (first[i + 1] - y) ** 2;
      if (squared < least) [best, least] = [i, squared];
    }
    return best;
  });
  return nearest.slice(1).reduce((votes, at, i) => votes + Math.sign(at - nearest[i]), 0) < 0;
}

async function compared(rivers: River[], dates: (string | undefined)[], options: PlotOptions): Promise<Change> {
  checkComparable(options);
  const { compareSurveys } = await import("../river/change/compare.ts");
  const { spacing, reverse, swapBanks, start, end, minIsland, islands, densify, ellipsoid } = options;
  const surveys = rivers.map((river, i) => ({ river, date: dates[i] }));
  return await compareSurveys(surveys, {
    spacing,
    reverse,
    swapBanks,
    start,
    end,
    minIsland,
    islands,
    densify,
    ellipsoid,
  });
}

/** The chart of the `kind` option. */
export async function chartOf(rivers: River[], inputs: Input[], options: PlotOptions): Promise<ChartSpec> {
  const charts = await import("../report/figure/river_charts.ts"), [first, second] = rivers;
  if (options.kind === "migration") {
    if (!second) throw new UsageError("--kind migration needs two surveys: plot EARLIER LATER.");
    const { datesIn } = await import("../river/change/dates.ts"), named = datesIn(rivers.map(({ name }) => name));
    const dates = options.dates?.split(",").map((date) => date.trim()) ??
      (named.every(Boolean) ? named : datesIn(inputs.map(({ files }) => files[0].path)));
    if (dates.length !== 2) {
      throw new UsageError(`--dates takes two dates, as 1987,2017-08-04, not "${options.dates}".`);
    }
    const change = await compared(rivers, dates, options);
    for (const { name, warnings } of change.surveys) report(name, warnings, options);
    report(`${first.name} and ${second.name}`, [...change.warnings, ...change.pairs[0].warnings], options);
    return charts.migrationChart(change, options);
  }
  const measuring = await measuringOf(options), result = await measured(first, measuring, options);
  if (result instanceof InputError) throw new InputError(`${first.name}: ${result.message}`);
  if (options.kind === "width") {
    const change = second && await compared(rivers, [], options);
    if (change) report(second.name, change.surveys[1].warnings, options);
    return charts.widthChart(result, change, options);
  }
  const results = second ? [result, (await measuredBeside(second, result, measuring, options)).result] : [result];
  return (options.kind === "curvature" ? charts.curvatureChart : charts.profileChart)(results, options);
}

/** The report's page of one river, standing alone. */
export async function riverPage(
  river: River,
  result: Measurement | InputError,
  source: string,
  backdrop: BackdropOptions,
): Promise<Uint8Array> {
  const [{ sketchRiver }, { reportPage }] = await Promise.all([
    import("../report/sketch.ts"),
    import("../report/page.ts"),
  ]);
  const failed = result instanceof InputError, sketching = { tiles: backdrop.tiles, imagery: backdrop.imagery?.name };
  const { thumb, detail } = await sketchRiver(river, failed ? undefined : result, {
    ...sketching,
    failure: failed ? result.message : undefined,
  });
  const outcome = failed ? { status: "failed", message: result.message } : {
    ...figuresOf(result),
    status: result.warnings.length > 0 ? "warning" : "ok",
    message: result.warnings.map(({ message }) => message).join(" "),
    crs: result.crsName,
  };
  return await reportPage([{ row: { river: river.name, source, ...outcome }, thumb }], {
    ...backdrop,
    details: [detail],
  });
}
