// The map of `plot`, as SVG.
import { InputError } from "../../errors.ts";
import { failedMap } from "../figure/failed_map.ts";
import { layerMap } from "../figure/layer_map.ts";
import { type MapSpec, mapSvg } from "../figure/map.ts";
import { riverMap } from "../figure/river_map.ts";
import type { Drawing, DrawOptions, Subject } from "./request.ts";
import { measured, measuredBeside } from "./surveys.ts";

/** A map of layers, or of a river and perhaps a second survey. */
export async function mapOf(subject: Subject, options: DrawOptions): Promise<Drawing<string>> {
  if ("remains" in subject) {
    return { content: await mapSvg(await failedMap(subject.remains, subject.fault, options)), fault: subject.fault };
  }
  if ("layers" in subject) {
    const { layers, dashedFrom } = subject, spec = await layerMap(layers, options, dashedFrom);
    if (!layers[0].crs && !spec.metres) {
      options.warn(`${layers[0].name} has no coordinate system. If it is in degrees, use --crs EPSG:4326.`);
    }
    return { content: await mapSvg({ ...spec, imagery: imageryIn(layers[0].crs, options) }) };
  }
  const [{ river }, other] = subject.surveys, result = await measured(river, options);
  if (result instanceof InputError) {
    // Coordinates that do not fit the system have no place on its imagery.
    return { content: await mapSvg(await failedMap(river, result.message, options)), fault: result.message };
  }
  const second = other && { river: other.river, result: await measuredBeside(other, result, options) };
  const spec = await riverMap({ river, result }, second, options);
  return { content: await mapSvg({ ...spec, imagery: imageryIn(river.crs, options) }) };
}

function imageryIn(crs: string | undefined, { imagery, warn }: DrawOptions): MapSpec["imagery"] {
  return imagery && (async (bounds, width, height) => {
    const picture = await (await import("../imagery.ts")).imageryPng(imagery, crs, bounds, width, height);
    if (!picture) warn(`${imagery.name} has no data within the map. Check that it covers this place.`);
    return picture;
  });
}
