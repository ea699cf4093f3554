// The unit of the heights in a DEM or a cloud, in the ways that files state it.
import { epsgEntry } from "../geometry/crs/epsg.ts";
import { METRES, metresIn } from "../geometry/length_unit.ts";

/** Metres in the units of GeoTIFF's keys, by code. */
export const UNIT_CODES: Record<number, number> = { 9001: 1, 9002: METRES.ft, 9003: METRES["us-ft"], 9036: 1000 };

/** Metres in the unit of heights, from the vertical part of some WKT or else from GeoTIFF's keys. */
export async function statedZFactor(wkt = "", keys: Record<string, unknown> = {}): Promise<number | undefined> {
  const code = Number(keys.VerticalCSTypeGeoKey);
  return Number(/VERT_?CR?S\[.*?UNIT\["[^"]*",\s*([\d.]+)/s.exec(wkt)?.[1]) ||
    UNIT_CODES[Number(keys.VerticalUnitsGeoKey)] ||
    (code > 0 && code < 32767 ? metresIn((await epsgEntry(code))?.unit) : undefined);
}
