import { Shore } from "../core/shore.ts";
import { Ruler } from "./line.ts";

/** Values that a line has at its vertices, at its nearest place to each of some points. Only inside `withCore`. */
export function valuesAtFeet(line: Float64Array, values: Float64Array, points: ArrayLike<number>): Float64Array {
  const ruler = new Ruler(line);
  return new Shore(line).nearest(points).positions.map((position) => ruler.seek(position).valueOf(values));
}
