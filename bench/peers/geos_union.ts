// The yardstick for dissolve: one GEOS union of all the cells in a GeoJSON file. It checks nothing and writes no file.
import { fromPaths } from "../../src/geometry/geometry.ts";
import { loadGeos } from "../../src/geometry/geos.ts";

const features: { geometry: { coordinates: number[][][] } }[] =
  JSON.parse(Deno.readTextFileSync(Deno.args[0])).features;
const cells = features.map(({ geometry }) => fromPaths("polygon", [Float64Array.from(geometry.coordinates[0].flat())]));
console.log((await loadGeos()).union(cells)!.xy.length / 2);
