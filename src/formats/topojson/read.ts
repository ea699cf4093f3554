// TopoJSON, through topojson-client. The library trusts its input, so what goes in and comes out is checked here.
import { feature as featureOf } from "npm:topojson-client@3.1.0";
import { InputError, NoRiverError } from "../../errors.ts";
import { collectionOf, featureWith, type GeometryOrFault } from "../assemble.ts";
import { setProperty } from "../fields.ts";
import type { Reader } from "../format.ts";
import { crsFromMember, DEFAULT_CRS } from "../geojson/crs_member.ts";
import { geometryOf, SHAPES } from "../geojson/geometry.ts";
import { END, JsonCursor } from "../geojson/json_cursor.ts";
import type { Feature } from "../layer.ts";
import { checkLimit } from "../limits.ts";
import { memorySource } from "../source.ts";
import { decodeText, encodingWarning } from "../text/decode.ts";
import { fitsDegrees } from "../text/degrees.ts";

type Json = Record<string, unknown>;
/** Counts vertices against the limit. Arcs may be used any number of times, so a small file can stand for a huge one. */
type Tally = (vertices: number) => void;

const isObject = (value: unknown): value is Json => typeof value === "object" && value !== null;
const membersOf = (object: unknown): unknown[] | undefined =>
  isObject(object) && object.type === "GeometryCollection" && Array.isArray(object.geometries)
    ? object.geometries
    : undefined;

/** Reads each named object as a layer. With no `crs` member, coordinates that can be degrees are taken as WGS 84. */
export const read: Reader = (source, options) => {
  checkLimit("topologyBytes", source.size, source.name);
  const bytes = source.read(), topology = parse(source.name, decodeText(bytes, options.encoding));
  if (!isObject(topology) || topology.type !== "Topology" || !isObject(topology.objects)) {
    throw new NoRiverError(`${source.name}: this is JSON, but no Topology with "objects". Export the layer again.`);
  }
  let total = 0;
  const tally: Tally = (vertices) => checkLimit("topologyVertices", total += vertices, source.name);
  const layers = Object.entries(topology.objects).map(([name, object]) => ({
    name,
    features: (membersOf(object) ?? [object]).map((member, i) =>
      featureWith(shapeOf(topology, member, tally), propertiesOf(member), `${source.name}, ${name}, feature ${i + 1}`)
    ),
  }));
  const inDegrees = ({ geometry }: Feature): boolean =>
    !geometry || geometry.xy.every((x, i, xy) => i % 2 === 1 || fitsDegrees(x, xy[i + 1]));
  let crs = topology.crs === undefined ? undefined : crsFromMember(JSON.stringify(topology.crs));
  if (crs === undefined && options.crs === undefined) {
    if (layers.every(({ features }) => features.every(inDegrees))) crs = DEFAULT_CRS;
  }
  const warning = encodingWarning(bytes, options.encoding);
  return layers.map((layer) => ({ ...layer, ...(crs && { crs }), ...(warning && { warnings: [warning] }) }));
};

function parse(name: string, text: string): unknown {
  // The cursor refuses deep nesting, and places a fault.
  const cursor = new JsonCursor(memorySource(name, { [name]: new TextEncoder().encode(text) }));
  if (cursor.peek() !== END) cursor.skip();
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name}: the JSON is broken (${(error as Error).message}). Export the file again.`);
  }
}

function propertiesOf(member: unknown): Feature["properties"] {
  const properties: Feature["properties"] = {};
  if (!isObject(member)) return properties;
  // An id is often a feature's only attribute here, so it is kept even if it is a number.
  const given = {
    ...(member.id !== undefined && { id: member.id }),
    ...(isObject(member.properties) && member.properties),
  };
  for (const [name, value] of Object.entries(given)) {
    setProperty(properties, name, isObject(value) ? JSON.stringify(value) : value as string);
  }
  return properties;
}

function shapeOf(topology: Json, object: unknown, tally: Tally): GeometryOrFault {
  const members = membersOf(object);
  if (members) return collectionOf(members.map((member) => shapeOf(topology, member, tally)));
  if (!isObject(object) || object.type === null) return null;
  if (typeof object.type !== "string") return 'its geometry has no "type"';
  const depth = SHAPES.get(object.type.toLowerCase())?.[1];
  if (depth === undefined) return geometryOf(object.type, undefined);
  for (const index of [object.arcs ?? []].flat(4) as number[]) {
    const arc = Number.isInteger(index) && Array.isArray(topology.arcs) && topology.arcs[index < 0 ? ~index : index];
    if (!Array.isArray(arc) || arc.length < 2 || !arc.every(Array.isArray)) {
      return "one of its arcs is missing or broken";
    }
    tally(arc.length);
  }

  const xy: number[] = [], z: number[] = [], ends: number[] = [];
  const gather = (nested: unknown, level: number): void => {
    if (!Array.isArray(nested)) throw new TypeError("no array");
    if (level < depth) {
      for (const inner of nested) gather(inner, level + 1);
      ends.push(level, z.length);
    } else {
      if (!Number.isFinite(nested[0]) || !Number.isFinite(nested[1])) throw new TypeError("no position");
      xy.push(nested[0], nested[1]);
      z.push(Number.isFinite(nested[2]) ? nested[2] : NaN);
    }
  };
  try {
    gather(featureOf(topology, object).geometry.coordinates, 0);
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) {
      return `its coordinates do not make a ${object.type}`;
    }
    throw error;
  }
  const heights = z.some((value) => !isNaN(value)) ? Float64Array.from(z) : undefined;
  return geometryOf(object.type, { xy: Float64Array.from(xy), z: heights, ends, depth });
}
