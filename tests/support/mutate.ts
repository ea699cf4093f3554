// Seeded damage to a file's bytes, for testing that a parser ends in a result or a clear error.
import { InputError } from "../../src/errors.ts";

/** Numbers from 0 up to 1, the same for the same seed (mulberry32). */
export function seededRandom(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

const TELLING_BYTES = [0, 0x7f, 0x80, 0xff, ...new TextEncoder().encode(`\n\r\t ,;."-e9<>&/()[]{}:`)];

/** A copy with one to three faults: a byte changed or added, a stretch dropped or doubled, or the end cut off. */
export function mutate(bytes, seed) {
  const random = seededRandom(seed), below = (n) => Math.floor(random() * n);
  const copy = Array.from(bytes);
  for (let faults = 1 + below(3); faults > 0; faults--) {
    const at = below(copy.length), telling = TELLING_BYTES[below(TELLING_BYTES.length)];
    [
      () => copy.splice(at, 1, below(256)),
      () => copy.splice(at, 1, telling),
      () => copy.splice(at, 0, telling),
      () => copy.splice(at, 1 + below(16)),
      () => copy.splice(at, 0, ...copy.slice(at, at + 1 + below(64))),
      () => copy.splice(at),
    ][below(6)]();
  }
  return Uint8Array.from(copy);
}

/** Gives `count` damaged copies to `parse`, which may return or throw `InputError`. Any other error names its seed. */
export async function assertSurvivesMutation(bytes, count, parse) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      await parse(mutate(bytes, seed));
    } catch (cause) {
      if (!(cause instanceof InputError)) throw new Error(`mutation ${seed} ended in ${cause}`, { cause });
    }
  }
}
