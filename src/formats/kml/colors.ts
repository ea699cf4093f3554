// Colours for the values of a field, from palettes that people with colour blindness can tell apart.
import { UsageError } from "../../errors.ts";
import { findField, getProperty } from "../fields.ts";
import type { Feature, Field } from "../layer.ts";

/** The classes of a field. */
export interface Coloring {
  field: string;
  /** The last class is for features that fit no other. `color` is RRGGBB. */
  classes: { label: string; color: string }[];
  /** The class of each feature. */
  indices: number[];
  warning?: string;
}

/** Okabe and Ito's palette, less its black, which is lost on imagery. */
const CATEGORIES = ["e69f00", "56b4e9", "009e73", "f0e442", "0072b2", "d55e00", "cc79a7"];
/** Even steps of viridis. */
const RAMP = ["440154", "3b528b", "21918c", "5ec962", "fde725"];
const GREY = "999999";

/** Sorts features into categories or, for a field of many numbers, into classes of about equal count. */
export function coloringOf(features: Feature[], fields: Field[], wanted: string): Coloring {
  const found = findField(fields, wanted);
  if (!found) {
    const names = fields.map(({ name }) => name).join(", ") || "none";
    throw new UsageError(`There is no field "${wanted}" for --color-by. The fields are: ${names}.`);
  }
  const field = found.name, values = features.map(({ properties }) => getProperty(properties, field));
  if (found.type === "integer" || found.type === "real") {
    const numbers = values.map((value) => Number.isFinite(value) ? value as number : NaN);
    return { field, ...numericClasses(numbers) };
  }

  const texts = values.map((value) => String(value ?? "")), counts = new Map<string, number>();
  for (const text of texts) if (text) counts.set(text, (counts.get(text) ?? 0) + 1);
  const labels = [...counts.keys()].sort().sort((a, b) => counts.get(b)! - counts.get(a)!)
    .slice(0, CATEGORIES.length).sort();
  const hasOthers = counts.size > labels.length;
  return {
    field,
    classes: [
      ...labels.map((label, i) => ({ label, color: CATEGORIES[i] })),
      { label: hasOthers ? "other" : "no value", color: GREY },
    ],
    indices: texts.map((text) => labels.includes(text) ? labels.indexOf(text) : labels.length),
    ...(hasOthers && {
      warning: `"${field}" has ${counts.size} values. The ${labels.length} commonest have colours; the rest are grey.`,
    }),
  };
}

function numericClasses(numbers: number[]): Pick<Coloring, "classes" | "indices"> {
  const sorted = Float64Array.from(numbers.filter((value) => !isNaN(value))).sort();
  const distinct = [...new Set(sorted)], areFew = distinct.length <= RAMP.length;
  const least = sorted[0], most = sorted.at(-1)!;
  const quantiles = RAMP.map((_, i) => sorted[Math.floor(i * sorted.length / RAMP.length)]);
  // Features are sorted by the limits as the legend shows them, so those are rounded first.
  const rounded = (digits: number): number[] => [...new Set(quantiles.map((value) => +value.toPrecision(digits)))];
  let digits = 3;
  while (!areFew && digits < 17 && rounded(digits).length < new Set(quantiles).size) digits++;
  const starts = areFew ? distinct : [least, ...rounded(digits).slice(1).filter((at) => at > least && at <= most)];
  const classes = starts.map((start, i) => ({
    label: areFew ? `${start}` : i + 1 < starts.length ? `${start} to under ${starts[i + 1]}` : `${start} to ${most}`,
    color: RAMP[Math.round(i * (RAMP.length - 1) / Math.max(1, starts.length - 1))],
  }));
  return {
    classes: [...classes, { label: "no value", color: GREY }],
    indices: numbers.map((value) => isNaN(value) ? starts.length : starts.findLastIndex((start) => start <= value)),
  };
}
