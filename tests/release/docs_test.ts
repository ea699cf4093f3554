// Runs every command in the README's and the docs' `sh` blocks, a page at a time, beside copies of data/ and samples/.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectPath, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";

const PAGES = [
  "README.md",
  ...readdirSync(projectPath("docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];
const TASKS = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))).tasks;
const blocksOf = (text, language) =>
  Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), (match) => match[1]);

/** A line as the program's arguments; undefined for the command that runs these tests. */
function argumentsOf(line) {
  const plain = line.replace(/\s+#.*/, "").replace(/^npx -y deno@\S+/, "deno").replace("deno task demo", TASKS.demo);
  if (plain === "deno task test") return undefined;
  const [, call] = /^(?:deno task riverline|deno task|riverline) (.*)/.exec(plain) ??
    assert.fail(`"${line}" is no call of Riverline`);
  return call.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
}

for (const page of PAGES) {
  const text = Deno.readTextFileSync(projectPath(page)),
    scripts = blocksOf(text, "ts").filter((code) => code.includes('"./mod.ts"'));
  const lines = blocksOf(text, "sh").flatMap((block) => block.replace(/\s*\\\n\s*/g, " ").split("\n")).filter((line) =>
    /^[^#\s]/.test(line)
  );
  Deno.test(`the commands of ${page} run, and its links lead somewhere`, () =>
    inTempFolder((cwd) => {
      assert.match(text, /^# /);
      for (const name of ["data", "samples"]) {
        cpSync(projectPath(name), join(cwd, name), { recursive: true });
      }
      for (const line of lines) {
        const args = argumentsOf(line), { code = 0, stderr } = args ? riverline(args, { cwd }) : {};
        assert.equal(code, 0, `${line}\n${stderr}`);
      }
      for (const script of scripts) {
        Deno.writeTextFileSync(
          join(cwd, "example.ts"),
          script.replace("./mod.ts", new URL("../../mod.ts", import.meta.url).href),
        );
        const args = ["run", "-A", "--config", projectPath("deno.json"), "example.ts"];
        const { code, stderr } = new Deno.Command(Deno.execPath(), { args, cwd }).outputSync();
        assert.equal(code, 0, new TextDecoder().decode(stderr));
      }
      for (const [, link] of text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
        assert(existsSync(join(dirname(projectPath(page)), link)), link);
      }
    }));
}
