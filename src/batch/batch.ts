// A batch: every river in some files, folders and globs, measured and written to one folder.
import { join, relative, sep } from "node:path";
import { InputError, UsageError } from "../errors.ts";
import { checkOptions } from "../options.ts";
import { timed, timedAsync } from "../profile.ts";
import { checkMeasureOptions } from "../river/options.ts";
import { VERSION } from "../version.ts";
import { discover, type FoundFile, realPathOf } from "./discover.ts";
import { onDisk, writeWhole } from "./files.ts";
import type { JobResult } from "./input_task.ts";
import { foldersFor, uniqueNames, withSharedStems } from "./names.ts";
import { BATCH_OPTIONS, type BatchOptions, type Settings } from "./options.ts";
import { type Input, pairFiles } from "./pairing.ts";
import { checkReadOptions } from "./read.ts";
import { RECORD_FILE } from "./record.ts";
import { Runner, sizeOf } from "./runner.ts";
import { summaryCsv, type SummaryRow } from "./summary.ts";

const SUMMARY_FILE = "summary.csv";
const RUN_FILES = [SUMMARY_FILE, RECORD_FILE, "report.html"];

/** How far a batch has come. */
export interface Progress {
  /** The inputs that are done. */
  done: number;
  /** All inputs. */
  total: number;
  /** The rivers that are done. */
  rivers: number;
  /** The rows of the input that was just done; none if it was one river of a layer. */
  rows: SummaryRow[];
}

/** What a batch came to. */
export interface BatchResult {
  /** The rows of `summary.csv`. */
  rows: SummaryRow[];
}

/**
 * Measures every river in some files, folders and globs, and writes the results to `options.out`. A river that cannot
 * be measured gets a `failed` row, and the others go on.
 *
 * @throws {UsageError} If an option is wrong.
 * @throws {InputError} If there is no input at all, or the summary cannot be written.
 */
export async function runBatch(
  paths: readonly string[],
  options: BatchOptions,
  onProgress?: (progress: Progress) => void,
): Promise<BatchResult> {
  const settings = await settingsFor(options), { out } = settings;
  const files = await timedAsync("discover", () => discover(paths, out)), inputs = pairFiles(files);
  if (inputs.length === 0) throw new InputError(`There is no file to read in ${paths.join(", ") || "no path"}.`);
  const folders = foldersFor(inputs, [...RUN_FILES, ...entriesWithInputs(out, files, options)]);
  onDisk(out, "written", () => Deno.mkdirSync(out, { recursive: true }));
  const encoder = new TextEncoder();
  writeWhole([[join(out, RECORD_FILE), encoder.encode(`${JSON.stringify({ format: 1, riverline: VERSION })}\n`)]]);

  const progress = { done: 0, total: inputs.length, rivers: 0 }, results: JobResult[] = [];
  const tick = (): void => onProgress?.({ ...progress, rivers: ++progress.rivers, rows: [] });
  const runner = new Runner(inputs, settings, options, tick);
  try {
    // Names are written into the results, so those that could clash are settled before any river is measured.
    const wanted = new Map(
      (options.nameField ? inputs : withSharedStems(inputs)).map((input): [Input, string[]] => [input, []]),
    );
    await inLanes([...wanted.keys()], runner.lanes, async (input) => void wanted.set(input, await runner.names(input)));
    const names = uniqueNames(wanted);
    const largestFirst = [...inputs.keys()].sort((a, b) => sizeOf(inputs[b]) - sizeOf(inputs[a]));
    await inLanes(largestFirst, runner.lanes, async (i) => {
      const { rows } = results[i] = await runner.run({
        input: inputs[i],
        folder: folders[i],
        names: names.get(inputs[i]),
      });
      if (rows.length === 1 && rows[0].status !== "skipped") progress.rivers++;
      progress.done++;
      onProgress?.({ ...progress, rows });
    });
  } finally {
    runner.close();
  }
  const rows = results.flatMap((result) => result.rows);
  timed("write", () => writeWhole([[join(out, SUMMARY_FILE), summaryCsv(rows)]]));
  return { rows };
}

async function settingsFor(options: BatchOptions): Promise<Settings> {
  if (options?.out === undefined) throw new UsageError("Give a folder for the results, with --out DIR.");
  checkOptions(BATCH_OPTIONS, options);
  await checkReadOptions(options);
  checkMeasureOptions(options);
  const { along, longProfile, features, formats = ["csv", "geojson"], report = true } = options;
  const given = along || longProfile || features ? await import("./given.ts") : undefined;
  return {
    ...options,
    formats: [...new Set(formats)],
    report,
    along: along ? await given!.readLines(along, options) : undefined,
    longProfile: longProfile ? await given!.readProfile(longProfile, options) : undefined,
    features: features ? await given!.readPoints(features, options) : undefined,
  };
}

/** The entries of the results folder that hold inputs, and so must not be written to. */
function entriesWithInputs(
  out: string,
  files: FoundFile[],
  { along, longProfile, features }: BatchOptions,
): Set<string> {
  const root = realPathOf(out),
    paths = [
      ...files.map(({ realPath }) => realPath),
      ...[along, longProfile, features].flatMap((path) => path ? realPathOf(path) : []),
    ];
  const entries = new Set(
    paths.filter((path) => path.startsWith(root + sep)).map((path) => relative(root, path).split(sep)[0]),
  );
  const clash = RUN_FILES.find((name) => entries.has(name));
  if (clash) throw new UsageError(`${join(out, clash)} is an input, and would be overwritten. Choose another --out.`);
  return entries;
}

/** Works through some items in order, so many at a time. */
async function inLanes<T>(items: readonly T[], lanes: number, work: (item: T) => Promise<void>): Promise<void> {
  const queue = items.values();
  await Promise.all(Array.from({ length: Math.min(lanes, items.length) }, async () => {
    for (const item of queue) await work(item);
  }));
}
