// The mean centre of a layer's features.
import { InputError } from "../errors.ts";
import { getProperty } from "../formats/fields.ts";
import type { Field, Layer, Value } from "../formats/layer.ts";
import { boundsOf, type Geometry, partsOf, pathsOf, type Point, signedArea } from "../geometry/geometry.ts";
import { Ruler } from "../geometry/line.ts";
import { sum } from "../geometry/statistics.ts";
import { checkOptions, type OptionSpecs } from "../options.ts";
import { at, chosenField, type Located, located } from "./features.ts";
import { areaOf, type Ground, groundOf } from "./ground.ts";
import { jumpsSeam, pastSeam, repaired } from "./validity.ts";

/** How to find centres. None is needed. */
export interface CenterOptions {
  /** The field of weights, which are numbers from 0 up. By default every feature weighs 1. */
  weight?: string;
  /** The field whose values each get a centre. By default the whole layer gets one. */
  by?: string;
}

/** The mean centre of some features. */
export interface Center {
  /** Their value of the `by` field, where one was given. */
  group?: Value;
  /** In the layer's coordinate system; in degrees, the longitude. */
  x: number;
  /** In the layer's coordinate system; in degrees, the latitude. */
  y: number;
  /** How many features it is the centre of. */
  features: number;
  /** The sum of their weights. */
  weight: number;
}

/** The result of {@linkcode meanCenters}. */
export interface Centers {
  /** A centre for each group, in the order that the groups first appear. */
  centers: Center[];
  /** The field that the groups come from, if any. */
  by?: Field;
  /** What was repaired, assumed or left out, as sentences. */
  warnings: string[];
}

/** The flags for `CenterOptions`. */
export const CENTER_OPTIONS: OptionSpecs<CenterOptions> = {
  weight: { kind: "text", value: "FIELD", help: "Weigh each feature by this field" },
  by: { kind: "text", value: "FIELD", help: "Find a centre for each value of this field" },
};

/** Gauss's rule with three nodes between 0 and 1. */
const GAUSS = [[0.5 - Math.sqrt(0.15), 5 / 18], [0.5, 8 / 18], [0.5 + Math.sqrt(0.15), 5 / 18]];
const DECIMAL = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

/**
 * Finds the mean centre of points, line midpoints and polygon centroids: the point from which the weighted sum of
 * squared distances is least. In degrees, and in a projection that is not true to scale, those are geodesic distances.
 *
 * @throws {InputError} If a field is missing, a feature cannot be read, or a weight is no number from 0 up.
 */
export async function meanCenters(layer: Layer, options: CenterOptions = {}): Promise<Centers> {
  checkOptions(CENTER_OPTIONS, options);
  const warnings: string[] = [], all = located(layer, warnings), read = { ...layer, features: all };
  const weight = options.weight === undefined ? undefined : chosenField(read, options.weight, "--weight");
  const by = options.by === undefined ? undefined : chosenField(read, options.by, "--by");
  const ground = await groundOf(layer, all, warnings);
  const whole = all.map((feature) =>
    feature.geometry.type === "polygon" && jumpsSeam(feature.geometry, ground.crs)
      ? { ...feature, geometry: pastSeam(feature.geometry, ground.crs) }
      : feature
  );
  const features = await repaired(whole, layer.name, warnings), centers: Center[] = [];
  if (features.length === 0) throw new InputError(`${layer.name}: no polygon encloses an area. Check the file.`);

  for (const [group, members] of Map.groupBy(features, ({ properties }) => by && getProperty(properties, by.name))) {
    const place = by ? `${layer.name}, ${by.name} ${JSON.stringify(group)}` : layer.name;
    const weights = members.map((feature) => weight ? weightOf(feature, weight.name, layer.name) : 1);
    const total = sum(weights), xy = new Float64Array(2 * members.length);
    if (total === 0 || total === Infinity) {
      throw new InputError(`${place}: the weights add up to ${total}, which gives no centre. Check "${weight!.name}".`);
    }
    for (const [i, { geometry, number }] of members.entries()) {
      const isPoint = geometry.xy.length === 2;
      xy.set(
        isPoint ? geometry.xy : await at(`${layer.name}, feature ${number}`, () => middleOf(geometry, ground)),
        2 * i,
      );
    }
    const [x, y] = (await at(place, () => ground.mean(xy, weights.map((value) => value / total))))
      .map((value) => Number(value.toFixed(ground.decimals)) || 0);
    centers.push({ ...(by && { group }), x, y, features: members.length, weight: Number(total.toPrecision(15)) });
  }
  return { centers, by, warnings };
}

function weightOf({ properties, number }: Located, field: string, name: string): number {
  // Text counts, since one word in a column makes text of all its numbers, and the word is the one to name.
  const value = getProperty(properties, field), weight = DECIMAL.test(String(value)) ? Number(value) : NaN;
  if (weight >= 0 && weight < Infinity) return weight;
  const shown = value === null ? "empty" : typeof value === "string" ? JSON.stringify(value) : value;
  throw new InputError(
    `${name}, feature ${number}: "${field}" is ${shown}, which is no weight. Give every feature a number from 0 up.`,
  );
}

async function middleOf(geometry: Geometry, ground: Ground): Promise<Point> {
  if (geometry.type === "line") return await midpointOf(geometry, ground);
  const parts = partsOf(geometry);
  if (geometry.type === "point") return ground.mean(geometry.xy, parts.map(() => 1));
  const centroids = await Promise.all(parts.map((part) => centroidOf(part, ground)));
  if (parts.length === 1) return centroids[0];
  return ground.mean(Float64Array.from(centroids.flat()), parts.map((part) => areaOf(part, ground)));
}

/** Halfway along the parts, taken one after another. */
async function midpointOf(line: Geometry, ground: Ground): Promise<Point> {
  const frame = await ground.frameFor(line.xy);
  const rulers = pathsOf(line).filter(({ length }) => length > 2).map(frame.toPlane)
    .map((xy) => new Ruler(xy, frame.stations(xy)));
  let left = sum(rulers.map(({ length }) => length)) / 2;
  for (const ruler of rulers) {
    if (left <= ruler.length) return [...frame.fromPlane(Float64Array.from(ruler.pointAt(left)))] as Point;
    left -= ruler.length;
  }
  return [line.xy[0], line.xy[1]];
}

async function centroidOf(polygon: Geometry, ground: Ground): Promise<Point> {
  const paths = pathsOf(polygon).map(ground.followed), frame = await ground.frameFor(paths[0]);
  const rings = paths.map(frame.toPlane), [west, south, east, north] = boundsOf(rings[0]);
  const x0 = (west + east) / 2, y0 = (south + north) / 2;
  let area = 0, x = 0, y = 0;
  rings.forEach((ring, r) => {
    const sign = Math.sign(signedArea(ring)) * (r === 0 ? 1 : -1);
    for (let i = 2; i < ring.length; i += 2) {
      const ax = ring[i - 2] - x0, ay = ring[i - 1] - y0, bx = ring[i] - x0, by = ring[i + 1] - y0;
      // The scale varies over each thin triangle from the middle, so it is sampled along its length.
      for (const [t, weight] of GAUSS) {
        const mx = t * (ax + bx) / 2, my = t * (ay + by) / 2;
        const share = sign * weight * t * (ax * by - ay * bx) / frame.scaleAt(x0 + mx, y0 + my) ** 2;
        area += share;
        x += share * mx;
        y += share * my;
      }
    }
  });
  return [...frame.fromPlane(Float64Array.of(x0 + (x / area || 0), y0 + (y / area || 0)))] as Point;
}
