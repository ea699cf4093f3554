/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundNumber(value: number): number {
  const power = Math.floor(Math.log10(value)), lead = value / 10 ** power;
  return Number(`${lead < 1.5 ? 1 : lead < 3.2 ? 2 : lead < 7 ? 5 : 10}e${power}`);
}
