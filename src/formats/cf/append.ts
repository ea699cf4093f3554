// Gives the values in an existing netCDF file their geometry.
import { InputError } from "../../errors.ts";
import type { Source } from "../format.ts";
import type { Layer } from "../layer.ts";
import { type Dataset, extendNetcdf, openNetcdf, textAttribute, type Variable } from "../netcdf/dataset.ts";
import type { Additions } from "../netcdf/model.ts";
import { addContainer, namer } from "./container.ts";
import { dataVariablesOf } from "./read.ts";

/**
 * The bytes of `existing`, in its own version of netCDF, with the layer's geometries tied to `variable` in their order.
 * The variable may be left out where only one has a dimension as long as the layer.
 */
export async function appendGeometry(existing: Source, layer: Layer, variable?: string): Promise<Uint8Array> {
  const geometries = Array.from(layer.features, ({ geometry, fault }) => {
    if (fault) throw new InputError(fault);
    return geometry?.xy.length ? geometry : null;
  });
  const types = [...new Set(geometries.flatMap((geometry) => geometry ? `${geometry.type}s` : []))];
  if (types.length !== 1) {
    throw new InputError(
      `The layer "${layer.name}" holds ${types.join(" and ") || "no geometry"}, and a netCDF variable takes one type ` +
        `of geometry. Choose other features with --layer or --where.`,
    );
  }
  const dataset = await openNetcdf(existing);
  try {
    const target = variable === undefined ? onlyFit(dataset, geometries.length) : named(dataset, variable);
    const instance = instanceOf(dataset, target, geometries.length), old = textAttribute(target, "geometry");
    if (old && dataset.variables.has(old)) {
      throw new InputError(
        `${existing.name}: "${target.name}" has its geometry already, in "${old}". Start from a copy without it.`,
      );
    }
    const nameOf = namer([...dataset.dimensions.keys(), ...dataset.variables.keys()]);
    const file: Additions = { dimensions: new Map(), variables: [], attributes: new Map() };
    const tie = await addContainer(
      file,
      { name: nameOf("geometry_container"), instance, geometries, crs: layer.crs },
      nameOf,
    );
    // A mapping that the variable has describes its other coordinates. The container names its own.
    if (target.attributes.has("grid_mapping")) delete tie.grid_mapping;
    file.attributes.set(target.name, tie).set("", {
      Conventions: withGeometries(textAttribute(dataset, "Conventions")),
    });
    return await extendNetcdf(existing, dataset, file);
  } finally {
    dataset.close();
  }
}

/** The conventions, with a version of CF that has geometries. */
function withGeometries(conventions = ""): string {
  if (/CF-\d/.test(conventions)) return conventions.replace(/CF-1\.[0-7]\b/, "CF-1.8");
  return conventions ? `CF-1.8${conventions.includes(",") ? ", " : " "}${conventions}` : "CF-1.8";
}

/** The dimensions that a variable's values run along, which the length of its text is not. */
function axesOf({ type, dimensions }: Variable): string[] {
  return type === "char" ? dimensions.slice(0, -1) : dimensions;
}

function isTime({ variables }: Dataset, dimension: string): boolean {
  return /^time$/i.test(dimension) || / since /.test(textAttribute(variables.get(dimension), "units") ?? "");
}

/** A variable's dimensions that could count the features. Time is not one, however long it happens to be. */
function fitsOf(dataset: Dataset, variable: Variable, count: number): string[] {
  return axesOf(variable).filter((name) => dataset.dimensions.get(name) === count && !isTime(dataset, name));
}

function described(dataset: Dataset, variables: Variable[]): string {
  const each = variables.slice(0, 20).map((one) =>
    `${one.name}(${axesOf(one).map((name) => `${name} = ${dataset.dimensions.get(name)}`).join(", ")})`
  );
  return each.join(", ") + (variables.length > each.length ? "…" : "") || "none";
}

function named(dataset: Dataset, name: string): Variable {
  const all = dataVariablesOf(dataset), found = all.find((one) => one.name === name);
  if (found) return found;
  throw new InputError(
    `${dataset.name}: there is no data variable "${name}". Give --variable one of: ${described(dataset, all)}.`,
  );
}

function onlyFit(dataset: Dataset, count: number): Variable {
  const all = dataVariablesOf(dataset), fits = all.filter((one) => fitsOf(dataset, one, count).length);
  if (!fits.length) {
    throw new InputError(
      `${dataset.name}: the layer has ${count} features, but no variable has a dimension of that length other than ` +
        `time. Give a layer with a feature for each place in one of: ${described(dataset, all)}.`,
    );
  }
  const coordinates = new Set(all.flatMap((one) => textAttribute(one, "coordinates")?.split(/\s+/)));
  const data = fits.filter(({ name, attributes }) =>
    !dataset.dimensions.has(name) && !coordinates.has(name) && !attributes.has("cf_role")
  );
  const choices = data.length ? data : fits;
  if (choices.length === 1) return choices[0];
  throw new InputError(
    `${dataset.name}: several variables fit ${count} features. Give --variable one of: ${described(dataset, choices)}.`,
  );
}

function instanceOf(dataset: Dataset, variable: Variable, count: number): string {
  const fits = fitsOf(dataset, variable, count), shown = described(dataset, [variable]);
  if (fits.length === 1) return fits[0];
  throw new InputError(
    fits.length
      ? `${dataset.name}: several dimensions of ${shown} fit ${count} features. Name a variable that has only one of them.`
      : `${dataset.name}: the layer has ${count} features, but ${shown} has no dimension of that length other than ` +
        `time. Give a layer with a feature for each of its places, in the same order.`,
  );
}
