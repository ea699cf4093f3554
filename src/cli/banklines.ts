import { dirname } from "node:path";
import { BANKLINES_OPTIONS, type BanklinesOptions, runBanklines } from "../batch/banklines.ts";
import { type Command, MESSAGE_OPTIONS, type MessageOptions } from "./command.ts";
import { counted, say } from "./terminal.ts";

/** `riverline banklines`. */
export const command: Command<BanklinesOptions & MessageOptions> = {
  usage: "CONFIG.cfg | MAP.nc --out DIR",
  description: "Finds the edge between wet and dry in a hydrodynamic model's map file (UGRID).\n" +
    "A configuration of D-FAST Bank Erosion gives one line a bank; a map file alone, all shorelines and wetted polygons.",
  example: "model_map.nc --out banks --depth 0.5",
  operands: [1, 1],
  options: { ...BANKLINES_OPTIONS, ...MESSAGE_OPTIONS },
  async run([path], { quiet, ...options }) {
    const { files, warnings, failures } = await runBanklines(path, options);
    if (!quiet) { for (const warning of warnings) say(warning, "warning"); }
    for (const failure of failures) say(failure, "failed");
    if (!quiet) {
      say(
        `Wrote ${counted(files.length, "result")} to ${[...new Set(files.map((file) => dirname(file)))].join(" and ")}`,
      );
    }
    return failures.length > 0 ? 1 : 0;
  },
};
