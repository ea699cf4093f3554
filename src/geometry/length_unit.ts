import type { Crs } from "./crs.ts";

/** A unit of length: the metre, the international foot or the US survey foot. */
export type LengthUnit = "m" | "ft" | "us-ft";

/** Metres in each unit. */
export const METRES: Record<LengthUnit, number> = { "m": 1, "ft": 0.3048, "us-ft": 1200 / 3937 };

/** Whether a system's lengths are not metres. Heights beside them are as often in the one unit as in the other. */
export function hasOtherUnit({ geographic, metresPerUnit }: Pick<Crs, "geographic" | "metresPerUnit">): boolean {
  return !geographic && metresPerUnit !== 1;
}
