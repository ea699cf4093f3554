import assert from "node:assert/strict";
import { join } from "node:path";
import { unpackPaths } from "../../src/report/client/unpack.js";
import { assertSameFiles } from "../support/batches.ts";
import { eventually, hasChromium, withBrowser } from "../support/browser.ts";
import { readCsv, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { contentsOf, writeFiles } from "../support/folders.ts";
import { assertWithin } from "../support/numbers.ts";

const rows = (count, rowOf) => Array.from({ length: count }, (_, i) => `${rowOf(i)}\n`).join("");
/** Banks run east from x = 1,000 in steps of 10 m, the left at y = 530 and the right at y = 500. */
const xOf = (i) => 1000 + 10 * i;
const bank = (count, y, prefix = "") => rows(count, (i) => `${prefix}${xOf(i)},${y}`);
const banks = (count) => `left_x,left_y,right_x,right_y\n${rows(count, (i) => `${xOf(i)},530,${xOf(i)},500`)}`;
const feature = (from, to, y, properties = {}) =>
  JSON.stringify({ type: "Feature", properties, geometry: { type: "LineString", coordinates: [[from, y], [to, y]] } });
const layer = (...features) =>
  `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3857"}},"features":[${features}]}`;

/** By river: its files, the x at which each line of its layers ends, and its mark. */
const CASES = {
  word: [{ "word.csv": `${banks(80)}1800,530,x,500\n` }, { "Left bank": [1800], "Right bank": [1790] }, [1790, 500]],
  cut: [{ "cut.csv": `${banks(80)}1800,53` }, { "Left bank": [1790], "Right bank": [1790] }, [1790, 500]],
  digit: [{ "digit.csv": `${banks(80)}1800,530,1800,5` }, { "Left bank": [1800], "Right bank": [1790] }, [1790, 500]],
  short: [
    { "short.csv": `${banks(80)}1800,530,,\n1810,530,,\n1820` },
    { "Left bank": [1810], "Right bank": [1790] },
    [1810, 530],
  ],
  sides: [
    { "sides.csv": `side,x,y\n${bank(80, 500, "right,")}${bank(30, 530, "left,")}le` },
    { "Left bank": [1290], "Right bank": [1790] },
    [1290, 530],
  ],
  half: [{ "half.csv": `side,x,y\n${bank(80, 530, "left,")}` }, { "Left bank": [1790] }, [1790, 530]],
  lone_rb: [{ "lone_rb.xyc": bank(80, 500) }, { "Right bank": [1790] }, [1790, 500]],
  pair: [
    { "pair_lb.csv": `x,y\n${bank(70, 530)}1700,?\n1710,530\n`, "pair_rb.csv": `x,y\n${bank(80, 500)}` },
    { "Left bank": [1690], "Right bank": [1790] },
    [1690, 530],
  ],
  line: [{ "line.xyc": `${bank(70, 530)}1700,?\n` }, { Lines: [1690] }, [1690, 530]],
};
const DEGREES = `llat,llon,rlat,rlon\n${rows(500, (i) => `0.001,${i / 1e4},${i === 410 ? 437 : 0},${i / 1e4}`)}`;
const FILES = Object.fromEntries(
  Object.entries(Object.assign({
    "degrees.csv": DEGREES,
    "gap.geojson": layer(
      feature(0, 400, 30, { side: "left" }),
      feature(500, 900, 30, { side: "left" }),
      feature(0, 900, 0, { side: "right" }),
    ),
    "empty.csv": "",
    "road.geojson": layer(feature(0, 900, 0)),
    "sound.csv": banks(80),
  }, ...Object.values(CASES).map(([files]) => files))).map(([name, text]) => [`in/${name}`, text]),
);

/** The scenes in a results folder, by river. */
function scenesIn(folder) {
  const scripts = Object.entries(contentsOf(folder)).filter(([name]) => name.endsWith(".js"));
  return Object.fromEntries(scripts.map(([, text]) => JSON.parse(`[${text.match(/\((.*)\)/s)[1]}]`)));
}

const endsOf = (scene) =>
  Object.fromEntries(
    scene.layers.map(({ label, paths }) => [label, unpackPaths(paths, scene).map(({ xy }) => Math.round(xy.at(-2)))]),
  );

Deno.test(
  "files that are refused in reading",
  { sanitizeOps: false, sanitizeResources: false },
  (t) =>
    inTempFolder(async (cwd) => {
      writeFiles(cwd, FILES);
      const batch = (out, ...flags) => riverline(["batch", "in", "--out", out, ...flags], { cwd });
      assert.equal(batch("out").code, 1);
      const out = join(cwd, "out"), scenes = scenesIn(out);

      for (const [river, [, ends, last]] of Object.entries(CASES)) {
        await t.step(`${river} is drawn to its last good point`, () => {
          const scene = scenes[river];
          assert.deepEqual([endsOf(scene), scene.marks.map(({ at }) => at), scene.stopped], [ends, [last], true]);
        });
      }

      await t.step("a table of degrees is drawn on the Earth, to the row above the latitude of 437", () => {
        const { plane, marks: [{ text, at }] } = scenes.degrees;
        assert.match(text, /row 412: "rlat" is 437/);
        assert.equal(plane, "mercator");
        at.forEach((metres, axis) => assertWithin(metres, [0.0409 * 6378137 * Math.PI / 180, 0][axis], 0.01));
      });

      await t.step("a bank in pieces is drawn whole, and marked where its message says", () => {
        assert.deepEqual(endsOf(scenes.gap), { "Left bank": [400, 900], "Right bank": [900] });
        assert.deepEqual([scenes.gap.marks.map(({ at }) => at.map(Math.round)), scenes.gap.stopped], [
          [[400, 30]],
          undefined,
        ]);
      });

      await t.step("an empty file and a skipped one have no drawing, and no row differs for its drawing", () => {
        assert.deepEqual(Object.keys(scenes).sort(), [...Object.keys(CASES), "degrees", "gap", "sound"].sort());
        batch("bare", "--no-report");
        assert.deepEqual(readCsv(join(out, "summary.csv")), readCsv(join(cwd, "bare/summary.csv")));
        assert.deepEqual(scenesIn(join(cwd, "bare")), {});
      });

      await t.step("workers, merged shards and a resumed run give the same bytes", () => {
        batch("workers", "--workers=2", "--timeout=600");
        assertSameFiles(join(cwd, "workers"), out);
        for (const i of [1, 2]) batch(`s${i}`, `--shard=${i}/2`);
        riverline(["merge", "s1", "s2", "--out=merged"], { cwd });
        assertSameFiles(join(cwd, "merged"), out);
        Deno.removeSync(join(cwd, "merged/cut/report-1.js"));
        batch("merged");
        assertSameFiles(join(cwd, "merged"), out);
      });

      await t.step({
        name: "the page shows the banks and names the mark",
        ignore: !hasChromium,
        fn: () =>
          withBrowser((visit) =>
            visit(join(out, "report.html"), (page) =>
              eventually(async () =>
                assert.deepEqual(
                  await page.locator(".layers label").allTextContents(),
                  ["Left bank", "Right bank", "Direction as drawn", "Last point read"],
                )
              ), { hash: "#/degrees" })
          ),
      });
    }),
);
