// A workbook holds a date as a count of days, and only its cell's style tells it from a number.
import type { Source } from "../format.ts";
import { scanXml } from "../xml_scan.ts";

const BUILT_IN_DATES = ["14", "15", "16", "17", "22"];
/** The counts for 1970-01-01 in the two date systems. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };

/** For each cell style, whether it shows a date. */
export function dateStyles(styles: Source): boolean[] {
  const formats = new Map(BUILT_IN_DATES.map((id) => [id, true])), isDate: boolean[] = [];
  let section = "";
  scanXml(styles, {
    open(tag, attributes): void {
      const id = attributes.get("numFmtId") ?? "";
      if (tag === "numFmts" || tag === "cellXfs") section = tag;
      else if (tag === "xf" && section === "cellXfs") isDate.push(formats.get(id) ?? false);
      else if (tag === "numFmt" && section === "numFmts") {
        const code = (attributes.get("formatCode") ?? "").slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
        formats.set(id, /[dy]/i.test(code) && !/#|0\.0|general|standard/i.test(code));
      }
    },
    close(tag): void {
      if (tag === section) section = "";
    },
  });
  return isDate;
}

/** A count of days as ISO 8601 text; undefined if it is no date. */
export function isoDate(days: number, from1904: boolean): string | undefined {
  // Excel counts a 29 February 1900, so its days before the 61st are out by one.
  const unixDays = from1904 ? days - UNIX_DAY.from1904 : days - UNIX_DAY.from1900 + Number(days > 0 && days < 60);
  if (Math.abs(unixDays) > 500_000) return undefined;
  return new Date(Math.round(unixDays * 86_400) * 1000).toISOString().slice(0, 19).replace("T00:00:00", "");
}
