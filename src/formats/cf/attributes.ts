// Features' attributes as data variables, in both directions. The `ogr_` attributes are those that GDAL uses.
import { getProperty } from "../fields.ts";
import type { Feature, Field, Value } from "../layer.ts";
import { checkSize } from "../netcdf/classic_write.ts";
import { textAttribute, type Variable } from "../netcdf/dataset.ts";
import { DEFAULT_FILLS, type NewVariable } from "../netcdf/model.ts";

const OGR_TYPES: Record<Field["type"], string> = {
  text: "String",
  integer: "Integer",
  real: "Real",
  boolean: "Integer(Boolean)",
  date: "Date",
  datetime: "DateTime",
  json: "String(JSON)",
};
const BYTE_FILL = -127;

/** The values of a variable that has one for each feature, with their type. */
export function columnOf(variable: Variable): { type: Field["type"]; values: Value[] } {
  const declared = textAttribute(variable, "ogr_field_type"), { attributes } = variable;
  if (variable.type === "char" || variable.type === "string") {
    const type = (["date", "datetime", "json"] as const).find((one) => OGR_TYPES[one] === declared) ?? "text";
    const isLetters = variable.type === "char" && variable.shape.length === 1, texts = variable.texts();
    return { type, values: (isLetters ? [...texts[0] ?? ""] : texts).map((text) => text || null) };
  }
  const numbers = variable.numbers({ unpack: true });
  const mapped = (convert: (value: number, i: number) => Value): Value[] =>
    Array.from(numbers, (value, i) => Number.isFinite(value) ? convert(value, i) : null);
  if (declared === OGR_TYPES.boolean) return { type: "boolean", values: mapped(Boolean) };
  const unit = /^(days|seconds) since 1970-0?1-0?1( 0?0:0?0:0?0)?$/.exec(textAttribute(variable, "units") ?? "")?.[1];
  if (unit && (declared === OGR_TYPES.date || declared === OGR_TYPES.datetime)) {
    const isDate = declared === OGR_TYPES.date, step = unit === "days" ? 86_400_000 : 1000;
    const values = mapped((value) =>
      new Date(Math.round(step * value)).toJSON()?.replace(isDate ? /T.*/ : /(\.000)?Z/, "") ?? null
    );
    return { type: isDate ? "date" : "datetime", values };
  }
  const isPacked = attributes.has("scale_factor") || attributes.has("add_offset");
  if (isPacked || (/float|double/.test(variable.type) && declared !== "Integer64")) {
    return { type: "real", values: mapped(Number) };
  }
  if (!numbers.some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER)) {
    return { type: "integer", values: mapped(Number) };
  }
  // A double cannot hold every 64-bit identifier.
  const digits = variable.texts();
  return { type: "text", values: mapped((_, i) => digits[i]) };
}

/** A field's values and attributes. Text also has a `width` in bytes, for a dimension of its own. */
export function storedColumn(
  { name, type }: Field,
  features: readonly Feature[],
): Pick<NewVariable, "values" | "attributes"> & { width?: number } {
  const values = features.map(({ properties }) => getProperty(properties, name));
  const attributes = { long_name: name, ogr_field_name: name, ogr_field_type: OGR_TYPES[type] };
  if (type !== "integer" && type !== "real" && type !== "boolean") {
    const encoder = new TextEncoder(), texts = values.map((value) => encoder.encode(String(value ?? "")));
    const width = texts.reduce((most, { length }) => Math.max(most, length), 1);
    checkSize(width * texts.length, `The field "${name}"`);
    const bytes = new Uint8Array(width * texts.length);
    texts.forEach((text, i) => bytes.set(text, i * width));
    return {
      values: bytes,
      attributes: { ...attributes, _Encoding: "utf-8", ogr_field_width: Int32Array.of(0) },
      width,
    };
  }
  const numbers = values.map((value) => Number(value ?? NaN));
  const isInt = type === "integer" &&
    numbers.every((value) => Number.isNaN(value) || (value === (value | 0) && value > DEFAULT_FILLS.int!));
  const array = type === "boolean" ? Int8Array : isInt ? Int32Array : Float64Array;
  const fill = type === "boolean" ? BYTE_FILL : DEFAULT_FILLS[isInt ? "int" : "double"]!;
  if (type === "integer" && !isInt) attributes.ogr_field_type = "Integer64";
  return {
    values: new array(numbers.map((value) => Number.isNaN(value) ? fill : value)),
    attributes: { ...attributes, _FillValue: new array([fill]) },
  };
}
