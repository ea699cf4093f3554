// Measures the surveys of a figure, and lays the second beside the first.
import { withCore } from "../../core/module.ts";
import { InputError } from "../../errors.ts";
import { resolveCrs } from "../../geometry/crs.ts";
import { transformer } from "../../geometry/transform.ts";
import { alignment, indexBank } from "../../river/align.ts";
import { withSomeCrs } from "../../river/change/systems.ts";
import { measureRiver } from "../../river/measure.ts";
import type { Measurement } from "../../river/measurement.ts";
import type { Warning } from "../../river/notes.ts";
import type { River } from "../../river/river.ts";
import type { DrawOptions, Survey } from "./request.ts";

const FOR_DRAWING = { outline: true, spectrum: false };

/** Passes on the warnings about something. */
export function tell(name: string, warnings: Warning[], { warn }: DrawOptions): void {
  for (const { message } of warnings) warn(`${name}: ${message}`);
}

/** Measures a river, and tells its warnings. A fault is returned, since the river is drawn all the same. */
export async function measured(river: River, options: DrawOptions): Promise<Measurement | InputError> {
  try {
    const result = await measureRiver(river, { ...options, ...FOR_DRAWING });
    tell(river.name, result.warnings, options);
    return result;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Measures a second survey, with its stations running the way of the first's. */
export async function measuredBeside(
  { river }: Survey,
  first: Measurement,
  options: DrawOptions,
): Promise<Measurement> {
  const own = { ...options, ...FOR_DRAWING, start: undefined, end: undefined, longProfile: undefined, network: false };
  try {
    let result = await measureRiver(river, own);
    const { opposed } = withCore(() => alignment(indexBank(first.centerline.xy), indexBank(result.centerline.xy)));
    if (opposed) result = await measureRiver(river, { ...own, reverse: !own.reverse });
    tell(river.name, result.warnings, options);
    return result;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${river.name}: ${error.message}`) : error;
  }
}

/** A second survey in the first one's coordinate system, under a name of its own. */
export async function besideRiver(given: River, first: River): Promise<River> {
  const name = given.name === first.name ? `${given.name} (second)` : given.name, { crs } = first;
  const river = { ...await withSomeCrs(given, crs ? [crs] : []), name };
  if (river.crs === undefined || river.crs === crs) return river;
  if (crs === undefined) {
    await withSomeCrs(first, [river.crs]);
    return {
      ...river,
      crs,
      remarks: [
        ...river.remarks ?? [],
        `${first.name} states no coordinate system, and was taken to share this one's.`,
      ],
    };
  }
  const transform = await transformer(await resolveCrs(river.crs), await resolveCrs(crs));
  const moved = <T extends { xy: Float64Array }>(line: T): T => ({ ...line, xy: transform.apply(line.xy) });
  const shape = "polygon" in river
    ? { polygon: moved(river.polygon) }
    : { left: moved(river.left), right: moved(river.right) };
  return { ...river, ...shape, crs, remarks: [...river.remarks ?? [], ...transform.warnings] };
}
