// A table whose rows each open a figure.
import { shell } from "./shell.ts";

/** A page with a table that sorts and filters. `figures` has for each row the path of an SVG, relative to the page. */
export function figurePage(
  title: string,
  table: { columns: string[]; rows: (string | number | null)[][] },
  figures: string[],
): Promise<Uint8Array> {
  return shell({ kind: "figures", title, columns: table.columns, rows: table.rows, figures }, { local: "images" });
}
