// A measurement as the tables and layers that are written. `docs/outputs.md` describes each column.
import type { Feature, Field, Layer } from "../formats/layer.ts";
import { type Column, featuresOf, fieldsOfTable, type Table } from "../formats/table.ts";
import { fromPaths, type Geometry } from "../geometry/geometry.ts";
import type { Measurement } from "./measurement.ts";
import type { Network } from "./network.ts";

/** One result of a river: a CSV file, a layer in each other format, or both. */
export interface Product {
  name: string;
  table?: Table;
  layer?(): { fields: Field[]; features: Iterable<Feature> };
}

/** A river's own figures, by their column names. */
export interface Figures {
  /** Of the centerline. */
  length_m: number | null;
  /** The length over the straight distance between the ends. */
  sinuosity: number | null;
  /** `straight`, `winding`, `twisty` or `meandering`. */
  sinuosity_class: string | null;
  /** Of the water. */
  area_m2: number | null;
  /** The left bank's length. */
  left_bank_m: number | null;
  /** The right bank's length. */
  right_bank_m: number | null;
  /** Over the transects that have a width. */
  width_mean_m: number | null;
  /** Over the transects that have a width. */
  width_median_m: number | null;
  /** Over the transects that have a width. */
  width_min_m: number | null;
  /** Over the transects that have a width. */
  width_max_m: number | null;
}

/** The figures of a river, rounded as they are written; without one, all null. */
export function figuresOf(river?: Measurement): Figures {
  const rounded = (value = NaN, decimals = metreDecimals(river)): number | null =>
    Number.isFinite(value) ? Number(value.toFixed(decimals)) : null;
  return {
    length_m: rounded(river?.length),
    sinuosity: rounded(river?.sinuosity, 5),
    sinuosity_class: river?.sinuosityClass ?? null,
    area_m2: rounded(river?.area),
    left_bank_m: rounded(river?.leftBankLength),
    right_bank_m: rounded(river?.rightBankLength),
    width_mean_m: rounded(river?.width.mean),
    width_median_m: rounded(river?.width.median),
    width_min_m: rounded(river?.width.min),
    width_max_m: rounded(river?.width.max),
  };
}

/** Millimetres, and finer for a ditch or a flume, so that rounding stays below a thousandth of the width. */
function metreDecimals(river?: Measurement): number {
  return 3 + extraDecimals(river);
}

function extraDecimals(river?: Measurement): number {
  return river && river.width.median < 2 ? Math.min(3, Math.ceil(Math.log10(2 / river.width.median))) : 0;
}

/** The decimals for a river's coordinates. */
export function coordinateDecimals(river: Measurement): number {
  return river.decimals + extraDecimals(river);
}

/** Makers of columns for one river. */
class Columns {
  constructor(private readonly river: Measurement) {}

  get name(): Column {
    return { name: "river", values: this.river.name };
  }

  metres(name: string, values: Float64Array | number[]): Column {
    return {
      name,
      values: Array.isArray(values) ? Float64Array.from(values) : values,
      decimals: metreDecimals(this.river),
    };
  }

  points(prefix: string, xy: Float64Array): Column[] {
    return ["x", "y"].map((axis, c) => {
      const values = new Float64Array(xy.length / 2);
      for (let i = 0; i < values.length; i++) values[i] = xy[2 * i + c];
      return { name: prefix + axis, values, decimals: coordinateDecimals(this.river) };
    });
  }
}

function counts(name: string, values: ArrayLike<number>): Column {
  return { name, values: Float64Array.from(values), decimals: 0 };
}

const ABBREVIATIONS: [RegExp, string][] = [
  [/^sinuosity_/, "sinu_"],
  [/^width_/, "w_"],
  [/^(l|r)\w+_bank/, "$1_bank"],
  [/^entropic_index/, "entropic"],
];

/** A shapefile holds ten characters of a name. */
function withShortName(field: Field): Field {
  if (field.name.length <= 10) return field;
  return { ...field, short: ABBREVIATIONS.reduce((name, [long, short]) => name.replace(long, short), field.name) };
}

/** A table with a geometry for each row. */
function mapped(name: string, table: Table, geometryOf: (row: number) => Geometry | null): Product {
  return {
    name,
    table,
    layer: () => ({ fields: fieldsOfTable(table).map(withShortName), features: featuresOf(table, geometryOf) }),
  };
}

/** Everything that is written for a river. */
export function productsOf(river: Measurement): Product[] {
  const columns = new Columns(river);
  return [
    centerline(river, columns),
    transects(river, columns),
    ...river.network ? network(river.network, columns) : [],
  ];
}

function centerline(river: Measurement, columns: Columns): Product {
  const { stations, xy } = river.centerline;
  const layer = (): Required<Pick<Layer, "fields" | "features">> => {
    const properties = { river: river.name, ...figuresOf(river) };
    const fields = Object.entries(properties).map(([name, value]): Field => ({
      name,
      type: typeof value === "string" ? "text" : "real",
    }));
    return { fields: fields.map(withShortName), features: [{ geometry: fromPaths("line", [xy]), properties }] };
  };
  return {
    name: "centerline",
    table: {
      rows: stations.length,
      columns: [columns.name, columns.metres("station_m", stations), ...columns.points("", xy)],
    },
    layer,
  };
}

function transects(river: Measurement, columns: Columns): Product {
  const { stations, xy, widths, left, right, leftXy, rightXy, flags, wetted, threads, entropicIndex } = river.transects;
  // The sides are rounded first, so that they add up to the width as written.
  const scale = 10 ** metreDecimals(river),
    round = (metres: number): number => Math.max(1, Math.round(metres * scale)) / scale;
  const [lefts, rights] = [left.map(round), right.map(round)];
  const table = {
    rows: stations.length,
    columns: [
      columns.name,
      columns.metres("station_m", stations),
      ...columns.points("", xy),
      columns.metres("width_m", widths.map((_, i) => lefts[i] + rights[i])),
      columns.metres("left_m", lefts),
      columns.metres("right_m", rights),
      ...columns.points("left_", leftXy),
      ...columns.points("right_", rightXy),
      { name: "flag", values: flags },
      ...wetted && threads && entropicIndex
        ? [columns.metres("wetted_m", wetted), counts("threads", threads), {
          name: "entropic_index",
          values: entropicIndex,
          decimals: 4,
        }]
        : [],
    ],
  };
  const paths = Uint32Array.of(0, 2);
  return mapped("transects", table, (i) => {
    // Where a side meets no bank, the line stops at the centerline.
    const from = Number.isNaN(leftXy[2 * i]) ? xy : leftXy, to = Number.isNaN(rightXy[2 * i]) ? xy : rightXy;
    return from === to
      ? null
      : { type: "line", xy: Float64Array.of(from[2 * i], from[2 * i + 1], to[2 * i], to[2 * i + 1]), paths };
  });
}

function network({ links, nodes }: Network, columns: Columns): Product[] {
  const numbers = (items: unknown[]): number[] => items.map((_, i) => i + 1);
  const widths = (key: "mean" | "median" | "min" | "max"): Column =>
    columns.metres(`width_${key}_m`, links.map(({ width }) => width[key]));
  const linkColumns = [
    columns.name,
    counts("link", numbers(links)),
    counts("from_node", links.map(({ from }) => from)),
    counts("to_node", links.map(({ to }) => to)),
    columns.metres("length_m", links.map(({ length }) => length)),
    widths("mean"),
    counts("main", links.map(({ main }) => Number(main))),
    widths("median"),
    widths("min"),
    widths("max"),
  ];
  const nodeColumns = [
    columns.name,
    counts("node", numbers(nodes)),
    ...columns.points("", Float64Array.from(nodes.flatMap(({ at }) => at))),
    counts("degree", nodes.map(({ degree }) => degree)),
  ];
  return [
    mapped("links", { rows: links.length, columns: linkColumns }, (i) => fromPaths("line", [links[i].xy])),
    mapped(
      "nodes",
      { rows: nodes.length, columns: nodeColumns },
      (i) => fromPaths("point", [Float64Array.from(nodes[i].at)]),
    ),
  ];
}
