import { fieldsOf } from "../fields.ts";
import type { Writer } from "../format.ts";
import { featuresToWrite } from "../shapes.ts";
import { writeDbf } from "./dbf_write.ts";
import { writeShp } from "./shp_write.ts";

const encoder = new TextEncoder();

/** Writes .shp, .shx, .dbf, .cpg and, where the system is known, .prj. Coordinates keep all their digits. */
export const write: Writer = async (layer) => {
  const features = featuresToWrite(layer), warnings: string[] = [];
  const { shp, shx } = writeShp(layer.name, features.map(({ geometry }) => geometry));
  const dbf = writeDbf(layer.name, fieldsOf({ fields: layer.fields, features }), features, warnings);
  return [
    { extension: ".shp", bytes: shp, ...(warnings.length > 0 && { warnings }) },
    { extension: ".shx", bytes: shx },
    { extension: ".dbf", bytes: dbf },
    ...(layer.crs === undefined ? [] : [{ extension: ".prj", bytes: encoder.encode(await esriWkt(layer.crs)) }]),
    { extension: ".cpg", bytes: encoder.encode("UTF-8") },
  ];
};

async function esriWkt(crs: string): Promise<string> {
  // What came from a .prj file goes back as it was, even if we cannot compute with it.
  if (/^(?:PROJCS|GEOGCS)\[.*DATUM\["D_|^LOCAL_CS\[/s.test(crs)) return crs;
  const { crsToWkt, resolveCrs } = await import("../../geometry/crs.ts");
  return crsToWkt(await resolveCrs(crs), "esri");
}
