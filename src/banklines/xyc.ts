// The files of numbers that hold a chainage or a search line.
import { InputError } from "../errors.ts";
import type { Source } from "../formats/format.ts";
import { decodeText } from "../formats/text/decode.ts";

/** The rows of a `.xyc` file, which has the numbers that `columns` names first on each line. */
export function readRows(source: Source, columns: readonly string[]): number[][] {
  const rows: number[][] = [];
  let header: string[] | undefined;
  decodeText(source.read()).split(/\r\n?|\n/).forEach((whole, i) => {
    const text = whole.replace(/["\p{Cc}]/gu, " ").replace(/[\s,;]+$/, "").trim();
    if (/^([%#*]|$)/.test(text)) return;
    // Where blanks or semicolons part the numbers, a comma inside one is its decimal mark.
    const cells = text.split(/[\s;]+/), hasMarks = cells.length >= columns.length && !/,(\s|$)/.test(text);
    const row = (hasMarks ? cells.map((cell) => cell.replace(",", ".")) : text.split(/[\s;]*,\s*/))
      .slice(0, columns.length).map((cell) => cell ? Number(cell) : NaN);
    // Deltares' land boundaries give the size of each block, and part their lines with 999.999 or -999.
    const isSize = header?.length === 1 && rows.length === 0 && /^\d+\s+[23]$/.test(text);
    if (isSize || row.every((value) => Math.abs(value) === 999.999 || value === -999)) {
      throw new InputError(
        `${source.name}, line ${i + 1}: "${text}" is no point, but the start of a new line. ` +
          `Give one line, with nothing but its ${columns.join(", ")}.`,
      );
    }
    if (row.length === columns.length && row.every(Number.isFinite)) rows.push(row);
    else if (rows.length === 0 && !header && row.every(Number.isNaN)) header = cells;
    else {
      throw new InputError(
        `${source.name}, line ${i + 1}: "${text.slice(0, 60)}" is not ${
          columns.join(", ")
        }. Give ${columns.length} numbers a line.`,
      );
    }
  });
  if (rows.length < 2) throw new InputError(`${source.name}: it has fewer than two points, and so no line.`);
  return rows;
}
