import { featureWith } from "../assemble.ts";
import { readingAhead, viewOf } from "../bytes.ts";
import type { Reader, Source } from "../format.ts";
import type { Feature } from "../layer.ts";
import { checkLimit } from "../limits.ts";
import { stemOf } from "../source.ts";
import { decodeText } from "../text/decode.ts";
import { type AttributeTable, readDbf } from "./dbf_read.ts";
import { recordOffsets, shapeOf } from "./shp_read.ts";

const PRJ_BYTES = 1 << 16;

/** Reads a .shp file with whichever sidecars it has. Each pass over the features reads it anew, a record at a time. */
export const read: Reader = (shp, options) => {
  const warnings: string[] = [];
  const offsets = recordOffsets(shp, shp.sibling(".shx"), warnings);

  const prj = shp.sibling(".prj"), crs = prj && decodeText(prj.read(0, PRJ_BYTES)).replaceAll("\0", "").trim();
  if (!crs && options.crs === undefined) {
    const cause = prj ? `${prj.name} is empty` : `${shp.name} has no .prj file`;
    warnings.push(`${cause}, so the coordinate system is unknown. Give it with --crs.`);
  }

  const dbf = shp.sibling(".dbf");
  const table = dbf?.size ? readDbf(dbf, shp.sibling(".cpg"), options, warnings) : undefined;
  if (!table) {
    warnings.push(
      `${dbf ? `${dbf.name} is empty` : `${shp.name} has no .dbf file`}, so the shapes have no attributes.`,
    );
  } else if (table.count !== offsets.length) {
    warnings.push(
      `${shp.name} has ${offsets.length} shapes but its .dbf file has ${table.count} records, so attributes may ` +
        "belong to other shapes. Export the layer again.",
    );
  }

  return [{
    name: stemOf(shp.name),
    ...(crs && { crs }),
    fields: table?.fields ?? [],
    features: { [Symbol.iterator]: () => featuresOf(shp, offsets, table) },
    ...(warnings.length > 0 && { warnings }),
  }];
};

function* featuresOf(shp: Source, offsets: Float64Array, table?: AttributeTable): Generator<Feature> {
  const read = readingAhead(shp), attributes = table?.open();
  for (let i = 0; i < offsets.length; i++) {
    const properties = table && i < table.count ? attributes!(i) : {};
    if (properties === null) continue;
    const place = `${shp.name}, record ${i + 1}`, start = offsets[i] + 8;
    const length = Math.min(2 * viewOf(read(offsets[i], 8)).getUint32(4), shp.size - start);
    checkLimit("fileBytes", length, place);
    yield featureWith(shapeOf(read(start, length), place), properties, place);
  }
}
