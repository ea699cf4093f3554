/** One column of a result. */
export type Column = NumberColumn | TextColumn;

/** Numbers. NaN means "no value", and is written as an empty cell or a null. */
export interface NumberColumn {
  /** The column's header. */
  name: string;
  /** A value for each row. */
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
