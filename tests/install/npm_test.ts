import assert from "node:assert/strict";
import { join } from "node:path";
import { VERSION } from "../../src/version.ts";
import { projectPath } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { writeFiles } from "../support/folders.ts";
import { assertWorks, call, CANAL, commandOf, has, pathWith, repositoryIn, withoutDeno } from "./support.ts";

const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));

Deno.test("the npm package has Riverline's version, and asks for the Deno that releases are built with", () => {
  const { version, peerDependencies: { deno } } = readJson(projectPath("package.json"));
  assert.equal(version, VERSION);
  assert.ok(Deno.readTextFileSync(projectPath(".github/workflows/release.yml")).includes(`deno-version: ${deno}\n`));
});

Deno.test("the tarball installs globally with only Node", { ignore: !has("npm") }, (t) =>
  inTempFolder(async (cwd) => {
    const prefix = join(cwd, "my programs"), env = { PATH: pathWith(withoutDeno(cwd)) };
    call(["npm", "pack", projectPath("")], { cwd });
    call(["npm", "install", "--global", "--prefix", prefix, `./riverline-${VERSION}.tgz`], { cwd });
    const riverline = join(prefix, "bin/riverline");

    await t.step("it runs the main job", () => assertWorks([riverline], cwd, env));

    await t.step("create_centerlines takes IN OUT DENSITY", () => {
      writeFiles(cwd, { "canal.geojson": CANAL });
      call([join(prefix, "bin/create_centerlines"), "canal.geojson", "line.geojson", "2"], { cwd, env });
      const [{ properties, geometry }] = readJson(join(cwd, "line.geojson")).features;
      assert.deepEqual([properties.name, geometry.type], ["canal", "MultiLineString"]);
    });

    await t.step("the exit status passes through, and nothing is added to the output", () => {
      assert.deepEqual(call([riverline, "--version"], { cwd, env }), { stdout: `riverline ${VERSION}\n`, stderr: "" });
      call([riverline, "batch", "absent.csv", "--out", "none"], { cwd, env, status: 1 });
      call([riverline, "batch", "--no-such-flag"], { cwd, env, status: 2 });
    });

    for (const [signal, ...args] of [["SIGINT", "batch", "canal.geojson", "--out"], ["SIGTERM", "worker", "--root"]]) {
      await t.step(`${args[0]} reaches its queue, and ${signal} ends Deno with the launcher`, async () => {
        Deno.mkdirSync(join(cwd, "queued"), { recursive: true });
        using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
        const queue = `redis://127.0.0.1:${silent.addr.port}`;
        const child = commandOf([riverline, ...args, "queued", "--queue", queue], { cwd, env })
          .spawn();
        const connection = await Promise.race([silent.accept(), child.status]);
        assert.ok(connection.readable, "it ended without connecting");
        child.kill(signal);
        assert.equal((await child.status).signal, signal);
        // The stream ends only when the process that holds the socket has.
        await connection.readable.pipeTo(new WritableStream());
      });
    }
  }));

Deno.test("a git URL installs into a Node project", { ignore: !has("npm", "git") }, () =>
  inTempFolder((folder) => {
    const cwd = join(folder, "project");
    writeFiles(cwd, { "package.json": '{ "private": true }' });
    call(["npm", "install", "--prefix", cwd, repositoryIn(folder)], { cwd });
    assertWorks([join(cwd, "node_modules/.bin/riverline")], cwd, { PATH: pathWith(withoutDeno(folder)) });
  }));
