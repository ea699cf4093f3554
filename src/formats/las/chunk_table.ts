// The sizes of a LAZ file's chunks, which are arithmetically coded. laz-perf reads them only from a file that is whole
// in its memory, so they are read here, and it is handed one chunk at a time.

const [LEAST_RANGE, SYMBOL_BITS, BIT_BITS, MODELLED_BITS] = [2 ** 24, 15, 13, 8];

/** The odds of some symbols, which follow the counts so far and are worked out ever more rarely. */
class Odds {
  /** Where each symbol's share of the range starts. */
  readonly starts: Uint32Array;
  private readonly counts: Uint32Array;
  private cycle: number;
  private left: number;

  constructor(readonly size: number) {
    this.starts = new Uint32Array(size);
    this.counts = new Uint32Array(size).fill(1);
    this.left = this.cycle = (size + 6) >> 1;
    this.share();
  }

  count(symbol: number): void {
    this.counts[symbol]++;
    if (--this.left > 0) return;
    this.share();
    this.left = this.cycle = Math.min((5 * this.cycle) >> 2, 8 * (this.size + 6));
  }

  private share(): void {
    const { counts, starts } = this, total = (): number => counts.reduce((a, b) => a + b);
    if (total() > 1 << SYMBOL_BITS) counts.forEach((count, i) => (counts[i] = (count + 1) >> 1));
    const scale = Math.floor(2 ** 31 / total());
    for (let i = 0, below = 0; i < counts.length; below += counts[i++]) {
      starts[i] = (scale * below) >>> (31 - SYMBOL_BITS);
    }
  }
}

/** The same for one bit, which the format treats in its own way. */
class BitOdds {
  zeroShare = 1 << (BIT_BITS - 1);
  private zeros = 1;
  private total = 2;
  private cycle = 4;
  private left = 4;

  count(bit: number): void {
    this.zeros += 1 - bit;
    if (--this.left > 0) return;
    if ((this.total += this.cycle) > 1 << BIT_BITS) {
      [this.total, this.zeros] = [(this.total + 1) >> 1, (this.zeros + 1) >> 1];
      if (this.zeros === this.total) this.total++;
    }
    this.zeroShare = (this.zeros * Math.floor(2 ** 31 / this.total)) >>> (31 - BIT_BITS);
    this.left = this.cycle = Math.min((5 * this.cycle) >> 2, 64);
  }
}

class Decoder {
  private value = 0;
  private range = 2 ** 32 - 1;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    while (this.at < 4) this.value = 256 * this.value + (bytes[this.at++] ?? 0);
  }

  symbol(odds: Odds): number {
    const unit = this.range >>> SYMBOL_BITS, { starts, size } = odds;
    const symbol = starts.findLastIndex((start) => unit * start <= this.value);
    this.narrow(unit * starts[symbol], symbol + 1 < size ? unit * starts[symbol + 1] : this.range);
    odds.count(symbol);
    return symbol;
  }

  bit(odds: BitOdds): number {
    const split = odds.zeroShare * (this.range >>> BIT_BITS), bit = Number(this.value >= split);
    this.narrow(bit ? split : 0, bit ? this.range : split);
    odds.count(bit);
    return bit;
  }

  /** Bits that are all equally likely. */
  plain(bits: number): number {
    if (bits > 19) return this.plain(16) + 2 ** 16 * this.plain(bits - 16);
    const unit = this.range >>> bits, number = Math.floor(this.value / unit);
    this.narrow(unit * number, unit * (number + 1));
    return number;
  }

  private narrow(from: number, to: number): void {
    this.value -= from;
    for (this.range = Math.max(1, to - from); this.range < LEAST_RANGE; this.range *= 256) {
      this.value = (256 * this.value + (this.bytes[this.at++] ?? 0)) % 2 ** 32;
    }
  }
}

/** The points and bytes of each chunk. `points` is given where all chunks have the same number, which is not stored. */
export function decodeChunkTable(
  bytes: Uint8Array,
  chunks: number,
  points?: number,
): { points: number; bytes: number }[] {
  const decoder = new Decoder(bytes), tiny = new BitOdds(), byWidth: Odds[] = [];
  // Each number is stored as its step from the one before: first the step's width in bits, then those bits.
  const series = (): () => number => {
    const widths = new Odds(33);
    let last = 0;
    return () => {
      const width = decoder.symbol(widths);
      if (width === 0 || width === 32) return last = (last + (width ? 2 ** 31 : decoder.bit(tiny))) >>> 0;
      const low = Math.max(0, width - MODELLED_BITS);
      const high = decoder.symbol(byWidth[width] ??= new Odds(1 << (width - low)));
      const code = high * 2 ** low + (low ? decoder.plain(low) : 0);
      return last = (last + code + 1 - (code < 2 ** (width - 1) ? 2 ** width : 0)) >>> 0;
    };
  };
  const nextPoints = series(), nextBytes = series();
  return Array.from({ length: chunks }, () => ({ points: points ?? nextPoints(), bytes: nextBytes() }));
}
