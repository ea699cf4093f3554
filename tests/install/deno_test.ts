import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { needsNetwork } from "../../bin/network.ts";
import { PERMISSIONS } from "../../scripts/compile_set.ts";
import { projectPath } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { writeFiles } from "../support/folders.ts";
import { assertNear } from "../support/numbers.ts";
import { assertWorks, call, CANAL, pathWith } from "./support.ts";

Deno.test("the documented deno install gives a riverline that runs in any folder", () =>
  inTempFolder((folder) => {
    const [line] = Deno.readTextFileSync(projectPath("docs/install.md")).match(/^deno install .*/m);
    call([Deno.execPath(), "install", "--root", folder, ...line.split(" ").slice(2)], { cwd: projectPath("") });
    assertWorks([join(folder, "bin/riverline")], folder, { PATH: pathWith(dirname(Deno.execPath())) });
  }));

const IMPORTS = {
  "by its path": () => [new URL("../../mod.ts", import.meta.url).href, {}],
  "as a linked package": (cwd) => [
    "@riverline/riverline",
    { "deno.json": JSON.stringify({ links: [relative(cwd, projectPath(""))] }) },
  ],
};
for (const [means, setUp] of Object.entries(IMPORTS)) {
  Deno.test(`a Deno program outside the checkout imports mod.ts ${means}, with workers, report and fonts`, () =>
    inTempFolder((cwd) => {
      const [specifier, files] = setUp(cwd);
      writeFiles(cwd, {
        ...files,
        "canal.geojson": CANAL,
        "main.ts": `import { runBanklines, runBatch } from "${specifier}";
          const { rows } = await runBatch(["canal.geojson"], { out: "out", timeout: 60 });
          await runBanklines(${JSON.stringify(projectPath("samples/model/reach_map.nc"))}, { out: "banks" });
          console.log(rows[0].length_m);`,
      });
      assertNear(Number(call([Deno.execPath(), "run", "-RWES", "main.ts"], { cwd }).stdout), 1000, 0.005);
      for (const file of ["out/report.html", "banks/1_banklinedetection.png"]) {
        assert.ok(Deno.statSync(join(cwd, file)).isFile);
      }
    }));
}

Deno.test("only a call with a queue needs the network", () =>
  inTempFolder(async (folder) => {
    writeFiles(folder, { "queue.json": '{ "queue": "redis://HOST" }', "plain.json": '{ "spacing": 10 }' });
    const cases = [
      [true, "worker"],
      [true, "batch", "data", "--queue", "redis://HOST"],
      [true, "batch", "data", "--queue=redis://HOST"],
      [true, "batch", "data", "--config", join(folder, "queue.json")],
      [true, "batch", "data", `--config=${join(folder, "queue.json")}`],
      [false, "batch", "data", "--config", join(folder, "plain.json")],
      [false, "batch", "data", "--config", join(folder, "absent.json")],
      [false, "batch", "worker", "--config"],
      [false, "plot", "data"],
      [false],
    ];
    for (const [expected, ...args] of cases) assert.equal(await needsNetwork(args), expected, args.join(" "));
  }));

Deno.test("an installed riverline gives up the network when it needs none", () =>
  inTempFolder((folder) => {
    writeFiles(folder, { "watch.js": 'onunload = () => console.log(Deno.permissions.querySync({name:"net"}).state);' });
    const run = [Deno.execPath(), "run", ...PERMISSIONS, "--preload", join(folder, "watch.js")];
    const isGranted = (command) =>
      call([...run, projectPath("bin/main.ts"), command, "-h"]).stdout.endsWith("granted\n");
    assert.deepEqual(["batch", "worker"].map(isGranted), [false, true]);
  }));
