import { join } from "node:path";
import { riverline } from "../support/cli.ts";
import { inTempFolder } from "../support/environment.ts";

/** A test that runs the program in a new folder with these files. */
export const withFiles = (files, body) => () =>
  inTempFolder((cwd) => {
    const path = (name) => join(cwd, name), text = (name) => Deno.readTextFileSync(path(name));
    for (const [name, content] of Object.entries(files)) Deno.writeTextFileSync(path(name), content);
    return body({
      run: (line) => riverline(line.split(" "), { cwd }),
      path,
      text,
      json: (name) => JSON.parse(text(name)),
    });
  });
