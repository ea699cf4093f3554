import { type Loader, main } from "./src/cli/main.ts";

// Deno reads all modules that an import could lead to before it starts, even from a template. It cannot see through a URL.
const load: Loader = (name) => import(new URL(`./src/cli/${name}.ts`, import.meta.url).href);
Deno.exit(await main(Deno.args, load));
