// The entry of an installed `riverline`, whose permissions are fixed before its arguments are known.
import { main } from "../src/cli/main.ts";
import { needsNetwork } from "./network.ts";

if (!await needsNetwork(Deno.args)) Deno.permissions.revokeSync({ name: "net" });
Deno.exit(await main(Deno.args));
