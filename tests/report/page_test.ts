import assert from "node:assert/strict";
import { join } from "node:path";
import { measureRiver } from "../../mod.ts";
import { canal, meander } from "../../scripts/rivers/mod.ts";
import { changePage } from "../../src/report/change_page.ts";
import { figurePage } from "../../src/report/chart_page.ts";
import { layerPage } from "../../src/report/layer_page.ts";
import { reportPage } from "../../src/report/page.ts";
import { encodePng } from "../../src/report/png.ts";
import { sketchRiver } from "../../src/report/sketch.ts";
import { compareSurveys } from "../../src/river/change/compare.ts";
import { figuresOf } from "../../src/river/figures.ts";
import { hasChromium, settled, withBrowser } from "../support/browser.ts";
import { inTempFolder } from "../support/environment.ts";
import { writeFiles } from "../support/folders.ts";
import { box, polygon } from "../support/rivers.ts";

const HOSTILE = ["<img src=x onerror=alert(1)>", "</script>", "<!--<script>", "__proto__"];
const banks = (name, { left, right }, crs) => ({ name, crs, left: { xy: left }, right: { xy: right } });
const texts = (page, selector) => page.locator(selector).allTextContents();
const numberIn = (text) => parseFloat(text.replaceAll(",", "").replace("−", "-")) * (/^\S+ km/.test(text) ? 1000 : 1);

async function entryOf(river, script, options) {
  const measured = await measureRiver(river, { outline: true }).catch(() => undefined);
  const { thumb, detail } = await sketchRiver(river, measured, options);
  return {
    row: { river: river.name, status: measured ? "ok" : "failed", ...figuresOf(measured) },
    thumb,
    script,
    detail,
  };
}

/** The colour of the map's drawing at its middle. */
const middleOf = (page) =>
  page.locator(".drawing").evaluate((
    canvas,
  ) => [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data]);

async function metresInPixel(page) {
  await settled(page);
  const bar = page.locator(".leaflet-control-scale-line");
  return numberIn(await bar.textContent()) / (await bar.boundingBox()).width;
}

Deno.test(
  "pages in a browser",
  { ignore: !hasChromium, sanitizeOps: false, sanitizeResources: false },
  (t) =>
    inTempFolder((folder) =>
      withBrowser(async (visit) => {
        const saved = (name, bytes) => (writeFiles(folder, { [name]: bytes }), join(folder, name));
        const entries = [
          await entryOf(banks("canal", canal({ length: 3000, width: 30, bearing: 0 })), "a #1/100% é.js"),
          await entryOf(banks("meander", meander()), "more.js"),
          await entryOf(
            banks("broken", { left: Float64Array.of(0, 0, NaN, 5, 900, 0), right: Float64Array.of(0, 50) }),
            "more.js",
          ),
        ];
        for (const name of HOSTILE) entries.push(await entryOf(banks(name, canal({ length: 500 })), "more.js"));
        for (const [script, group] of Map.groupBy(entries, ({ script }) => script)) {
          saved(script, await new Blob(group.map(({ detail }) => detail)).bytes());
        }
        const report = saved("report.html", await reportPage(entries));

        await t.step("the table has failures first, sorts and filters, and loads no river", () =>
          visit(report, async (page, requests) => {
            assert.equal((await texts(page, ".name a"))[0], "broken");
            assert.deepEqual(await texts(page, ".count strong"), ["7", "1", "0", "6"]);
            await page.click("th >> text=Length");
            assert.deepEqual((await texts(page, ".name a")).slice(4), ["canal", "meander", "broken"]);
            await page.click("th >> text=Length");
            assert.deepEqual((await texts(page, ".name a")).slice(0, 2), ["meander", "canal"]);
            await page.keyboard.press("/");
            await page.keyboard.type("MEANDER ok");
            assert.deepEqual(await texts(page, ".name a"), ["meander"]);
            assert.equal(requests.length, 1);
          }));

        await t.step("the charts of a canal read its width, and share a cursor and a zoom with its map", () =>
          visit(report, async (page) => {
            await page.click("a >> text=canal");
            const map = await page.locator(".map").boundingBox(), scale = await metresInPixel(page);
            await page.locator(".plot").first().hover();
            const [width, station] = (await texts(page, "output"))[0].split(" at ").map(numberIn);
            const cursor = await page.locator(".cursor").boundingBox();
            assert.equal(width, 30);
            assert(
              Math.abs(1500 + (cursor.x + cursor.width / 2 - map.x - map.width / 2) * scale - station) < 3 * scale,
            );
            await page.mouse.move(map.x + map.width / 2 + 900 / scale, map.y + map.height / 2);
            assert(Math.abs(numberIn((await texts(page, "output"))[1].split(" at ")[1]) - 2400) < 20);
            await page.click(".leaflet-control-zoom-in");
            assert(Math.abs(scale / await metresInPixel(page) - 2) < 0.05);
            await page.locator(".plot").first().press("End");
            assert.match((await texts(page, "output"))[0], /at 3,000 m/);
          }));

        await t.step("a failed river is drawn, on a phone too, and the keys lead on and back", () =>
          visit(report, async (page) => {
            await page.waitForSelector(".drawing");
            assert.deepEqual(await texts(page, ".layers label"), ["Left bank", "Right bank", "Direction as drawn"]);
            assert(
              await page.locator(".drawing").evaluate((c) =>
                c.getContext("2d").getImageData(0, 0, c.width, c.height).data.some(Boolean)
              ),
            );
            assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
            await page.keyboard.press("n");
            await page.waitForSelector("h2 >> text=canal");
            await page.keyboard.press("Escape");
            await page.waitForSelector(".name a:focus >> text=canal");
          }, { hash: "#/broken", viewport: { width: 360, height: 700 }, colorScheme: "dark" }));

        await t.step("names that look like HTML are text, also in a page that stands alone", async () => {
          const alone = saved(
            "alone/report.html",
            await reportPage(entries, {
              details: entries.map(({ detail }) =>
                detail
              ),
            }),
          );
          for (const file of [report, alone]) {
            await visit(file, async (page) => {
              await page.getByRole("link", { name: HOSTILE[0], exact: true }).click();
              for (const name of HOSTILE) {
                await page.locator("h2").getByText(name, { exact: true }).waitFor();
                await page.waitForSelector(".drawing");
                assert.equal(await page.locator("img").count(), 0);
                await page.keyboard.press("n");
              }
            });
          }
        });

        await t.step("of 10,000 rivers, only a page is in the document", async () => {
          const many = Array.from(
            { length: 10_000 },
            (_, i) => ({ ...entries[0], row: { river: `r${i}`, status: i === 7777 ? "warning" : "ok" } }),
          );
          await visit(saved("many.html", await reportPage(many)), async (page) => {
            const names = await texts(page, ".name a");
            assert.deepEqual([names.length, names[0]], [100, "r7777"]);
            await page.click(".pager >> text=Next");
            assert.equal((await texts(page, ".name a"))[0], "r99");
          });
        });

        await t.step(
          "tiles come from the given address, for the river's place, and the scale is true at 60° N",
          async () => {
            const asked = [], tile = encodePng(new Uint8Array(4), 1, 1);
            const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
              asked.push(new URL(url).pathname.match(/\d+/g).map(Number));
              return new Response(tile, { headers: { "content-type": "image/png" } });
            });
            const origin = `http://127.0.0.1:${server.addr.port}`, tiles = `${origin}/{z}/{x}/{y}.png`;
            const river = banks("north", {
              left: Float64Array.of(10, 60.0005, 10.1, 60.0005),
              right: Float64Array.of(10, 60, 10.1, 60),
            }, "EPSG:4326");
            const entry = await entryOf(river, undefined, { tiles });
            try {
              await visit(
                saved("tiles.html", await reportPage([entry], { tiles, details: [entry.detail] })),
                async (page) => {
                  await page.waitForFunction(() =>
                    document.querySelector(".leaflet-tile") &&
                    !document.querySelector(".leaflet-tile:not(.leaflet-tile-loaded)")
                  );
                  const northing = Math.asinh(Math.tan(Math.PI / 3)) / Math.PI;
                  assert(asked.some(([z, x, y]) =>
                    x === Math.floor(2 ** z * 190.05 / 360) && y === Math.floor(2 ** z * (1 - northing) / 2)
                  ));
                  // A tenth of a degree along the 60th parallel is 5,580 m.
                  const map = await page.locator(".map").boundingBox(), scale = await metresInPixel(page);
                  await page.locator(".plot").first().press("End");
                  const cursor = await page.locator(".cursor").boundingBox();
                  assert(Math.abs(2 * (cursor.x + cursor.width / 2 - map.x - map.width / 2) * scale / 5580 - 1) < 0.02);
                },
                { hash: "#/north", origin },
              );
            } finally {
              await server.shutdown();
            }
          },
        );

        await t.step("a canal that moved 10 m to the right in 5 years reads 2 m a year", async () => {
          const at = (y) =>
            canal({ bearing: 0, origin: [0, y] });
          const change = await compareSurveys([{ river: banks(HOSTILE[0], at(0)), date: "2000" }, {
            river: banks(HOSTILE[1], at(-10)),
            date: "2005",
          }]);
          await visit(saved("change.html", await changePage(change)), async (page) => {
            await page.locator(".plot").first().hover();
            assert(Math.abs(numberIn((await texts(page, "output"))[0]) - 2) < 0.01);
            assert.deepEqual((await texts(page, ".layers label")).slice(0, 4), [
              "2000",
              "2005",
              "Erosion",
              "Deposition",
            ]);
            await page.click("text=All surveys");
            assert((await texts(page, "dd")).includes(HOSTILE[0]));
          });
        });

        await t.step("a finer level appears as one zooms in, and a click shows a feature's attributes", async () => {
          const square = (half, name) => ({ geometry: polygon(box(-half, -half, half, half)), properties: { name } });
          const layers = [{ name: "fine", features: [square(40, HOSTILE[0])] }, {
            name: "coarse",
            features: [square(1000, "all")],
          }];
          await visit(
            saved("levels.html", await layerPage(layers, { levels: true, colorBy: "name" })),
            async (page) => {
              const far = await middleOf(page);
              await page.click(".map");
              assert.deepEqual(await texts(page, ".attributes td"), ["all"]);
              await page.click(".leaflet-popup-close-button");
              await page.waitForSelector(".attributes", { state: "detached" });
              for (let i = 0; i < 2; i++) {
                await page.click(".leaflet-control-zoom-in");
              }
              await settled(page);
              assert.notDeepEqual(await middleOf(page), far);
              await page.click(".map");
              assert.deepEqual(await texts(page, ".attributes td"), [HOSTILE[0]]);
            },
          );
        });

        await t.step("a figure loads when its row is opened", async () => {
          saved("figures/a #1.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="123" height="45"/>');
          const table = { columns: ["section", "area"], rows: [[HOSTILE[1], 12.5]] };
          await visit(
            saved("figures.html", await figurePage(HOSTILE[0], table, ["figures/a #1.svg"])),
            async (page, requests) => {
              assert.deepEqual([await page.title(), requests.length], [HOSTILE[0], 1]);
              await page.click("td >> text=12.5");
              await page.waitForFunction(() =>
                document.querySelector(".figure")?.naturalWidth === 123
              );
            },
          );
        });
      })
    ),
);

Deno.test("the same rivers give the same page", async () => {
  const make = async () => {
    const entry = await entryOf(banks("a", meander()));
    return reportPage([entry], { details: [entry.detail] });
  };
  assert.deepEqual(await make(), await make());
});

Deno.test("an address that is none for tiles is refused", async () => {
  for (
    const tiles of ["tiles/{z}/{x}/{y}", "https://a.invalid/map.png", "https://a.invalid; script-src */{z}/{x}/{y}"]
  ) {
    await assert.rejects(reportPage([], { tiles }), { name: "UsageError", message: /--tiles needs an address/ });
  }
});
