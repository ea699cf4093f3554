// The systems that are known without the EPSG table.
import { ELLIPSOIDS, sameEllipsoid } from "../ellipsoids.ts";
import { type Crs, type Datum, DEGREE, plain, utm } from "./model.ts";

/** The datum of GPS, GeoJSON and KML. */
export const WGS84_DATUM: Datum = { name: "WGS_1984", ellipsoid: ELLIPSOIDS.WGS84, primeMeridian: 0, code: 4326 };

/** Datums by their names in WKT, with the code before their first northern UTM zone and the zones that have one. */
const FAMILIES = [
  { names: /^(wgs(19)?84|worldgeodeticsystem1984(ensemble)?)$/, code: 4326, utm: 32600, zones: [1, 60] },
  { names: /^(nad83|northamerican(datum)?1983)$/, code: 4269, utm: 26900, zones: [1, 23] },
  {
    names: /^(etrs(19)?89|europeanterrestrialreferencesystem1989(ensemble)?)$/,
    code: 4258,
    utm: 25800,
    zones: [28, 37],
  },
];

/** WGS 84 in degrees, in a UTM zone or in Web Mercator, by EPSG code. */
export function builtIn(code: number): Crs | undefined {
  const id = `EPSG:${code}`, common = { definition: id, id, datum: WGS84_DATUM, geographic: false, metresPerUnit: 1 };
  if (code === 4326) return { ...common, name: "WGS 84", geographic: true, metresPerUnit: ELLIPSOIDS.WGS84.a * DEGREE };
  if (code === 3857) {
    return { ...common, name: "WGS 84 / Pseudo-Mercator", projection: { proj: "merc", R: ELLIPSOIDS.WGS84.a } };
  }
  const zone = code % 100, south = code - zone === 32700;
  if ((!south && code - zone !== 32600) || zone < 1 || zone > 60) return undefined;
  return { ...common, name: `WGS 84 / UTM zone ${zone}${south ? "S" : "N"}`, projection: utm(zone, south) };
}

/** The EPSG id of a system that states none, where its datum and all its parameters leave no doubt. */
export function identify({ datum, projection: p, ...crs }: Crs): string | undefined {
  const family = FAMILIES.find(({ names }) => names.test(plain(datum.name)));
  if (!family || datum.primeMeridian || datum.toWgs84?.some(Boolean) || datum.grid) return undefined;
  if (!sameEllipsoid(datum.ellipsoid, ELLIPSOIDS.WGS84)) return undefined;
  if (!p) return crs.geographic && !crs.degreesPerUnit ? `EPSG:${family.code}` : undefined;
  if (crs.metresPerUnit !== 1 || p.axis || p.lat_0) return undefined;
  if (p.proj === "merc" && p.R === ELLIPSOIDS.WGS84.a && family.code === 4326) {
    return p.lon_0 || p.x_0 || p.y_0 || p.lat_ts || (p.k_0 ?? 1) !== 1 ? undefined : "EPSG:3857";
  }
  const zone = ((p.lon_0 ?? 0) + 183) / 6;
  if (p.proj !== "tmerc" || p.R || p.k_0 !== 0.9996 || p.x_0 !== 500000) return undefined;
  if (!Number.isInteger(zone) || zone < family.zones[0] || zone > family.zones[1]) return undefined;
  if (!p.y_0) return `EPSG:${family.utm + zone}`;
  return p.y_0 === 1e7 && family.code === 4326 ? `EPSG:${32700 + zone}` : undefined;
}

/** Codes that were used for Web Mercator before it had its own. */
export const WEB_MERCATOR_ALIASES: readonly number[] = [900913, 3785, 102100, 102113];

/** Whether a code lies in Esri's ranges. The EPSG table holds many of those too. */
export function isEsriCode(code: number): boolean {
  return [37, 53, 54, 102, 103, 104].includes(Math.floor(code / 1000));
}
