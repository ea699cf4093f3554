// Measures one river: from its banks or outline to a centerline and widths.
import { withCore } from "../core/module.ts";
import { smoothRidge } from "../core/voronoi.ts";
import { InputError } from "../errors.ts";
import { crsLabel, resolveCrs } from "../geometry/crs.ts";
import { inRangeOfDegrees, metricFrame } from "../geometry/frame.ts";
import { boundsOf, concat } from "../geometry/geometry.ts";
import { Ruler, vertexOf } from "../geometry/line.ts";
import { spreadOf } from "../geometry/statistics.ts";
import { checkOptions } from "../options.ts";
import { timed, timedAsync } from "../profile.ts";
import { lineIn, linesNear } from "./along.ts";
import { channelBetween } from "./banks.ts";
import type { Channel, Context } from "./channel.ts";
import { type Measurement, sinuosityClass } from "./measurement.ts";
import { measureNetwork } from "./network.ts";
import { Notes } from "./notes.ts";
import { MEASURE_OPTIONS, type MeasureOptions } from "./options.ts";
import { channelWithin } from "./polygon.ts";
import type { Water } from "./rings.ts";
import type { River } from "./river.ts";
import { defaultSpacing, evenStations, medianDiameter, placeStations } from "./stations.ts";
import { castTransects, withSidesSwapped } from "./transects.ts";

/** The centerline is smoothed over this many local widths. */
export const SMOOTHING = 1.5;

/**
 * Measures a river: its centerline, widths, area and banks, all in metres.
 *
 * @throws {InputError} If the geometry is no river. The message gives the cause.
 *
 * @example
 * ```ts
 * const canal = await measureRiver({
 *   name: "canal",
 *   left: { xy: Float64Array.of(0, 30, 1000, 30) },
 *   right: { xy: Float64Array.of(0, 0, 1000, 0) },
 * });
 * console.log(canal.length, canal.width.median);
 * ```
 */
export async function measureRiver(river: River, options: MeasureOptions = {}): Promise<Measurement> {
  checkOptions(MEASURE_OPTIONS, options);
  const { context, xy } = await contextFor(river, options), { crs } = context;
  const lines = options.along && await linesNear(options.along, xy, crs, context.frame);
  const figures = await withChannel(river, context, (channel) => measureChannel(channel, lines, context));
  return {
    name: river.name,
    crs: river.crs,
    crsName: crs ? crsLabel(crs) : "",
    ...figures,
    warnings: context.notes.warnings,
  };
}

/** The plane that a river is measured in, and the notes on it so far. */
export async function contextFor(
  river: River,
  options: MeasureOptions,
): Promise<{ context: Context; xy: Float64Array }> {
  const xy = "polygon" in river ? river.polygon.xy : concat([river.left.xy, river.right.xy]);
  if (xy.length === 0) throw new InputError("The river has no points.");
  const [crs, frame] = await timedAsync("project", async () => {
    const crs = river.crs === undefined ? undefined : await resolveCrs(river.crs);
    return [crs, await metricFrame(xy, crs, options)] as const;
  });
  const notes = new Notes(frame);
  for (const remark of river.remarks ?? []) notes.warn("input", remark);
  const mayBeDegrees = !crs?.geographic && inRangeOfDegrees(boundsOf(xy));
  return { context: { frame, notes, options, crs, mayBeDegrees }, xy };
}

/** Finds a river's channel, repairing its polygon if need be, and lends it to `use`. */
export async function withChannel<T>(river: River, context: Context, use: (channel: Channel) => T): Promise<T> {
  const toPlane = (xy: Float64Array): Float64Array => timed("project", () => context.frame.toPlane(xy));
  if (!("polygon" in river)) {
    const [left, right] = [river.left.xy, river.right.xy].map(toPlane);
    return withCore(() => use(timed("channel", () => channelBetween(left, right, !river.unlabelled, context))));
  }
  const attempt = (water: Water): { result: T } | undefined =>
    withCore(() => {
      const channel = timed("channel", () => channelWithin(water, context));
      return channel && { result: use(channel) };
    });
  const water = { xy: toPlane(river.polygon.xy), paths: river.polygon.paths, open: river.open };
  let done = attempt(water);
  if (!done) {
    const { repairsOf } = await import("./repair.ts");
    for await (const repaired of repairsOf(water, context)) if ((done = attempt(repaired))) break;
  }
  return done!.result;
}

function measureChannel(
  channel: Channel,
  lines: Float64Array[] | undefined,
  { frame, notes, options }: Context,
): Omit<Measurement, "name" | "crs" | "crsName" | "warnings"> {
  const given = lines && lineIn(channel, lines, options.reverse ?? false);
  const xy = given?.xy ?? timed("smooth", () => smoothRidge(channel.ridge, SMOOTHING, channel.width)).xy;
  const line = new Ruler(xy, frame.stations(xy)), { length } = line, width = medianDiameter(channel.ridge);
  // A pair's sides keep their labels. A polygon's are as seen along the line.
  const swapped = channel.caps ? channel.mirrored : given?.against ?? false;
  const spacing = options.spacing ?? defaultSpacing(Math.max(width, channel.width / 50), length);
  const transects = timed("transects", () => {
    const at = placeStations(line, evenStations(length, spacing), given ? width / 8 : Infinity);
    if (given?.against) at.directions = at.directions.map((value) => -value);
    const cast = castTransects(channel, at, frame);
    return swapped ? withSidesSwapped(cast) : cast;
  });

  const open = transects.flags.filter((flag) => flag === "open").length, total = transects.flags.length;
  if (total === 0) notes.warn("no-widths", `The river is shorter than the spacing of ${spacing} m. Lower --spacing.`);
  else if (transects.widths.every(Number.isNaN) || open > Math.max(4, total / 5)) {
    notes.warn(
      "few-widths",
      `${total - transects.widths.filter((w) => w > 0).length} of ${total} transects have no width. Check the banks.`,
    );
  }
  const sinuosity = Math.max(1, length / frame.distance(...vertexOf(xy, 0), ...vertexOf(xy, -1)));
  const [left, right] = swapped ? [channel.right, channel.left] : [channel.left, channel.right];
  return {
    length,
    sinuosity: Number.isFinite(sinuosity) ? sinuosity : NaN,
    sinuosityClass: sinuosityClass(sinuosity),
    area: channel.area,
    leftBankLength: frame.stations(left).at(-1)!,
    rightBankLength: frame.stations(right).at(-1)!,
    width: spreadOf(transects.widths),
    decimals: frame.decimals,
    centerline: { stations: line.along, xy: frame.fromPlane(xy) },
    transects,
    ...(options.network &&
      { network: timed("network", () => measureNetwork(channel.threads ?? channel, SMOOTHING, frame)) }),
  };
}
