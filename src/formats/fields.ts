import type { Feature, Field, Layer, Value } from "./layer.ts";

/** A layer's fields: as declared, or else from one pass over its values, in the order that they first appear. */
export function fieldsOf(layer: Pick<Layer, "fields" | "features">): Field[] {
  if (layer.fields) return layer.fields;
  const types = new Map<string, Field["type"] | undefined>();
  for (const { properties } of layer.features) {
    for (const name of Object.keys(properties)) types.set(name, widened(types.get(name), properties[name]));
  }
  return Array.from(types, ([name, type]) => ({ name, type: type ?? "text" }));
}

/** A feature's value for a field, or null. A field named `constructor` does not find the prototype's. */
export function getProperty(properties: Feature["properties"], name: string): Value {
  return Object.hasOwn(properties, name) ? properties[name] ?? null : null;
}

/** Sets a value under any name, `__proto__` included. */
export function setProperty(properties: Feature["properties"], name: string, value: Value): void {
  if (name !== "__proto__") properties[name] = value;
  else Object.defineProperty(properties, name, { value, enumerable: true, writable: true, configurable: true });
}

function widened(known: Field["type"] | undefined, value: Value): Field["type"] | undefined {
  if (value === null || value === undefined || Number.isNaN(value)) return known;
  const type = typeOf(value);
  if (known === undefined || known === type) return type;
  return isNumeric(known) && isNumeric(type) ? "real" : "text";
}

function typeOf(value: string | number | boolean): Field["type"] {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "real";
  return typeof value === "boolean" ? "boolean" : "text";
}

function isNumeric(type: Field["type"]): boolean {
  return type === "integer" || type === "real";
}

/** The field that a user means by a name: that one, or else one that differs only in letter case. */
export function fieldNamed(properties: Feature["properties"], name: string): string | undefined {
  if (Object.hasOwn(properties, name)) return name;
  return Object.keys(properties).find((key) => key.toLowerCase() === name.toLowerCase());
}

/** The field of that name, or else the one that differs only in letter case. */
export function findField<T extends { name: string }>(fields: readonly T[], wanted: string): T | undefined {
  return fields.find(({ name }) => name === wanted) ??
    fields.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
}

/** The name, with `_2`, `_3`… if `taken` has it in any letter case. It is added to `taken`, which is in lower case. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted}_${n}`;
  taken.add(name.toLowerCase());
  return name;
}

/** A name with only ASCII letters, digits and underscores, and a letter first. */
export function identifierOf(name: string): string {
  return name.normalize("NFD").replace(/\p{M}/gu, "").replace(/\W/g, "_").replace(/^(?![a-z])/i, "v");
}
