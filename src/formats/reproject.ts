import type { Feature, Layer } from "./layer.ts";

/** A layer in another coordinate system. One that has none, or a site grid, is returned as it is. */
export async function inCrs(layer: Layer, definition: string): Promise<Layer> {
  if (layer.crs === undefined || layer.crs === definition) return layer;
  const [{ resolveCrs }, { transformer }] = await Promise.all([
    import("../geometry/crs.ts"),
    import("../geometry/transform.ts"),
  ]);
  const from = await resolveCrs(layer.crs);
  if (from.local) return layer;
  const transform = await transformer(from, await resolveCrs(definition));
  function* features(): Generator<Feature> {
    for (const feature of layer.features) {
      const { geometry } = feature;
      yield geometry ? { ...feature, geometry: { ...geometry, xy: transform.apply(geometry.xy) } } : feature;
    }
  }
  const warnings = [...layer.warnings ?? [], ...transform.warnings];
  return { ...layer, crs: definition, features: { [Symbol.iterator]: features }, warnings };
}
