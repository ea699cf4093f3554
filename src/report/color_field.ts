import { InputError } from "../errors.ts";
import { fieldNamed, getProperty } from "../formats/fields.ts";
import type { Feature, Value } from "../formats/layer.ts";

/** The names of the features' attributes. */
export function fieldsOf(features: readonly Feature[]): string[] {
  const names = new Set<string>();
  for (const { properties } of features) for (const name in properties) names.add(name);
  return [...names];
}

/** Each feature's value of the field that `--color-by` names. Empty text, and a number that is not finite, are null. */
export function colorValues(features: readonly Feature[], name: string): Value[] {
  const fields = features.map(({ properties }) => fieldNamed(properties, name));
  if (fields.every((field) => field === undefined)) {
    const known = fieldsOf(features).join(", ") || "none";
    throw new InputError(`There is no field "${name}" for --color-by. The fields are: ${known}.`);
  }
  return fields.map((field, i) => {
    const value = field === undefined ? null : getProperty(features[i].properties, field);
    return value === "" || (typeof value === "number" && !Number.isFinite(value)) ? null : value;
  });
}
