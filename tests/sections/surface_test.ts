import assert from "node:assert/strict";
import { join } from "node:path";
import { WebIO } from "@gltf-transform/core";
import validator from "gltf-validator";
import { readRaster } from "../../src/formats/geotiff/read.ts";
import { sampleRaster } from "../../src/formats/raster_sampler.ts";
import { memorySource } from "../../src/formats/source.ts";
import { resolveCrs } from "../../src/geometry/crs.ts";
import { reversed } from "../../src/geometry/geometry.ts";
import { Ruler } from "../../src/geometry/line.ts";
import { transformer } from "../../src/geometry/transform.ts";
import { surfaceFiles } from "../../src/sections/surface/files.ts";
import { hasGdal, inTempFolder, run } from "../support/environment.ts";
import { assertWithin } from "../support/numbers.ts";

// A sine-generated channel, 600 m long, 30 m wide and 3 m deep, whose bed line swings to the outside of each bend.
const [crs, DEPTH, EAST, NORTH] = ["EPSG:32632", 3, 500_000, 5_000_000];
const heading = (s) => 1.2 * Math.sin(2 * Math.PI * s / 400), course = [EAST, NORTH];
for (let s = 0.05; s < 600; s += 0.1) {
  course.push(course.at(-2) + 0.1 * Math.cos(heading(s)), course.at(-1) + 0.1 * Math.sin(heading(s)));
}
const axis = new Ruler(Float64Array.from(course)), bedOffset = (s) => 4 * Math.cos(2 * Math.PI * s / 400);
const range = (from, to, step) => Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);

function place(s, offset) {
  const [x, y] = axis.pointAt(s);
  return [x + offset * Math.sin(heading(s)), y - offset * Math.cos(heading(s))];
}

function height(s, offset) {
  const bed = bedOffset(s), share = Math.abs(offset - bed) / (15 + (offset < bed ? bed : -bed));
  return 100 - 0.002 * s - DEPTH * Math.max(0, 1 - share ** 2);
}

function sectionAt(s) {
  const bed = bedOffset(s);
  const offsets = [
    -25,
    ...range(0, 19, 1).map((i) => -15 + (15 + bed) * i / 20),
    ...range(0, 20, 1).map((i) => bed + (15 - bed) * i / 20),
    25,
  ];
  return {
    name: `${s}`,
    offsets: Float64Array.from(offsets),
    z: Float64Array.from(offsets, (offset) => height(s, offset)),
    xy: Float64Array.from(offsets.flatMap((offset) => place(s, offset))),
    marks: { leftBank: 1, bed: 21, rightBank: 41 },
  };
}

const sectionsEvery = (spacing) => range(0, 600, spacing).map(sectionAt);
const guide = (offset) => Float64Array.from(range(0, 600, 1).flatMap((s) => place(s, offset(s))));
const GUIDES = { left: guide(() => -15), right: guide(() => 15), bed: guide(bedOffset) };
const rasterOf = (files) => readRaster(memorySource("surface.tif", Object.fromEntries(files)));
const valuesAt = async (
  files,
  ...points
) => [...await sampleRaster(await rasterOf(files), Float64Array.from(points.flat()))];

/** The worst error between the banks, as a share of the depth. NaN if the surface has a hole. */
async function worstError(files, toRaster = (xy) => xy) {
  const probes = range(1, 599, 1.3).flatMap((s) => range(-14.5, 14.5, 0.5).map((offset) => [s, offset]));
  const xy = toRaster(Float64Array.from(probes.flatMap((probe) => place(...probe))));
  const values = await sampleRaster(await rasterOf(files), xy);
  return probes.reduce((worst, probe, i) => Math.max(worst, Math.abs(values[i] - height(...probe))), 0) / DEPTH;
}

Deno.test("a bending channel is rebuilt within 2 % of its depth from sections a width apart", async () => {
  assertWithin(await worstError(await surfaceFiles(sectionsEvery(30), { crs })), 0, 0.02);
});

Deno.test("with its banks and bed line, sections five widths apart are enough", async () => {
  assertWithin(await worstError(await surfaceFiles(sectionsEvery(150), { crs, guides: GUIDES })), 0, 0.02);
});

Deno.test("guides may be few, drawn backwards or named the wrong way round, and sections may run upstream", async () => {
  const { left, right } = GUIDES;
  for (const guides of [{ left: reversed(right), right: left }, { bed: axis.xy }, { right }]) {
    assertWithin(await worstError(await surfaceFiles(sectionsEvery(30).reverse(), { crs, guides })), 0, 0.02);
  }
});

Deno.test("sections in degrees give the same bed", async () => {
  const { apply } = await transformer(await resolveCrs(crs), await resolveCrs("EPSG:4326"));
  const sections = sectionsEvery(30).map((section) => ({ ...section, xy: apply(section.xy) }));
  assertWithin(await worstError(await surfaceFiles(sections, { crs: "EPSG:4326" }), apply), 0, 0.02);
});

Deno.test("the mesh passes Khronos's validator, faces up, and with its origin holds the sections' vertices", async () => {
  const sections = sectionsEvery(60), [[name, bytes]] = await surfaceFiles(sections, { crs });
  const { issues } = await validator.validateBytes(bytes);
  assert.deepEqual([name, issues.messages], ["surface.glb", []]);
  const root = (await new WebIO().readBinary(bytes)).getRoot(), { origin } = root.getDefaultScene().getExtras();
  const [primitive] = root.listMeshes()[0].listPrimitives(), p = primitive.getAttribute("POSITION").getArray();
  const { xy, z } = sections[3], wanted = [xy[42] - origin[0], z[21] - origin[2], origin[1] - xy[43]];
  assert(p.some((_, i) => i % 3 === 0 && wanted.every((value, k) => Math.abs(p[i + k] - value) < 1e-4)));
  const [a, b, c] = primitive.getIndices().getArray().map((i) => 3 * i);
  assert((p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]) > 0);
});

Deno.test(
  "GDAL reads the raster, its heights and its system, with or without a code",
  { ignore: !hasGdal() },
  () =>
    inTempFolder(async (folder) => {
      const path = join(folder, "surface.tif"),
        at = (point) => run("gdallocationinfo", ["-valonly", "-geoloc", path, ...point]);
      for (
        const [system, term] of [[crs, "+zone=32"], ["+proj=tmerc +lon_0=10.5 +x_0=500000 +datum=WGS84", "+lon_0=10.5"]]
      ) {
        Deno.writeFileSync(path, (await surfaceFiles(sectionsEvery(30), { crs: system, cell: 0.25 }))[1][1]);
        assert(run("gdalsrsinfo", ["-o", "proj4", path]).includes(term));
        assertWithin(Number(at(place(215, bedOffset(215)))), height(215, bedOffset(215)), 0.01);
        assert.equal(Number(at(place(100, 70))), -9999);
      }
    }),
);

Deno.test("a burn changes a DEM in feet between the banks alone, and keeps its grid", async () => {
  const readWindow = (_x, _y, width, height) => Promise.resolve(new Int16Array(width * height).fill(330));
  const dem = { width: 600, height: 300, bands: 1, crs, transform: [EAST - 50, 1, 0, NORTH + 200, 0, -1], readWindow };
  const options = { crs, dem, burn: true, zFactor: 0.3048 }, files = await surfaceFiles(sectionsEvery(30), options);
  assert.deepEqual((await rasterOf(files)).transform, dem.transform);
  const [bed, ...land] = await valuesAt(files, place(100, 0), place(100, 20), place(100, 60));
  assertWithin(bed, height(100, 0) / 0.3048, 0.05);
  assert.deepEqual(land, [330, 330]);
  const elsewhere = { ...dem, transform: [0, 1, 0, 0, 0, -1] };
  await assert.rejects(surfaceFiles(sectionsEvery(30), { ...options, dem: elsewhere }), /no cell between the banks/);
});

const straight = (y, offsets, z, marks = {}) => ({
  name: `${y}`,
  offsets: Float64Array.from(offsets),
  z: Float64Array.from(z),
  xy: Float64Array.from(offsets.flatMap((x) => [x, y])),
  marks,
});

Deno.test("vertical walls stay vertical, and a gap stays a gap", async () => {
  const flume = (y, z) =>
    straight(y, [0, 5, 5, 15, 15, 20], [2, 2, z, z, 2, 2], {
      leftBank: 1,
      leftToe: 2,
      bed: 2,
      rightToe: 3,
      rightBank: 4,
    });
  const files = await surfaceFiles([flume(0, 0), flume(40, -1)], { cell: 0.1 });
  const values = await valuesAt(files, [4.9, 20], [5.1, 20], [14.9, 20], [15.1, 20]);
  [2, -0.5, -0.5, 2].forEach((z, i) => assertWithin(values[i], z, 1e-6));
  const holed = [0, 40].map((y) => straight(y, [0, 5, 10, 15, 20], [2, 0, y ? NaN : 1, 1, 2]));
  assert.deepEqual((await valuesAt(await surfaceFiles(holed), [2, 20], [10, 20])).map(Number.isNaN), [false, true]);
});

Deno.test("a wide flood plain stays between its sections while the channel winds across it", async () => {
  const sections = [0, 200].map((y) =>
    straight(y, [-500, -5, 0, 5, 500], [3, 2, 0, 2, 3], { leftBank: 1, bed: 2, rightBank: 3 })
  );
  const bed = Float64Array.from(range(-20, 220, 1).flatMap((y) => [20 * (1 - Math.cos(Math.PI * y / 100)), y]));
  const files = await surfaceFiles(sections, { guides: { bed }, cell: 0.5 });
  const [channel, plain] = await valuesAt(files, [40, 100], [-495, 100]);
  assertWithin(channel, 0, 0.15);
  // There the left bank has swung out to x = 35, so the plain is 535 m wide.
  assertWithin(plain, 3 - 5 / 535, 1e-4);
  assertWithin((await rasterOf(files)).height, 400, 1);
});

Deno.test("sections that are too few, unplaced or drawn the other way are refused by name", async () => {
  const sections = sectionsEvery(60);
  await assert.rejects(surfaceFiles(sections.slice(0, 1)), /two sections/);
  await assert.rejects(surfaceFiles(sections.with(2, { ...sections[2], xy: undefined })), /Section 120 has no x and y/);
  await assert.rejects(
    surfaceFiles(sections.with(2, { ...sections[2], xy: reversed(sections[2].xy) })),
    /Section 120 is/,
  );
});
