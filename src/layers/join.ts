// Lines and polygons from points in order.
import { InputError } from "../errors.ts";
import { polygonsOf } from "../formats/assemble.ts";
import { fieldsOf, getProperty } from "../formats/fields.ts";
import type { Feature, Layer } from "../formats/layer.ts";
import { concat, type Geometry } from "../geometry/geometry.ts";
import { chosenField, type Located, located } from "./features.ts";

/**
 * Joins the points that share a value of `field` into a line or a polygon, in the order of the layer. Heights and
 * measures are kept, and so are the fields that have one value in each group. The result's `warnings` name the others.
 *
 * @throws {InputError} If the field is missing or empty, a feature is no point, or a group has too few points.
 */
export function joinPoints(layer: Layer, field: string, type: "line" | "polygon"): Layer {
  const warnings: string[] = [], points = located(layer, warnings), flag = `--${type}s-by`;
  const other = points.find(({ geometry }) => geometry.type !== "point");
  if (other) {
    throw new InputError(
      `${layer.name}, feature ${other.number}: it is a ${other.geometry.type}, and ${flag} joins points. Leave that out.`,
    );
  }
  const all = fieldsOf({ ...layer, features: points }), { name } = chosenField({ ...layer, fields: all }, field, flag);
  const groups = Map.groupBy(points, ({ properties }) => getProperty(properties, name) ?? "");
  if (groups.has("")) {
    throw new InputError(`${layer.name}, feature ${groups.get("")![0].number}: "${name}" is empty. Fill it in.`);
  }
  const fields = all.filter(({ name }) =>
    groups.values().every((group) =>
      group.every(({ properties }) => getProperty(properties, name) === getProperty(group[0].properties, name))
    )
  );
  const varying = all.filter((field) => !fields.includes(field)).map(({ name }) => name);
  if (varying.length > 0) warnings.push(`Fields that vary along a ${type} were left out: ${varying.join(", ")}.`);

  const features = Array.from(groups, ([value, group]): Feature => {
    const geometry = joined(group, type), least = type === "line" ? 2 : 3;
    if (geometry.xy.length / 2 < (type === "line" ? least : least + 1)) {
      throw new InputError(
        `${layer.name}, feature ${group[0].number}: ${name} ${JSON.stringify(value)} has too few points. ` +
          `A ${type} needs ${least}. Add points, or remove these.`,
      );
    }
    const properties = Object.fromEntries(fields.map(({ name }) => [name, getProperty(group[0].properties, name)]));
    return { geometry, properties };
  });
  return { ...layer, fields, features, warnings: [...layer.warnings ?? [], ...warnings] };
}

function joined(points: Located[], type: "line" | "polygon"): Geometry {
  const xy = concat(points.map(({ geometry }) => geometry.xy));
  const line: Geometry = { type: "line", xy, paths: Uint32Array.of(0, xy.length / 2) };
  for (const axis of ["z", "m"] as const) {
    if (!points.some(({ geometry }) => geometry[axis])) continue;
    line[axis] = concat(
      points.map(({ geometry }) => geometry[axis] ?? new Float64Array(geometry.xy.length / 2).fill(NaN)),
    );
  }
  return type === "line" ? line : polygonsOf(line, [[0]]);
}
