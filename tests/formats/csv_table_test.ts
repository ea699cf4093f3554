import assert from "node:assert/strict";
import { csvHeader, csvRows } from "../../src/formats/csv_table.ts";

const text = (bytes) => new TextDecoder().decode(bytes);
const table = {
  rows: 3,
  columns: [
    { name: "river", values: 'Rio "Grande", upper' },
    { name: "width, m", values: Float64Array.of(-1.256, NaN, 20), decimals: 2 },
    { name: "flag", values: ["", "open", "two\nlines"] },
  ],
};

Deno.test("a table is quoted as RFC 4180 says, with an empty cell for NaN", () => {
  const river = '"Rio ""Grande"", upper"';
  assert.equal(text(csvHeader(table)), 'river,"width, m",flag\n');
  assert.equal(text(csvRows(table)), `${river},-1.26,\n${river},,open\n${river},20,"two\nlines"\n`);
});

Deno.test("rows written in ranges join up to the whole", () => {
  assert.equal([[0, 1], [1, 1], [1, 9]].map((range) => text(csvRows(table, ...range))).join(""), text(csvRows(table)));
});

Deno.test("a name that a spreadsheet would run stays text", () => {
  const names = { rows: 7, columns: [{ name: "=a", values: ["=1+1", "+1", "-1", "@x", "\tx", "\rx", "a-b"] }] };
  assert.equal(text(csvHeader(names)), "'=a\n");
  assert.equal(text(csvRows(names)), `'=1+1\n'+1\n'-1\n'@x\n"'\tx"\n"'\rx"\na-b\n`);
  assert.equal(text(csvRows({ rows: 1, columns: [{ name: "river", values: "=1+1" }] })), "'=1+1\n");
});

Deno.test("a row of one empty cell is not a blank line", () => {
  assert.equal(text(csvRows({ rows: 1, columns: [{ name: "a", values: Float64Array.of(NaN), decimals: 0 }] })), '""\n');
});
