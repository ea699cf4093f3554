import { InputError } from "../../errors.ts";
import type { Source } from "../format.ts";
import type { Value } from "../layer.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { decodeText } from "../text/decode.ts";
import { NumberScanner } from "../text/number_scanner.ts";

/** The bytes of JSON's punctuation. */
export const OPEN_ARRAY = 0x5b, CLOSE_ARRAY = 0x5d, OPEN_OBJECT = 0x7b, CLOSE_OBJECT = 0x7d, QUOTE = 0x22, COMMA = 0x2c;
/** What `peek` gives at the end of the file. */
export const END = -1;
/** How much of a file is read at once. */
export const CHUNK_BYTES = 1 << 18;
/** A number that starts this far from the end of the window lies wholly in it. */
export const NUMBER_BYTES = 512;

const COLON = 0x3a, BACKSLASH = 0x5c, RECORD_SEPARATOR = 0x1e, NEWLINE = 0x0a;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const STRING_BYTES = 1 << 28;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

// Python's `json` writes the last three, though JSON has no such words.
const WORDS: [string, boolean | null][] = [
  ["null", null],
  ["true", true],
  ["false", false],
  ["NaN", null],
  ["Infinity", null],
  ["-Infinity", null],
];

/** Steps through JSON text in a window that slides over the file. `JSON.parse` would need it all at once. */
export class JsonCursor {
  /** The window. */
  bytes: Uint8Array = new Uint8Array(0);
  /** The place in the window. */
  at = 0;
  readonly numbers: NumberScanner = new NumberScanner();
  /** Where the window starts in the file. */
  private base = 0;
  private depth = 0;

  constructor(readonly source: Source) {
    this.ensure(3);
    while (BYTE_ORDER_MARK.every((byte, i) => this.bytes[this.at + i] === byte)) this.at += 3;
  }

  /** The next byte that is not blank, without taking it. */
  peek(): number {
    do {
      const bytes = this.bytes;
      for (let at = this.at; at < bytes.length; at++) {
        const byte = bytes[at];
        if (byte <= 0x20 && (isBlank(byte) || (byte === RECORD_SEPARATOR && this.depth === 0))) continue;
        this.at = at;
        return byte;
      }
      this.at = bytes.length;
    } while (this.ensure(1));
    return END;
  }

  /** Takes the bracket that `peek` found. False if the array or object is empty, and so already left. */
  enter(close: number): boolean {
    this.at++;
    if (++this.depth > LIMITS.nesting) checkLimit("nesting", this.depth, this.place());
    return this.peek() !== close || this.next(close);
  }

  /** After a value: takes a comma and gives true, or takes the closing bracket and gives false. */
  next(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) this.fail(`"," or "${String.fromCharCode(close)}"`);
    this.at++;
    if (byte === close) this.depth--;
    return byte === COMMA;
  }

  /** Takes a member's name and its colon. */
  key(): string {
    if (this.peek() !== QUOTE) this.fail("a name in double quotes");
    const key = this.string();
    if (this.peek() !== COLON) this.fail('":"');
    this.at++;
    return key;
  }

  /** Takes any value. Arrays and objects come as JSON text, and so do whole numbers that a double would round. */
  value(): Value {
    const byte = this.peek();
    if (byte === QUOTE) return this.string();
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) return this.json();
    const value = this.scalar();
    if (typeof value !== "number") return value;
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const text = this.lastNumber();
    return /^-?\d+$/.test(text) ? text : Number.isFinite(value) ? value : null;
  }

  /** Takes any value, as JSON text without blanks. */
  json(): string {
    const byte = this.peek();
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) {
      const value = this.value();
      const isLongNumber = byte !== QUOTE && typeof value === "string";
      return isLongNumber ? String(BigInt(value)) : JSON.stringify(value);
    }
    const close = byte === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT, items: string[] = [];
    for (let more = this.enter(close); more; more = this.next(close)) {
      items.push(byte === OPEN_ARRAY ? this.json() : `${JSON.stringify(this.key())}:${this.json()}`);
    }
    return byte === OPEN_ARRAY ? `[${items.join(",")}]` : `{${items.join(",")}}`;
  }

  /** Passes over any value, checking that it is JSON. */
  skip(): void {
    const byte = this.peek();
    if (byte === QUOTE) this.string();
    else if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) this.scalar();
    else {
      const close = byte === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
      for (let more = this.enter(close); more; more = this.next(close)) {
        if (byte === OPEN_OBJECT) this.key();
        this.skip();
      }
    }
  }

  /** The file, line and byte that the cursor is at. It reads the file again, so it is only for errors. */
  place(): string {
    const offset = this.base + this.at;
    let line = 1;
    for (let from = 0; from < offset; from += CHUNK_BYTES) {
      const chunk = this.source.read(from, Math.min(CHUNK_BYTES, offset - from));
      for (let i = chunk.indexOf(NEWLINE); i >= 0; i = chunk.indexOf(NEWLINE, i + 1)) line++;
    }
    return `${this.source.name}, line ${line}, byte ${Math.min(offset + 1, this.source.size)}`;
  }

  /** Stops because what comes next is not what was `expected`. */
  fail(expected: string): never {
    const byte = this.peek();
    if (byte === END) {
      throw new InputError(`${this.place()}: the file is cut off before its JSON ends. Copy or export it again.`);
    }
    const found = byte > 0x20 && byte < 0x7f ? JSON.stringify(String.fromCharCode(byte)) : `a byte of value ${byte}`;
    throw new InputError(
      `${this.place()}: this is not JSON: found ${found} in place of ${expected}. ` +
        "Check that the file is GeoJSON, or export it again.",
    );
  }

  /** Moves the window if it has fewer than `count` bytes left. False if the file has fewer too. */
  private ensure(count: number): boolean {
    if (this.at + count > this.bytes.length && this.base + this.bytes.length < this.source.size) {
      this.base += this.at;
      this.at = 0;
      const length = Math.min(Math.max(CHUNK_BYTES, 2 * count), this.source.size - this.base);
      this.bytes = this.source.read(this.base, length);
    }
    return this.at + count <= this.bytes.length;
  }

  private scalar(): number | boolean | null {
    this.ensure(NUMBER_BYTES);
    const { bytes, at } = this;
    if (isDigit(bytes[at]) || (bytes[at] === 0x2d && isDigit(bytes[at + 1]))) {
      const value = this.numbers.scan(bytes, at);
      this.at = this.numbers.end;
      return value;
    }
    for (const [word, value] of WORDS) {
      let i = 0;
      while (i < word.length && bytes[at + i] === word.charCodeAt(i)) i++;
      if (i === word.length) {
        this.at += i;
        return value;
      }
      if (i > 0 && at + i === bytes.length && this.depth > 0) this.at = bytes.length;
    }
    return this.fail("a value");
  }

  private lastNumber(): string {
    let from = this.at;
    while (from > 0 && /[\d.eE+-]/.test(String.fromCharCode(this.bytes[from - 1]))) from--;
    return utf8.decode(this.bytes.subarray(from, this.at));
  }

  private string(): string {
    let length = 1, isAscii = true, hasEscapes = false;
    for (;; length++) {
      if (this.at + length >= this.bytes.length && (length > STRING_BYTES || !this.ensure(length + 1))) {
        const cause = "text starts here and never ends, so the file is cut off or lacks a quote";
        throw new InputError(`${this.place()}: ${cause}. Copy or export it again.`);
      }
      const byte = this.bytes[this.at + length];
      if (byte === QUOTE) break;
      if (byte > 0x7f) isAscii = false;
      else if (byte === BACKSLASH) {
        hasEscapes = true;
        length++;
      }
    }
    const { bytes, at } = this;
    let text = "";
    if (isAscii && length < 13) { for (let i = 1; i < length; i++) text += String.fromCharCode(bytes[at + i]); }
    else text = decode(bytes.subarray(at + 1, at + length));
    if (hasEscapes) text = this.unescaped(text);
    this.at += length + 1;
    return text;
  }

  private unescaped(text: string): string {
    try {
      return text.replace(/\\(?:u[\da-f]{4}|.)/gis, (escape) => JSON.parse(`"${escape}"`));
    } catch {
      throw new InputError(`${this.place()}: this text has a backslash that JSON does not allow. Write it as \\\\.`);
    }
  }
}

/** Whether a byte is one of JSON's four blanks. */
export function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === NEWLINE || byte === 0x0d || byte === 0x09;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

function decode(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}
