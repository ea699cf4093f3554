// Reads what `pack.ts` writes.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const WORTH = new Uint8Array(128).map((_, code) => DIGITS.indexOf(String.fromCharCode(code)));

function wholeNumbers(text) {
  const numbers = [];
  for (let i = 0, value = 0, weight = 1; i < text.length; i++) {
    const digit = WORTH[text.charCodeAt(i)];
    value += (digit & 31) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    numbers.push(value);
    value = 0;
    weight = 1;
  }
  return numbers;
}

const unfolded = (number) => number % 2 ? -(number + 1) / 2 : number / 2;

/** Paths on the plane, each with its box. */
export function unpackPaths(text, { bounds, step }) {
  const numbers = wholeNumbers(text), all = new Float64Array(numbers.length), paths = [];
  for (let at = 0, x = 0, y = 0; at < numbers.length;) {
    const start = at + 1, end = start + 2 * numbers[at];
    const path = { xy: all.subarray(start, end), west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
    for (at = start; at < end; at += 2) {
      all[at] = bounds[0] + step * (x += unfolded(numbers[at]));
      all[at + 1] = bounds[1] + step * (y += unfolded(numbers[at + 1]));
      path.west = Math.min(path.west, all[at]);
      path.east = Math.max(path.east, all[at]);
      path.south = Math.min(path.south, all[at + 1]);
      path.north = Math.max(path.north, all[at + 1]);
    }
    paths.push(path);
  }
  return paths;
}

/** Numbers, with NaN for none. */
export function unpackNumbers({ power, steps }) {
  let last = 0;
  return Float64Array.from(
    wholeNumbers(steps),
    (number) => number ? (last += unfolded(number - 1)) * 10 ** power : NaN,
  );
}
