// The files that a detection writes.
import { extname, join } from "node:path";
import type { Layer } from "../formats/layer.ts";
import { onDisk, statOf } from "./files.ts";
import { saveFiles, saveLayer } from "./layer_files.ts";
import { markerFor, RECORD_FILE } from "./record.ts";

/** What a run of `banklines` did. */
export interface BanklinesResult {
  /** The files written, without their sidecars. The main one is first. */
  files: string[];
  /** What was assumed or left out, as sentences. */
  warnings: string[];
  /** With `time: "all"`, why a step has no survey. */
  failures: string[];
}

/** Writes results, never over an input, and keeps account of them. */
export class Results implements BanklinesResult {
  readonly files: string[] = [];
  readonly warnings: string[] = [];
  readonly failures: string[] = [];

  constructor(private readonly inputs: readonly string[]) {}

  warn(...sentences: string[]): void {
    for (const sentence of sentences) if (!this.warnings.includes(sentence)) this.warnings.push(sentence);
  }

  async addLayer(layer: Layer, folder: string, formats: readonly string[]): Promise<void> {
    // A shapefile goes last, so that a table of the same name does not take its .prj.
    for (const format of formats.toSorted((a, b) => Number(a === "shp") - Number(b === "shp"))) {
      const path = join(folder, `${layer.name}.${format}`);
      this.warn(...await saveLayer(layer, path, this.inputs));
      this.files.push(path);
    }
  }

  addFile(path: string, bytes: Uint8Array): void {
    saveFiles([{ extension: extname(path), bytes }], path, this.inputs);
    this.files.push(path);
  }

  /** Marks a folder as one of results, which searches leave out; but not one that holds an input or another's record. */
  mark(folder: string): void {
    const path = join(folder, RECORD_FILE), inside = join(Deno.realPathSync(folder), "/");
    if (this.inputs.some((input) => Deno.realPathSync(input).startsWith(inside))) return;
    if (statOf(path) && !isMarked(folder)) return;
    saveFiles([{ extension: ".json", bytes: markerFor("banklines", folder) }], path, this.inputs);
  }

  /** Removes the files that match, of an earlier run in a marked folder: `change` would take them for this run's. */
  clear(folder: string, pattern: RegExp): void {
    if (!isMarked(folder)) return;
    const stemOf = (path: string): string => path.slice(0, path.length - extname(path).length);
    const own = new Set(this.files.map(stemOf));
    onDisk(folder, "written", () => {
      for (const { name, isFile } of [...Deno.readDirSync(folder)]) {
        const path = join(folder, name);
        if (isFile && pattern.test(name) && !own.has(stemOf(path))) Deno.removeSync(path);
      }
    });
  }
}

function isMarked(folder: string): boolean {
  const path = join(folder, RECORD_FILE);
  return Boolean(statOf(path)) &&
    /"command":\s*"banklines"/.test(onDisk(path, "read", () => Deno.readTextFileSync(path)));
}
