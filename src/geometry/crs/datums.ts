// How each datum lies against WGS 84.
import { ELLIPSOIDS, sameEllipsoid } from "../ellipsoids.ts";
import { epsgEntry, epsgTable } from "./epsg.ts";
import { askProj4 } from "./from_proj.ts";
import { type Datum, plain } from "./model.ts";

/** The way from a datum to WGS 84. */
export interface Shift {
  /** As in `+towgs84`; absent where degrees are taken over as they are. */
  helmert?: number[];
  warning?: string;
}

/** EPSG codes by the names that Esri and PROJ give to datums, and the grid where the official shift needs one. */
const DATUMS: [names: RegExp, code: number, grid?: string][] = [
  [/^amersfoort$/, 4289],
  [/^(nad27|northamerican(datum)?1927)$/, 4267, "NADCON or NTv2"],
  [/^(osgb(19)?36|ordnancesurveyofgreatbritain1936)$/, 4277, "OSTN15"],
  [/^(dhdn|potsdam|deutscheshauptdreiecksnetz)$/, 4314, "BETA2007"],
  [/^(nzgd49|newzealand(geodeticdatum)?1949)$/, 4272, "nzgd2kgrid0005"],
  [/^australian(geodeticdatum)?1966$/, 4202, "A66 National"],
  [/^australian(geodeticdatum)?1984$/, 4203, "National 84"],
  [/^european(datum)?1950$/, 4230, "one for each country"],
  [/^(belge|reseaunationalbelge)1972$/, 4313],
  [/^(sjtsk|systemoftheunifiedtrigonometricalcadastralnetwork)$/, 4156],
  [/^(mgi|hermannskogel|militargeographischeinstitut)$/, 4312],
  [/^(ntf|nouvelletriangulationfrancaise)$/, 4275],
  [/^(ggrs(19)?87|greekgeodeticreferencesystem1987)$/, 4121],
  [/^israel(1993)?$/, 4141],
  [/^hungarian(datum)?1972$/, 4237],
  [/^southamerican(datum)?1969$/, 4618, "one for each country"],
  [/^ch1903(plus)?$/, 4149],
  // These share the ellipsoid of WGS 84, but not its place.
  [/^(vn|vietnam)2000$/, 4756],
  [/^(ngn|nationalgeodeticnetwork)$/, 4318],
  [/^(kudams|kuwaitutility)$/, 4319],
  [/^ig05(12|2012)?intermediate(datum|crs)$/, 6990],
];

/** The best shift that needs no grid file. */
export async function shiftOf(datum: Datum): Promise<Shift> {
  const name = plain(datum.name).replace(/(paris|ferro)$/, ""), known = DATUMS.find(([names]) => names.test(name));
  // Datums on the ellipsoid of WGS 84 lie within a metre or two of it, but for those listed above.
  const modern = !known && sameEllipsoid(datum.ellipsoid, ELLIPSOIDS.WGS84);
  const helmert = stated(datum) ?? (modern ? [] : await listed(known?.[1] ?? datum.code ?? await codeNamed(name)));
  if (!helmert) {
    return {
      warning: `The shift from the datum "${datum.name}" to WGS 84 is not known, so transformed positions may be ` +
        `some hundred metres off. Give --crs with an EPSG code or +towgs84.`,
    };
  }
  const grid = datum.grid ?? (datum.toWgs84 ? undefined : known?.[2]);
  const doubt = grid
    ? `needs a grid (${grid}) that Riverline does not have. A mean shift is used`
    : !known && !modern && !datum.toWgs84 && "may have several shifts to WGS 84, by region. One of them is used";
  return {
    helmert: modern && !helmert.some(Boolean) ? undefined : helmert,
    warning: doubt
      ? `The datum "${datum.name}" ${doubt}, so transformed positions may be off by metres, in places by hundreds. ` +
        `Give --crs with +towgs84 to choose the shift.`
      : undefined,
  };
}

function stated({ toWgs84 }: Datum): number[] | undefined {
  // Definitions of the Dutch grid circulate with this rotation in microradians, where arc-seconds are due.
  return toWgs84 && toWgs84[3] !== 1.9342 ? [...toWgs84, 0, 0, 0, 0, 0, 0, 0].slice(0, 7) : undefined;
}

async function listed(code: number | undefined): Promise<number[] | undefined> {
  if (!code) return undefined;
  const fromProj4 = (await askProj4(`+datum=EPSG_${code}`)).datum_params;
  if (fromProj4) return fromProj4.map(Number);
  const fromTable = /\+towgs84=(\S+)/.exec((await epsgEntry(code))?.proj4 ?? "")?.[1].split(",").map(Number);
  // The table's rotations are not all in one unit and sense, so only its plain translations are trusted.
  return fromTable?.slice(3).some(Boolean) ? undefined : fromTable;
}

async function codeNamed(name: string): Promise<number | undefined> {
  if (name.startsWith("unknown")) return undefined;
  const entry = Object.values(await epsgTable()).find(({ kind, wkt, name: short }) =>
    kind === "CRS-GEOGCRS" && (plain(short) === name || plain(/DATUM\["([^"]*)/.exec(wkt ?? "")?.[1] ?? "") === name)
  );
  return entry && Number(entry.code);
}
