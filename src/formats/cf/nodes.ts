// A geometry container's nodes and counts (CF-1.8, section 7.5), as geometries.
import { InputError } from "../../errors.ts";
import { concat, type Geometry, pathsOf } from "../../geometry/geometry.ts";
import { closedRings, type Paths, polygonsOf } from "../assemble.ts";
import type { Feature } from "../layer.ts";
import { checkLimit } from "../limits.ts";
import { type Dataset, textAttribute, type Variable } from "../netcdf/dataset.ts";
import { nestRings } from "../../geometry/nesting.ts";

/** The variables that a container names. */
export interface Container {
  /** The file and the container, for messages. */
  place: string;
  type: Geometry["type"];
  x: Variable;
  y: Variable;
  z?: Variable;
  nodeCount?: Variable;
  partNodeCount?: Variable;
  interiorRing?: Variable;
  /** The dimension that counts the features. A lone line or polygon may have none. */
  instance?: string;
}

const AXES = {
  X: /^(longitude|projection_x_coordinate|degrees?_?e(ast)?)$/i,
  Y: /^(latitude|projection_y_coordinate|degrees?_?n(orth)?)$/i,
  Z: /^(altitude|height)/i,
};

function fault(place: string, cause: string): InputError {
  return new InputError(`${place}: ${cause}. Export the file again from the program that made it.`);
}

/** Finds a container's variables. */
export function containerOf(dataset: Dataset, container: Variable): Container {
  const place = `${dataset.name}, container "${container.name}"`;
  const named = (attribute: string): Variable[] => {
    const text = textAttribute(container, attribute) ?? "";
    return (dataset.variables.has(text) ? [text] : text.match(/\S+/g) ?? []).map((name) => {
      const variable = dataset.variables.get(name);
      if (!variable) throw fault(place, `${attribute} names "${name}", which is not in the file`);
      if (variable.shape.length > 1) throw fault(place, `"${name}" has more than one dimension`);
      return variable;
    });
  };
  const stated = textAttribute(container, "geometry_type") ?? "";
  const type = /^(?:multi)?(point|line|polygon)/.exec(stated.toLowerCase())?.[1] as Geometry["type"] | undefined;
  if (!type) throw fault(place, `geometry_type is "${stated}", and not point, line or polygon`);

  // A coordinate that does not say which it is takes the first axis left over.
  const coordinates = named("node_coordinates"), unmarked = coordinates.filter((one) => !axisOf(one));
  const [x, y, z] = Object.keys(AXES).map((axis) =>
    coordinates.find((one) => axisOf(one) === axis) ?? unmarked.shift()
  );
  if (!x || !y) throw fault(place, "node_coordinates does not name an x and a y");
  const [nodeCount] = named("node_count"), [partNodeCount] = named("part_node_count");
  const instance = (nodeCount ?? (type === "point" || x.type === "list" ? x : undefined))?.dimensions[0];
  return { place, type, x, y, z, nodeCount, partNodeCount, interiorRing: named("interior_ring")[0], instance };
}

function axisOf(variable: Variable): string | undefined {
  const hints = ["standard_name", "units"].map((name) => textAttribute(variable, name) ?? "");
  return textAttribute(variable, "axis")?.toUpperCase() ??
    Object.entries(AXES).find(([, pattern]) => hints.some((hint) => pattern.test(hint)))?.[0];
}

/** Each feature's geometry, with x and y times `scale`. */
export function geometriesOf(container: Container, scale: number): Omit<Feature, "properties">[] {
  const { place, type } = container;
  // The variable-length draft has the same numbers, in an array for each feature.
  const flat = (variable?: Variable) =>
    variable?.type === "list" ? concat(variable.lists()) : variable?.numbers({ unpack: true });
  const x = flat(container.x)!, y = flat(container.y)!, z = flat(container.z);
  if (y.length !== x.length || (z && z.length !== x.length)) throw fault(place, "its coordinates differ in length");
  const counts = container.x.type === "list"
    ? Float64Array.from(container.x.lists(), ({ length }) => length)
    : flat(container.nodeCount) ?? (type === "point" ? x.map(() => 1) : Float64Array.of(x.length));
  const partCounts = (type !== "point" && flat(container.partNodeCount)) || counts;
  const holes = type === "polygon" ? flat(container.interiorRing) : undefined;
  if (holes && holes.length !== partCounts.length) throw fault(place, "interior_ring does not have a value a part");
  for (const [name, values] of [["node_count", counts], ["part_node_count", partCounts]] as const) {
    values.forEach((count, i) => values[i] = count || 0);
    const sum = values.reduce((sum, count) => sum + (Number.isInteger(count) && count >= 0 ? count : NaN), 0);
    if (Number.isNaN(sum)) throw fault(place, `${name} holds a number that is no count`);
    if (sum !== x.length) throw fault(place, `${name} adds up to ${sum}, but there are ${x.length} nodes`);
  }

  let node = 0, part = 0;
  return Array.from(counts, (count, i) => {
    if (count === 0) return { geometry: null };
    const at = `${place}, feature ${i + 1}`, first = node, ends = [0], isHole: boolean[] = [];
    checkLimit("vertices", count, at);
    for (; node < first + count; part++) {
      if (partCounts[part] === 0) continue;
      ends.push((node += partCounts[part]) - first);
      isHole.push(Boolean(holes?.[part]));
    }
    if (node > first + count) throw fault(at, "a part runs on into the next feature");
    const xy = new Float64Array(2 * count), heights = z?.slice(first, node);
    for (let j = 0; j < count; j++) {
      xy[2 * j] = scale * x[first + j];
      xy[2 * j + 1] = scale * y[first + j];
    }
    if (type === "point" && xy.every(Number.isNaN)) return { geometry: null };
    if (!xy.every(Number.isFinite)) {
      return { geometry: null, fault: `${at}: a node has no x or y. Repair the feature.` };
    }
    const paths = type === "point" ? new Uint32Array(count + 1).map((_, j) => j) : Uint32Array.from(ends);
    const shape = { xy, paths, ...(heights?.some(Number.isFinite) && { z: heights }) };
    if (type !== "polygon") return { geometry: { type, ...shape } };
    if (isHole.every(Boolean)) return { geometry: null, fault: `${at}: all its rings are holes. Repair the feature.` };
    return { geometry: polygonOf(shape, isHole) };
  });
}

/** Holes are told by their flags, whichever way the rings wind. */
function polygonOf(open: Paths, isHole: boolean[]): Geometry {
  const numbers = isHole.map((_, ring) => ring), rings = closedRings(open);
  let polygons = numbers.filter((ring) => !isHole[ring]).map((ring) => [ring]), current = -1;
  for (const ring of numbers) {
    if (isHole[ring]) polygons[Math.max(0, current)].push(ring);
    else current++;
  }
  // CF does not promise that a hole follows its own outer ring, so where it lies decides if that fits the flags.
  if (polygons.length > 1 && polygons.length < numbers.length) {
    const nested = nestRings(pathsOf(rings));
    if (nested.every((polygon) => polygon.every((ring, i) => isHole[ring] === i > 0))) polygons = nested;
  }
  return polygonsOf(rings, polygons);
}
