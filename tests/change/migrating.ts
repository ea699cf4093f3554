// Centerlines that migrate by their curvature, or move as a whole, after a chute has or has not cut off one bend.
import { moved, natural, random } from "../../scripts/rivers/mod.ts";
import { concat } from "../../src/geometry/geometry.ts";
import { gap, lengthOf, Ruler, vertexOf } from "../../src/geometry/line.ts";
import { WIDTH } from "./support.ts";

const STEP = WIDTH / 4;

function resampled(xy) {
  const ruler = new Ruler(xy), count = Math.round(ruler.length / STEP), even = new Float64Array(2 * count + 2);
  for (let i = 0; i <= count; i++) even.set(ruler.pointAt(i * ruler.length / count), 2 * i);
  return even;
}

function headingsOf(xy) {
  const headings = new Float64Array(xy.length / 2);
  for (let i = 0; i < headings.length; i++) {
    const a = 2 * Math.max(0, i - 1), b = 2 * Math.min(headings.length - 1, i + 1);
    headings[i] = Math.atan2(xy[b + 1] - xy[a + 1], xy[b] - xy[a]);
    if (i > 0) headings[i] -= 2 * Math.PI * Math.round((headings[i] - headings[i - 1]) / (2 * Math.PI));
  }
  return headings;
}

/** The rate follows the curvature upstream, fading over `lag` widths. A tenth of the line moves over `widths`. */
function migrated(xy, widths, lag) {
  const memory = Math.exp(-STEP / WIDTH / lag), stride = 0.025;
  for (let round = 0; round < widths / stride; round++) {
    xy = resampled(xy);
    const headings = headingsOf(xy), rates = new Float64Array(headings.length);
    for (let i = 1, upstream = 0; i < rates.length - 1; i++) {
      const curvature = headings[i + 1] - headings[i - 1];
      upstream = memory * upstream + (1 - memory) * curvature;
      rates[i] = 2.5 * upstream - curvature;
    }
    const scale = stride * WIDTH / rates.map(Math.abs).sort()[Math.floor(0.9 * rates.length)];
    for (let i = 0; i < rates.length; i++) {
      xy[2 * i] += scale * rates[i] * Math.sin(headings[i]);
      xy[2 * i + 1] -= scale * rates[i] * Math.cos(headings[i]);
    }
  }
  return resampled(xy);
}

/** The line with a smooth chute across one bend, which saves 2 to 8 widths, and the stations that it joins. */
function withChute(xy, next) {
  const headings = headingsOf(xy), turnAt = (i) => headings[i + 6] - headings[i - 6];
  const inflections = [...headings.keys()].filter((i) => turnAt(i) * turnAt(i + 1) < 0);
  for (let trial = 0; trial < 100; trial++) {
    const [start, end] = inflections.slice(Math.floor(inflections.length * (0.3 + 0.4 * next())));
    const beyond = () => Math.round((end - start) * (0.1 + 0.4 * next())), i = start - beyond(), j = end + beyond();
    const a = vertexOf(xy, i), b = vertexOf(xy, j), pull = 0.8 * gap(a, b);
    const chute = resampled(new Float64Array(202).map((_, c) => {
      const t = (c >> 1) / 100, axis = c & 1, along = axis ? Math.sin : Math.cos;
      return a[axis] + (b[axis] - a[axis]) * t * t * (3 - 2 * t) +
        pull * t * (1 - t) * ((1 - t) * along(headings[i]) - t * along(headings[j]));
    }));
    const lost = ((j - i) * STEP - lengthOf(chute)) / WIDTH, turns = headingsOf(chute);
    if (lost < 2 || lost > 8 || turns.some((heading, k) => Math.abs(heading - turns[k - 1]) > 0.3)) continue;
    return { xy: concat([xy.subarray(0, 2 * i), chute, xy.subarray(2 * j + 2)]), start: i * STEP, end: j * STEP };
  }
  throw new Error("No bend takes a chute.");
}

/** Two surveys of a river of 20 bends. An even seed has a chute; of every four seeds, two migrate and two are moved. */
export function surveysOf(seed, widths) {
  const next = random(seed), lag = 1 + 1.5 * next(), angle = 2 * Math.PI * next();
  const { axis } = natural({ seed, width: WIDTH, bends: 20, wavelength: 14 + 8 * next(), swing: 0.8 + 0.4 * next() });
  const before = migrated(axis, 0.3, lag), chute = seed % 2 ? undefined : withChute(before, next);
  const xy = chute?.xy ?? before, [dx, dy] = [Math.cos, Math.sin].map((part) => widths * WIDTH * part(angle));
  return { before, chute, after: seed & 2 ? migrated(xy, widths, lag) : moved(xy, { dx, dy }) };
}
