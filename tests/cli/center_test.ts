import assert from "node:assert/strict";
import { withFiles } from "../layers/folder.ts";

const FILES = { "p.csv": "x,y,q,basin,bad\n499000,0,1,=a,1\n503000,0,3,=a,lots\n500000,0,2,b,1\n" };

Deno.test(
  "each group's weighted centre is printed as CSV or JSON",
  withFiles(FILES, ({ run }) => {
    assert.equal(
      run("center p.csv --weight q --by basin").stdout,
      "basin,x,y,features,weight\n'=a,502000,0,2,4\nb,500000,0,1,2\n",
    );
    assert.deepEqual(JSON.parse(run("center p.csv --json --crs EPSG:32632 --where q=1 --where q=3").stdout), {
      crs: "EPSG:32632",
      centers: [{ x: 501000, y: 0, features: 2, weight: 2 }],
    });
  }),
);

Deno.test(
  "--out writes the centres as points, and never over the input",
  withFiles(FILES, ({ run, json }) => {
    run("center p.csv --by basin --crs EPSG:32632 --out c.geojson");
    const { geometry, properties } = json("c.geojson").features[1];
    assert.deepEqual([geometry.coordinates, properties], [[9, 0], { basin: "b", features: 1, weight: 1 }]);
    assert.equal(run("center p.csv --out p.csv").code, 2);
  }),
);

Deno.test(
  "a word among the weights is named, and no centre is given",
  withFiles(FILES, ({ run }) => {
    const { code, stdout, stderr } = run("center p.csv --weight bad");
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, /p.csv, feature 2: "bad" is "lots"/);
  }),
);
