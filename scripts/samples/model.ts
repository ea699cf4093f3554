// The reach as a hydrodynamic model's map file, with a configuration for D-FAST Bank Erosion.
import { writeClassic } from "../../src/formats/netcdf/classic_write.ts";
import type { NewAttributes, NewValues, NewVariable } from "../../src/formats/netcdf/model.ts";
import { CRS, type Files, rounded, textOf } from "./files.ts";
import { bankHeight, groundHeight, placeAt, REACH, WIDTH } from "./reach.ts";

const STEP = 15, ROWS = REACH.length / STEP + 1;
const OFFSETS = [-30, -20, -15, -12.5, -10, -5, 0, 5, 10, 12.5, 15, 20, 30];
/** Days from the start, and how far the water then stands below the banks' tops. */
const STAGES = [[0, 1.5], [31, 1], [60, 0.25]];

function mapFile(): Uint8Array {
  const across = OFFSETS.length;
  const nodes = Array.from({ length: ROWS }, (_, row) => OFFSETS.map((offset) => [row * STEP, offset])).flat();
  const firstCorners = [...nodes.keys()].filter((i) => i % across < across - 1 && i < nodes.length - across);
  const faces = firstCorners.flatMap((i) => [i, i + 1, i + across + 1, i + across]);
  const levels = STAGES.flatMap(([, drop]) => firstCorners.map((i) => bankHeight(nodes[i][0] + STEP / 2) - drop));
  const variable = (name: string, dimensions: string[], values: NewValues, attributes: NewAttributes): NewVariable => (
    { name, dimensions, values, attributes }
  );
  const onMesh = { mesh: "mesh2d", units: "m", grid_mapping: "crs" };
  const onNodes = (axis: string, standardName: string, valueAt: (station: number, offset: number) => number) =>
    variable(`mesh2d_node_${axis}`, ["node"], Float64Array.from(nodes, ([s, offset]) => rounded(valueAt(s, offset))), {
      ...onMesh,
      location: "node",
      standard_name: standardName,
    });
  return writeClassic({
    dimensions: new Map([["time", STAGES.length], ["node", nodes.length], ["face", faces.length / 4], ["corner", 4]]),
    attributes: new Map([["", { Conventions: "CF-1.8 UGRID-1.0" }]]),
    variables: [
      variable("crs", [], Int32Array.of(0), { EPSG_code: CRS }),
      variable("mesh2d", [], Int32Array.of(0), {
        cf_role: "mesh_topology",
        topology_dimension: Int32Array.of(2),
        node_coordinates: "mesh2d_node_x mesh2d_node_y",
        face_node_connectivity: "mesh2d_face_nodes",
      }),
      onNodes("x", "projection_x_coordinate", (station, offset) => placeAt(station, offset)[0]),
      onNodes("y", "projection_y_coordinate", (station, offset) => placeAt(station, offset)[1]),
      onNodes("z", "altitude", groundHeight),
      variable("mesh2d_face_nodes", ["face", "corner"], Int32Array.from(faces), { start_index: Int32Array.of(0) }),
      variable("time", ["time"], Float64Array.from(STAGES, ([day]) => day), {
        standard_name: "time",
        units: "days since 2020-01-01 00:00:00",
      }),
      variable("mesh2d_s1", ["time", "face"], Float64Array.from(levels, rounded), {
        ...onMesh,
        location: "face",
        standard_name: "sea_surface_height",
      }),
    ],
  }, "reach_map.nc");
}

const CONFIGURATION = `[General]
RiverKM    = chainage.xyc
Boundaries = 10.1:11.1
BankDir    = ../../results/dfast
FigureDir  = ../../results/dfast

[Detect]
SimFile    = reach_map.nc
WaterDepth = 0.0
NBank      = 2
Line1      = search_left.xyc
Line2      = search_right.xyc
DLines     = [10, 10]
`;

/** The map file, the configuration, its chainage and its search lines. */
export function modelFiles(): Files {
  const stations = Array.from({ length: ROWS }, (_, row) => row * STEP);
  const xy = (station: number, offset: number) => placeAt(station, offset).map((value) => value.toFixed(2)).join(" ");
  return {
    "model/reach_map.nc": mapFile(),
    "model/reach.cfg": CONFIGURATION,
    "model/chainage.xyc": textOf(stations.map((station) => `${(10 + station / 1000).toFixed(3)} ${xy(station, 0)}`)),
    "model/search_left.xyc": textOf(stations.map((station) => xy(station, -WIDTH / 2))),
    "model/search_right.xyc": textOf(stations.map((station) => xy(station, WIDTH / 2))),
  };
}
