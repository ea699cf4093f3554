import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { InputError, NoRiverError } from "../../src/errors.ts";
import { fieldsOf } from "../../src/formats/fields.ts";
import { read } from "../../src/formats/geojson/read.ts";
import { stream, write, writeLines } from "../../src/formats/geojson/write.ts";
import { memorySource } from "../../src/formats/source.ts";
import { hasGdal, inTempFolder, run } from "../support/environment.ts";
import { assertSurvivesMutation, seededRandom } from "../support/mutate.ts";

function open(content, options = {}) {
  const bytes = content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === "string" ? content : json(content));
  const [layer] = read(memorySource("a.geojson", { "a.geojson": bytes }), options);
  return { ...layer, features: [...layer.features] };
}
const json = JSON.stringify;
const text = (bytes) => new TextDecoder().decode(bytes);
const feature = (geometry, properties = {}) => ({ type: "Feature", properties, geometry });
const collection = (features) => ({ type: "FeatureCollection", features });
const named = (name) => ({ type: "name", properties: { name } });
const geometryOf = (type, coordinates) => open({ type, coordinates }).features[0].geometry;
const square = (x, size) => [[x, x], [x + size, x], [x + size, x + size], [x, x + size], [x, x]];
const line = { type: "LineString", coordinates: [[1, 2], [3.5, -4]] };
const sample = collection([
  feature({ type: "Point", coordinates: [1, 2, 3] }, { name: 'Mamoré "a"\n', width: 1.5, dry: false }),
  feature({ type: "MultiPoint", coordinates: [[1, 2]] }),
  feature(line, { name: null }),
  feature({ type: "MultiLineString", coordinates: [[[0, 0, 1], [1, 1, 2]], [[2, 2, 3], [3, 3, 4], [4, 3, 5]]] }),
  feature({ type: "Polygon", coordinates: [square(0, 9), square(1, 2).reverse()] }),
  feature({ type: "MultiPolygon", coordinates: [[square(0, 9), square(1, 2).reverse()], [square(20, 1)]] }),
  feature(null),
]);

Deno.test("a multipolygon becomes flat arrays with offsets", () => {
  assert.deepEqual(open(sample).features[5].geometry, {
    type: "polygon",
    xy: Float64Array.from(sample.features[5].geometry.coordinates.flat(3)),
    paths: Uint32Array.of(0, 5, 10, 15),
    parts: Uint32Array.of(0, 2, 3),
    multi: true,
  });
});

Deno.test("every geometry type is written as it was read", async () => {
  const [{ bytes }] = await write(open(sample), {});
  assert.deepEqual(JSON.parse(text(bytes)), { ...sample, name: "a" });
  assert.equal(text(bytes).split("\n").length, sample.features.length + 3);
});

Deno.test("layout, member order and encoding change nothing", () => {
  const backwards = (_, v) => v?.constructor === Object ? Object.fromEntries(Object.entries(v).reverse()) : v;
  for (
    const form of [
      json(sample, backwards, "\t").replaceAll("\n", "\r\n"),
      `\ufeff${json(sample)}`,
      Buffer.from(`\ufeff${json(sample)}`, "utf16le"),
      Buffer.from(json(sample), "utf16le").swap16(),
      json(sample).replace("é", "\\u00e9"),
      sample.features.map((one) => json(one)).join("\n"),
      sample.features.map((one) => `\x1e${json(one)}\n`).join(""),
    ]
  ) assert.deepEqual(open(form), open(sample));
});

Deno.test("text that is not UTF-8 is read with a warning, unless the user names its code page", () => {
  const bytes = Buffer.from(json(sample), "latin1");
  assert.deepEqual(open(bytes).features, open(sample).features);
  assert.match(open(bytes).warnings[0], /not UTF-8.*--encoding/);
  assert.deepEqual(open(bytes, { encoding: "latin1" }), open(sample));
});

Deno.test("coordinates of any length are the doubles that JSON.parse gives", () => {
  const random = seededRandom(3);
  const number = (i) => Number(((random() - 0.5) * 10 ** (i % 23 - 10)).toPrecision(1 + i % 17));
  const coordinates = Array.from({ length: 20_000 }, (_, i) => [number(i), number(i + 5)]);
  assert.deepEqual(geometryOf("LineString", coordinates).xy, Float64Array.from(coordinates.flat()));
});

Deno.test("the crs member counts wherever it stands", () => {
  const crs = named("urn:ogc:def:crs:EPSG::32632");
  for (
    const file of [
      { crs, ...sample },
      { ...sample, crs },
      { ...line, crs },
      collection([feature(null), feature({ ...line, crs })]),
      { ...sample, crs: { type: "EPSG", properties: { code: 32632 } } },
      { ...sample, crs: named("http://www.opengis.net/def/crs/EPSG/0/32632") },
      { ...sample, crs: named("urn:ogc:def:crs:EPSG:6.6:32632") },
    ]
  ) for (const pad of ["", " ", "  "]) assert.equal(open(pad + json(file), { crs: "EPSG:3857" }).crs, "EPSG:32632");
  assert.equal(open({ ...sample, crs: named("urn:ogc:def:crs:OGC:1.3:CRS84") }).crs, "EPSG:4326");
  assert.equal(open({ ...sample, crs: null }).crs, undefined);
});

Deno.test("without a crs member a file is WGS 84, unless the user says otherwise", () => {
  assert.equal(open(feature(line, { crs: "EPSG:3857" })).crs, "EPSG:4326");
  assert.equal(open(sample, { crs: "EPSG:3857" }).crs, undefined);
});

Deno.test("a layer's system, or its lack of one, survives writing", async () => {
  for (const crs of [undefined, "EPSG:4326", "EPSG:32632", "ESRI:54034"]) {
    for (const writer of [write, writeLines]) {
      const layer = open((await writer({ ...open(sample), crs }, {}))[0].bytes);
      assert.equal(layer.crs, crs);
      assert.deepEqual(layer.features, open(sample).features);
    }
  }
});

Deno.test("open rings are closed, missing heights are NaN and empty parts go", () => {
  const { xy, z, paths } = geometryOf("MultiPolygon", [[], [[[0, 0, 7], [1, 0], [1, 1, 9, 5]], []]]);
  assert.deepEqual([[...xy], [...z], [...paths]], [[0, 0, 1, 0, 1, 1, 0, 0], [7, NaN, 9, 7], [0, 4]]);
  assert.equal(geometryOf("Polygon", []), null);
});

Deno.test("a collection of one kind is a multiple geometry", () => {
  const geometries = [sample.features[4].geometry, { type: "Polygon", coordinates: [square(20, 1)] }];
  assert.deepEqual(open({ type: "GeometryCollection", geometries }).features[0], open(sample).features[5]);
});

Deno.test("any property survives: nested, very long or named __proto__", async () => {
  const layer = open(`{"type":"Feature","id":"way/1","geometry":null,"properties":
    {"__proto__": 1, "tags": {"a": [1, "b"]}, "code": 12345678901234567891, "depth": NaN}}`);
  const entries = [["__proto__", 1], ["tags", '{"a":[1,"b"]}'], ["code", "12345678901234567891"], ["depth", null], [
    "id",
    "way/1",
  ]];
  assert.deepEqual(Object.entries(layer.features[0].properties), entries);
  const [{ bytes }] = await write({ ...layer, fields: [{ name: "tags", type: "json" }] }, {});
  assert.match(text(bytes), /"__proto__":1,"tags":\{"a":\[1,"b"\]\}/);
});

Deno.test("fields take the narrowest type that holds their values", () => {
  const rows = [{ a: 1, b: 1, c: 1, d: null, e: null }, { a: 2, b: 2.5, c: "x", d: true }];
  const fields = fieldsOf({ features: rows.map((properties) => ({ geometry: null, properties })) });
  assert.deepEqual(fields.map(({ type }) => type), ["integer", "real", "text", "boolean", "text"]);
});

Deno.test("a bad geometry fails only its own feature", () => {
  for (
    const [geometry, cause] of [
      [{ type: "LineString", coordinates: [[0, 0], [1, null], [2, 2]] }, /vertex 2 is \[1,null\]/],
      [{ type: "LineString", coordinates: [[0, 0], [], [2, 2]] }, /vertex 2 is empty/],
      [{ type: "LineString", coordinates: [[0, 0]] }, /only one vertex/],
      [{ type: "Polygon", coordinates: square(0, 1) }, /nested 2 deep/],
      [{ type: "Circle", coordinates: [0, 0] }, /"Circle" is no/],
      [{ type: "GeometryCollection", geometries: [line, sample.features[0].geometry] }, /mixes lines with points/],
      [{ ...line, crs: named("EPSG:3857") }, /is in EPSG:3857/],
    ]
  ) {
    const { features } = open(collection([feature(line), feature(geometry, { id: 2 }), feature(line)]));
    assert.match(features[1].fault, /^a\.geojson, feature 2: /);
    assert.match(features[1].fault, cause);
    assert.deepEqual([features[1].geometry, features[1].properties, features[2]], [null, { id: 2 }, features[0]]);
  }
});

Deno.test("a broken file is refused with its place, and other JSON is no river", () => {
  const refused = (content, message) => assert.throws(() => open(content), { name: "InputError", message });
  refused(" \n", /empty/);
  refused("<kml/>", /line 1, byte 1: this is not JSON/);
  refused('{"type":"Point",\n"coordinates":[1 2]}', /line 2, byte 35/);
  refused("[".repeat(1e5), /levels of nesting/);
  const whole = json(sample).replace("é", "e");
  for (let end = 1; end < whole.length; end++) {
    assert.throws(() => open(whole.slice(0, end)), { name: InputError.name });
  }
  for (const other of [{ crs: 5 }, [1], { type: "Topology" }, { features: [] }]) {
    assert.throws(() => open(other), NoRiverError);
  }
});

Deno.test("a large file is read a window at a time, and gives what JSON.parse gives", () => {
  const random = seededRandom(2);
  const features = [2, 3, 2, 3].map((size, i) => {
    const coordinates = Array.from(
      { length: 8191 + i },
      () => Array.from({ length: size }, () => random() * 360 - 180),
    );
    return feature({ type: "LineString", coordinates }, { note: 'é"\\'.repeat(20_000) });
  });
  for (const indent of [0, 1]) {
    const bytes = Buffer.from(json({ ...collection(features), crs: named("EPSG:4269") }, null, indent));
    const source = memorySource("a", { a: bytes });
    const windowed = (offset, length) => (assert(length < bytes.length / 3), source.read(offset, length));
    const [layer] = read({ ...source, read: windowed }, {});
    assert.equal(layer.crs, "EPSG:4269");
    const found = [...layer.features];
    features.forEach(({ properties, geometry: { coordinates } }, i) => {
      const { xy, z } = found[i].geometry;
      assert.deepEqual(xy, Float64Array.from(coordinates.flatMap(([x, y]) => [x, y])));
      assert.deepEqual(z, i % 2 ? Float64Array.from(coordinates, (position) => position[2]) : undefined);
      assert.deepEqual([xy.buffer.byteLength, found[i].properties], [xy.byteLength, properties]);
    });
  }
});

Deno.test("rings are written in RFC 7946's winding, to the decimals asked for", async () => {
  const layer = open({ type: "Polygon", coordinates: [square(0.004, 9).reverse(), square(1, 2)] });
  const { features } = JSON.parse(text((await write(layer, { decimals: 2 }))[0].bytes));
  assert.deepEqual(features[0].geometry.coordinates, [square(0, 9), square(1, 2).reverse()]);
});

Deno.test("a file streamed in pieces is the file written whole", async () => {
  const layer = open(sample), [first, ...rest] = layer.features;
  const pieces = [await stream.head("a", layer.crs), stream.body([first], {}), stream.separator, stream.body(rest, {})];
  assert.equal(text(Buffer.concat([...pieces, stream.tail])), text((await write(layer, {}))[0].bytes));
  assert.equal(stream.body([], {}).length, 0);
});

Deno.test("damaged GeoJSON ends in a result or a clear error", () =>
  assertSurvivesMutation(
    Buffer.from(json({ crs: named("EPSG:4269"), ...sample }).padEnd(1600)),
    3000,
    (bytes) => open(bytes),
  ));

Deno.test(
  "GDAL reads what we write, and we read what it writes",
  { ignore: !hasGdal() },
  () =>
    inTempFolder(async (folder) => {
      const path = `${folder}/a.geojson`;
      for (
        const [crs, shown] of [[undefined, /ENGCRS/], ["EPSG:32632", /UTM zone 32N/], [
          "EPSG:4326",
          /GEOGCRS\["WGS 84"/,
        ]]
      ) {
        Deno.writeFileSync(path, (await write({ ...open(sample), crs }, {}))[0].bytes);
        assert.match(run("ogrinfo", ["-so", "-al", path]), shown);
        assert.deepEqual(open(run("ogr2ogr", ["-f", "GeoJSON", "/vsistdout/", path])).features, open(sample).features);
      }
      assert.deepEqual(open(run("ogr2ogr", ["-f", "GeoJSONSeq", "-lco", "RS=YES", "/vsistdout/", path])), open(sample));
    }),
);
