// Chooses the command, and turns errors into messages and an exit status.
import { InputError, UsageError } from "../errors.ts";
import { VERSION } from "../version.ts";
import { type Command, parseCall, suggestion } from "./command.ts";
import { say } from "./terminal.ts";

/** Each command's job, and its code, which is loaded only when it is called. */
export const COMMANDS: Record<string, [job: string, load: () => Promise<{ command: unknown }>]> = {
  batch: ["Centerlines and widths of every river in files, folders and globs", () => import("./batch.ts")],
  centerlines: ["A polygon layer to a line layer, attributes kept", () => import("./centerlines.ts")],
  change: ["Several surveys of one river: bank shifts, migration, cutoffs", () => import("./change.ts")],
  banklines: ["Bank lines from a hydrodynamic model's mesh", () => import("./banklines.ts")],
  sections: ["Cross-section profiles and their hydraulics", () => import("./sections.ts")],
  plot: ["A figure, SVG or PNG, or a map to zoom", () => import("./plot.ts")],
  line: ["Stations, cuts, offsets and strips along a line", () => import("./line.ts")],
  merge: ["The shards of a batch, joined", () => import("./merge.ts")],
  worker: ["Work for a batch's queue", () => import("./worker.ts")],
  convert: ["A file in another format or coordinate system", () => import("./convert.ts")],
  inspect: ["What a file holds, and the rivers in it", () => import("./inspect.ts")],
  dissolve: ["Polygons merged for each level of a hierarchy", () => import("./dissolve.ts")],
  center: ["The mean centre of a layer, weighted or not", () => import("./center.ts")],
};

const CONFIG = { kind: "path", value: "FILE", help: "Take flags from this JSON file; those given here win" } as const;

/** Runs the program. Resolves to 0 when all went well, 1 when some input failed, and 2 for a wrong call. */
export async function main([name, ...args]: string[]): Promise<number> {
  try {
    if (Object.hasOwn(COMMANDS, name)) return await runCommand(name, args);
    if (name === "help" && Object.hasOwn(COMMANDS, args[0])) return await runCommand(args[0], ["--help"]);
    if (name === "--version" || name === "-V") {
      console.log(`riverline ${VERSION}`);
      return 0;
    }
    if (![undefined, "help", "--help", "-h"].includes(name)) {
      throw new UsageError(`There is no command "${name}".${suggestion(name, Object.keys(COMMANDS))}`);
    }
    const help = (await import("./help.ts")).programHelp(Object.entries(COMMANDS).map(([key, [job]]) => [key, job]));
    (name ? console.log : say)(help);
    return name ? 0 : 2;
  } catch (error) {
    if (error instanceof UsageError) {
      say(`${error.message}\nSee riverline ${Object.hasOwn(COMMANDS, name) ? `${name} ` : ""}--help`, "error");
      return 2;
    }
    const bug = `${
      (error as Error)?.stack ?? error
    }\nThis is a bug in Riverline ${VERSION}. Please report it with the input.`;
    say(error instanceof InputError ? error.message : bug, "error");
    return 1;
  }
}

async function runCommand(name: string, args: string[]): Promise<number> {
  const command = (await COMMANDS[name][1]()).command as Command;
  if (args.includes("--help") || args.includes("-h")) {
    console.log(
      (await import("./help.ts")).commandHelp(name, { ...command, options: { ...command.options, config: CONFIG } }),
    );
    return 0;
  }
  const { operands, options } = parseCall(args, { ...command.options, config: CONFIG }),
    [least, most] = command.operands;
  if (operands.length < least || operands.length > most) {
    const fault = operands.length < least ? "An argument is missing" : `"${operands[most]}" is one argument too many`;
    throw new UsageError(`${fault}. Usage: riverline ${name} ${command.usage}`);
  }
  const { config, ...flags } = options;
  const stored = typeof config === "string" ? (await import("./config.ts")).readConfig(config, command.options) : {};
  return await command.run(operands, { ...stored, ...flags });
}
