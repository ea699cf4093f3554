// A map: layers of lines, polygons and points between labelled axes.
import { type Geometry, pathsOf } from "../../geometry/geometry.ts";
import { type Bounds, boundsAround } from "../bounds.ts";
import { axesOf, BELOW, type ColorScale, type Domain, padded, shadesOf, sideLabel } from "./axes.ts";
import { type Label, labelsSvg } from "./labels.ts";
import { dotsPath, linePath, type View } from "./paths.ts";
import { clipped, element, type Key, moved, sheetSvg, type Style, styledPath } from "./svg.ts";
import { type Theme, themeOf } from "./theme.ts";

export type { Bounds };

/** Geometries that are drawn alike. */
export interface MapLayer extends Style {
  geometries: readonly Geometry[];
  /** A number for each geometry, which colours it by the map's `colorScale`. NaN is grey. */
  values?: ArrayLike<number>;
  /** Draws the vertices in place of the lines. */
  dots?: boolean;
  /** Labels may cover it. */
  faint?: boolean;
}

/** A map. */
export interface MapSpec {
  title?: string;
  subtitle?: string;
  xLabel?: string;
  yLabel?: string;
  dark?: boolean;
  /** The coordinates are longitudes and latitudes, and get the true aspect for the middle of the map. */
  degrees?: boolean;
  /** The coordinates are metres. The axes' labels get their unit, which on a large map is km. */
  metres?: boolean;
  /** Follows the x axis' label and unit. */
  system?: string;
  /** Set to false to stretch the map to fill its frame. */
  equalAxes?: boolean;
  /** The least that is shown; by default, every layer. */
  bounds?: Bounds;
  /** The greatest width and height of the frame, in pixels. */
  size?: [width: number, height: number];
  /** From the bottom up. */
  layers: readonly MapLayer[];
  colorScale?: ColorScale;
  /** Words beside points. One that finds no room is left out. */
  labels?: readonly Label[];
  /** Gives a PNG of exactly these bounds, to go beneath the layers. */
  imagery?(bounds: Bounds, width: number, height: number): Promise<Uint8Array | undefined>;
}

/** The least width and height of a frame, as shares of the greatest. */
const NARROWEST = 0.55, LOWEST = 0.3;

/** Draws a map. */
export async function mapSvg(spec: MapSpec): Promise<string> {
  const { degrees, layers } = spec, theme = themeOf(spec.dark), view = viewOf(spec), { width, height } = view;
  const km = spec.metres && Math.max(view.x[1] - view.x[0], view.y[1] - view.y[0]) >= 10_000;
  const unit = spec.metres ? ` (${km ? "km" : "m"})` : "",
    inUnit = ([from, to]: Domain): Domain => km ? [from / 1000, to / 1000] : [from, to];
  const xLabel = (spec.xLabel ?? (degrees ? "Longitude" : "x")) + unit + (spec.system ? `, ${spec.system}` : "");
  const yLabel = (spec.yLabel ?? (degrees ? "Latitude" : "y")) + unit;
  const { grid, frame, left, right } = axesOf(
    { domain: inUnit(view.x), label: xLabel, degrees: degrees ? "EW" : undefined },
    { domain: inUnit(view.y), label: yLabel, degrees: degrees ? "NS" : undefined },
    width,
    height,
  );
  const values = layers.flatMap(({ values }) => values ? [values] : []);
  const shades = values.length > 0
    ? shadesOf(spec.colorScale ?? { label: "" }, values, Math.min(height, 300), spec.dark)
    : undefined;
  const keys = layers.map((layer, i): MapLayer & Key => ({
    ...layer,
    shape: layer.dots ? "point" : layer.geometries[0]?.type ?? "line",
    color: layer.color ?? (layer.values ? theme.muted : theme.palette[i % theme.palette.length]),
  })).filter(({ geometries }) => geometries.length > 0);
  const image = await spec.imagery?.([view.x[0], view.y[0], view.x[1], view.y[1]], 2 * width, 2 * height);
  const beneath = image
    ? element("image", {
      width,
      height,
      preserveAspectRatio: "none",
      "xlink:href": `data:image/png;base64,${image.toBase64()}`,
    })
    : grid;
  const drawn = keys.map((layer) => layerSvg(layer, view, theme, shades?.colorOf));
  const body = beneath + clipped(width, height, drawn.join("\n")) +
    labelsSvg(spec.labels ?? [], layers.flatMap(({ geometries, faint }) => faint ? [] : geometries), view, theme) +
    frame +
    sideLabel(yLabel, left, height) +
    (shades ? moved(width, 0, shades.bar) : "");
  return sheetSvg({
    ...spec,
    // What lies outside the frame needs no key.
    keys: keys.filter((_, i) => drawn[i]),
    theme,
    body,
    panel: [width, height],
    reach: [left, width + Math.max(right, shades?.width ?? 14), height + BELOW],
  });
}

/** The limits of some geometries. */
export function boundsOfAll(geometries: readonly Pick<Geometry, "xy">[]): Bounds {
  return boundsAround(geometries.map(({ xy }) => xy));
}

/** The length of a degree of longitude over that of a degree of latitude, on WGS 84. */
function degreeAspect(latitude: number): number {
  const angle = Math.min(89, Math.abs(latitude)) * Math.PI / 180, e2 = 0.00669438;
  return Math.cos(angle) * (1 - e2 * Math.sin(angle) ** 2) / (1 - e2);
}

/** The frame takes the shape of what it shows, within limits. */
export function viewOf(spec: MapSpec): View {
  const { bounds, layers, degrees, equalAxes = true, size = equalAxes ? [760, 680] : [760, 510] } = spec;
  const found = bounds ?? boundsOfAll(layers.flatMap(({ geometries }) => geometries));
  const [west, south, east, north] = found.every(Number.isFinite) ? found : [0, 0, 1, 1];
  const least = Math.max(east - west, north - south) * 1e-6 || (degrees ? 0.001 : 10);
  const around = (
    from: number,
    to: number,
    length: number,
  ): Domain => [(from + to - length) / 2, (from + to + length) / 2];
  const dx = Math.max(east - west, least), dy = Math.max(north - south, least);
  if (!equalAxes) {
    return {
      x: padded(around(west, east, dx), 0.04),
      y: padded(around(south, north, dy), 0.04),
      width: size[0],
      height: size[1],
    };
  }
  const aspect = degrees ? degreeAspect((south + north) / 2) : 1, pad = 44;
  const scale = Math.min((size[0] - pad) / (dx * aspect), (size[1] - pad) / dy);
  const width = Math.round(Math.max(size[0] * NARROWEST, dx * aspect * scale + pad)),
    height = Math.round(Math.max(size[1] * LOWEST, dy * scale + pad));
  return { x: around(west, east, width / scale / aspect), y: around(south, north, height / scale), width, height };
}

function layerSvg(
  layer: MapLayer & Key,
  view: View,
  theme: Theme,
  colorOf?: (value: number) => string | undefined,
): string {
  const groups = new Map<string, { key: Key; paths: string[]; taken: Set<number> }>();
  layer.geometries.forEach((geometry, i) => {
    const shape = layer.dots ? "point" : geometry.type,
      shade = layer.values && (colorOf!(layer.values[i]) ?? theme.muted);
    let group = groups.get(shape + shade);
    if (!group) {
      const shaded = !shade ? {} : shape === "polygon" ? { fill: shade } : { color: shade };
      groups.set(shape + shade, group = { key: { ...layer, shape, ...shaded }, paths: [], taken: new Set() });
    }
    group.paths.push(
      shape === "point"
        ? dotsPath(view, geometry.xy, group.taken)
        : pathsOf(geometry).map((xy) => linePath(view, xy, shape === "polygon")).join(""),
    );
  });
  // Polygons stay apart, since in one path their overlaps would be holes.
  return [...groups.values()].flatMap(({ key, paths }) =>
    (key.shape === "polygon" ? paths : [paths.join("")]).map((d) => styledPath(d, key))
  ).join("");
}
