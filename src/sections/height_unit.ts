// Which unit heights are in, where files and flags may each have a say.
import { InputError } from "../errors.ts";
import { resolveCrs } from "../geometry/crs.ts";
import { hasOtherUnit, isSameUnit, type LengthUnit, METRES, unitName } from "../geometry/length_unit.ts";

/** Metres in a unit. What a file states counts, but an option can say which foot it is. */
export function factorOf(stated: number | undefined, option: LengthUnit | undefined): number {
  const given = METRES[option ?? "m"];
  return stated === undefined || (option && isSameUnit(stated, given)) ? given : stated;
}

/** Refuses heights of no known unit in a system that is not in metres, where either unit is common. */
export async function checkInMetres(file: string, crs: string | undefined, flag: string): Promise<void> {
  const system = crs === undefined ? undefined : await resolveCrs(crs);
  if (!system || !hasOtherUnit(system)) return;
  throw new InputError(
    `${file}: ${system.name} is not in metres, and the heights may not be either. Give their unit with ${flag}.`,
  );
}

/** Metres in the unit of a DEM's or a cloud's heights: `demUnit`, else its own, else `zUnit`. */
export async function terrainFactor(
  { name, crs, zFactor }: { name: string; crs?: string; zFactor?: number },
  { demUnit, zUnit }: { demUnit?: LengthUnit; zUnit?: LengthUnit },
  survey: { crs?: string; warnings: string[] },
): Promise<number> {
  if (demUnit) return METRES[demUnit];
  if (!zFactor && !zUnit) await checkInMetres(name, crs ?? survey.crs, "--dem-unit");
  if (zFactor && zUnit && !isSameUnit(zFactor, METRES[zUnit])) {
    survey.warnings.push(
      `${name} gives its unit as the ${
        unitName(zFactor)
      }, so --z-unit was not used for it. To overrule it, give --dem-unit.`,
    );
  }
  return factorOf(zFactor, zUnit);
}
