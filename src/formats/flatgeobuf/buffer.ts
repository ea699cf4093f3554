// The little of FlatBuffers that FlatGeobuf needs. The library's own readers check no bounds, and give zeros for damage.
import { ByteWriter } from "../byte_writer.ts";
import { viewOf } from "../bytes.ts";

const decoder = new TextDecoder(), encoder = new TextEncoder();

/** A table to read. Whatever points outside its buffer throws `RangeError`. */
export class FlatTable {
  private constructor(private readonly view: DataView, private readonly at: number) {}

  /** The root of a buffer without its size prefix. */
  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, view.getUint32(0, true));
  }

  /** An unsigned number of so many bytes. */
  number(slot: number, size: 1 | 2 | 4 | 8, fallback = 0): number {
    const at = this.field(slot);
    if (at === undefined) return fallback;
    if (size === 8) return Number(this.view.getBigUint64(at, true));
    return size === 1 ? this.view.getUint8(at) : this.view[size === 2 ? "getUint16" : "getUint32"](at, true);
  }

  /** The bytes of a vector whose items have this size, as a view. */
  bytes(slot: number, size = 1): Uint8Array {
    const at = this.target(slot), { view } = this;
    if (at === undefined) return new Uint8Array(0);
    const length = size * view.getUint32(at, true);
    if (at + 4 + length > view.byteLength) throw new RangeError("a vector runs past its buffer");
    return new Uint8Array(view.buffer, view.byteOffset + at + 4, length);
  }

  /** A vector of doubles. It is copied, since it need not be aligned. */
  doubles(slot: number): Float64Array {
    return new Float64Array(this.bytes(slot, 8).slice().buffer);
  }

  text(slot: number): string {
    return decoder.decode(this.bytes(slot));
  }

  table(slot: number): FlatTable | undefined {
    const at = this.target(slot);
    return at === undefined ? undefined : new FlatTable(this.view, at);
  }

  tables(slot: number): FlatTable[] {
    const { byteOffset, length } = this.bytes(slot, 4), start = byteOffset - this.view.byteOffset;
    return Array.from(
      { length: length / 4 },
      (_, i) => new FlatTable(this.view, start + 4 * i + this.view.getUint32(start + 4 * i, true)),
    );
  }

  private field(slot: number): number | undefined {
    const { view } = this, vtable = this.at - view.getInt32(this.at, true), entry = 4 + 2 * slot;
    const offset = entry < view.getUint16(vtable, true) ? view.getUint16(vtable + entry, true) : 0;
    return offset === 0 ? undefined : this.at + offset;
  }

  private target(slot: number): number | undefined {
    const at = this.field(slot);
    return at === undefined ? undefined : at + this.view.getUint32(at, true);
  }
}

/** A table to write, by slot. A number stands for a scalar of up to 4 bytes, and a bigint for one of 8. */
export interface Slots {
  [slot: number]: number | bigint | string | Uint8Array | Uint32Array | Float64Array | Slots | Slots[] | undefined;
}

/** A size-prefixed buffer with this root. */
export function flatBuffer(root: Slots): Uint8Array {
  const out = new ByteWriter(256), links: [from: number, to: number][] = [];
  const put = (value: number, size: number): void => {
    for (let i = 0; i < size; i++) out.byte(value >>> 8 * i & 0xff);
  };
  const align = (size: number, ahead = 0): void => {
    while ((out.length + ahead) % size) out.byte(0);
  };

  function putObject(value: Exclude<Slots[number], number | bigint | undefined>): number {
    if (typeof value === "string") value = encoder.encode(value);
    if (!ArrayBuffer.isView(value) && !Array.isArray(value)) return putTable(value);
    align(8, 4);
    const start = out.length;
    put(value.length, 4);
    if (Array.isArray(value)) {
      value.forEach(() => put(0, 4));
      value.forEach((table, i) => links.push([start + 4 + 4 * i, putTable(table)]));
    } else {
      out.bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      // A string must end in a zero, and after other vectors one does no harm.
      out.byte(0);
    }
    return start;
  }

  function putTable(slots: Slots): number {
    // The table starts 4 bytes short of a multiple of 8, so wide fields that come first are aligned.
    const widthOf = (slot: number): number => typeof slots[slot] === "bigint" ? 8 : 4;
    const used = Object.keys(slots).map(Number).filter((slot) => slots[slot] !== undefined)
      .sort((a, b) => widthOf(b) - widthOf(a));
    const offsets = new Uint16Array(Math.max(-1, ...used) + 1);
    let size = 4;
    for (const slot of used) [offsets[slot], size] = [size, size + widthOf(slot)];
    align(2);
    const vtable = out.length;
    for (const value of [4 + 2 * offsets.length, size, ...offsets]) put(value, 2);
    align(8, 4);
    const start = out.length;
    put(start - vtable, 4);
    for (const value of used.map((slot) => slots[slot])) {
      if (typeof value === "bigint") out.bytes(new Uint8Array(BigUint64Array.of(value).buffer));
      else put(typeof value === "number" ? value : 0, 4);
    }
    for (const slot of used) {
      const value = slots[slot]!;
      if (typeof value === "object" || typeof value === "string") links.push([start + offsets[slot], putObject(value)]);
    }
    return start;
  }

  put(0, 8);
  links.push([4, putTable(root)]);
  align(8);
  const bytes = out.finish(), view = viewOf(bytes);
  view.setUint32(0, bytes.length - 4, true);
  for (const [from, to] of links) view.setUint32(from, to - from, true);
  return bytes;
}
