import type { Geometry } from "../geometry/geometry.ts";
import type { Feature, Field } from "./layer.ts";

/** One column of a result. */
export type Column = NumberColumn | TextColumn;

/** Numbers. NaN means "no value", and is written as an empty cell or a null. */
export interface NumberColumn {
  /** The column's header. */
  name: string;
  /** A value for each row; rows past its end have none. */
  values: Float64Array;
  /** The most digits written after the point. */
  decimals: number;
}

/** Text. */
export interface TextColumn {
  /** The column's header. */
  name: string;
  /** A value for each row, or one value for all rows. */
  values: readonly string[] | string;
  /** Absent: this tells text from numbers. */
  decimals?: undefined;
}

/** A result, held by column. */
export interface Table {
  /** The number of rows. */
  rows: number;
  /** The columns, in the order that they are written. */
  columns: Column[];
}

/** A table's columns as the fields of a layer. */
export function fieldsOfTable({ columns }: Table): Field[] {
  return columns.map(({ name, decimals }) => ({
    name,
    type: decimals === undefined ? "text" : decimals ? "real" : "integer",
  }));
}

/** A table's rows as features, with their numbers rounded as in CSV. */
export function featuresOf({ rows, columns }: Table, geometryOf: (row: number) => Geometry | null): Iterable<Feature> {
  const scales = columns.map(({ decimals = 0 }) => 10 ** decimals);
  return {
    *[Symbol.iterator](): Generator<Feature> {
      for (let row = 0; row < rows; row++) {
        const properties: Feature["properties"] = {};
        columns.forEach(({ name, values }, c) => {
          const value = typeof values === "string" ? values : values[row];
          if (typeof value === "string") properties[name] = value;
          else properties[name] = Number.isFinite(value) ? Math.round(value * scales[c]) / scales[c] : null;
        });
        yield { geometry: geometryOf(row), properties };
      }
    },
  };
}

/** Tables that have the same columns, one below another. */
export function stacked(tables: readonly Table[]): Table {
  const rows = tables.reduce((total, table) => total + table.rows, 0);
  const columns = tables[0].columns.map(({ name, decimals }, c): Column => {
    const cells = tables.flatMap((table) => {
      const { values } = table.columns[c];
      return Array.from({ length: table.rows }, (_, row) => typeof values === "string" ? values : values[row]);
    });
    if (decimals === undefined) return { name, values: cells as string[] };
    const most = tables.reduce((best, table) => Math.max(best, table.columns[c].decimals!), 0);
    return { name, values: Float64Array.from(cells as number[]), decimals: most };
  });
  return { rows, columns };
}
