import assert from "node:assert/strict";
import { withFiles } from "../layers/folder.ts";
import { geoJson, square } from "../layers/shapes.ts";
import { readCsv } from "../support/cli.ts";

const cells = ["0101", "0102", "0201"].map((
  huc,
  i,
) => ["Polygon", square(500_000 + 10 * i, 0, 10), { huc, "../x": 1 }]);
const FILES = { "huc.geojson": geoJson(cells, "EPSG:32632") };

Deno.test(
  "each level gets its files, and levels.json lists them finest first",
  withFiles(FILES, ({ run, json, path }) => {
    assert.equal(run("dissolve huc.geojson --by-prefix huc --out out").code, 0);
    assert.deepEqual(json("out/levels.json"), {
      format: 1,
      levels: [{ name: "huc_4", file: "huc_4.geojson", features: 3 }, {
        name: "huc_2",
        file: "huc_2.geojson",
        features: 2,
      }],
    });
    assert.deepEqual(json("out/huc_2.geojson").features[0].properties, { huc_2: "01", members: 2, area_m2: 200 });
    assert.deepEqual(readCsv(path("out/huc_2.csv")).map(({ area_m2 }) => area_m2), ["200", "100"]);
  }),
);

Deno.test(
  "a field's name cannot lead out of the folder",
  withFiles(FILES, ({ run, json }) => {
    run("dissolve huc.geojson --by huc,../x --out out --formats gpkg");
    assert.deepEqual(json("out/levels.json").levels.map(({ file }) => file), ["huc.gpkg", "_._x.gpkg"]);
  }),
);

Deno.test(
  "a wrong call writes nothing, least of all over the input",
  withFiles(FILES, ({ run, path }) => {
    for (const call of ["--by huc --out .", "--by huc", "--out o", "--by huc --by-prefix huc --out o"]) {
      assert.equal(run(`dissolve huc.geojson ${call}`).code, 2, call);
    }
    assert.deepEqual([...Deno.readDirSync(path("."))].map(({ name }) => name), ["huc.geojson"]);
  }),
);
