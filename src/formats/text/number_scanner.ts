const PLUS = 0x2b, MINUS = 0x2d, ZERO = 0x30, LOWER_E = 0x65;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
/** The digits that a double always holds exactly. */
const EXACT_DIGITS = 15;
const ascii = new TextDecoder();

/** Reads decimal numbers straight from bytes. Each is the nearest double, as `Number` would give. */
export class NumberScanner {
  /** Just past the last number scanned; where the scan began if there was none. */
  end = 0;
  readonly #mark: number;

  constructor(decimalMark: "." | "," = ".") {
    this.#mark = decimalMark.charCodeAt(0);
  }

  /** The number that starts exactly at `at`, such as `-12`, `+.5` or `1.5E+003`; NaN if none. May overflow to Infinity. */
  scan(bytes: Uint8Array, at: number): number {
    const length = bytes.length;
    let i = at, byte = i < length ? bytes[i] : 0;
    const negative = byte === MINUS;
    if (negative || byte === PLUS) i++;

    const first = i;
    // Nine digits at a time go into a small integer, whose arithmetic is faster than a double's.
    let mantissa = 0, group = 0, grouped = 0, mark = -1;
    for (; i < length; i++) {
      byte = bytes[i];
      const digit = byte - ZERO;
      if (digit >= 0 && digit <= 9) {
        group = (group * 10 + digit) | 0;
        if (++grouped < 9) continue;
        mantissa = mantissa * 1e9 + group;
        group = grouped = 0;
      } else if (byte === this.#mark && mark < 0) mark = i;
      else break;
    }
    mantissa = mantissa * POWERS[grouped] + group;
    const last = i;
    if (last - first === (mark < 0 ? 0 : 1)) {
      this.end = at;
      return NaN;
    }

    this.end = last;
    let exponent = mark < 0 ? 0 : mark + 1 - last;
    if ((byte | 0x20) === LOWER_E) exponent += this.#scanExponent(bytes, last + 1);

    let value = NaN;
    if (exponent >= -22 && exponent <= 22) {
      // Both operands are exact, so the one operation rounds correctly.
      if (mantissa < 2 ** 53) value = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
      else if (exponent <= 0) value = longQuotient(bytes, first, last, mark, POWERS[0 - exponent]);
    }
    if (value !== value) value = Number(ascii.decode(bytes.subarray(first, this.end)).replace(",", "."));
    return negative ? -value : value;
  }

  /** The exponent after an `e`. Without digits the `e` is no part of the number, and `end` stays. */
  #scanExponent(bytes: Uint8Array, at: number): number {
    const negative = bytes[at] === MINUS;
    let exponent = 0;
    for (let i = negative || bytes[at] === PLUS ? at + 1 : at; bytes[i] >= ZERO && bytes[i] <= ZERO + 9; i++) {
      exponent = exponent * 10 + (bytes[i] - ZERO);
      this.end = i + 1;
    }
    return negative ? 0 - exponent : exponent;
  }
}

/**
 * A mantissa of 16 to 30 digits over an exact divisor, worked in pairs of doubles. Full-precision coordinates all come
 * this way, and going through a string costs several times as much. NaN where the rounding is too close to call.
 */
function longQuotient(bytes: Uint8Array, first: number, last: number, mark: number, divisor: number): number {
  let head = 0, tail = 0, digits = 0;
  for (let i = first; i < last; i++) {
    if (i === mark) continue;
    if (digits++ < EXACT_DIGITS) head = head * 10 + (bytes[i] - ZERO);
    else tail = tail * 10 + (bytes[i] - ZERO);
  }
  if (digits > 2 * EXACT_DIGITS) return NaN;
  const shift = POWERS[digits - EXACT_DIGITS];
  const high = head * shift, low = productError(head, shift) + tail;
  const quotient = high / divisor;
  const correction = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const value = quotient + correction * (1 + 2 ** -48);
  return value === quotient + correction * (1 - 2 ** -48) ? value : NaN;
}

/** What rounding takes from `a * b`, exactly (Dekker's product). */
function productError(a: number, b: number): number {
  const splitA = a * (2 ** 27 + 1), aHigh = splitA - (splitA - a), aLow = a - aHigh;
  const splitB = b * (2 ** 27 + 1), bHigh = splitB - (splitB - b), bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
