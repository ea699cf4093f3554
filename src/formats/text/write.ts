// A layer as CSV. The sidecars are the ones that GDAL and QGIS read: .csvt for the types and .prj for the system.
import { type Geometry, partsOf } from "../../geometry/geometry.ts";
import { ByteWriter, plainNumber } from "../byte_writer.ts";
import { csvCell } from "../csv_table.ts";
import { claimName, getProperty } from "../fields.ts";
import type { OutputFile, Writer } from "../format.ts";
import type { Field, Value } from "../layer.ts";
import { contentOf, isMultiple } from "../shapes.ts";

const encoder = new TextEncoder();
const TAGS = { point: "POINT", line: "LINESTRING", polygon: "POLYGON" };
const TYPES: Record<Field["type"], string> = {
  text: "String",
  integer: "Integer64",
  real: "Real",
  boolean: "Integer(Boolean)",
  date: "Date",
  datetime: "DateTime",
  json: "String",
};

/** Writes single points as x, y and z columns, and any other geometry as a WKT column. */
export const write: Writer = async (layer, { decimals }) => {
  const { features, fields } = contentOf(layer);
  const shapes = features.flatMap(({ geometry }) => geometry ?? []);
  const arePoints = shapes.length > 0 &&
    shapes.every((shape) => shape.type === "point" && !shape.m && !isMultiple(shape));
  const own = !arePoints ? ["WKT"] : shapes.some(({ z }) => z) ? ["x", "y", "z"] : ["x", "y"];
  const warnings: string[] = [], out = new ByteWriter();
  out.text(`${[...own, ...headersOf(fields, own, warnings)].map(csvCell).join(",")}\n`);

  for (const { geometry, properties } of features) {
    if (arePoints) {
      [geometry?.xy[0], geometry?.xy[1], geometry?.z?.[0]].slice(0, own.length).forEach((value, axis) => {
        if (axis > 0) out.text(",");
        if (Number.isFinite(value)) out.number(value!, decimals);
      });
    } else if (geometry) putWkt(out, geometry, decimals);
    // Readers skip a blank row, and would lose the feature.
    else out.text("GEOMETRYCOLLECTION EMPTY");
    for (const { name } of fields) out.text(`,${cellOf(getProperty(properties, name))}`);
    out.text("\n");
  }

  const types = [
    ...own.map((name) => arePoints ? `Coord${name.toUpperCase()}` : name),
    ...fields.map(({ type }) => TYPES[type]),
  ];
  const files: OutputFile[] = [
    { extension: ".csv", bytes: out.finish(), ...(warnings.length > 0 && { warnings }) },
    { extension: ".csvt", bytes: encoder.encode(`${types.join(",")}\n`) },
  ];
  if (layer.crs !== undefined) files.push({ extension: ".prj", bytes: encoder.encode(await wktOf(layer.crs)) });
  return files;
};

function headersOf(fields: Field[], own: string[], warnings: string[]): string[] {
  const reserved = own.map((name) => name.toLowerCase());
  const taken = new Set([...reserved, ...fields.map(({ name }) => name.toLowerCase())]);
  return fields.map(({ name }) => {
    if (!reserved.includes(name.toLowerCase())) return name;
    const free = claimName(name, taken);
    warnings.push(`The field "${name}" was written as "${free}", since the geometry's column has its name.`);
    return free;
  });
}

function cellOf(value: Value): string {
  if (typeof value === "number") return Number.isFinite(value) ? plainNumber(value) : "";
  return csvCell(String(value ?? ""));
}

function putWkt(out: ByteWriter, geometry: Geometry, decimals?: number): void {
  const multi = isMultiple(geometry), dimensions = (geometry.z ? "Z" : "") + (geometry.m ? "M" : "");
  out.text(`"${multi ? "MULTI" : ""}${TAGS[geometry.type]} ${dimensions && `${dimensions} `}${multi ? "(" : ""}`);
  partsOf(geometry).forEach(({ type, xy, z, m, paths }, part) => {
    const extras = [z, m].filter((values) => values !== undefined);
    out.text((part > 0 ? "," : "") + (type === "polygon" ? "(" : ""));
    for (let path = 0; path + 1 < paths.length; path++) {
      out.text(path > 0 ? ",(" : "(");
      for (let i = paths[path]; i < paths[path + 1]; i++) {
        if (i > paths[path]) out.text(",");
        out.number(xy[2 * i], decimals);
        out.text(" ");
        out.number(xy[2 * i + 1], decimals);
        for (const values of extras) {
          out.text(Number.isFinite(values[i]) ? ` ${plainNumber(values[i], decimals)}` : " NaN");
        }
      }
      out.text(")");
    }
    if (type === "polygon") out.text(")");
  });
  out.text(multi ? ')"' : '"');
}

async function wktOf(crs: string): Promise<string> {
  // WKT that we cannot compute with is still right for others. GDAL reads only the first line of this file.
  if (/^\s*\w+\s*\[/.test(crs)) return crs.trim().replace(/\s*\n\s*/g, "");
  const { crsToWkt, resolveCrs } = await import("../../geometry/crs.ts");
  return crsToWkt(await resolveCrs(crs));
}
