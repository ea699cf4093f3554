// Zipped shapefiles, and any other layers in a zip archive.
import { NoRiverError } from "../../errors.ts";
import type { Reader } from "../format.ts";
import type { Layer } from "../layer.ts";
import { openZip } from "./archive.ts";

/** Files that are more often notes or metadata than layers. They are read only if the archive has nothing else. */
const DOUBTFUL = /\.(?:txt|json|csv|tsv|xlsx)$/i;

/** A reader of archives. `readerOf` gives the reader for a file inside, if its format is known. */
export function archiveReader(readerOf: (name: string) => Promise<Reader> | undefined): Reader {
  return async (source, options) => {
    const files = [...openZip(source)], found: { path: string; layer: Layer }[] = [];
    for (const doubtful of [false, true]) {
      for (const [path, file] of files) {
        // An archive inside is not opened, since the limit on size could then be multiplied.
        if (DOUBTFUL.test(path) !== doubtful || /\.(?:zip|shz)$/i.test(path) || (doubtful && file.size === 0)) continue;
        try {
          const read = await readerOf(path);
          for (const layer of await read?.(file, { ...options, layer: undefined }) ?? []) found.push({ path, layer });
        } catch (error) {
          if (!(error instanceof NoRiverError)) throw error;
        }
      }
      if (found.length === 0) continue;
      const namesakes = Map.groupBy(found, ({ layer }) => layer.name);
      return found.map(({ path, layer }) => {
        if (namesakes.get(layer.name)!.length === 1) return layer;
        return {
          ...layer,
          name: found.filter((other) => other.path === path).length > 1 ? `${path}/${layer.name}` : path,
        };
      });
    }
    throw new NoRiverError(
      `${source.name}: the archive holds no shapefile or other layer. If it holds a raster or another archive, unpack it.`,
    );
  };
}
