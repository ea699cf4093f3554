// KMZ: KML in a zip archive.
import { NoRiverError } from "../../errors.ts";
import type { Reader, Writer } from "../format.ts";
import type { Layer } from "../layer.ts";
import { stemOf } from "../source.ts";
import { openZip } from "../zip/archive.ts";

/** Reads each KML file in the archive. GDAL saves a file a layer, and a `doc.kml` that only links to them. */
export const read: Reader = async (source, options) => {
  const { read } = await import("./read.ts");
  // Some programs save plain KML under this extension.
  if (source.read(0, 64).find((byte) => byte > 0x20 && byte < 0x80) === 0x3c) return await read(source, options);
  const all: Layer[] = [];
  for (const [path, entry] of openZip(source)) if (/\.kml$/i.test(path)) all.push(...await read(entry, options));
  if (all.length === 0) throw new NoRiverError(`${source.name}: the archive holds no KML file. Save it again as KMZ.`);
  const filled = all.filter(({ features }) => !features[Symbol.iterator]().next().done);
  return filled.length > 1 ? filled : [{ ...filled[0] ?? all[0], name: stemOf(source.name) }];
};

/** Writes the KML as `doc.kml`. */
export const write: Writer = async (layer, options) => {
  const [{ write }, { pack }] = await Promise.all([import("./write.ts"), import("../zip/pack.ts")]);
  const [kml] = await write(layer, options);
  return [{ ...kml, extension: ".kmz", bytes: pack({ "doc.kml": kml.bytes }) }];
};
