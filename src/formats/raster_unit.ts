// The unit of the heights in a DEM or a cloud, in the ways that files state it.
import { epsgEntry } from "../geometry/crs/epsg.ts";

const US_FOOT = 1200 / 3937;
/** Metres in the units of GeoTIFF's keys, by code. */
export const UNIT_CODES: Record<number, number> = { 9001: 1, 9002: 0.3048, 9003: US_FOOT, 9036: 1000 };

/** With the name that GDAL gives each. */
const UNITS: [name: string, metres: number, spellings: RegExp][] = [
  ["metre", 1, /^(?:m|met(?:er|re)s?)$/],
  ["foot", 0.3048, /^(?:international)?(?:ft|foot|feet)$/],
  ["US survey foot", US_FOOT, /^(?:us(?:survey)?(?:ft|foot|feet)|(?:ft|foot|feet)us)$/],
  ["centimetre", 0.01, /^(?:cm|centimet(?:er|re)s?)$/],
  ["millimetre", 0.001, /^(?:mm|millimet(?:er|re)s?)$/],
  ["kilometre", 1000, /^(?:km|kilomet(?:er|re)s?)$/],
];

/** Metres in a unit of length, by any usual spelling of its name. */
export function metresIn(unit: string | null | undefined): number | undefined {
  const key = unit?.toLowerCase().replace(/[^a-z]/g, "") ?? "";
  return UNITS.find(([, , spellings]) => spellings.test(key))?.[1];
}

/** The name of the unit of so many metres. */
export function unitName(metres: number): string {
  return UNITS.find(([, size]) => Math.abs(size / metres - 1) < 1e-7)?.[0] ?? `${metres} m`;
}

/** Metres in the unit of heights, from the vertical part of some WKT or else from GeoTIFF's keys. */
export async function statedZFactor(wkt = "", keys: Record<string, unknown> = {}): Promise<number | undefined> {
  const code = Number(keys.VerticalCSTypeGeoKey);
  return Number(/VERT_?CR?S\[.*?UNIT\["[^"]*",\s*([\d.]+)/s.exec(wkt)?.[1]) ||
    UNIT_CODES[Number(keys.VerticalUnitsGeoKey)] ||
    (code > 0 && code < 32767 ? metresIn((await epsgEntry(code))?.unit) : undefined);
}
