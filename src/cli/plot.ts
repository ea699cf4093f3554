import { dirname } from "node:path";
import { checkNotInputs, fileSource, onDisk, statOf, writeWhole } from "../batch/files.ts";
import type { Input } from "../batch/pairing.ts";
import { checkReadOptions } from "../batch/read.ts";
import { InputError, UsageError } from "../errors.ts";
import type { Layer } from "../formats/layer.ts";
import type { MapSpec } from "../report/figure/map.ts";
import type { River } from "../river/river.ts";
import type { Command } from "./command.ts";
import { besideRiver, chosenRiver, inputsOf, layersIn, levelFiles, riversIfAny, riversIn } from "./plot_input.ts";
import { checkPlotOptions, PLOT_OPTIONS, type PlotOptions, riverFlag } from "./plot_options.ts";
import { chartOf, measured, measuredBeside, measuringOf, riverPage } from "./plot_river.ts";
import { say } from "./terminal.ts";

/** An SVG figure or a page's bytes, with the cause if its river could not be measured. */
interface Drawing {
  content: string | Uint8Array;
  fault?: string;
}

type Options = PlotOptions & { page: boolean };

/** `riverline plot`. */
export const command: Command<PlotOptions> = {
  usage: "IN [SECOND] --out FILE",
  description: "Draws a river, a chart of it against station, or any layer. A second survey is dashed.\n" +
    "One bank of a pair is enough: its partner is found beside it. IN may also be a folder from dissolve, to .html.",
  example: "data/lowland_meanders.csv --out river.png --transects --to 2000",
  operands: [1, 4],
  options: PLOT_OPTIONS,
  async run(paths, given) {
    const format = checkPlotOptions(given), out = given.out!;
    await checkReadOptions(given);
    const options = { ...given, color: await colorOf(given), page: format === "html" };
    const levels = paths.length === 1 && statOf(paths[0])?.isDirectory ? levelFiles(paths[0]) : undefined;
    const inputs = levels ? [] : await inputsOf(paths);
    checkNotInputs([out], [
      ...levels ?? pathsOf(inputs),
      ...[given.imagery, given.longProfile].flatMap((path) => path ?? []),
    ]);

    const rivers = levels ? undefined : await riversToDraw(inputs, options);
    const { content, fault } = levels
      ? await drawLevels(levels, options)
      : rivers
      ? await drawRivers(rivers, inputs, options)
      : await drawLayers(inputs, options);
    const bytes = typeof content !== "string"
      ? content
      : format === "png"
      ? await (await import("../report/figure/png.ts")).toPng(content, options.scale)
      : new TextEncoder().encode(content);
    onDisk(out, "written", () => Deno.mkdirSync(dirname(out), { recursive: true }));
    writeWhole([[out, bytes]]);
    if (fault) say(`${pathsOf(inputs)[0]}: ${fault}`, "failed");
    if (!options.quiet) say(`Wrote ${out}${fault ? ", with the river as it was read" : ""}`);
    return fault ? 1 : 0;
  },
};

function pathsOf(inputs: readonly Input[]): string[] {
  return inputs.flatMap(({ files }) => files.map(({ path }) => path));
}

function warn(message: string, { quiet }: PlotOptions): void {
  if (!quiet) say(message, "warning");
}

async function colorOf({ color }: PlotOptions): Promise<string | undefined> {
  if (color === undefined) return undefined;
  const parsed = (await import("../report/figure/axes.ts")).parseColor(color);
  if (!parsed) throw new UsageError(`--color takes a CSS name such as teal, or "#rrggbb", not "${color}".`);
  return parsed;
}

/** A river for each survey, or undefined where the inputs are to be drawn as layers. */
async function riversToDraw(inputs: Input[], options: Options): Promise<River[] | undefined> {
  const needed = riverFlag(options), overlaid = options.page && inputs.length > 1;
  if (overlaid && needed) {
    throw new UsageError(`${needed} is for one river's page. Two surveys are drawn to .html as they are.`);
  }
  if (options.plain || options.colorBy || overlaid) return undefined;
  const rivers: River[] = [];
  for (const input of inputs) {
    const all = await (needed ? riversIn : riversIfAny)(input, options), [{ path }] = input.files;
    if (!needed && all.length !== 1) {
      if (all.length > 1) {
        warn(
          `${path}: it holds ${all.length} rivers, which are drawn as they are. To measure one, give --river.`,
          options,
        );
      } else if (input.lacks) {
        warn(`${path}: there is no ${input.lacks} bank beside it, so it is drawn as it is.`, options);
      }
      return undefined;
    }
    // A second survey with one river needs no choosing.
    const river = chosenRiver(all, input, rivers.length > 0 && all.length === 1 ? undefined : options.river);
    rivers.push(rivers.length > 0 ? await besideRiver(river, rivers[0]) : river);
  }
  return rivers;
}

async function drawRivers(rivers: River[], inputs: Input[], options: Options): Promise<Drawing> {
  if ((options.kind ?? "map") !== "map") {
    const chart = await chartOf(rivers, inputs, options);
    return { content: (await import("../report/figure/chart.ts")).chartSvg(chart) };
  }
  const [river, other] = rivers,
    measuring = await measuringOf(options),
    result = await measured(river, measuring, options);
  const fault = result instanceof InputError ? result.message : undefined;
  if (options.page) {
    const named = { ...river, name: options.title || river.name };
    return { content: await riverPage(named, result, pathsOf(inputs)[0], backdropOf(options)), fault };
  }
  const { failedMap, riverMap } = await import("../report/figure/river_map.ts");
  if (result instanceof InputError) {
    // Coordinates that do not fit the system have no place on its imagery.
    return {
      content: await mapOf(await failedMap(river, result.message, options), river.crs, {
        ...options,
        imagery: undefined,
      }),
      fault,
    };
  }
  const second = other && await measuredBeside(other, result, measuring, options);
  return {
    content: await mapOf(await riverMap({ river, result }, second, options), river.crs, options),
  };
}

async function drawLayers(inputs: Input[], options: Options): Promise<Drawing> {
  const files = await layersRead(pathsOf(inputs), options), layers = files.flat();
  if (options.page) return await pageOf(layers, false, options);
  const { layerMap } = await import("../report/figure/layer_map.ts");
  const dashedFrom = files.slice(0, inputs[0].files.length).flat().length;
  return { content: await mapOf(await layerMap(layers, options, dashedFrom), layers[0]?.crs, options) };
}

async function drawLevels(paths: string[], options: Options): Promise<Drawing> {
  if (!options.page) {
    throw new UsageError(`The levels of a folder go to .html. For a figure, give one level, such as ${paths[0]}.`);
  }
  if (riverFlag(options)) {
    throw new UsageError(`${riverFlag(options)} is for a river, and these are levels from dissolve.`);
  }
  return await pageOf((await layersRead(paths, options)).flat(), true, options);
}

/** Reads layers, and prints what was assumed or could not be read. */
async function layersRead(paths: string[], options: Options): Promise<Layer[][]> {
  const files = await layersIn(paths, options);
  files.forEach((layers, i) => {
    for (const warning of new Set(layers.flatMap(({ warnings = [] }) => warnings))) {
      warn(`${paths[i]}: ${warning}`, options);
    }
    const faults = layers.flatMap(({ features }) => [...features].flatMap(({ fault }) => fault ?? []));
    if (faults.length > 0) {
      warn(`${faults[0]} It is left out${faults.length > 1 ? `, with ${faults.length - 1} more` : ""}.`, options);
    }
  });
  return files;
}

function backdropOf({ tiles, imagery }: Options): { tiles?: string; imagery?: ReturnType<typeof fileSource> } {
  return { tiles, imagery: imagery === undefined ? undefined : fileSource(imagery) };
}

async function pageOf(layers: Layer[], levels: boolean, options: Options): Promise<Drawing> {
  const { layerPage } = await import("../report/layer_page.ts"), { title, colorBy } = options;
  return { content: await layerPage(layers, { title, colorBy, levels, ...backdropOf(options) }) };
}

async function mapOf(spec: MapSpec, crs: string | undefined, options: Options): Promise<string> {
  const { mapSvg } = await import("../report/figure/map.ts"), source = backdropOf(options).imagery;
  const imagery: MapSpec["imagery"] = source && (async (bounds, width, height) => {
    const picture = await (await import("../report/imagery.ts")).imageryPng(source, crs, bounds, width, height);
    if (!picture) warn(`${source.name} has no data within the map. Check that it covers this place.`, options);
    return picture;
  });
  return await mapSvg({ ...spec, imagery });
}
