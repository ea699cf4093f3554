// The reach as rasters, as a line and as surveyed sections.
import { writeArrayBuffer } from "geotiff";
import { writeGeoTiff } from "../../src/formats/geotiff/write.ts";
import { fromPaths } from "../../src/geometry/geometry.ts";
import { geoJson, random } from "../rivers/mod.ts";
import { CRS, type Files, rounded, textOf } from "./files.ts";
import { groundHeight, placeAt, REACH, stationAndOffset, WIDTH } from "./reach.ts";

const [WEST, NORTH, ACROSS, DOWN] = [539940, 5840130, 1220, 260];
/** The DEMs have no data farther than this from the axis, as after a survey of the corridor. */
const CORRIDOR = 64;

/** The station and offset of each cell's centre, row by row. */
function gridOf(cell: number) {
  const width = ACROSS / cell, height = DOWN / cell;
  const places = Array.from(
    { length: width * height },
    (_, i) => stationAndOffset(WEST + cell * (i % width + 0.5), NORTH - cell * (Math.floor(i / width) + 0.5)),
  );
  return { cell, width, height, places };
}

function rasterOf(grid: ReturnType<typeof gridOf>, valueAt: (station: number, offset: number) => number) {
  const { cell, width, height, places } = grid, cells = places.map((place) => rounded(valueAt(...place)));
  const readWindow = (x: number, y: number, across: number, down: number) =>
    Promise.resolve(
      new Float32Array(across * down).map((_, i) => cells[(y + Math.floor(i / across)) * width + x + i % across]),
    );
  return writeGeoTiff({ width, height, crs: CRS, transform: [WEST, cell, 0, NORTH, 0, -cell], bands: 1, readWindow });
}

function image(): Uint8Array {
  const { cell, width, height, places } = gridOf(5), next = random(4);
  const colours = places.flatMap(([, offset]) => {
    const inland = Math.abs(offset) - WIDTH / 2, grain = Math.floor(16 * next());
    return (inland < 0 ? [70, 105, 130] : inland < 15 ? [70, 105, 65] : [150, 165, 110]).map((value) => value + grain);
  });
  const tags = {
    width,
    height,
    ModelPixelScale: [cell, cell, 0],
    ModelTiepoint: [0, 0, 0, WEST, NORTH, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: Number(CRS.split(":")[1]),
  };
  return new Uint8Array(writeArrayBuffer(Uint8Array.from(colours), tags));
}

function sectionTable(): string {
  const offsets = [-40, -28, -15, -10, -5, 0, 5, 10, 15, 28, 40], marks = new Map([[-15, "LB"], [15, "RB"]]);
  const rows = Array.from({ length: 11 }, (_, i) => 100 * (i + 1)).flatMap((station) =>
    offsets.map((offset) => {
      const xyz = [...placeAt(station, offset), groundHeight(station, offset)].map((value) => value.toFixed(2));
      return [`XS${station}`, station, ...xyz, marks.get(offset) ?? ""].join();
    })
  );
  return textOf(["section,station,x,y,z,mark", ...rows]);
}

/** Two DEMs, a mask, an image, the axis and a table of sections. */
export async function terrainFiles(): Promise<Files> {
  const grid = gridOf(2);
  const dem = (shift: number) =>
    rasterOf(grid, (station, offset) => Math.abs(offset) > CORRIDOR ? NaN : groundHeight(station, offset, shift));
  const isWater = (station: number, offset: number) =>
    Number(Math.abs(offset) < WIDTH / 2 && station > 0 && station < REACH.length);
  const axis = Float64Array.from(Array.from({ length: REACH.length / 10 + 1 }, (_, i) => placeAt(10 * i, 0)).flat());
  const line = { geometry: fromPaths("line", [axis]), properties: { name: "Mill reach" } };
  return {
    "dem_2016.tif": await dem(0),
    "dem_2021.tif": await dem(2),
    "water_mask.tif": await rasterOf(grid, isWater),
    "image.tif": image(),
    "axis.geojson": geoJson(line, { crs: CRS, decimals: 2 }),
    "sections.csv": sectionTable(),
  };
}
