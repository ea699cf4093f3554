// Writes LAS files, and LAZ files whose chunks hold one point each, which the format stores as it is.
const LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const text = (string) => new TextEncoder().encode(string);
const join = (parts) => Uint8Array.from(parts.flatMap((part) => [...part]));
export const shorts = (...values) => new Uint8Array(Uint16Array.from(values).buffer);
const longs = (...values) => new Uint8Array(Uint32Array.from(values).buffer);

function recordOf([user, id, content], extended) {
  const head = new Uint8Array(extended ? 60 : 54);
  head.set(text(user), 2);
  head.set(shorts(id, content.length), 18);
  return join([head, content]);
}

function pointOf([x, y, z, kind, withheld], format, length) {
  const bytes = new Uint8Array(length);
  bytes.set(longs(...[x - 500_000, y - 5e6, z - 100].map((value) => Math.round(100 * value))));
  // The flags that share a byte with the class, or lie beside it, are set as a trap.
  bytes.set(format > 5 ? [0x11, withheld ? 0x07 : 0x03, kind] : [0x09, kind | (withheld ? 0xe0 : 0x60)], 14);
  return bytes;
}

/** Points are x, y, z, class and whether withheld, near 500000, 5000000, 100. */
export function lasOf(points, { minor = 2, format = 0, extra = 0, records = [], extended = [], packed = false } = {}) {
  const size = [227, 227, 227, 235, 375][minor], length = LENGTHS[format] + extra, header = new Uint8Array(size);
  if (packed) records = [...records, compressionRecord(format)];
  const view = new DataView(header.buffer), before = join(records.map((record) => recordOf(record, false)));
  const start = size + before.length, plain = points.map((point) => pointOf(point, format, length));
  const body = packed ? chunked(plain, format, start) : join(plain);
  header.set(text("LASF"));
  header.set([1, minor], 24);
  header.set(join([shorts(size), longs(start, records.length), [format | (packed ? 0x80 : 0)], shorts(length)]), 94);
  if (format < 6) header.set(longs(points.length), 107);
  const limits = [0, 1, 2].flatMap((k) => [Math.max, Math.min].map((pick) => pick(...points.map((point) => point[k]))));
  [0.01, 0.01, 0.01, 500_000, 5e6, 100, ...limits].forEach((value, i) => view.setFloat64(131 + 8 * i, value, true));
  if (minor === 4) {
    header[6] = 16;
    header.set(longs(start + body.length, 0, extended.length, points.length), 235);
  }
  return join([header, before, body, ...extended.map((record) => recordOf(record, true))]);
}

function compressionRecord(format, size = 1) {
  const items = {
      0: [[6, 20]],
      1: [[6, 20], [7, 8]],
      2: [[6, 20], [8, 6]],
      3: [[6, 20], [7, 8], [8, 6]],
      6: [[10, 30]],
      7: [[10, 30], [11, 6]],
      8: [[10, 30], [12, 8]],
    }[format] ?? [[6, 20]],
    version = format > 5 ? 3 : 2;
  const head = join([shorts(version, 0, 0x0403, 3), longs(0, size, -1, -1, -1, -1), shorts(items.length)]);
  return ["laszip encoded", 22204, join([head, ...items.map((item) => shorts(...item, version))])];
}

function chunked(points, format, start) {
  const tail = format > 5 ? longs(1, ...new Array(format + 3).fill(0)) : [0, 0, 0, 0];
  const chunks = join(points.flatMap((point) => [point, tail]));
  const table = chunkTableOf(points.map(({ length }) => [length + tail.length]));
  return join([longs(start + 8 + chunks.length, 0), chunks, longs(0, points.length), table]);
}

/** A LAZ file of format 6 with chunks of these counts. A layer of zeros stands for the points after each first one. */
export function variableLazOf(first, counts) {
  const head = lasOf([first], { minor: 4, format: 6, records: [compressionRecord(6, -1)] }).slice(0, -30);
  head[104] |= 0x80;
  head.set(longs(counts.reduce((a, b) => a + b)), 247);
  const chunks = counts.map((count, i) => {
    const size = 2 * count + 40 + i % 7, point = pointOf(first.with(2, first[2] + i), 6, 30);
    return join([point, longs(count, size, ...new Array(8).fill(0)), new Uint8Array(size)]);
  });
  const body = join(chunks), table = chunkTableOf(chunks.map(({ length }, i) => [counts[i], length]));
  return join([head, longs(head.length + 8 + body.length, 0), body, longs(0, counts.length), table, new Uint8Array(8)]);
}

/** Codes rows of one or two numbers as LASzip does, with the whole code as one large number, so that nothing carries. */
export function chunkTableOf(rows) {
  let low = 0n, range = 2 ** 32 - 1, length = 4;
  const narrow = (from, to) => {
    low += BigInt(from);
    for (range = to - from; range < 2 ** 24; range *= 256, length++) low <<= 8n;
  };
  const models = {};
  const symbol = (name, size, value) => {
    const model = models[name] ??= { counts: new Array(size).fill(1), left: (size + 6) >> 1, cycle: (size + 6) >> 1 };
    const { counts } = model, known = model.known ??= [...counts], unit = range >>> 15;
    const below = (end) => known.slice(0, end).reduce((a, b) => a + b, 0);
    const edge = (end) => unit * Math.floor(Math.floor(2 ** 31 / below(size)) * below(end) / 2 ** 16);
    narrow(edge(value), value === size - 1 ? range : edge(value + 1));
    counts[value]++;
    if (--model.left > 0) return;
    model.known = [...counts];
    model.left = model.cycle = Math.min(Math.floor(1.25 * model.cycle), 8 * (size + 6));
  };
  const bits = { zeros: 1, total: 2, share: 4096, cycle: 4, left: 4 };
  const bit = (value) => {
    const split = bits.share * (range >>> 13);
    narrow(value ? split : 0, value ? range : split);
    bits.zeros += 1 - value;
    bits.total++;
    if (--bits.left > 0) return;
    bits.share = Math.floor(bits.zeros * Math.floor(2 ** 31 / bits.total) / 2 ** 18);
    bits.left = bits.cycle = Math.min(Math.floor(1.25 * bits.cycle), 64);
  };
  rows.forEach((row, i) =>
    row.forEach((value, column) => {
      const step = value - (rows[i - 1]?.[column] ?? 0), width = 32 - Math.clz32(step > 0 ? step - 1 : -step);
      symbol(`width ${column}`, 33, width);
      if (width === 0) return bit(step);
      const code = step > 0 ? step - 1 : step + 2 ** width - 1, rest = Math.max(0, width - 8);
      symbol(`high ${width}`, 2 ** (width - rest), code >> rest);
      if (rest) narrow((range >>> rest) * (code % 2 ** rest), (range >>> rest) * (code % 2 ** rest + 1));
    })
  );
  low += BigInt(range >>> 1);
  return Uint8Array.from({ length }, (_, i) => Number(low >> BigInt(8 * (length - 1 - i)) & 255n));
}
