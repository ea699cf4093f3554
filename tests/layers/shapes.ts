// Small layers for the tests of layer operations.
import { fromPaths } from "../../src/geometry/geometry.ts";

export const shape = (type, ...paths) => fromPaths(type, paths.map((path) => Float64Array.from(path)));
export const point = (x, y) => shape("point", [x, y]);
export const ring = (
  x,
  y,
  width = 1,
  height = width,
) => [x, y, x + width, y, x + width, y + height, x, y + height, x, y];
export const box = (...sides) => shape("polygon", ring(...sides));

/** A layer from pairs of a geometry and its attributes. */
export const layerOf = (rows, crs) => ({
  name: "test",
  crs,
  features: rows.map(([geometry, properties = {}]) => ({ geometry, properties })),
});

/** GeoJSON text from rows of a geometry type, its coordinates and its attributes. */
export const geoJson = (rows, crs) =>
  JSON.stringify({
    type: "FeatureCollection",
    ...(crs && { crs: { type: "name", properties: { name: crs } } }),
    features: rows.map(([type, coordinates, properties = {}]) => ({
      type: "Feature",
      properties,
      geometry: { type, coordinates },
    })),
  });

export const square = (x, y, side) => [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]];
