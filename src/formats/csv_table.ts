import { ByteWriter } from "./byte_writer.ts";
import type { Table } from "./table.ts";

const encoder = new TextEncoder();
const COMMA = 0x2c, NEWLINE = 0x0a;

/** Text as one cell. What a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  // Semicolons and tabs too: where a spreadsheet splits on those, what follows one would start a cell.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The line of column names. */
export function csvHeader(table: Table): Uint8Array {
  return encoder.encode(`${table.columns.map((column) => csvCell(column.name)).join(",")}\n`);
}

/** The rows from `from` up to `to`, quoted as in RFC 4180, each ending in "\n". NaN is an empty cell. */
export function csvRows(table: Table, from = 0, to: number = table.rows): Uint8Array {
  const { columns } = table;
  const numbers = columns.map(({ values }) => values instanceof Float64Array ? values : undefined);
  const decimals = columns.map((column) => column.decimals ?? 0);
  const constants = columns.map(({ values }) =>
    typeof values === "string" ? encoder.encode(csvCell(values)) : undefined
  );
  const rowBytes = columns.reduce((sum, _, c) => sum + 1 + (constants[c]?.length ?? 8 + decimals[c]), 0);
  const end = Math.min(to, table.rows);
  const out = new ByteWriter(Math.max(0, end - from) * rowBytes);

  for (let row = from; row < end; row++) {
    const start = out.length;
    for (let c = 0; c < columns.length; c++) {
      if (c > 0) out.byte(COMMA);
      const values = numbers[c], constant = constants[c];
      if (values) {
        if (Number.isFinite(values[row])) out.number(values[row], decimals[c]);
      } else if (constant) {
        out.bytes(constant);
      } else {
        const text = columns[c].values[row] as string;
        if (text) out.text(csvCell(text));
      }
    }
    // Readers skip a blank line, and would lose the row.
    if (out.length === start) out.text('""');
    out.byte(NEWLINE);
  }
  return out.finish();
}
