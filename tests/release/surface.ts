// The public surface: exports, commands, flags, files and columns. Run this file to add what is new to surface.json.
import { join } from "node:path";
import { canal, moved, sideTable } from "../../scripts/rivers/mod.ts";
import { typedFlag } from "../../src/cli/command.ts";
import { COMMANDS } from "../../src/cli/main.ts";
import { projectPath, riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";
import { contentsOf, writeFiles } from "../support/folders.ts";

export const SNAPSHOT = projectPath("tests/release/surface.json");

const made = canal({ bearing: 0, origin: [5e3, 0] });
const INPUTS = {
  "2000.txt": sideTable(made),
  "2010.txt": sideTable({ left: moved(made.left, { dy: 5 }), right: moved(made.right, { dy: 5 }) }),
  "points.csv": "x,y,z\n5100,0,9\n5200,0,8\n",
  "sections.csv": "section,offset,z\na,0,2\na,5,0\na,10,2\n",
  "river.geojson": Deno.readTextFileSync(projectPath("data/islands_and_tributary.geojson")),
};
const RUNS = {
  batch: "2000.txt --sinuosity-window 500 --long-profile points.csv --features points.csv",
  "batch --network": "river.geojson --network --islands corridor",
  change: "2000.txt 2010.txt",
  sections: "sections.csv --manning 0.03 --slope 0.001 --discharge 1",
};

/** Lists of names, by what they are names of. */
export async function currentSurface() {
  const source = Deno.readTextFileSync(projectPath("mod.ts"));
  const surface = {
    exports: Object.keys(await import("../../mod.ts")),
    types: Array.from(source.matchAll(/export type \{([^}]*)\}/g), (match) => match[1].match(/\w+/g)).flat().sort(),
  };
  for (const name of Object.keys(COMMANDS)) {
    surface[`flags of ${name}`] = Object.entries((await import(`../../src/cli/${name}.ts`)).command.options).flatMap((
      [key, spec],
    ) => [typedFlag(key, spec), ...(spec.choices ?? []).map((choice) => `${typedFlag(key, spec)}=${choice}`)]);
  }
  await inTempFolder((cwd) => {
    writeFiles(cwd, INPUTS);
    for (const [label, args] of Object.entries(RUNS)) {
      const { code, stderr } = riverline([label.split(" ")[0], ...args.split(" "), "--out", label], { cwd });
      if (code !== 0) throw new Error(stderr);
      const files = Object.entries(contentsOf(join(cwd, label))).filter(([path]) => !/\.(js|svg)$/.test(path));
      surface[`files of ${label}`] = files.map(([path]) => path);
      for (const [path, text] of files) {
        if (path.endsWith(".csv")) {
          surface[`columns of ${label}: ${path}`] = text.slice(0, text.indexOf("\n")).split(",");
        }
      }
    }
  });
  return surface;
}

if (import.meta.main) {
  const [released, current] = [JSON.parse(Deno.readTextFileSync(SNAPSHOT)), await currentSurface()];
  for (const [key, names] of Object.entries(current)) released[key] = [...new Set([...released[key] ?? [], ...names])];
  Deno.writeTextFileSync(SNAPSHOT, `${JSON.stringify(released, null, 2)}\n`);
}
