// The programs that are timed.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };
import type { Input, Job } from "./case.ts";

const pathTo = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** Tables only: the outputs that most targets are set for. */
export const TABLES_ONLY = ["--formats", "csv", "--no-report"];

/** The `batch` task, started directly so that the task runner is not timed. */
export function batch(input: Input, flags: string[] = TABLES_ONLY): Job {
  const words = config.tasks.batch.split(" ").slice(1).map((word) => word === "cli.ts" ? pathTo("../cli.ts") : word);
  return {
    program: `\`${["batch", ...flags].join(" ")}\``,
    input,
    command: (file, out) => [Deno.execPath(), ...words, file, "--out", out, ...flags],
  };
}

/** Starts Deno, reads a GeoJSON polygon and triangulates its outline. */
export function baseline(input: Input): Job {
  return {
    program: "baseline",
    input,
    command: (file) => [Deno.execPath(), "run", "--no-config", "--allow-read", pathTo("peers/baseline.ts"), file],
  };
}

/** SciPy's Voronoi diagram of a GeoJSON polygon's outline, and nothing more. */
export function scipy(input: Input): Job {
  return python("SciPy, Voronoi only", "scipy.spatial", "peers/scipy_voronoi.py", input);
}

/** The centerline of a GeoJSON polygon by pygeoops, without widths or files. */
export function pygeoops(input: Input): Job {
  return python("pygeoops, line only", "pygeoops", "peers/pygeoops_line.py", input);
}

function python(program: string, module: string, script: string, input: Input): Job {
  return {
    program,
    input,
    command(file) {
      // Debian's packages go to the system's Python, which need not be the first on the path.
      const found = ["python3", "/usr/bin/python3", "python"]
        .find((python) => spawnSync(python, ["-c", `import ${module}`]).status === 0);
      return found ? [found, pathTo(script), file] : undefined;
    },
  };
}
