// What the operations on layers share: finding a field, and naming a feature in a message.
import { InputError } from "../errors.ts";
import { claimName, fieldsOf, findField } from "../formats/fields.ts";
import type { Feature, Field, Layer } from "../formats/layer.ts";
import type { Geometry } from "../geometry/geometry.ts";

/** A feature that knows its place in its file. */
export type Numbered = Feature & { number: number };

/** A feature that has a geometry. */
export type Located = Numbered & { geometry: Geometry };

const MOST_LISTED = 5;

/** A layer's features, each with its place in the file. */
export function numbered(layer: Layer): Numbered[] {
  return Array.from(layer.features, (feature, i) => ({ ...feature, number: feature.number ?? i + 1 }));
}

/** Names the first few of some features, as in "features 2, 3 and 9". */
export function listed(features: readonly { number: number }[]): string {
  const items = features.slice(0, MOST_LISTED).map(({ number }) => String(number));
  if (features.length > MOST_LISTED) items.push(`${features.length - MOST_LISTED} more`);
  return items.length === 1 ? `feature ${items[0]}` : `features ${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** The features with a geometry. One that could not be read is an error: a result without it would be wrong. */
export function located(layer: Layer, warnings: string[]): Located[] {
  const features = numbered(layer), broken = features.find(({ fault }) => fault);
  if (broken) {
    throw new InputError(`${layer.name}: feature ${broken.number} cannot be read. ${broken.fault}`);
  }
  const empty = features.filter(({ geometry }) => !geometry?.xy.length);
  if (empty.length === features.length) throw new InputError(`${layer.name}: it holds no geometry. Check the file.`);
  if (empty.length > 0) warnings.push(`Left out, for having no geometry: ${listed(empty)}.`);
  return features.filter((feature): feature is Located => Boolean(feature.geometry?.xy.length));
}

/** The field that a flag names. It is an error if there is none. */
export function chosenField(layer: Layer, wanted: string, flag: string): Field {
  const fields = fieldsOf(layer), found = findField(fields, wanted);
  if (found) return found;
  const names = fields.map(({ name }) => name).join(", ") || "none";
  throw new InputError(`${layer.name}: there is no field "${wanted}" for ${flag}. The fields are: ${names}.`);
}

/** A name for a new field that none of `fields` has. */
export function freeName(wanted: string, fields: readonly Field[]): string {
  return claimName(wanted, new Set(fields.map(({ name }) => name.toLowerCase())));
}

/** Runs a step, and puts a place before the message of its InputError. */
export async function at<T>(place: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
