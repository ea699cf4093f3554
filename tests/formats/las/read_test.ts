import assert from "node:assert/strict";
import { createLazPerf } from "laz-perf";
import { decodeChunkTable } from "../../../src/formats/las/chunk_table.ts";
import { readCloud } from "../../../src/formats/las/read.ts";
import { memorySource } from "../../../src/formats/source.ts";
import { assertSurvivesMutation, seededRandom } from "../../support/mutate.ts";
import { chunkTableOf, lasOf, shorts, variableLazOf } from "./made.ts";

const POINTS = [[499_990.25, 5_000_001.5, 98.75, 2], [500_020, 4_999_980, 131.5, 5], [500_001, 5_000_002, 100, 9]];
const WITHHELD = [500_000, 5_000_000, 100, 2, true];
const open = (bytes) => readCloud(memorySource("cloud.las", { "cloud.las": bytes }));

async function pointsOf(bytes, bounds) {
  const chunks = await Array.fromAsync((await open(bytes)).chunks(bounds));
  return chunks.flatMap(({ xy, z, classes }) =>
    Array.from(z, (height, i) => [xy[2 * i], xy[2 * i + 1], height, classes[i]])
  );
}

Deno.test("each version and point format gives the points and classes, less those withheld", async () => {
  for (const [minor, last] of [1, 1, 3, 5, 10].entries()) {
    for (let format = 0; format <= last; format++) {
      assert.deepEqual(await pointsOf(lasOf([WITHHELD, ...POINTS], { minor, format, extra: format % 3 })), POINTS);
    }
  }
});

Deno.test("bounds choose the points, and a large file is read in small pieces", async () => {
  assert.deepEqual(await pointsOf(lasOf(POINTS), [500_000, 5e6, 500_010, 5_000_010]), [POINTS[2]]);
  const head = lasOf(POINTS).slice(0, 227), count = 2_000_000;
  new DataView(head.buffer).setUint32(107, count, true);
  let largest = 0, seen = 0;
  const read = (at, length) => at === 0 ? head : new Uint8Array((largest = Math.max(largest, length), length));
  const cloud = await readCloud({ name: "large.las", size: 227 + 20 * count, read, sibling() {} });
  for await (const { z } of cloud.chunks()) seen += z.length;
  assert.equal(seen, count);
  assert(largest <= 2 ** 21);
});

Deno.test("the system and the unit of height come from GeoKeys or from WKT, also after the points", async () => {
  const keys = ["LASF_Projection", 34735, shorts(1, 1, 0, 3, 1024, 0, 1, 1, 3072, 0, 1, 26914, 4099, 0, 1, 9002)];
  const keyed = await open(lasOf(POINTS, { records: [keys] }));
  assert.deepEqual([keyed.crs, keyed.zFactor], ["EPSG:26914", 0.3048]);
  const wkt = 'COMPD_CS["a",PROJCS["b",UNIT["metre",1]],VERT_CS["c",VERT_DATUM["d",2005],UNIT["foot",0.3048]]]';
  const extended = [["LASF_Projection", 2112, new TextEncoder().encode(`${wkt}\0`)]];
  const worded = await open(lasOf(POINTS, { minor: 4, format: 6, records: [keys], extended }));
  assert.deepEqual([worded.crs, worded.zFactor], [wkt, 0.3048]);
  assert.equal((await open(lasOf(POINTS))).crs, undefined);
});

Deno.test("LAZ gives the same points as LAS, in plain and in layered formats", async () => {
  const many = Array.from({ length: 30 }, (_, i) => POINTS[i % 3]);
  for (const format of [0, 1, 2, 3, 6, 7, 8]) {
    assert.deepEqual(await pointsOf(lasOf(many, { minor: 4, format, packed: true })), many);
  }
});

Deno.test("chunks of many sizes give the points that laz-perf finds in the whole file", async () => {
  const random = seededRandom(8), counts = Array.from({ length: 300 }, () => Math.floor(2 ** (10 * random())));
  const bytes = variableLazOf(POINTS[2], counts), points = await pointsOf(bytes);
  const laz = await createLazPerf(),
    file = laz._malloc(bytes.length),
    record = laz._malloc(30),
    reader = new laz.LASZip();
  laz.HEAPU8.set(bytes, file);
  reader.open(file, bytes.length);
  assert.deepEqual(points.map(([, , z]) => z), counts.flatMap((count, i) => new Array(count).fill(100 + i)));
  for (const [x, y, z] of points) {
    reader.getPoint(record);
    const [east, north, up] = new Int32Array(laz.HEAPU8.buffer, record, 3);
    assert.deepEqual([x, y, z], [east / 100 + 500_000, north / 100 + 5e6, up / 100 + 100]);
  }
});

Deno.test("a table of chunks of any size reads back", () => {
  const random = seededRandom(3), size = (bits) => Math.floor(2 ** (bits * random()));
  const rows = Array.from({ length: 800 }, () => [size(3), size(24)]);
  assert.deepEqual(decodeChunkTable(chunkTableOf(rows), 800).map(({ points, bytes }) => [points, bytes]), rows);
});

Deno.test("a cloud that is cut off, or holds packed waveforms, is refused with the cause", async () => {
  await assert.rejects(open(lasOf(POINTS).slice(0, -5)), /holds 2 of its 3 points/);
  await assert.rejects(open(lasOf(POINTS, { packed: true }).slice(0, -20)), /table of chunks is missing/);
  await assert.rejects(open(lasOf(POINTS, { minor: 3, format: 4, packed: true })), /waveforms/);
});

Deno.test("a damaged cloud ends in points or a clear error", async () => {
  const records = [["LASF_Projection", 34735, shorts(1, 1, 0, 1, 3072, 0, 1, 32632)]];
  await assertSurvivesMutation(lasOf(POINTS, { records }), 400, pointsOf);
  for (const format of [1, 7]) {
    await assertSurvivesMutation(lasOf(POINTS, { minor: 4, format, packed: true }), 150, pointsOf);
  }
});
