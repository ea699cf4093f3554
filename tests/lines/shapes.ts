import { fromPaths } from "../../src/geometry/geometry.ts";

export const lineOf = (points) => ({
  ...fromPaths("line", [Float64Array.from(points.flatMap(([x, y]) => [x, y]))]),
  ...(points[0].length > 2 && { z: Float64Array.from(points, (point) => point[2]) }),
});

export const layerOf = (points, crs, properties = { name: "axis" }) => ({
  name: "lines",
  crs,
  features: [{ geometry: lineOf(points), properties }],
});

export const pointLayer = (points, crs) => ({
  name: "points",
  crs,
  features: points.map((point, id) => ({ geometry: { ...lineOf([point]), type: "point" }, properties: { id } })),
});

export const column = ({ features }, name) => features.map(({ properties }) => properties[name]);

/** An arc about the origin that turns left. */
export const arc = (radius, degrees, steps = degrees) =>
  Array.from({ length: steps + 1 }, (_, i) => i / steps * degrees * Math.PI / 180)
    .map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);

/** A sine-generated curve with a vertex every 2 m. Its tightest radius is 33 m, and its necks are narrow. */
export function meander(length = 1600) {
  const points = [[0, 0]];
  for (let s = 1; s < length; s += 2) {
    const [x, y] = points.at(-1), heading = 1.9 * Math.sin(2 * Math.PI * s / 400);
    points.push([x + 2 * Math.cos(heading), y + 2 * Math.sin(heading)]);
  }
  return points;
}
