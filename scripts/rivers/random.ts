/** A repeatable stream of numbers from 0 up to 1. */
export function random(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491);
  return () => {
    // A counter put through an integer hash: neighbouring seeds give unrelated streams.
    let bits = counter = (counter + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A smooth, irregular signal between -1 and 1, whose swings are about `wavelength` long. */
export function undulation(next: () => number, wavelength: number): (s: number) => number {
  const waves = [0.62, 1, 1.55].map((share) => ({
    rate: 2 * Math.PI / (wavelength * share * (0.9 + 0.2 * next())),
    phase: 2 * Math.PI * next(),
  }));
  return (s) => waves.reduce((sum, { rate, phase }) => sum + Math.sin(rate * s + phase), 0) / waves.length;
}
