import assert from "node:assert/strict";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { InputError } from "../../src/errors.ts";
import { read } from "../../src/formats/geopackage/read.ts";
import { write, writeLayers } from "../../src/formats/geopackage/write.ts";
import { memorySource } from "../../src/formats/source.ts";
import { resolveCrs } from "../../src/geometry/crs.ts";
import { fromPaths } from "../../src/geometry/geometry.ts";
import { hasGdal, hasReferenceData, inTempFolder, pythonWith, reference, run } from "../support/environment.ts";
import { assertSurvivesMutation, seededRandom } from "../support/mutate.ts";

const shape = (type, ...paths) => fromPaths(type, paths.map((path) => Float64Array.from(path)));
const inMemory = (bytes) => memorySource("a.gpkg", { "a.gpkg": bytes });
const listed = (layers) => layers.map((layer) => ({ ...layer, features: [...layer.features] }));

function onDisk(path) {
  const files = {};
  for (const name of [path, `${path}-wal`]) {
    if (process.getBuiltinModule("node:fs").existsSync(name)) files[name] = Deno.readFileSync(name);
  }
  return { ...memorySource(path, files), path };
}

const POOLS = {
  name: `pools "a"; b'`,
  crs: "EPSG:32632",
  fields: Object.entries({ 'na"me': "text", fid: "integer", geom: "real", wet: "boolean", seen: "date" })
    .map(([name, type]) => ({ name, type })),
  features: [
    {
      geometry: shape("polygon", [0, 0, 9, 0, 9, 9, 0, 0], [5, 1, 8, 4, 8, 1, 5, 1]),
      properties: { 'na"me': "Dâmbovița", fid: 2 ** 40, geom: 0.1, wet: true, seen: "2020-02-29" },
    },
    { geometry: null, properties: { 'na"me': "", fid: 7, geom: null, wet: false, seen: null } },
  ],
};
const BANKS = {
  name: "banks",
  crs: "EPSG:4326",
  fields: [],
  features: [{
    geometry: { ...shape("line", [1, 2, 3, 4]), z: Float64Array.of(5, 6), m: Float64Array.of(7, 8) },
    properties: {},
  }],
};
const [{ bytes: SAMPLE }] = await writeLayers([POOLS, BANKS], {});

/** Gives `use` the sample's path after `sql` has changed it, and the connection, which is still open. */
const edited = (sql, use) =>
  inTempFolder(async (folder) => {
    const path = join(folder, "a.gpkg");
    Deno.writeFileSync(path, SAMPLE);
    const database = new DatabaseSync(path);
    try {
      for (const { name } of database.prepare("SELECT name FROM sqlite_master WHERE type = 'trigger'").all()) {
        database.exec(`DROP TRIGGER "${name.replaceAll('"', '""')}"`);
      }
      database.exec(sql);
      await use(path, database, folder);
    } finally {
      if (database.isOpen) database.close();
    }
  });

Deno.test("layers with odd names, holes, heights and measures read back as written, from the same bytes", async () => {
  assert.deepEqual(listed(await read(inMemory(SAMPLE), {})), [POOLS, BANKS]);
  assert.deepEqual((await writeLayers([POOLS, BANKS], {}))[0].bytes, SAMPLE);
});

Deno.test("a layer with no coordinate system is read with a warning, and one with no code keeps its own", async () => {
  const own = "+proj=tmerc +lon_0=11.5 +x_0=1234 +ellps=GRS80";
  const [{ bytes }] = await writeLayers([{ ...BANKS, crs: undefined }, { ...BANKS, name: "Banks", crs: own }], {});
  const [bare, custom] = await read(inMemory(bytes), {});
  assert.equal(bare.crs, undefined);
  assert.match(bare.warnings[0], /a\.gpkg, layer "banks" has no coordinate system.*--crs/);
  assert.equal(custom.name, "Banks_2");
  assert.equal((await resolveCrs(custom.crs)).projection.x_0, 1234);
});

Deno.test("64-bit identifiers keep every digit, and a bad geometry spoils only its feature", () =>
  edited(
    `ALTER TABLE banks ADD id INTEGER; ALTER TABLE banks ADD photo BLOB;
     INSERT INTO banks SELECT 5, substr(geom, 1, 60), 9007199254740993, x'00' FROM banks;
     INSERT INTO banks SELECT 6, geom, 3, NULL FROM banks WHERE fid = 1`,
    async (path) => {
      const [{ features, fields, warnings }] = listed(await read(onDisk(path), { layer: "banks" }));
      assert.deepEqual(fields, [{ name: "id", type: "text" }]);
      assert.deepEqual(features.map(({ properties }) => properties.id), [null, "9007199254740993", "3"]);
      assert.match(features[1].fault, /layer "banks", feature 5: the geometry is cut off/);
      assert.deepEqual(features[2].geometry, BANKS.features[0].geometry);
      assert.match(warnings[0], /"photo" holds binary data/);
    },
  ));

Deno.test("a file in write-ahead mode is read with its saved edits, and nothing appears beside it", () =>
  edited(
    `PRAGMA journal_mode = WAL; PRAGMA cache_size = 1; INSERT INTO banks SELECT 2, geom FROM banks;
     BEGIN; INSERT INTO banks VALUES (3, zeroblob(200000))`,
    async (path, database, folder) => {
      const count = async () => listed(await read(onDisk(path), {}))[1].features.length;
      assert.equal(await count(), 2);
      database.close();
      const before = Deno.readFileSync(path);
      assert.equal(await count(), 2);
      assert.deepEqual([...Deno.readDirSync(folder)].map(({ name }) => name), ["a.gpkg"]);
      assert.deepEqual(Deno.readFileSync(path), before);
    },
  ));

Deno.test("a pass that is left early lets go of the file", () =>
  edited("PRAGMA busy_timeout = 0", async (path, database) => {
    const pass = (await read(onDisk(path), {}))[0].features[Symbol.iterator]();
    pass.next();
    assert.throws(() => database.exec("BEGIN EXCLUSIVE"), /locked/);
    pass.return();
    database.exec("BEGIN EXCLUSIVE");
  }));

Deno.test("a damaged GeoPackage ends in features or a clear error", async () => {
  const parse = async (bytes) => listed(await read(inMemory(bytes), {}));
  await assertSurvivesMutation(SAMPLE, 60, parse);
  // Most of a database is padding, so bytes that are in use are changed too.
  const used = [...SAMPLE.keys()].filter((at) => SAMPLE[at]), random = seededRandom(1);
  for (let i = 0; i < 600; i++) {
    await parse(SAMPLE.with(used[Math.floor(random() * used.length)], random() * 256))
      .catch((error) => assert(error instanceof InputError, error));
  }
  await assert.rejects(parse(new Uint8Array(200)), /a\.gpkg is not a GeoPackage/);
});

const python = pythonWith("osgeo_utils.samples.validate_gpkg");
Deno.test("GDAL validates what we write, searches its index and keeps it up to date", {
  ignore: !python || !hasGdal(),
}, () =>
  inTempFolder(async (folder) => {
    const path = join(folder, "a.gpkg"), mixed = { name: "mixed", features: [POOLS.features[0], BANKS.features[0]] };
    const layers = [{ ...POOLS, name: "pools" }, BANKS, mixed, { name: "gpkg_none", features: [] }];
    Deno.writeFileSync(path, (await writeLayers(layers, {}))[0].bytes);
    run(python, ["-m", "osgeo_utils.samples.validate_gpkg", path]);
    const info = run("ogrinfo", ["-al", path]);
    for (const text of ["LINESTRING ZM (1 2 5 7,3 4 6 8)", 'ID["EPSG",32632]', "= Dâmbovița", "= 1099511627776"]) {
      assert(info.includes(text), text);
    }
    run("ogrinfo", [path, "-sql", "INSERT INTO banks SELECT 2, geom FROM banks"]);
    assert.match(run("ogrinfo", ["-so", "-spat", "0", "0", "2", "3", path, "banks"]), /Feature Count: 2/);
    Deno.writeFileSync(path, (await write(POOLS, {}))[0].bytes);
    assert.match(run("ogrinfo", ["-al", "-spat", "0", "0", "1", "1", path]), /POLYGON \(\(0 0,9 0,9 9,0 0\),\(5 1/);
  }));

Deno.test(
  "GDAL's MultiSurface of straight rings is a polygon",
  { ignore: !hasGdal() },
  () =>
    inTempFolder(async (folder) => {
      const csv = join(folder, "a.csv"), path = join(folder, "a.gpkg");
      Deno.writeTextFileSync(csv, 'n,WKT\n1,"MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((0 0,4 0),(4 0,4 3,0 0))))"\n');
      run("ogr2ogr", ["-nlt", "MULTISURFACE", path, csv]);
      const [{ crs, features }] = listed(await read(onDisk(path), {}));
      assert.equal(crs, undefined);
      assert.deepEqual(features[0].geometry, { ...shape("polygon", [0, 0, 4, 0, 4, 3, 0, 0]), multi: true });
    }),
);

Deno.test("the Haw has 1,184 vertices and 16 islands, in degrees", { ignore: !hasReferenceData }, async () => {
  const layers = listed(await read(onDisk(reference("polygons", "new_hope.gpkg")), {}));
  const { crs, features } = layers.find(({ name }) => name === "NHDArea");
  const { geometry } = features.find(({ properties }) => properties.COMID === 120049417);
  assert.deepEqual([layers.length, geometry.xy.length / 2, geometry.paths.length - 2], [6, 1184, 16]);
  assert((await resolveCrs(crs)).geographic);
});
