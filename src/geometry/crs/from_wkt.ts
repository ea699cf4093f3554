// A coordinate system from WKT 1, Esri's dialect of it, or WKT 2.
import { InputError } from "../../errors.ts";
import { ELLIPSOIDS } from "../ellipsoids.ts";
import { projectionOf } from "./from_proj.ts";
import { FIXED_PARAMETERS, fromMethod, PARAMETER_NAMES } from "./methods.ts";
import { type Crs, type Datum, DEGREE, type Parameters, plain } from "./model.ts";
import { child, descendant, numberOf, parseWkt, type WktNode } from "./wkt_tree.ts";

const HORIZONTAL = /^(PROJCS|PROJ(ECTED)?CRS|GEOGCS|GEOG(RAPHIC)?CRS|GEOD(ETIC)?CRS|LOCAL_CS|ENG(INEERING)?CRS)$/;
const UNIT = /^(LENGTH|ANGLE|SCALE)?UNIT$/;

/** Reads the horizontal part of a definition. A projected system comes without `projection` if its method is unknown. */
export function fromWkt(text: string): Crs {
  const nodes = parseWkt(text), root = descendant(nodes, HORIZONTAL);
  if (!root || (root.keyword.startsWith("GEOD") && /cartesian/i.test(child(root, /^CS$/)?.values[0] ?? ""))) {
    throw new InputError("it has no horizontal coordinates");
  }
  if (child(root, /^DERIVINGCONVERSION$/)) throw new InputError("its pole is rotated");
  const name = root.values[0] || "unnamed", unit = unitOf(root);
  const common = { definition: text, id: idOf(root), name, wkt1: root.keyword.endsWith("CS") ? root.text : undefined };
  if (/^(LOCAL|ENG)/.test(root.keyword)) {
    const datum = { name, ellipsoid: ELLIPSOIDS.WGS84, primeMeridian: 0 };
    return { ...common, geographic: false, local: true, metresPerUnit: unit ?? 1, datum };
  }
  const base = root.keyword.startsWith("PROJ") ? child(root, /^(GEOGCS|BASEGEO[GD]CRS)$/) : root;
  if (!base) throw new InputError("it names no datum");
  const datum = datumOf(base), degrees = inDegrees(unitOf(base) ?? DEGREE);
  if (base === root) {
    const metresPerUnit = datum.ellipsoid.a * DEGREE * degrees;
    return { ...common, geographic: true, metresPerUnit, degreesPerUnit: degrees === 1 ? undefined : degrees, datum };
  }
  const projection = parametersOf(root, degrees, unit ?? 1, datum.ellipsoid.a);
  // Old definitions of Web Mercator put its sphere in the datum, though its degrees are those of WGS 84.
  if (projection?.proj === "merc" && /popularvisualisation|wgs1984majorauxiliarysphere/.test(plain(datum.name))) {
    projection.R = datum.ellipsoid.a;
    Object.assign(datum, { name: "WGS_1984", ellipsoid: ELLIPSOIDS.WGS84, code: 4326 });
  }
  if (projection?.proj === "merc" && /pseudomercator|webmercator/.test(plain(name))) projection.R = datum.ellipsoid.a;
  return { ...common, geographic: false, metresPerUnit: unit ?? 1, datum, projection };
}

function idOf(node: WktNode): string | undefined {
  const [authority, code] = child(node, /^(AUTHORITY|ID)$/)?.values ?? [];
  if (code === "CRS84") return "EPSG:4326";
  return /^(EPSG|ESRI)$/i.test(authority) && /^[1-9]\d*$/.test(code) ? `${authority.toUpperCase()}:${code}` : undefined;
}

/** Metres or radians in a node's unit, which WKT 2 may state on each axis. */
function unitOf(node: WktNode): number | undefined {
  const unit = child(node, UNIT) ?? child(child(node, /^AXIS$/), UNIT);
  if (unit && numberOf(unit, 1) <= 0) throw new InputError("its unit has no size");
  return unit && numberOf(unit, 1);
}

/** Writers round the size of a degree, some to 7 digits. */
function inDegrees(radians: number): number {
  return Number((radians / DEGREE).toPrecision(5)) === 1 ? 1 : Number((radians / DEGREE).toPrecision(12));
}

function datumOf(base: WktNode): Datum {
  const datum = child(base, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/), figure = child(datum, /^(SPHEROID|ELLIPSOID)$/);
  if (!datum || !figure) throw new InputError("it names no ellipsoid");
  const inverseFlattening = numberOf(figure, 2), meridian = child(base, /^PRIME(M|MERIDIAN)$/), id = idOf(base);
  const toWgs84 = child(datum, /^TOWGS84$/);
  return {
    name: datum.values[0] ?? "unknown",
    ellipsoid: { a: numberOf(figure, 1) * (unitOf(figure) ?? 1), f: inverseFlattening && 1 / inverseFlattening },
    primeMeridian: meridian ? numberOf(meridian, 1) * inDegrees(unitOf(meridian) ?? DEGREE) : 0,
    code: id?.startsWith("EPSG:") ? Number(id.slice(5)) : undefined,
    toWgs84: toWgs84?.values.map((_, i) => numberOf(toWgs84, i)),
    grid: child(datum, /^EXTENSION$/)?.values[1],
  };
}

function parametersOf(root: WktNode, degrees: number, metres: number, radius: number): Parameters | undefined {
  const extension = child(root, /^EXTENSION$/);
  if (extension?.values[0] === "PROJ4") return projectionOf(extension.values[1] ?? "");
  const conversion = child(root, /^CONVERSION$/) ?? root, values: Record<string, number> = {};
  for (const node of conversion.children.filter(({ keyword }) => keyword === "PARAMETER")) {
    const label = plain(node.values[0] ?? ""), known = PARAMETER_NAMES.find(([, names]) => names.test(label));
    if (FIXED_PARAMETERS.test(label)) continue;
    if (!known) return undefined;
    const [name, , kind] = known, unit = unitOf(node);
    const factor = kind === "angle" ? (unit ? inDegrees(unit) : degrees) : unit ?? (kind === "length" ? metres : 1);
    values[name] = numberOf(node, 1) * factor;
  }
  const method = plain(child(conversion, /^(PROJECTION|METHOD)$/)?.values[0] ?? "");
  const parameters = fromMethod(method, values, radius);
  if (!parameters) return undefined;
  const axes = root.children.filter(({ keyword }) => keyword === "AXIS").map(({ values }) => values[1]?.[0]);
  const axis = `${axes[0]}${axes[1]}u`.toLowerCase();
  // Esri gives the south and west axes of the old Czech grid as a Krovak projection that is not turned.
  const unturned = method === "krovak" && values.gamma === 0;
  return unturned ? { ...parameters, axis: "swu" } : /^(wsu|swu)$/.test(axis) ? { ...parameters, axis } : parameters;
}
