import { writeFileSync } from "node:fs";
import { writeClassic } from "../../src/formats/netcdf/classic_write.ts";
import { cached } from "../cache.ts";
import { type Group, type Input, type Job, memoryRatio, timeRatio } from "../case.ts";
import { count, longPolygon } from "../inputs.ts";
import { baseline, batch } from "../programs.ts";

const ROWS = 100, CELL = 5, LEVEL = 2;

/** A winding valley on quadrilaterals, two fifths of them wet. A dry face has its bed for a level. */
function valley(faces: number, steps = 1): Input {
  const label = `${count(faces)} faces, ${steps} time step${steps > 1 ? "s" : ""}, netCDF-3`;
  return cached(label, `valley_${faces}_${steps}_map.nc`, (path) => {
    const nodes = (faces / ROWS + 1) * (ROWS + 1);
    const x = new Float64Array(nodes).map((_, i) => CELL * Math.floor(i / (ROWS + 1)));
    const y = new Float64Array(nodes).map((_, i) => CELL * (i % (ROWS + 1) - ROWS / 2));
    const z = y.map((across, i) => Math.abs(across - 120 * Math.sin(x[i] / 300)) / 50);
    const corners = new Int32Array(4 * faces)
      .map((_, i) => (i >> 2) + Math.floor((i >> 2) / ROWS) + [0, ROWS + 1, ROWS + 2, 1][i % 4]);
    const level = new Float64Array(faces)
      .map((_, face) =>
        Math.max(LEVEL, Math.min(...Array.from(corners.subarray(4 * face, 4 * face + 4), (i) => z[i])))
      );
    const levels = new Float64Array(steps * faces).map((_, i) => level[i % faces]);
    const variables = ([
      ["node_x", ["node"], x],
      ["node_y", ["node"], y],
      ["node_z", ["node"], z],
      ["face_nodes", ["face", "corner"], corners],
      ["s1", ["time", "face"], levels],
    ] as const).map(([name, dimensions, values]) => ({
      name: `mesh2d_${name}`,
      dimensions: [...dimensions],
      attributes: {},
      values,
    }));
    const dimensions = new Map(Object.entries({ node: nodes, face: faces, corner: 4, time: steps }));
    writeFileSync(path, writeClassic({ dimensions, variables, attributes: new Map() }, path));
  });
}

/** Started as `batch` is, with the same permissions. */
function banklines(input: Input, flags = ["--no-report"]): Job {
  return {
    program: `\`${["banklines", ...flags].join(" ")}\``,
    input,
    command: (file, out) =>
      batch(input, flags).command(file, out)?.map((word) => word === "batch" ? "banklines" : word),
  };
}

const small = banklines(valley(100_000)), large = banklines(valley(1_000_000));

/** Time follows the faces, and memory does not follow the size of the file. */
export const mesh: Group = {
  targets: [
    timeRatio(
      "1,000,000 faces: time over the baseline's on 1,000,000 vertices",
      large,
      baseline(longPolygon("meander", 1_000_000)),
      2,
    ),
    timeRatio("1,000,000 faces over 100,000: time", large, small, 12),
    timeRatio("4,000,000 faces over 1,000,000: time", banklines(valley(4_000_000)), large, 4.8),
    memoryRatio("300 time steps over one: memory", banklines(valley(100_000, 300)), small, 1.2),
  ],
  beside: [banklines(valley(1_000_000), []), batch(valley(1_000_000))],
};
