// Runs the program as a user does, with the permissions of its tasks.
import { fileURLToPath } from "node:url";
import Papa from "papaparse";

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const PERMISSIONS = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))).tasks.riverline.match(/--\S+/g);

export const commandFor = (args, { network, permissions = [], ...options } = {}) =>
  new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--quiet",
      ...PERMISSIONS,
      ...permissions,
      ...network ? ["--allow-net=127.0.0.1"] : [],
      projectPath("cli.ts"),
      ...args.map(String),
    ],
    ...options,
    env: { NO_COLOR: "1", GITHUB_STEP_SUMMARY: "", ...options.env },
  });

export function riverline(args, options = {}) {
  const { code, stdout, stderr } = commandFor(args, options).outputSync();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** The rows of a CSV file, as objects of text. */
export const readCsv = (path) =>
  Papa.parse(Deno.readTextFileSync(path), { header: true, skipEmptyLines: true, delimiter: "," }).data;
