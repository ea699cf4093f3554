import assert from "node:assert/strict";
import { ByteWriter } from "../../src/formats/byte_writer.ts";
import { seededRandom } from "../support/mutate.ts";

function written(value, decimals) {
  const out = new ByteWriter(1);
  out.number(value, decimals);
  return new TextDecoder().decode(out.finish());
}

Deno.test("numbers have no exponent, trailing zero or negative zero", () => {
  for (
    const [value, decimals, text] of [
      [0, 3, "0"],
      [-0, undefined, "0"],
      [-0.0004, 3, "0"],
      [-1e-20, 12, "0"],
      [1200, 0, "1200"],
      [1.5, 3, "1.5"],
      [-0.05, 3, "-0.05"],
      [9.9996, 3, "10"],
      [999999998.9999, 2, "999999999"],
      [2 ** 32 + 0.25, 3, "4294967296.25"],
      [1e10 + 0.25, 0, "10000000000"],
      [1e10 + 1e-4, 2, "10000000000"],
      [1.5e22, 2, "15000000000000000000000"],
      [-1.25e-7, undefined, "-0.000000125"],
      [0.1, 20, "0.1"],
      [1 / 3, 12, "0.333333333333"],
    ]
  ) assert.equal(written(value, decimals), text);
});

Deno.test("numbers round as toFixed does, and read back exactly by default", () => {
  const random = seededRandom(1);
  for (let i = 0; i < 20_000; i++) {
    const value = (random() + random() / 2 ** 32 - 0.5) * 10 ** (i % 23 - 10), decimals = i % 13;
    assert.equal(Number(written(value, decimals)), Number(value.toFixed(decimals)) + 0, `${value} to ${decimals}`);
    assert.equal(Number(written(value)), value);
  }
});

Deno.test("what is no number is never written", () => {
  for (const value of [NaN, Infinity, -Infinity]) assert.throws(() => written(value, 3), RangeError);
});

Deno.test("text is UTF-8, however often the buffer grows", () => {
  const out = new ByteWriter(0), text = "Dâmbovița 黄河 🌊";
  for (let i = 0; i < 500; i++) {
    out.text(text);
    out.byte(10);
    out.bytes(new TextEncoder().encode("x".repeat(i % 20)));
  }
  const expected = Array.from({ length: 500 }, (_, i) => `${text}\n${"x".repeat(i % 20)}`).join("");
  assert.equal(new TextDecoder().decode(out.finish()), expected);
});
