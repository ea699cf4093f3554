import { topology } from "npm:topojson-server@3.0.1";
import type { Writer } from "../format.ts";
import { write as writeGeoJson } from "../geojson/write.ts";
import { featuresToWrite, lostMeasures } from "../shapes.ts";

/** Writes one object, with shared edges stored once. Coordinates are not quantized, so they keep their digits. */
export const write: Writer = async (layer, options) => {
  const all = featuresToWrite(layer);
  // An arc that two features share has one height a vertex, and GDAL reads no arc that has any.
  const features = all.map(({ geometry, properties }) => ({
    properties,
    geometry: geometry && { ...geometry, z: undefined },
  }));
  const [geoJson] = await writeGeoJson({ ...layer, features }, options);
  const collection = JSON.parse(new TextDecoder().decode(geoJson.bytes));
  for (const { geometry } of collection.features) {
    // D3, which draws most TopoJSON, winds rings the other way from GeoJSON.
    if (!geometry?.type.endsWith("Polygon")) continue;
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
    for (const rings of polygons) for (const ring of rings) ring.reverse();
  }
  const { bbox, objects, arcs } = topology({ layer: collection });
  const text = JSON.stringify({
    type: "Topology",
    crs: collection.crs,
    bbox,
    objects: { [layer.name]: objects.layer },
    arcs,
  });
  const warnings = lostMeasures(all, "TopoJSON");
  if (all.some(({ geometry }) => geometry?.z)) {
    warnings.push("TopoJSON is written without heights, so these were left out.");
  }
  return [{
    extension: ".topojson",
    bytes: new TextEncoder().encode(`${text}\n`),
    ...(warnings.length > 0 && { warnings }),
  }];
};
