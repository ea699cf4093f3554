import assert from "node:assert/strict";
import { WRITABLE, writeLayer } from "../../src/formats/registry.ts";
import { matOfTable } from "../../src/formats/matlab/write.ts";

/** Three numbers, the middle one a NaN with these upper bits. Arithmetic gives either sign, as the compiler sees fit. */
function withNaN(upperBits) {
  const values = Float64Array.of(1, 0, 3);
  new Uint32Array(values.buffer)[3] = upperBits;
  return values;
}
const [plain, negative] = [withNaN(0x7ff80000), withNaN(0xfff80000)];

for (const format of new Set(["csv", ...WRITABLE])) {
  Deno.test(`the bytes of .${format} do not depend on how a missing height came about`, async () => {
    const bytesOf = async (z) => {
      const geometry = { type: "line", xy: Float64Array.of(7, 48, 7.1, 48, 7.2, 48.1), z, paths: Uint32Array.of(0, 3) };
      const layer = { name: "line", crs: "EPSG:4326", features: [{ geometry, properties: { id: 1 } }] };
      return (await writeLayer(layer, `line.${format}`, {})).map(({ bytes }) => bytes);
    };
    assert.deepEqual(await bytesOf(negative), await bytesOf(plain));
  });
}

Deno.test("the bytes of a table in .mat do not depend on how a missing number came about", () => {
  const bytesOf = (values) => matOfTable({ rows: 3, columns: [{ name: "z_m", values, decimals: 3 }] });
  assert.deepEqual(bytesOf(negative), bytesOf(plain));
});
