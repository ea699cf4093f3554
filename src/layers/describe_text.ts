// Descriptions as lines for people to read.
import { findField } from "../formats/fields.ts";
import type { Description, LayerDescription, RasterDescription, ValueCount } from "./describe.ts";

const MOST_LINES = 10, MOST_CHARACTERS = 40;

/** A line without the control characters that users' text may hold. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, "?");
}

/** The first few of some lines. */
export function shortened(lines: string[]): string[] {
  const more = lines.length - MOST_LINES;
  return more > 1 ? [...lines.slice(0, MOST_LINES), `… and ${more} more; --json has them all`] : lines;
}

/** A layer's description. The values of the field `values` get a line each. */
export function layerText(layer: LayerDescription, values?: string): string[] {
  const kinds = Object.entries(layer.geometries).filter(([, count]) => count > 0);
  const width = layer.fields.reduce((most, { name }) => Math.max(most, name.length), 0);
  const wanted = values ? findField(layer.fields, values) : undefined;
  const fields = layer.fields.map(({ name, type, unique, missing, values }) =>
    `${name.padEnd(width)}  ${type.padEnd(8)}  ${unique} unique${missing ? `, ${missing} empty` : ""}` +
    (values && unique ? `: ${inLine(values)}` : "")
  );
  const invalid = layer.invalid.map(({ feature, reason, at }) =>
    `feature ${feature}: ${reason}${at ? ` at ${at.join(", ")}` : ""}`
  );
  return section(`Layer ${layer.name}`, layer, [
    ["Features", [`${layer.features} (${kinds.map(([kind, count]) => `${kind}: ${count}`).join(", ") || "none"})`]],
    ["Vertices", [`${layer.vertices} (${layer.dimensions})`]],
    ["Fields", fields.length > 0 ? fields : ["none"]],
    ["Invalid", invalid.length > 0 ? shortened(invalid) : ["none"]],
    ["Values", wanted?.values?.map(({ value, count }) => `${shown(value)} (${count})`) ?? []],
  ]);
}

/** A raster's description. */
export function rasterText(raster: RasterDescription): string[] {
  const { width, height, cellSize, bands, range, values, missing, noData } = raster;
  const few = values && values.length <= MOST_LINES && inLine(values);
  return section("Raster", raster, [
    ["Cells", [`${width} by ${height}, each ${cellSize.map(rounded).join(" by ")}`]],
    ["Bands", [String(bands)]],
    ["Values", [few || (range?.map(rounded).join(" to ") ?? "none")]],
    ["No data", [`${missing} cells${noData === null ? "" : ` (${noData})`}`]],
  ]);
}

function section(title: string, { crs, extent, warnings }: Description, rows: [string, string[]][]): string[] {
  const [west, south, east, north] = extent?.map(rounded) ?? [];
  const all: [string, string[]][] = [
    ["CRS", [crs ?? "none; taken as metres unless --crs is given"]],
    ["Extent", [extent ? `x ${west} to ${east}, y ${south} to ${north}` : "none"]],
    ...rows,
    ["Warnings", warnings],
  ];
  return [title, ...all.flatMap(([label, lines]) => lines.map((line, i) => `  ${(i ? "" : label).padEnd(10)}${line}`))];
}

function inLine(values: ValueCount[]): string {
  return values.filter(({ value }) => value !== null).map(({ value, count }) => {
    const text = shown(value);
    return `${text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text} (${count})`;
  }).join(", ");
}

/** Text that is blank, or has blanks at an end, is quoted so that they can be seen. */
function shown(value: ValueCount["value"]): string {
  return /^$|^\s|\s$/.test(String(value)) ? `"${value}"` : String(value ?? "(empty)");
}

function rounded(value: number): number {
  return Number(value.toPrecision(10));
}
