// From rows of cells to a layer, whatever format held the cells.
import type { ReadOptions } from "../format.ts";
import type { Layer } from "../layer.ts";
import { readFeatures } from "./features.ts";
import { findLayout } from "./layout.ts";
import { readBanks, readLine } from "./lines.ts";
import type { Sheet } from "./rows.ts";

/** The banks, line, points or geometries in a sheet. Throws `NoRiverError` if it has no coordinates. */
export function layerOfSheet(name: string, sheet: Sheet, options: ReadOptions): Layer {
  const layout = findLayout(sheet, options);
  if (layout instanceof Error) throw layout;
  const hasBanks = layout.axes.length === 2 || layout.side !== undefined;
  const isLine = layout.axes.length === 1 && /\.xyc$/i.test(sheet.place);
  return { name, ...(hasBanks ? readBanks : isLine ? readLine : readFeatures)(sheet, layout, options) };
}
