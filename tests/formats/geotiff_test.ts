import assert from "node:assert/strict";
import { join } from "node:path";
import { writeArrayBuffer } from "geotiff";
import { readRaster } from "../../src/formats/geotiff/read.ts";
import { memorySource } from "../../src/formats/source.ts";
import { resolveCrs } from "../../src/geometry/crs.ts";
import { inTempFolder, pythonWith, run } from "../support/environment.ts";
import { assertSurvivesMutation } from "../support/mutate.ts";
import { assertWithin } from "../support/numbers.ts";

const python = pythonWith("osgeo.gdal", "numpy"), withGdal = { ignore: !python };
const [WIDTH, HEIGHT, TRANSFORM] = [70, 50, [500000, 2, 0, 4000000, 0, -3]];
const valueAt = (x, y, modulus) => (x * 37 + y * y * 11) % modulus;
const open = (name, files) => readRaster(memorySource(name, files));

const SCRIPT = `
import json, sys, numpy
from osgeo import gdal, osr
gdal.UseExceptions()
y, x = numpy.mgrid[:${HEIGHT}, :${WIDTH}]
for i, case in enumerate(json.load(sys.stdin)):
    bands, kind = case.get("bands", 1), gdal.GetDataTypeByName(case.get("type", "Byte"))
    path, options = f"{sys.argv[1]}/{i}.tif", case.get("options", "").split()
    image = gdal.GetDriverByName("GTiff").Create(path, ${WIDTH}, ${HEIGHT}, bands, kind, options)
    image.SetGeoTransform(case.get("transform", [${TRANSFORM}]))
    system = osr.SpatialReference()
    system.SetFromUserInput(case.get("crs", "EPSG:32632"))
    image.SetSpatialRef(system)
    band, values = image.GetRasterBand(bands), (x * 37 + y * y * 11) % case.get("modulus", 251)
    exec(case.get("code", "band.WriteArray(values)"))
    band = image = None
`;

/** The files that GDAL writes for the cases, as 0.tif, 1.tif… */
const fromGdal = (cases) =>
  inTempFolder((folder) => {
    run(python, ["-c", SCRIPT, folder], JSON.stringify(cases));
    return Object.fromEntries(
      [...Deno.readDirSync(folder)].map(({ name }) => [name, Deno.readFileSync(join(folder, name))]),
    );
  });

const TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=32";
const LAYOUTS = [
  { options: "BLOCKYSIZE=7" },
  { options: `${TILES} COMPRESS=LZW BIGTIFF=YES` },
  { options: "COMPRESS=PACKBITS NBITS=1 BLOCKYSIZE=7", modulus: 2 },
  { options: "NBITS=4 PHOTOMETRIC=PALETTE", modulus: 16 },
  { options: "NBITS=12", type: "UInt16", modulus: 4001 },
  { options: "COMPRESS=ZSTD PREDICTOR=2", type: "Int32", modulus: 9001 },
  { options: "COMPRESS=LERC" },
  { options: "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG BLOCKYSIZE=7", type: "Int16", modulus: 9001 },
  { options: `${TILES} COMPRESS=DEFLATE PREDICTOR=3`, type: "Float32" },
  { options: "COMPRESS=DEFLATE PREDICTOR=3 BLOCKYSIZE=7", type: "Float64" },
  { options: "COMPRESS=DEFLATE PREDICTOR=2", type: "Float64" },
  { options: "ENDIANNESS=BIG", type: "Float32" },
  { options: "COMPRESS=DEFLATE PREDICTOR=2", bands: 3 },
  { options: `${TILES} INTERLEAVE=BAND`, bands: 3 },
];

Deno.test("a window holds the same cells however GDAL stored them", withGdal, async () => {
  const files = await fromGdal(LAYOUTS);
  for (const [i, { options, bands = 1, modulus = 251 }] of LAYOUTS.entries()) {
    const raster = await open(`${i}.tif`, files);
    assert.deepEqual([raster.crs, raster.transform, raster.bands], ["EPSG:32632", TRANSFORM, bands]);
    const expected = Array.from({ length: 57 * 45 }, (_, k) => valueAt(13 + k % 57, 5 + Math.floor(k / 57), modulus));
    assert.deepEqual([...await raster.readWindow(13, 5, 57, 45, bands - 1)], expected, options);
  }
});

Deno.test("cells lie where GDAL put them, by tags, centres, a world file or an .aux.xml", withGdal, async () => {
  const transform = [1000, 2, 0.5, 9000, 0.25, -3], point = "image.SetMetadataItem('AREA_OR_POINT', 'Point')";
  const plain = { transform, options: "PROFILE=BASELINE TFW=YES" };
  const files = await fromGdal([{ transform }, { transform, code: point }, plain, { code: point }]);
  for (const i of [0, 1, 2]) assert.deepEqual((await open(`${i}.tif`, files)).transform, transform);
  assert.deepEqual((await open("3.tif", files)).transform, TRANSFORM);
  assert.equal((await resolveCrs((await open("2.tif", files)).crs)).id, "EPSG:32632");
  const bare = { "2.tif": files["2.tif"] }, prj = new TextEncoder().encode('LOCAL_CS["site"]\n');
  const beside = await open("2.tif", { ...bare, "2.TFW": files["2.tfw"], "2.prj": prj });
  assert.deepEqual([beside.transform, beside.crs], [transform, 'LOCAL_CS["site"]']);
  await assert.rejects(open("2.tif", bare), { name: "InputError", message: /2\.tif has no georeferencing/ });
});

Deno.test("masked, transparent and unwritten cells have no data, and a scale is applied", withGdal, async () => {
  const mask = (inside) =>
    `gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', '${inside}'); band.WriteArray(values)\n` +
    "image.CreateMaskBand(gdal.GMF_PER_DATASET); band.GetMaskBand().WriteArray(255 * (x > 0))";
  const files = await fromGdal([
    { code: mask("YES") },
    { code: mask("NO") },
    {
      bands: 2,
      options: "ALPHA=YES",
      code: "image.GetRasterBand(1).WriteArray(values); band.WriteArray(255 * (x > 0))",
    },
    { code: "band.WriteArray(values); band.SetNoDataValue(0); band.SetScale(0.5); band.SetOffset(100)" },
    { type: "Float32", options: `${TILES} SPARSE_OK=YES`, code: "band.SetNoDataValue(float('nan'))" },
  ]);
  for (const [i, second] of [37, 37, 37, 118.5, NaN].entries()) {
    assert.deepEqual([...await (await open(`${i}.tif`, files)).readWindow(0, 0, 2, 1)], [NaN, second], `case ${i}`);
  }
});

Deno.test("a system with no code keeps its projection, unit and ellipsoid", withGdal, async () => {
  const systems = [
    "+proj=aea +lat_0=23 +lon_0=-95 +lat_1=29 +lat_2=45 +x_0=10 +y_0=20 +datum=NAD83",
    "+proj=lcc +lat_0=40 +lon_0=-91 +lat_1=41 +lat_2=44 +x_0=300000 +y_0=20 +ellps=GRS80 +units=us-ft",
    "+proj=tmerc +lat_0=1 +lon_0=11.5 +k=0.9999 +x_0=1234 +y_0=5 +ellps=bessel",
    "+proj=stere +lat_0=-90 +lat_ts=-72 +lon_0=12 +datum=WGS84",
    "+proj=sinu +lon_0=3 +R=6371007.181",
    "+proj=utm +zone=33 +south +ellps=intl",
    "+proj=longlat +ellps=intl",
  ];
  const files = await fromGdal(systems.map((crs) => ({ crs })));
  for (const [i, system] of systems.entries()) {
    const wanted = await resolveCrs(system), found = await resolveCrs((await open(`${i}.tif`, files)).crs);
    for (const [key, value] of Object.entries(wanted.projection ?? {})) {
      if (typeof value !== "number") assert.equal(found.projection[key], value);
      else assertWithin(found.projection[key], value, 1e-6, `${key} of ${system}`);
    }
    assertWithin(found.metresPerUnit, wanted.metresPerUnit, 1e-9);
    assertWithin(found.datum.ellipsoid.f, wanted.datum.ellipsoid.f, 1e-9);
  }
});

async function readWhole(bytes) {
  const raster = await open("a.tif", { "a.tif": bytes });
  await raster.readWindow(0, 0, Math.min(raster.width, 500), Math.min(raster.height, 500));
}

Deno.test("a damaged GeoTIFF ends in cells or a clear error", async () => {
  const bytes = new Uint8Array(writeArrayBuffer(new Uint8Array(64).fill(1), { width: 8, height: 8 }));
  await readWhole(bytes);
  await assertSurvivesMutation(bytes, 500, readWhole);
  await assert.rejects(readWhole(bytes.subarray(0, -9)), /a\.tif is damaged or cut off/);
});

Deno.test("so does a damaged compressed one", withGdal, async () => {
  const files = await fromGdal(
    ["LZW", "DEFLATE", "PACKBITS"].map((kind) => ({ options: `COMPRESS=${kind}`, modulus: 3 })),
  );
  for (const bytes of Object.values(files)) await assertSurvivesMutation(bytes, 200, readWhole);
});
