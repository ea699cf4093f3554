import { dirname, join } from "node:path";

/** Writes files, given as text or bytes by relative path. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
    Deno.writeFileSync(join(folder, name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }
}

/** Every file under a folder, as Latin-1 text by relative path, in order. */
export function contentsOf(folder, prefix = "") {
  const entries = [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  return Object.assign(
    {},
    ...entries.map(({ name, isDirectory }) =>
      isDirectory
        ? contentsOf(join(folder, name), `${prefix}${name}/`)
        : { [prefix + name]: new TextDecoder("latin1").decode(Deno.readFileSync(join(folder, name))) }
    ),
  );
}
