// A coordinate system from GeoTIFF's keys (OGC 19-008r4).
import { resolveCrs } from "../../geometry/crs.ts";
import { type Parameters, projString, utm } from "../../geometry/crs/model.ts";
import { UNIT_CODES } from "../raster_unit.ts";

/** The keys of an image, under the library's names. */
export type GeoKeys = Record<string, unknown>;

const USER_DEFINED = 32767;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const [DEGREES, GREENWICH] = [[9102, 9122], 8901];
/** PROJ's names by the value of ProjCoordTransGeoKey. */
const METHODS: Record<number, string> = {
  1: "tmerc",
  7: "merc",
  8: "lcc",
  9: "lcc",
  10: "laea",
  11: "aea",
  12: "aeqd",
  13: "eqdc",
  14: "stere",
  15: "stere",
  16: "sterea",
  17: "eqc",
  18: "cass",
  22: "poly",
  24: "sinu",
  28: "cea",
};
const [LAMBERT_1SP, POLAR_STEREOGRAPHIC] = [9, 15];

/** A code, WKT or a PROJ string; undefined where the keys do not tell the system for certain. */
export async function crsOfKeys(keys: GeoKeys): Promise<string | undefined> {
  const model = keys.GTModelTypeGeoKey, projected = codeOf(keys.ProjectedCSTypeGeoKey);
  const unitCode = keys.ProjLinearUnitsGeoKey as number | undefined;
  const unit = unitCode === undefined ? undefined : UNIT_CODES[unitCode] ?? numberOf(keys, "ProjLinearUnitSize");
  if (projected && model !== GEOGRAPHIC) {
    const code = `EPSG:${projected}`, crs = unit ? await resolveCrs(code).catch(() => undefined) : undefined;
    if (!unit || !crs?.projection || Math.abs(unit / crs.metresPerUnit - 1) < 1e-9) return code;
    // Lidar products often give the code of a system in metres, and feet as the unit.
    const figure = await figureOf({ GeographicTypeGeoKey: crs.datum.code, ...keys }) ?? crs.datum.ellipsoid;
    return projString({ ...crs.projection, ...figure, to_meter: unit });
  }
  const citations = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey, keys.GeogCitationGeoKey].join("\n");
  const wkt = /ESRI PE String = (.*\])/.exec(citations)?.[1];
  if (wkt) return wkt;

  const isGeographic = model === GEOGRAPHIC || (model === undefined && keys.ProjectionGeoKey === undefined);
  if (isGeographic && codeOf(keys.GeographicTypeGeoKey)) return `EPSG:${keys.GeographicTypeGeoKey}`;
  const figure = await figureOf(keys), angles = keys.GeogAngularUnitsGeoKey as number | undefined;
  if (!figure || (angles !== undefined && !DEGREES.includes(angles))) return undefined;
  if (isGeographic) return projString({ proj: "longlat", ...figure });
  if ((model !== PROJECTED && model !== undefined) || (unitCode !== undefined && !unit)) return undefined;
  const projection = projectionOf(keys, unit ?? 1);
  return projection && projString({ ...projection, ...figure, to_meter: unit ?? 1 });
}

function codeOf(value: unknown): number | undefined {
  return typeof value === "number" && value > 0 && value < USER_DEFINED ? value : undefined;
}

/** The first of these keys that holds a number. */
function numberOf(keys: GeoKeys, ...names: string[]): number | undefined {
  return names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === "number");
}

/** The datum, as PROJ's terms. */
async function figureOf(keys: GeoKeys): Promise<Record<string, Parameters[string]> | undefined> {
  // A datum of the 6000s has the longitude and latitude of the same number in the 4000s.
  const datum = codeOf(keys.GeogGeodeticDatumGeoKey) ?? 0;
  const code = codeOf(keys.GeographicTypeGeoKey) ?? (datum > 6000 && datum < 7000 ? datum - 2000 : undefined);
  const named = { 4326: "WGS84", 4269: "NAD83", 4267: "NAD27" }[code ?? 0];
  if (named) return { datum: named };
  const base = code ? await resolveCrs(`EPSG:${code}`).catch(() => undefined) : undefined;
  const shift = keys.GeogTOWGS84GeoKey as ArrayLike<number> | undefined, towgs84 = shift && Array.from(shift).join();
  if (base) {
    const { ellipsoid, primeMeridian } = base.datum;
    return base.degreesPerUnit ? undefined : { ...ellipsoid, pm: primeMeridian || undefined, towgs84 };
  }
  const a = numberOf(keys, "GeogSemiMajorAxis"), pm = numberOf(keys, "GeogPrimeMeridianLong");
  if (!a || (pm === undefined && (keys.GeogPrimeMeridianGeoKey ?? GREENWICH) !== GREENWICH)) return undefined;
  const rf = numberOf(keys, "GeogInvFlattening");
  return { a, ...(rf ? { rf } : { b: numberOf(keys, "GeogSemiMinorAxis") ?? a }), pm: pm || undefined, towgs84 };
}

function projectionOf(keys: GeoKeys, metresPerUnit: number): Parameters | undefined {
  const code = codeOf(keys.ProjectionGeoKey) ?? 0, zone = code % 100, method = Number(keys.ProjCoordTransGeoKey);
  if (code > 16000 && code < 16200 && zone >= 1 && zone <= 60) return utm(zone, code > 16100);
  const proj = METHODS[method], get = (...names: string[]) => numberOf(keys, ...names.map((name) => `Proj${name}`));
  if (!proj) return undefined;
  const lat_0 = get("NatOriginLat", "FalseOriginLat", "CenterLat") ?? 0, lat_1 = get("StdParallel1");
  const common = {
    proj,
    lat_0,
    lon_0: get("StraightVertPoleLong", "NatOriginLong", "FalseOriginLong", "CenterLong") ?? 0,
    k_0: get("ScaleAtNatOrigin", "ScaleAtCenter"),
    x_0: (get("FalseEasting", "FalseOriginEasting", "CenterEasting") ?? 0) * metresPerUnit,
    y_0: (get("FalseNorthing", "FalseOriginNorthing", "CenterNorthing") ?? 0) * metresPerUnit,
  };
  if (method === LAMBERT_1SP) return { ...common, lat_1: lat_0 };
  if (method === POLAR_STEREOGRAPHIC && Math.abs(lat_0) !== 90) {
    return { ...common, lat_0: lat_0 < 0 ? -90 : 90, lat_ts: lat_0 };
  }
  return /^(merc|eqc|cea)$/.test(proj)
    ? { ...common, lat_ts: lat_1 }
    : { ...common, lat_1, lat_2: get("StdParallel2") };
}
