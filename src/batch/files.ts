// The disk: files as sources to read, and files that are written whole or not at all.
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError, MachineError, UsageError } from "../errors.ts";
import type { OutputFile, Source } from "../formats/format.ts";
import { checkLimit } from "../formats/limits.ts";
import { checkAllowed } from "./guard.ts";

/** A file up to this size is read once and kept. */
const SMALL_BYTES = 2 ** 20;
/** Text in pieces is written about so much at a time. */
const WRITE_CHARACTERS = 2 ** 15;

/** A refusal of the operating system as a message for the user. Other errors pass through. */
export function diskFault(error: unknown, path: string, action: "read" | "written"): unknown {
  if (error instanceof Deno.errors.NotCapable) {
    const cause = "Deno's permissions do not reach it. Give an ordinary file or folder, not a device or a pipe";
    return new MachineError(`${path} cannot be ${action}: ${cause}.`);
  }
  const code = (error as { code?: unknown } | undefined)?.code;
  if (typeof code !== "string" && !(error instanceof Error && /\(os error \d+\)/.test(error.message))) return error;
  const known: Record<string, string> = {
    // A name that is not UTF-8 is listed with replacement characters, and cannot be found under them.
    ENOENT: path.includes("\ufffd")
      ? "its name is not valid UTF-8. Rename it"
      : "there is no such file or folder. Check the path",
    EACCES: "permission is denied. Check who may use it",
    ENOSPC: "the disk is full. Make room and run again",
    EISDIR: "it is a folder. Give the name of a file",
    ENOTDIR: "part of its path is a file. Check the path",
    EEXIST: "a file is in the way. Move it, or choose another place",
  };
  const cause = known[String(code)] ?? (error as Error).message.replace(/ \(os error.*/s, "").toLowerCase();
  return new MachineError(`${path} cannot be ${action}: ${cause}.`);
}

/** Runs a step that uses the disk. */
export function onDisk<T>(path: string, action: "read" | "written", step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw diskFault(error, path, action);
  }
}

/** What is at a path, after links; undefined if nothing can be reached there. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

let directory: string | undefined;

/** Has this thread read relative paths from another folder: that of the batch which a queue's worker works for. */
export function setDirectory(path: string | undefined): void {
  directory = path;
}

/** That folder, for this thread's own workers. */
export function currentDirectory(): string | undefined {
  return directory;
}

/** A file on disk, for a format to read. */
export function fileSource(name: string): Source {
  const path = directory ? resolve(directory, name) : name;
  checkAllowed(path);
  const { size, isFile } = onDisk(name, "read", () => Deno.statSync(path));
  if (!isFile) throw new InputError(`${path} is not a file. Give the path of one.`);
  let whole: Uint8Array | undefined;
  return {
    name,
    path,
    size,
    read(offset = 0, length = size): Uint8Array {
      if (size > SMALL_BYTES) return readRange(path, offset, Math.max(0, Math.min(length, size - offset)));
      return (whole ??= onDisk(path, "read", () => Deno.readFileSync(path))).subarray(offset, offset + length);
    },
    sibling(extension: string): Source | undefined {
      const found = siblingOf(path, extension);
      return found === undefined
        ? undefined
        : fileSource(name.slice(0, name.length - basename(name).length) + basename(found));
    },
  };
}

function siblingOf(path: string, extension: string): string | undefined {
  const stem = path.slice(0, path.length - extname(path).length);
  const found = [extension, extension.toUpperCase()].map((ending) => stem + ending).find(statOf);
  // Listing the folder for each sidecar that is commonly absent would take quadratic time in a large one.
  if (found || !/\.shp$/i.test(path) || ![".prj", ".dbf"].includes(extension)) return found;
  const wanted = basename(stem + extension).toLowerCase();
  const entry = onDisk(path, "read", () => [...Deno.readDirSync(dirname(path))]).find(({ name }) =>
    name.toLowerCase() === wanted
  );
  return entry && join(dirname(path), entry.name);
}

function readRange(path: string, offset: number, length: number): Uint8Array {
  checkLimit("fileBytes", length, path);
  return onDisk(path, "read", () => {
    using file = Deno.openSync(path);
    file.seekSync(offset, Deno.SeekMode.Start);
    const bytes = new Uint8Array(length);
    let filled = 0;
    for (let count; filled < length && (count = file.readSync(bytes.subarray(filled)));) filled += count;
    return bytes.subarray(0, filled);
  });
}

/** One write may take only a part. */
export function writeAll(to: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += to.writeSync(bytes.subarray(done));
}

/** A file that is written under a hidden name, and takes its own only when it is whole. */
export class PendingFile {
  private readonly hidden: string;
  private file: Deno.FsFile | undefined;
  /** The bytes written so far. */
  size = 0;

  constructor(readonly path: string) {
    checkAllowed(dirname(path));
    // Unique, since a worker that was given up may still be writing the same file.
    this.hidden = join(dirname(path), `.${basename(path)}.${crypto.randomUUID().slice(0, 8)}.riverline-part`);
    this.file = onDisk(
      path,
      "written",
      () => Deno.openSync(this.hidden, { write: true, createNew: true }),
    );
  }

  write(bytes: Uint8Array): this {
    onDisk(this.path, "written", () => writeAll(this.file!, bytes));
    this.size += bytes.length;
    return this;
  }

  commit(): void {
    this.close();
    checkAllowed(dirname(this.path));
    onDisk(this.path, "written", () => Deno.renameSync(this.hidden, this.path));
  }

  /** Removes what was written, unless it was committed. */
  discard(): void {
    this.close();
    if (statOf(this.hidden)) Deno.removeSync(this.hidden);
  }

  private close(): void {
    this.file?.close();
    this.file = undefined;
  }
}

/** A file's bytes, or its text in pieces that need never be held together. */
export type Content = Uint8Array | Iterable<string>;

/** Writes files whole. None takes its name until all are written, and the first takes it last. */
export function writeWhole(files: readonly (readonly [path: string, content: Content])[]): void {
  const pending: PendingFile[] = [];
  try {
    for (const [path, content] of files) {
      const file = new PendingFile(path);
      pending.push(file);
      for (const bytes of content instanceof Uint8Array ? [content] : encoded(content)) file.write(bytes);
    }
    for (const file of pending.toReversed()) file.commit();
  } catch (error) {
    for (const file of pending) file.discard();
    throw error;
  }
}

/** Text in pieces, as UTF-8 in chunks that are worth a write. */
export function* encoded(pieces: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < WRITE_CHARACTERS) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/** The paths for a format's files, given the path that was asked for the main one. */
export function pathsFor(path: string, files: OutputFile[]): [string, Uint8Array][] {
  const stem = path.slice(0, path.length - extname(path).length);
  return files.map(({ extension, bytes }, i) => [i === 0 ? path : stem + extension, bytes]);
}

/** Refuses to write over an input, under whatever name it is reached. */
export function checkNotInputs(outputs: readonly string[], inputs: readonly string[]): void {
  const identity = (path: string): string | undefined => {
    const info = statOf(path);
    return info && (Number.isSafeInteger(info.ino) && info.ino ? `${info.dev}:${info.ino}` : Deno.realPathSync(path));
  };
  const read = new Set(inputs.map(identity)), clash = outputs.find((path) => statOf(path) && read.has(identity(path)));
  if (clash) {
    throw new UsageError(`${clash} is an input, and would be overwritten. Choose another name for the output.`);
  }
}
