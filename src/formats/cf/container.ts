// Geometries as the variables of a CF-1.8 geometry container.
import { type Geometry, pathOf, signedArea } from "../../geometry/geometry.ts";
import { claimName, identifierOf } from "../fields.ts";
import type { Additions, NewAttributes, NewValues } from "../netcdf/model.ts";
import { attributesOfCrs } from "./grid_mapping.ts";

/** Gives out names that netCDF takes and no other variable or dimension has. */
export type Namer = (wanted: string) => string;

/** A namer that avoids the names `taken`. CF allows only letters, digits and underscores, with a letter first. */
export function namer(taken: Iterable<string> = []): Namer {
  const used = new Set(Array.from(taken, (name) => name.toLowerCase()));
  return (wanted) => claimName(identifierOf(wanted).slice(0, 200), used);
}

/** What one container is to hold. */
export interface Shapes {
  /** The container's variable. */
  name: string;
  /** The dimension that counts the features, which the caller provides. */
  instance: string;
  /** All of one type. */
  geometries: (Geometry | null)[];
  crs?: string;
  /** More attributes for the container. */
  attributes?: NewAttributes;
}

/** Adds a container and its variables. Returns the attributes that tie a data variable to it. */
export async function addContainer(file: Additions, shapes: Shapes, nameOf: Namer): Promise<NewAttributes> {
  const { instance, geometries } = shapes, present = geometries.filter((geometry) => geometry !== null);
  const type = present[0]?.type ?? "point", { x, y, z, partCounts, holes } = nodesOf(geometries);
  const dimension = (wanted: string, length: number): string => {
    const name = nameOf(wanted);
    file.dimensions.set(name, length);
    return name;
  };
  const variable = (wanted: string, dimensions: string[], values: NewValues, attributes: NewAttributes): string => {
    const name = nameOf(wanted);
    file.variables.push({ name, dimensions, values, attributes });
    return name;
  };

  const isPlainPoints = type === "point" && geometries.every((one) => one?.xy.length === 2 && !one.multi);
  const node = isPlainPoints ? instance : dimension("node", x.length);
  const system = shapes.crs === undefined ? undefined : await attributesOfCrs(shapes.crs);
  const mapped: NewAttributes = system ? { grid_mapping: variable("crs", [], Int32Array.of(0), system.mapping) } : {};
  const coordinates = [
    variable("x", [node], x, { axis: "X", ...system?.x }),
    variable("y", [node], y, { axis: "Y", ...system?.y }),
    ...z ? [variable("z", [node], z, { axis: "Z" })] : [],
  ];
  const attributes: NewAttributes = { geometry_type: type, node_coordinates: coordinates.join(" "), ...mapped };
  const count = (role: string, along: string, values: number[], long_name: string): void => {
    attributes[role] = variable(role, [along], Int32Array.from(values), { long_name });
  };
  if (!isPlainPoints) {
    count(
      "node_count",
      instance,
      geometries.map((one) => (one?.xy.length ?? 0) / 2),
      "nodes in each feature",
    );
  }
  if (type !== "point" && present.some(({ paths, multi }) => multi || paths.length > 2)) {
    const part = dimension("part", partCounts.length);
    count("part_node_count", part, partCounts, "nodes in each part");
    if (holes.includes(1)) count("interior_ring", part, holes, "1 where a part is a hole");
  }
  file.variables.push({
    name: shapes.name,
    dimensions: [],
    values: Int32Array.of(0),
    attributes: { ...attributes, ...shapes.attributes },
  });
  return { geometry: shapes.name, ...mapped };
}

interface Nodes {
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  partCounts: number[];
  holes: number[];
}

/** All nodes in a row. CF has outer rings run anticlockwise, and holes clockwise. */
function nodesOf(geometries: (Geometry | null)[]): Nodes {
  const total = geometries.reduce((sum, geometry) => sum + (geometry?.xy.length ?? 0) / 2, 0);
  const x = new Float64Array(total), y = new Float64Array(total), partCounts: number[] = [], holes: number[] = [];
  const z = geometries.some((geometry) => geometry?.z) ? new Float64Array(total) : undefined;
  let at = 0;
  for (const geometry of geometries) {
    if (!geometry) {
      // GDAL refuses a file in which a feature has no part, but takes a part of no nodes.
      partCounts.push(0);
      holes.push(0);
      continue;
    }
    const { type, xy, paths } = geometry, outer = new Set(geometry.parts ?? [0]);
    for (let path = 0; path + 1 < paths.length; path++) {
      const from = paths[path], to = paths[path + 1], isHole = type === "polygon" && !outer.has(path);
      const isTurned = type === "polygon" && signedArea(pathOf(geometry, path)) * (isHole ? -1 : 1) < 0;
      for (let i = from; i < to; i++, at++) {
        const vertex = isTurned ? from + to - 1 - i : i;
        x[at] = xy[2 * vertex];
        y[at] = xy[2 * vertex + 1];
        if (z) z[at] = geometry.z?.[vertex] ?? NaN;
      }
      partCounts.push(to - from);
      holes.push(Number(isHole));
    }
  }
  return { x, y, z, partCounts, holes };
}
