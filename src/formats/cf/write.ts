import type { Writer } from "../format.ts";
import { writeClassic } from "../netcdf/classic_write.ts";
import type { Additions } from "../netcdf/model.ts";
import { contentOf, lostMeasures } from "../shapes.ts";
import { storedColumn } from "./attributes.ts";
import { addContainer, namer } from "./container.ts";

/** Writes a layer as CF-1.8 geometries in netCDF-3. Coordinates keep all their digits. */
export const write: Writer = async (layer) => {
  const { features: all, fields } = contentOf(layer), nameOf = namer(), warnings = lostMeasures(all, "netCDF");
  const file: Additions = {
    dimensions: new Map(),
    variables: [],
    attributes: new Map([["", { Conventions: "CF-1.8" }]]),
  };

  // A container holds one type of geometry. Features that have none go with the first.
  const firstType = all.find(({ geometry }) => geometry)?.geometry?.type ?? "point";
  const groups = Map.groupBy(all, ({ geometry }) => geometry?.type ?? firstType);
  if (!groups.size) groups.set(firstType, []);
  if (groups.size > 1) {
    warnings.push("netCDF holds one type of geometry a layer, so each type became a layer of its own.");
  }

  for (const [type, features] of groups) {
    // The user's fields get their names before our own variables do.
    const names = fields.map(({ name }) => nameOf(name));
    const title = groups.size > 1 ? `${layer.name}_${type}s` : layer.name;
    const name = nameOf(title), instance = nameOf("instance");
    file.dimensions.set(instance, features.length);
    const geometries = features.map(({ geometry }) => geometry);
    const shapes = { name, instance, geometries, crs: layer.crs, attributes: { ogr_layer_name: title } };
    const tie = await addContainer(file, shapes, nameOf);
    if (!fields.length) {
      // GDAL finds a container only through a variable that is tied to it.
      const values = Int32Array.from(features, (_, i) => i + 1), attributes = { long_name: "feature number", ...tie };
      file.variables.push({ name: nameOf("feature"), dimensions: [instance], values, attributes });
    }
    fields.forEach((field, i) => {
      const { values, attributes, width } = storedColumn(field, features);
      const dimensions = width ? [instance, nameOf(`${names[i]}_length`)] : [instance];
      if (width) file.dimensions.set(dimensions[1], width);
      file.variables.push({ name: names[i], dimensions, values, attributes: { ...attributes, ...tie } });
    });
  }
  return [{ extension: ".nc", bytes: writeClassic(file, `The layer "${layer.name}"`), warnings }];
};
