import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { eventually, hasChromium, withBrowser } from "../support/browser.ts";
import { projectPath, readCsv, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { assertWithin } from "../support/numbers.ts";
import { currentSurface, SNAPSHOT } from "./surface.ts";

Deno.test("every released export, command, flag, file and column is still there, and columns keep their places", async () => {
  const released = JSON.parse(Deno.readTextFileSync(SNAPSHOT)), current = await currentSurface();
  const missing = (from, to) =>
    Object.entries(from).flatMap(([key, names]) =>
      names.filter((name) => !to[key]?.includes(name)).map((name) => `${key}: ${name}`)
    );
  assert.deepEqual(missing(released, current), [], "gone since they were released");
  assert.deepEqual(missing(current, released), [], "new: add them with `deno run -A tests/release/surface.ts`");
  for (const key of Object.keys(released)) {
    if (key.startsWith("columns")) assert.deepEqual(current[key], released[key], key);
  }
});

const withRelease = (body) => () =>
  inTempFolder((cwd) => {
    cpSync(projectPath("tests/fixtures/0.1"), cwd, { recursive: true });
    return body(cwd);
  });

Deno.test(
  "a results folder of release 0.1 opens whole: it merges, and its layers read",
  withRelease((cwd) => {
    assert.equal(riverline(["merge", "results", "--out", "merged"], { cwd }).code, 0);
    const [stored] = readCsv(join(cwd, "results/summary.csv")), [merged] = readCsv(join(cwd, "merged/summary.csv"));
    for (const [column, value] of Object.entries(stored)) assert.equal(merged[column], value, column);
    assert.equal(readCsv(join(cwd, "merged/canal/transects.csv")).length, 5);
    assert.equal(
      JSON.parse(riverline(["inspect", "merged/canal/centerline.geojson", "--json"], { cwd }).stdout).layers.length,
      1,
    );
  }),
);

Deno.test(
  "today's report shows the maps that release 0.1 stored",
  { ignore: !hasChromium },
  withRelease((cwd) => {
    assert.equal(riverline(["merge", "results", "--out", "merged"], { cwd }).code, 0);
    return withBrowser((visit) =>
      visit(join(cwd, "merged/report.html"), async (page) => {
        await page.locator(".plot").first().press("End");
        await eventually(async () => assert.match(await page.locator("output").first().textContent(), /^60\b.* at /));
      }, { hash: "#/canal" })
    );
  }),
);

Deno.test(
  "a config file of release 0.1 still runs, into that release's results folder",
  withRelease((cwd) => {
    for (const flags of [[], ["--force"]]) {
      assert.equal(riverline(["batch", "canal.txt", "--config", "config.json", ...flags], { cwd }).code, 0);
      assertWithin(+readCsv(join(cwd, "results/summary.csv"))[0].length_m, 300, 0.001);
      assert.deepEqual(
        readCsv(join(cwd, "results/canal/transects.csv")).map((row) => [+row.station_m, +row.width_m]),
        [50, 100, 150, 200, 250].map((station) => [station, 60]),
      );
    }
  }),
);
