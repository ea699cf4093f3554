import { fileURLToPath } from "node:url";
import { random } from "../../scripts/rivers/mod.ts";
import { cachedText } from "../cache.ts";
import { type Group, type Input, type Job, timeRatio } from "../case.ts";

const COLUMNS = 250, ROWS = 200, LEVELS = 8;

/** Uneven four-sided cells that share their corners. Each level of their code joins four units of the one below. */
function cells(crs: string, origin: [number, number], size: number): Input {
  return cachedText(`50,000 cells in ${crs}, GeoJSON`, `cells_${crs.replace(":", "_")}.geojson`, () => {
    const next = random(1), features = [];
    const corners = Array.from(
      { length: ROWS + 1 },
      (_, row) =>
        Array.from(
          { length: COLUMNS + 1 },
          (_, column) =>
            [column, row].map((index, axis) => Number((origin[axis] + size * (index + 0.4 * next())).toPrecision(10))),
        ),
    );
    for (let row = 0; row < ROWS; row++) {
      for (let column = 0; column < COLUMNS; column++) {
        let code = "";
        for (let level = LEVELS; level > 0; level--) code += `${row >> level & 1}${column >> level & 1}`;
        const ring = [[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]].map(([up, right]) => corners[row + up][column + right]);
        features.push({ type: "Feature", properties: { code }, geometry: { type: "Polygon", coordinates: [ring] } });
      }
    }
    return [JSON.stringify({ type: "FeatureCollection", crs: { type: "name", properties: { name: crs } }, features })];
  });
}

const deno = (
  script: string,
): string[] => [Deno.execPath(), "run", "-A", fileURLToPath(new URL(script, import.meta.url))];

function levels(input: Input): Job {
  return {
    program: "`dissolve --by-prefix code`",
    input,
    command: (file, out) => [...deno("../../cli.ts"), "dissolve", file, "--by-prefix", "code", "--out", out],
  };
}

function union(input: Input): Job {
  return { program: "one GEOS union", input, command: (file) => [...deno("../peers/geos_union.ts"), file] };
}

const inputs = { metres: cells("EPSG:32632", [480_000, 5_200_000], 100), degrees: cells("EPSG:4326", [9, 47], 0.001) };

/** All the levels of a hierarchy, checked, measured and written, against one bare union. */
export const dissolve: Group = {
  targets: Object.entries(inputs).map(([unit, input]) =>
    timeRatio(`50,000 cells in ${unit}, ${LEVELS} levels: time over one GEOS union`, levels(input), union(input), 10)
  ),
};
