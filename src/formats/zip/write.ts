import type { Writer } from "../format.ts";
import { write as writeShapefile } from "../shapefile/write.ts";
import { pack } from "./pack.ts";

/** Writes a shapefile and its sidecars into one archive, under the layer's name made safe for any file system. */
export const write: Writer = async (layer, options) => {
  const files = await writeShapefile(layer, options);
  const stem = [...layer.name.replace(/\.shp$/i, "").replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "_")].slice(0, 60).join("")
    .replace(/^[_-]+|_+$/g, "").replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)$)/i, "layer_") || "layer";
  const bytes = pack(Object.fromEntries(files.map(({ extension, bytes }) => [stem + extension, bytes])));
  return [{ ...files[0], extension: ".zip", bytes }];
};
