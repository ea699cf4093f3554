// Rivers as the text of input files. Independent of src/formats, so that a fault in a reader cannot cancel out.
import { type Geometry, partsOf, pathsOf } from "../../src/geometry/geometry.ts";

/** Two banks, with a height for each vertex if wanted. */
export interface Banks {
  left: Float64Array;
  right: Float64Array;
  leftZ?: Float64Array;
  rightZ?: Float64Array;
}

/** A geometry, alone or with attributes. */
export type Shape = Geometry | { geometry: Geometry; properties?: Record<string, unknown> };

function eachVertex(xy: Float64Array, decimals: number, write: (x: string, y: string, i: number) => string): string[] {
  return Array.from(
    { length: xy.length / 2 },
    (_, i) => write(xy[2 * i].toFixed(decimals), xy[2 * i + 1].toFixed(decimals), i),
  );
}

/** A tab-separated `Name POINT_X POINT_Y` table, with `POINT_Z` where the banks have heights. */
export function sideTable({ left, right, leftZ, rightZ }: Banks, decimals = 3): string {
  const rows = (side: string, xy: Float64Array, z?: Float64Array) =>
    eachVertex(xy, decimals, (x, y, i) => `${side}\t${x}\t${y}${z ? `\t${z[i].toFixed(decimals)}` : ""}\n`).join("");
  const header = `Name\tPOINT_X\tPOINT_Y${leftZ ? "\tPOINT_Z" : ""}\n`;
  return header + rows("left", left, leftZ) + rows("right", right, rightZ);
}

/** A `llat,llon,rlat,rlon` table of banks in degrees, the shorter padded with NaN. */
export function latLonTable({ left, right }: Banks, decimals = 9): string {
  const columns = [left, right].map((bank) => eachVertex(bank, decimals, (lon, lat) => `${lat},${lon}`));
  let text = "llat,llon,rlat,rlon\n";
  for (let row = 0; columns.some((cells) => row < cells.length); row++) {
    text += `${columns.map((cells) => cells[row] ?? "NaN,NaN").join(",")}\n`;
  }
  return text;
}

/** How to write GeoJSON. */
export interface GeoJsonOptions {
  /** A code such as `EPSG:32632`. */
  crs?: string;
  /** By default, 3 with a `crs` and 9 without. */
  decimals?: number;
}

/** A FeatureCollection. */
export function geoJson(shapes: Shape | Shape[], options: GeoJsonOptions = {}): string {
  return [...geoJsonPieces([shapes].flat(), options)].join("");
}

/** The same a feature at a time, for a layer too large for one string. */
export function* geoJsonPieces(shapes: Iterable<Shape>, options: GeoJsonOptions = {}): Generator<string> {
  const { crs, decimals = crs ? 3 : 9 } = options;
  const name = crs && `urn:ogc:def:crs:${crs.replace(":", "::")}`;
  const member = name ? `"crs":${JSON.stringify({ type: "name", properties: { name } })},` : "";
  yield `{"type":"FeatureCollection",${member}"features":[`;
  let separator = "\n";
  for (const shape of shapes) {
    const { geometry, properties = {} } = "geometry" in shape ? shape : { geometry: shape };
    yield `${separator}{"type":"Feature","properties":${JSON.stringify(properties)},`;
    yield `"geometry":${geometryJson(geometry, decimals)}}`;
    separator = ",\n";
  }
  yield "\n]}\n";
}

function geometryJson(geometry: Geometry, decimals: number): string {
  const parts = partsOf(geometry).map((part) => {
    const paths = pathsOf(part).map((path) => eachVertex(path, decimals, (x, y) => `[${x},${y}]`).join(","));
    if (part.type === "point") return paths[0];
    return part.type === "line" ? `[${paths[0]}]` : `[[${paths.join("],[")}]]`;
  });
  const type = { point: "Point", line: "LineString", polygon: "Polygon" }[geometry.type];
  return parts.length === 1 && !geometry.multi
    ? `{"type":"${type}","coordinates":${parts[0]}}`
    : `{"type":"Multi${type}","coordinates":[${parts.join(",")}]}`;
}

/** One path in degrees, as Google Earth saves it. */
export function kmlPath(lonLat: Float64Array, name = "bank", decimals = 9): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
<Document>
  <Placemark>
    <name>${name.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</name>
    <LineString>
      <tessellate>1</tessellate>
      <coordinates>${eachVertex(lonLat, decimals, (lon, lat) => `${lon},${lat},0`).join(" ")}</coordinates>
    </LineString>
  </Placemark>
</Document>
</kml>
`;
}
