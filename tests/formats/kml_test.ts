import assert from "node:assert/strict";
import { read } from "../../src/formats/kml/read.ts";
import { memorySource } from "../../src/formats/source.ts";
import { read as readText } from "../../src/formats/text/read.ts";
import { hasReferenceData, reference } from "../support/environment.ts";
import { assertSurvivesMutation } from "../support/mutate.ts";

const encode = (text) => typeof text === "string" ? new TextEncoder().encode(text) : text;
const layerOf = (text) => read(memorySource("a.kml", { "a.kml": encode(text) }), {})[0];
const kml = (body) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;
const line = (points) => `<LineString><coordinates>${points}</coordinates></LineString>`;
const path = (points, name = "bank") => `<Placemark><name>${name}</name>${line(points)}</Placemark>`;
const ring = (side, points) =>
  `<${side}BoundaryIs><LinearRing><coordinates>${points}</coordinates></LinearRing></${side}BoundaryIs>`;

const RICH = kml(`
<Schema name="s" id="s"><SimpleField name="q" type="double"/><SimpleField name="n" type="int"/></Schema>
<Folder><name>Reach 1</name>
  <Placemark><name>Pool &amp; riffle</name><description><![CDATA[<b>deep</b>]]></description>
    <Style><LineStyle><color>ff0000ff</color></LineStyle></Style>
    <ExtendedData><Data name="constructor"><value>007</value></Data>
      <SchemaData schemaUrl="#s"><SimpleData name="q">1.5</SimpleData><SimpleData name="n"/></SchemaData></ExtendedData>
    <MultiGeometry>
      <Point><coordinates>1,1</coordinates></Point>
      <Polygon>${ring("inner", "5,1 8,1 8,4 5,1")}${ring("outer", "0,0 9,0 9,9")}</Polygon>
      <Polygon>${ring("outer", "20,0 29,0 29,9 20,0")}</Polygon>
    </MultiGeometry></Placemark>
</Folder>
<Placemark><gx:Track><gx:coord>1 2 3</gx:coord><gx:coord>4 5 6</gx:coord></gx:Track></Placemark>`);

Deno.test("a path keeps its heights, unless all are zero", () => {
  const { crs, features: [flat, high] } = layerOf(kml(path("1,2,0 3,4,0") + path("\n1, 2, 0\n\t3,4,7 5,6 ")));
  assert.deepEqual([crs, flat.geometry.type, [...flat.geometry.xy], flat.geometry.z], ["EPSG:4326", "line", [
    1,
    2,
    3,
    4,
  ], undefined]);
  assert.deepEqual([[...high.geometry.xy], [...high.geometry.z]], [[1, 2, 3, 4, 5, 6], [0, 7, NaN]]);
});

Deno.test("a MultiGeometry gives a feature for each kind, with outer rings first and closed", () => {
  const [polygons, label, track] = layerOf(RICH).features, { xy, paths, parts } = polygons.geometry;
  assert.deepEqual([[...xy.subarray(0, 8)], [...paths], [...parts]], [[0, 0, 9, 0, 9, 9, 0, 0], [0, 4, 8, 12], [
    0,
    2,
    3,
  ]]);
  assert.deepEqual([label.geometry.type, [...track.geometry.xy]], ["point", [1, 2, 4, 5]]);
});

Deno.test("attributes are typed by their schema, with or without a prefix on the tags", () => {
  const prefixed = RICH.replace(/<(\/?)(?!gx:|\/|b>|!)/g, "<$1k:").replace("xmlns=", "xmlns:k=");
  for (const text of [RICH, prefixed]) {
    assert.deepEqual(layerOf(text).features[0].properties, {
      folder: "Reach 1",
      name: "Pool & riffle",
      description: "<b>deep</b>",
      constructor: "007",
      q: 1.5,
    });
  }
});

Deno.test("a name is the same in a declared code page and in UTF-16", () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + kml(path("1,2 3,4", "Rhône"));
  for (const bytes of [Buffer.from(text, "latin1"), Buffer.from("\ufeff" + text, "utf16le")]) {
    const { features, warnings } = layerOf(Uint8Array.from(bytes));
    assert.deepEqual([features[0].properties.name, warnings], ["Rhône", undefined]);
  }
});

Deno.test("a path of one vertex fails alone, and a network link is a warning", () => {
  const { features, warnings } = layerOf(kml(path("1,2") + path("1,2 3,4") + "<NetworkLink/>"));
  assert.match(features[0].fault, /one vertex/);
  assert.equal(features[1].geometry.type, "line");
  assert.match(warnings[0], /links to other/);
});

const FAULTS = [
  ["a word for a number", kml(path("1,2 3,x,5 6,7")), /^a\.kml, line 1, placemark "bank": vertex 2 is "3,x,5"/],
  ["a lone number", kml(path("1,2 3 6,7")), /vertex 2 is "3"/],
  ["numbers that touch", kml(path("1,2-3,4")), /vertex 1/],
  ["decimal commas", kml(path("1,5,2,5 3,5,4,5")), /vertex 1/],
  ["a latitude of 437", kml(path("1,2 3,437")), /vertex 2 .*no position in degrees/],
  ["swapped degrees", kml(path("43,-101 44,-102")), /swapped/],
  ["its end cut off", RICH.slice(0, 700), /cut off/],
  ["a tag left open", kml("<Folder>"), /line 1: the XML is broken/],
  ["an entity", '<!DOCTYPE kml [<!ENTITY a "b">]>' + kml(path("1,2 3,4", "&a;")), /not expanded/],
  ["deep nesting", kml("<Folder>".repeat(100_000)), /levels of nesting/],
  ["another root", "<gpx/>", /no KML/],
  ["a zip inside", "PK\x03\x04", /\.kmz/],
  ["nothing", "", /empty/],
];

for (const [fault, text, message] of FAULTS) {
  Deno.test(`KML with ${fault} is refused with its cause`, () =>
    assert.throws(() => layerOf(text), { name: "InputError", message }));
}

Deno.test("XML past the size limit is refused unread", () => {
  const source = { name: "a.kml", size: 1e9, read: (_, length) => length ? encode("<k") : assert.fail("read whole") };
  assert.throws(() => read(source, {}), { name: "InputError", message: /limit/ });
});

Deno.test("damaged KML ends in finite coordinates or a clear error", () =>
  assertSurvivesMutation(encode(RICH), 2000, (bytes) => {
    for (const { geometry } of layerOf(bytes).features) assert(geometry?.xy.every(Number.isFinite) ?? true);
  }));

Deno.test("the White River's KML paths equal its published table", { ignore: !hasReferenceData }, async () => {
  const bytesOf = (end) =>
    Deno.readFileSync(reference("centerline-width", `43deg44_18dot23_N_101deg27_7dot61_W${end}`));
  const [table] = await readText(memorySource("a.csv", { "a.csv": bytesOf(".csv") }), {});
  const paths = ["_lb.kml", "_rb.kml"].map((end) => layerOf(bytesOf(end)).features[0].geometry);
  assert.deepEqual(paths, table.features.map(({ geometry }) => geometry));
});
