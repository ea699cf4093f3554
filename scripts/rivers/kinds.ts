// Ready-made rivers. Each takes the options of `Drawing` too.
import { random, undulation } from "./random.ts";
import { type Drawing, type MadeRiver, makeRiver } from "./river.ts";

const TURN = 2 * Math.PI;

/** The shape of a train of bends. */
export interface MeanderOptions extends Drawing {
  seed?: number;
  /** The mean width; 50 m by default. */
  width?: number;
  /** How many bends, two to a wavelength; 12 by default. */
  bends?: number;
  /** The wavelength along the axis, in widths. By default the seed picks one from 17 to 23. */
  wavelength?: number;
  /** The most that the heading leaves the valley's, in radians. By default the seed picks one from 1 to 1.4. */
  swing?: number;
  /** The most that the width leaves its mean, as a share of it; 0.15 by default. */
  variation?: number;
  /** The direction of the valley, in radians. By default the seed picks it. */
  bearing?: number;
}

/** A sine-generated meander: its heading is a sine of the distance along it, which starts and ends at an inflection. */
export function meander(options: MeanderOptions = {}): MadeRiver {
  const next = random(options.seed ?? 1);
  const picked = { wavelength: 17 + 6 * next(), swing: 1 + 0.4 * next(), bearing: TURN * next() };
  const { width = 50, bends = 12, variation = 0.15, wavelength, swing, bearing } = { ...picked, ...options };
  const period = wavelength * width, swell = undulation(next, 40 * width);
  return makeRiver({
    ...options,
    length: bends * period / 2,
    heading: (s) => bearing + swing * Math.cos(TURN * s / period),
    width: (s) => width * (1 + variation * swell(s)),
  });
}

/** Loops so full that the land between two of them is narrower than the river. */
export function neck(options: MeanderOptions = {}): MadeRiver {
  return meander({ bends: 8, wavelength: 36, swing: 2.02, variation: 0, ...options });
}

/** A straight channel. Each bank is just its two ends, unless `leftStep` or `rightStep` asks for more. */
export function canal(options: Drawing & { length?: number; width?: number; bearing?: number } = {}): MadeRiver {
  const { length = 3000, width = 30, bearing = 0.6 } = options;
  return makeRiver({
    leftStep: length,
    rightStep: length,
    ...options,
    length,
    heading: () => bearing,
    width: () => width,
  });
}

/** Part of a circle that sets off along x and turns left, or right where `degrees` is negative. */
export function arc(options: Drawing & { radius: number; width: number; degrees: number }): MadeRiver {
  const { radius, width, degrees } = options;
  return makeRiver({
    ...options,
    length: radius * TURN * Math.abs(degrees) / 360,
    heading: (s) => Math.sign(degrees) * s / radius,
    width: () => width,
  });
}

/** A river that widens steadily from `width` to `growth` times that, with bends that grow in step. */
export function taper(options: Drawing & { seed?: number; width?: number; growth?: number } = {}): MadeRiver {
  const { seed = 1, width = 4, growth = 80 } = options;
  const next = random(seed), bearing = TURN * next(), phase = TURN * next();
  const flare = 0.03, widthAt = (s: number) => width + flare * s;
  const widthsPassed = (s: number) => Math.log(widthAt(s) / width) / flare;
  return makeRiver({
    step: width / 8,
    ...options,
    length: width * (growth - 1) / flare,
    heading: (s) => bearing + 0.8 * Math.sin(phase + TURN * widthsPassed(s) / 22),
    width: widthAt,
  });
}

/** A river that looks surveyed: bends of uneven size in a winding valley, and a width that comes and goes. */
export function natural(options: Omit<MeanderOptions, "variation"> = {}): MadeRiver {
  const { seed = 1, width = 50, bends = 12, wavelength = 19, swing = 1.1 } = options;
  const next = random(seed), period = wavelength * width, { bearing = TURN * next() } = options;
  const [valley, drift, fullness, kinks, reaches, pools] = [6, 2.6, 2.2, 0.37, 2, 0.35]
    .map((periods) => undulation(next, periods * period));
  return makeRiver({
    ...options,
    length: bends * period / 2,
    heading: (s) =>
      bearing + 0.6 * valley(s) + 0.25 * kinks(s) +
      swing * (1 + 0.55 * fullness(s)) * Math.cos(TURN * s / period + 1.5 * drift(s)),
    width: (s) => width * (1 + 0.3 * reaches(s) + 0.12 * pools(s)),
  });
}
