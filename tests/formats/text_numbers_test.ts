import assert from "node:assert/strict";
import { sideOf } from "../../src/formats/sides.ts";
import { decodeText, toUtf8 } from "../../src/formats/text/decode.ts";
import { NumberScanner } from "../../src/formats/text/number_scanner.ts";
import { seededRandom } from "../support/mutate.ts";

const encode = (text) => new TextEncoder().encode(text);

Deno.test("a scanned number is the double that Number gives, to the last bit", () => {
  const random = seededRandom(1), scanner = new NumberScanner();
  const digits = (most) => Array.from({ length: 1 + random() * most }, () => Math.floor(10 * random())).join("");
  const texts = ["-0", "+.5", "5.", "1e23", "1e400", "4.9e-324", "9007199254740993", "4503599627370496.5", "1E+005"];
  for (let i = 0; i < 30_000; i++) {
    texts.push(String(360 * random() - 180), `${digits(8)}.${digits(26)}`, `-${digits(1)}.${digits(18)}e-${digits(2)}`);
    // Halfway between two doubles, where a second rounding would show.
    texts.push(`${2 ** 51 + Math.floor(2 ** 50 * random())}.${random() < 0.5 ? 25 : 75}`);
  }
  for (const text of texts) {
    assert.equal(scanner.scan(encode(text), 0), Number(text), text);
    assert.equal(scanner.end, text.length);
  }
});

Deno.test("a scan stops where the number does", () => {
  const scanner = new NumberScanner();
  for (
    const [text, value, end] of [["x1e,", 1, 2], ["x1.5.2", 1.5, 4], ["x-.", NaN, 1], ["x", NaN, 1], ["x2e+", 2, 2]]
  ) {
    assert.deepEqual([scanner.scan(encode(text), 1), scanner.end], [value, end], text);
  }
});

Deno.test("text is the same in UTF-8, UTF-16 and Windows-1252, with or without a mark", () => {
  const text = "name,x\nRhône,1\n", little = Buffer.from(text, "utf16le"), big = Buffer.from(little).swap16();
  const forms = [encode("\ufeff" + text), little, big, [0xff, 0xfe, ...little], [0xfe, 0xff, ...big]];
  for (const bytes of [...forms, Buffer.from(text, "latin1")]) {
    assert.equal(decodeText(Uint8Array.from(bytes)), text);
    assert.deepEqual(toUtf8(Uint8Array.from(bytes)), encode(text));
  }
  const clean = encode(text);
  assert.equal(toUtf8(clean), clean);
});

Deno.test("a named code page is used, and an unknown one is a wrong call", () => {
  assert.equal(decodeText(Uint8Array.of(0xc4, 0xee, 0xed), "cp1251"), "Дон");
  assert.throws(() => decodeText(encode("x"), "klingon"), { name: "UsageError" });
});

Deno.test("a side is named by a whole value, in several languages", () => {
  for (const text of ["L", "lb", "Left Bank", "left descending", "linkeroever", "Rive gauche"]) {
    assert.equal(sideOf(text), "left", text);
  }
  for (const text of ["r", "RB", "bank_right", "rechts", "rive droite", "river right"]) {
    assert.equal(sideOf(text), "right", text);
  }
  for (const text of ["", "river", "bank", "left ascending", "Left Hand Creek", "left right", "Wright"]) {
    assert.equal(sideOf(text), undefined, text);
  }
});
