// Coordinate systems as the attributes of a grid mapping variable (CF-1.8, appendix F), in both directions.
import { type Crs, crsToWkt } from "../../geometry/crs.ts";
import { type Parameters, projString, utm } from "../../geometry/crs/model.ts";
import { numberAttribute, textAttribute, type Variable } from "../netcdf/dataset.ts";
import type { NewAttributes } from "../netcdf/model.ts";
import { systemToWrite } from "../system.ts";

const MERIDIAN = "longitude_of_central_meridian", ORIGIN = "longitude_of_projection_origin";
const LATITUDE = "latitude_of_projection_origin", SCALE = "scale_factor_at_projection_origin";

/** For each CF name: PROJ's name, the attribute for `lon_0`, and the attribute for `k_0` where there is one. */
const MAPPINGS = new Map<string, [proj: string, longitude: string, scale?: string]>([
  ["transverse_mercator", ["tmerc", MERIDIAN, "scale_factor_at_central_meridian"]],
  ["lambert_conformal_conic", ["lcc", MERIDIAN]],
  ["albers_conical_equal_area", ["aea", MERIDIAN]],
  ["lambert_azimuthal_equal_area", ["laea", ORIGIN]],
  ["azimuthal_equidistant", ["aeqd", ORIGIN]],
  ["lambert_cylindrical_equal_area", ["cea", MERIDIAN, SCALE]],
  ["mercator", ["merc", ORIGIN, SCALE]],
  ["stereographic", ["stere", ORIGIN, SCALE]],
  ["polar_stereographic", ["stere", "straight_vertical_longitude_from_pole", SCALE]],
  ["sinusoidal", ["sinu", ORIGIN]],
]);

const UNITS: [name: RegExp, metres: number][] = [
  [/^(m|met(er|re)s?)$/i, 1],
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(ft|f(oo|ee)t|international_f(oo|ee)t)$/i, 0.3048],
  [/^US_survey_f(oo|ee)t$/i, 1200 / 3937],
];

/** Metres in the unit of a coordinate variable, where that is a known length. */
export function metresPerUnit(coordinate: Variable): number | undefined {
  return UNITS.find(([name]) => name.test(textAttribute(coordinate, "units") ?? ""))?.[1];
}

/** A grid mapping as WKT, a code or a PROJ string; undefined where it does not tell the system for certain. */
export function crsOfMapping(mapping: Variable, unit = 1): string | undefined {
  const text = (...names: string[]) => names.map((name) => textAttribute(mapping, name)).find(Boolean);
  const code = numberAttribute(mapping, "epsg") ||
    Number(/\d+$/.exec(text("EPSG_code", "epsg_code", "epsg") ?? "")?.[0]);
  const stated = text("crs_wkt", "spatial_ref", "esri_pe_string", "wkt") ?? (code > 0 ? `EPSG:${code}` : undefined) ??
    text("proj4_params", "proj4text", "proj4");
  if (stated) return stated;
  const name = text("grid_mapping_name") ?? "", figure = figureOf(mapping);
  if (name === "latitude_longitude") return projString({ proj: "longlat", ...figure });
  const projection = projectionOf(mapping, name, unit);
  return projection && projString({ ...projection, ...figure, to_meter: unit });
}

function figureOf(mapping: Variable): Record<string, Parameters[string]> {
  const get = (name: string) => numberAttribute(mapping, name), shift = mapping.attributes.get("towgs84");
  const a = get("semi_major_axis") ?? get("earth_radius"), rf = get("inverse_flattening");
  const rest = {
    pm: get("longitude_of_prime_meridian") || undefined,
    towgs84: shift?.length ? String(shift) : undefined,
  };
  const b = get("semi_minor_axis") ?? a;
  const isWgs84 = !a || (a === 6378137 && Math.abs((rf || a / (a - b!)) - 298.257223563) < 1e-7);
  return isWgs84 ? { datum: "WGS84", ...rest } : { a, ...(rf ? { rf } : { b }), ...rest };
}

function projectionOf(mapping: Variable, name: string, unit: number): Parameters | undefined {
  const get = (attribute = "") => numberAttribute(mapping, attribute), zone = get("utm_zone_number");
  if (name === "universal_transverse_mercator" && zone) return utm(Math.abs(zone), zone < 0);
  const [proj, longitude, scale] = MAPPINGS.get(name) ?? [], lon_0 = get(longitude) ?? get(ORIGIN) ?? get(MERIDIAN);
  if (!proj || lon_0 === undefined) return undefined;
  const parallels = mapping.attributes.get("standard_parallel") ?? [];
  const [first, second] = typeof parallels === "string" ? parallels.trim().split(/[\s,]+/).map(Number) : parallels;
  const common = {
    proj,
    lon_0,
    lat_0: get(LATITUDE),
    k_0: get(scale) ?? get(SCALE),
    // The false origin is in the unit of the coordinates.
    x_0: (get("false_easting") ?? 0) * unit,
    y_0: (get("false_northing") ?? 0) * unit,
  };
  if (proj !== "lcc" && proj !== "aea") return { ...common, lat_ts: first };
  const lat_1 = first ?? common.lat_0;
  return lat_1 === undefined ? undefined : { ...common, lat_0: common.lat_0 ?? lat_1, lat_1, lat_2: second ?? lat_1 };
}

/** The attributes that state a system: on the grid mapping, and on the x and y coordinates. */
export async function attributesOfCrs(definition: string): Promise<Record<"mapping" | "x" | "y", NewAttributes>> {
  const crs = await systemToWrite(definition);
  if (!crs) return { mapping: { crs_wkt: definition }, x: {}, y: {} };
  const mapping = { ...parametersOf(crs), crs_wkt: await crsToWkt(crs) };
  if (crs.degreesPerUnit) return { mapping, x: {}, y: {} };
  if (crs.geographic) {
    const x = { standard_name: "longitude", units: "degrees_east" };
    return { mapping, x, y: { standard_name: "latitude", units: "degrees_north" } };
  }
  const known = UNITS.findIndex(([, metres]) => Math.abs(metres / crs.metresPerUnit - 1) < 1e-9);
  const units = ["m", "km", "ft", "US_survey_foot"][known] ?? `${crs.metresPerUnit} m`;
  const x = { standard_name: "projection_x_coordinate", units };
  return { mapping, x, y: { standard_name: "projection_y_coordinate", units } };
}

/** The system for programs that do not read WKT; nothing where CF's parameters would not say exactly the same. */
function parametersOf({ projection: p, datum, ...crs }: Crs): NewAttributes {
  const numbers = (...values: number[]) => Float64Array.from(values), { a, f } = datum.ellipsoid;
  const figure = {
    semi_major_axis: numbers(a),
    inverse_flattening: numbers(f && 1 / f),
    longitude_of_prime_meridian: numbers(datum.primeMeridian),
  };
  if (!p) return crs.geographic && !crs.degreesPerUnit ? { grid_mapping_name: "latitude_longitude", ...figure } : {};
  const [name, [, longitude, scale]] = [...MAPPINGS].find(([, [proj]]) => proj === p.proj) ?? ["", []];
  if (!longitude || p.R || p.axis || p.lat_ts !== undefined || (!scale && (p.k_0 ?? 1) !== 1)) return {};
  const parallels = [p.lat_1, p.lat_2].filter((value) => typeof value === "number");
  return {
    grid_mapping_name: name,
    [longitude]: numbers(p.lon_0 ?? 0),
    [LATITUDE]: numbers(p.lat_0 ?? 0),
    ...(scale && { [scale]: numbers(p.k_0 ?? 1) }),
    ...(parallels.length > 0 && { standard_parallel: numbers(...parallels) }),
    false_easting: numbers((p.x_0 ?? 0) / crs.metresPerUnit),
    false_northing: numbers((p.y_0 ?? 0) / crs.metresPerUnit),
    ...figure,
  };
}
