// What the report shows of one river. This runs for every river of a batch, so it only thins and packs.
import { InputError } from "../errors.ts";
import { boundsOf, pathsOf } from "../geometry/geometry.ts";
import type { Measurement } from "../river/measurement.ts";
import type { River } from "../river/river.ts";
import type { TransectFlag, Transects } from "../river/transects.ts";
import { flatPlane, type Plane } from "./plane.ts";
import { type Chart, type Scene, type SceneLayer, scriptJson } from "./scene.ts";
import { extentOf, planeOf, seriesOf, sizeOf, Stage } from "./stage.ts";
import { thumbOf } from "./thumb.ts";

/** A river as the report draws it. */
export interface Sketch {
  /** Its small drawing, for `ReportEntry.thumb`. */
  thumb: string;
  /** A JavaScript statement that hands its map and charts to the page, under the river's name. */
  detail: Uint8Array;
}

/** What a sketch depends on. */
export interface SketchOptions {
  /** The address of map tiles, if the report has one. */
  tiles?: string;
  /** The path of the report's imagery, if it has any. It is not read here. */
  imagery?: string;
  /** Why the river failed. The places that this names are marked. */
  failure?: string;
}

interface Drawn {
  scene: Scene;
  thumb: string;
}

/** Lines are kept to this share of the median width. */
const TOLERANCE = 1 / 200;
const MOST_VERTICES = 250_000;
const MOST_TRANSECTS = 20_000;
const MOST_THUMB_RINGS = 12;
const encoder = new TextEncoder();

/** Sketches a river. `measured` needs its `outline`; without one, the river is drawn as far as it could be read. */
export async function sketchRiver(
  river: River,
  measured: Measurement | undefined,
  options: SketchOptions = {},
): Promise<Sketch> {
  const { left, right } = measured?.outline ?? {};
  const { scene, thumb } = left && right
    ? onPlane(await planeOf(measured!.crs, [left], options), (plane) => drawMeasured(measured!, plane, options))
    : await drawAsRead(river, options);
  return { thumb, detail: encoder.encode(`riverlineSketch(${scriptJson(river.name)},${scriptJson(scene)});\n`) };
}

/** Coordinates that have no place on the Earth are drawn as they are. */
function onPlane(plane: Plane, draw: (plane: Plane) => Drawn): Drawn {
  try {
    return draw(plane);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return draw(flatPlane(plane.aspect === 1 ? plane.unit : 1));
  }
}

function drawMeasured(river: Measurement, plane: Plane, options: SketchOptions): Drawn {
  const { centerline, transects, network, meanders } = river, { left, right, islands } = river.outline!;
  const width = river.width.median || river.area / river.length || river.length / 100;
  const stage = new Stage(plane, [left, right, ...islands], TOLERANCE * width / plane.unit, MOST_VERTICES);
  const [leftLine, rightLine, ...rings] = stage.lines, stride = Math.ceil(transects.stations.length / MOST_TRANSECTS);
  const layers: SceneLayer[] = [
    { label: "Left bank", style: "left", paths: stage.pack([leftLine]) },
    { label: "Right bank", style: "right", paths: stage.pack([rightLine]) },
    { label: "Islands", style: "island", paths: stage.pack(rings) },
    { label: "Transects", style: "transect", paths: stage.scatter(segmentsOf(transects, [""], stride), 2) },
    {
      label: "Network",
      style: "network",
      paths: stage.draw(network?.links.flatMap(({ xy, main }) => main ? [] : [xy]) ?? []),
    },
    {
      label: "Flagged transects",
      style: "flagged",
      paths: stage.scatter(segmentsOf(transects, ["crossing", "open"], 1), 2),
    },
    {
      label: "Transects at junctions",
      style: "junction",
      paths: stage.scatter(segmentsOf(transects, ["junction"], 1), 2),
    },
    { label: "Bends", style: "bend", paths: stage.scatter(meanders.xy, 3), off: true },
  ];
  const slack = stage.tolerance * plane.unit;
  const scene: Scene = {
    ...stage.frame,
    width,
    layers: layers.filter(({ paths }) => paths),
    track: stage.track(centerline.xy, centerline.stations),
    charts: chartsOf(river, width),
    marks: river.warnings.map(({ message, at }) => ({
      text: message,
      at: at && [...plane.project(Float64Array.from(at))],
    })),
    notes: [
      ...stride > 1 ? [`The map shows one transect in ${stride}, and all that are flagged.`] : [],
      ...slack > 2 * TOLERANCE * width
        ? [`The map's lines are simplified by about ${Number(slack.toPrecision(1))} m.`]
        : [],
    ],
  };
  return { scene, thumb: thumbOf(stage, [[leftLine], [rightLine], largest(rings, stage)], Boolean(options.imagery)) };
}

/** The two ends of the transects with some flags. A side that meets no bank ends on the centerline. */
function segmentsOf({ flags, xy, leftXy, rightXy }: Transects, wanted: TransectFlag[], stride: number): Float64Array {
  const chosen: number[] = [];
  for (let i = 0; i < flags.length; i += stride) if (wanted.includes(flags[i])) chosen.push(2 * i);
  const ends = new Float64Array(4 * chosen.length);
  chosen.forEach((i, k) => {
    const from = Number.isFinite(leftXy[i]) ? leftXy : xy, to = Number.isFinite(rightXy[i]) ? rightXy : xy;
    ends[4 * k] = from[i];
    ends[4 * k + 1] = from[i + 1];
    ends[4 * k + 2] = to[i];
    ends[4 * k + 3] = to[i + 1];
  });
  return ends;
}

function chartsOf({ centerline: { stations, curvature, z }, transects, length }: Measurement, width: number): Chart[] {
  const most = Math.max(100, 4 * length / width);
  return [
    { label: "Width", unit: "m", base: "zero", series: [seriesOf(transects.stations, transects.widths)] },
    { label: "Curvature", unit: "1/m", base: "signed", series: [seriesOf(stations, curvature, most, 4)] },
    ...z ? [{ label: "Height", unit: "", series: [seriesOf(stations, z, most, 6)] }] : [],
  ];
}

/** The rings that a small drawing can show. */
function largest(rings: Float64Array[], { bounds }: Stage): Float64Array[] {
  return rings.map((ring) => ({ ring, size: sizeOf(boundsOf(ring)) })).filter(({ size }) => size >= sizeOf(bounds) / 40)
    .sort((a, b) => b.size - a.size).slice(0, MOST_THUMB_RINGS).map(({ ring }) => ring);
}

async function drawAsRead(river: River, options: SketchOptions): Promise<Drawn> {
  const given = "polygon" in river ? [[], [], pathsOf(river.polygon)] : [[river.left.xy], [river.right.xy], []];
  const groups = given.map((lines) => lines.map(finitePart).filter((line) => line.length)), lines = groups.flat();
  return onPlane(await planeOf(river.crs, lines, options), (plane) => {
    const stage = new Stage(plane, lines, sizeOf(extentOf(lines)) / 1e6, MOST_VERTICES);
    let next = 0;
    const [left, right, shores] = groups.map(({ length }) => stage.lines.slice(next, next += length));
    const isLabelled = !("unlabelled" in river && river.unlabelled);
    const layers: SceneLayer[] = [
      { label: "Outline", style: "shore", paths: stage.pack(shores) },
      { label: isLabelled ? "Left bank" : "First bank", style: "left", paths: stage.pack(left) },
      { label: isLabelled ? "Right bank" : "Second bank", style: "right", paths: stage.pack(right) },
    ];
    const marks = placesIn(options.failure ?? "", extentOf(lines))
      .map((at) => ({ text: options.failure!, at: [...plane.project(at)] }));
    const scene = { ...stage.frame, raw: true, layers: layers.filter(({ paths }) => paths), marks };
    return {
      scene,
      thumb: thumbOf(
        stage,
        [left, right, shores.length > 1 ? largest(shores, stage) : shores],
        Boolean(options.imagery),
      ),
    };
  });
}

/** A line without the vertices that no map can hold. */
function finitePart(xy: Float64Array): Float64Array {
  const isSound = (i: number): boolean => Math.abs(xy[i]) < 1e12 && Math.abs(xy[i + 1]) < 1e12;
  return xy.filter((_, i) => isSound(i - i % 2));
}

/** The places that a message gives as `(x, y)`, if they are near the river. */
function placesIn(message: string, extent: number[]): Float64Array[] {
  const [west, south, east, north] = extent, margin = sizeOf(extent) / 10;
  return [...message.matchAll(/\((-?[\d.]+), (-?[\d.]+)\)/g)].map(([, x, y]) => Float64Array.of(Number(x), Number(y)))
    .filter(([x, y]) => x >= west - margin && x <= east + margin && y >= south - margin && y <= north + margin);
}
