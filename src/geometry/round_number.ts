/** The nearest, by ratio, of 1, 2 and 5 times a power of ten. */
export function roundNumber(value: number): number {
  const power = Math.floor(Math.log10(value)), lead = value / 10 ** power;
  return Number(`${lead < Math.SQRT2 ? 1 : lead < Math.sqrt(10) ? 2 : lead < Math.sqrt(50) ? 5 : 10}e${power}`);
}
