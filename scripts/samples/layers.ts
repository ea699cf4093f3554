// Catchments in a hierarchy, and gauges beside the reach.
import { fromPaths } from "../../src/geometry/geometry.ts";
import { geoJson, random } from "../rivers/mod.ts";
import { CRS, type Files, textOf } from "./files.ts";
import { placeAt } from "./reach.ts";

const [COLUMNS, ROWS, SIDE] = [6, 4, 2000];

/** Two basins, each of three rivers of four reaches. Neighbours share their corners, so there are no gaps. */
function catchments(): string {
  const next = random(6), near = (index: number) => SIDE * (index + 0.5 * (next() - 0.5));
  const corners = Array.from(
    { length: ROWS + 1 },
    (_, row) => Array.from({ length: COLUMNS + 1 }, (_, column) => [534000 + near(column), 5836000 + near(row)]),
  );
  const features = Array.from({ length: COLUMNS * ROWS }, (_, i) => {
    const column = Math.floor(i / ROWS), row = i % ROWS, basin = Math.floor(column / 3);
    const ring = [[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]].flatMap(([up, right]) => corners[row + up][column + right]);
    const properties = {
      reach: row + 1,
      river: ["Alder", "Birch", "Cedar", "Hazel", "Rowan", "Willow"][column],
      basin: ["West", "East"][basin],
      code: `0${basin + 1}0${column % 3 + 1}0${row + 1}`,
    };
    return { geometry: fromPaths("polygon", [Float64Array.from(ring)]), properties };
  });
  return geoJson(features, { crs: CRS, decimals: 0 });
}

function gauges(): string {
  const rows = [[150, -18, 12], [400, 20, 14], [700, -16, 21], [1050, 25, 24]].map(([station, offset, flow], i) =>
    [`G${i + 1}`, ...placeAt(station, offset).map((value) => value.toFixed(2)), offset < 0 ? "A" : "B", flow].join()
  );
  return textOf(["name,x,y,operator,discharge", ...rows]);
}

/** A layer of polygons and a table of points. */
export function layerFiles(): Files {
  return { "catchments.geojson": catchments(), "gauges.csv": gauges() };
}
