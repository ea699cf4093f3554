import { main } from "./src/cli/main.ts";

// A computed name spares Deno from reading every command's modules at each start.
Deno.exit(await main(Deno.args, (name) => import(`./src/cli/${name}.ts`)));
