import { getProperty } from "../fields.ts";
import type { Writer } from "../format.ts";
import type { Feature, Field } from "../layer.ts";
import { contentOf } from "../shapes.ts";
import type { Table } from "../table.ts";
import { matFile, type MatValue, validNames } from "./elements.ts";

/**
 * Writes a layer as row vectors: `x`, `y`, `z` and `m` with NaN between paths, as `plot` and `polyshape` take them;
 * `feature`, which gives each vertex its place in the attributes, from 1; `crs`; and a variable for each attribute.
 */
export const write: Writer = (layer) => {
  const { features, fields } = contentOf(layer);
  const own = Object.entries<MatValue>({ ...verticesOf(features), crs: layer.crs ?? "" });
  const names = validNames([...own.map(([name]) => name), ...fields.map(({ name }) => name)]).slice(own.length);
  const renamed = fields.flatMap(({ name }, i) => name === names[i] ? [] : `"${name}" is ${names[i]}`);
  return [{
    extension: ".mat",
    bytes: matFile([...own, ...fields.map((field, i) => [names[i], valuesOf(field, features)] as const)]),
    warnings: renamed.length ? [`Some fields have other names in MATLAB: ${renamed.join(", ")}.`] : [],
  }];
};

/** A table as a row vector for each column: numbers rounded as in CSV, and text as a cell array. */
export function matOfTable({ rows, columns }: Table): Uint8Array {
  const names = validNames(columns.map(({ name }) => name));
  return matFile(columns.map(({ values, decimals = 0 }, i) => {
    if (typeof values === "string") return [names[i], Array<string>(rows).fill(values)];
    if (!(values instanceof Float64Array)) return [names[i], values.slice(0, rows)];
    const scale = 10 ** decimals;
    return [names[i], new Float64Array(rows).map((_, row) => Math.round(values[row] * scale) / scale)];
  }));
}

function valuesOf({ name, type }: Field, features: Feature[]): MatValue {
  const values = features.map(({ properties }) => getProperty(properties, name));
  const isNumber = type === "integer" || type === "real" || type === "boolean";
  return isNumber
    ? Float64Array.from(values, (value) => Number(value ?? NaN))
    : values.map((value) => String(value ?? ""));
}

function verticesOf(features: Feature[]): Record<string, Float64Array> {
  const geometries = features.map(({ geometry }) => geometry).filter((geometry) => geometry !== null);
  // Points need no gaps, and without them line up with their attributes.
  const gap = Number(geometries.some(({ type }) => type !== "point"));
  const total = geometries.reduce((sum, { xy, paths }) => sum + xy.length / 2 + gap * (paths.length - 1), -gap);
  const vector = () => new Float64Array(Math.max(0, total)).fill(NaN);
  const x = vector(), y = vector(), feature = vector();
  const [z, m] = (["z", "m"] as const).map((key) => geometries.some((one) => one[key]) ? vector() : undefined);
  let at = 0;
  features.forEach(({ geometry }, i) => {
    if (!geometry) return;
    const { xy, paths } = geometry;
    for (let path = 1; path < paths.length; path++, at += gap) {
      for (let vertex = paths[path - 1]; vertex < paths[path]; vertex++, at++) {
        x[at] = xy[2 * vertex];
        y[at] = xy[2 * vertex + 1];
        feature[at] = i + 1;
        if (geometry.z) z![at] = geometry.z[vertex];
        if (geometry.m) m![at] = geometry.m[vertex];
      }
    }
  });
  return { x, y, ...(z && { z }), ...(m && { m }), feature };
}
