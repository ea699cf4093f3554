// The HDF5 library, made to read through a Source, to print nothing and to outlive a damaged file.
import { ready } from "npm:h5wasm@0.10.3";
import { InputError } from "../../errors.ts";
import { viewOf } from "../bytes.ts";
import type { Source } from "../format.ts";
import { damaged } from "./model.ts";

/** The library's low-level calls. Its classes decode netCDF's UTF-8 text as Latin-1, and a string for each `char`. */
export const hdf5 = await ready;

/** The part of Emscripten's file system that is used here. Its own types leave out the nodes. */
interface Files {
  streams: ({ path: string } | null)[];
  create(path: string): { usedBytes: number; stream_ops: object };
  close(stream: object): void;
  unlink(path: string): void;
  readFile(path: string): Uint8Array;
  writeFile(path: string, bytes: Uint8Array): void;
}

const files = hdf5.FS as unknown as Files;
let opened = 0;

// By default an error is printed, and the call returns as if it had read zeros.
hdf5.activate_throwing_error_handler();

/** Runs calls to the library, and turns its failures into an InputError about `name`. */
export function guarded<T>(name: string, calls: () => T): T {
  let result: T | undefined, failure: unknown;
  // An error thrown through WASM leaves its stack pointer low, until it overflows. `ccall` puts the pointer back
  // after a call that took a string.
  Object.assign(hdf5, {
    _guarded(): void {
      try {
        result = calls();
      } catch (error) {
        failure = error;
      }
    },
  });
  hdf5.ccall("guarded", null, ["string"], [""]);
  if (failure === undefined) return result as T;
  // The error handler leaves its scratch file open.
  closeStreams((path) => path.startsWith("/tmp/"));
  if (failure instanceof InputError) throw failure;
  const message = String((failure as Error).message ?? failure);
  if (/required filter.*not registered/.test(message)) {
    throw new InputError(`${name} is compressed in a way that Riverline cannot unpack. Convert it with nccopy -d 4.`);
  }
  throw damaged(name, `HDF5 reports "${[...message.matchAll(/minor: (.*)/g)].at(-1)?.[1] ?? message.slice(0, 80)}"`);
}

/** Opens a file that the library reads piece by piece. */
export function openFile(source: Source): { id: bigint; close(): void } {
  const path = `/${opened++}.nc`, node = files.create(path);
  node.usedBytes = source.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream: unknown, heap: Int8Array, at: number, length: number, position: number): number {
      const bytes = source.read(position, length);
      if (String.fromCharCode(...bytes.subarray(0, 5)) === "GCOL\x01") checkHeap(source, position);
      heap.set(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length), at);
      return bytes.length;
    },
  };
  try {
    const id = guarded(source.name, () => hdf5.open(path, hdf5.H5F_ACC_RDONLY, false, -1, -1));
    const close = (): void => {
      try {
        guarded(source.name, () => hdf5.close_file(id));
      } finally {
        remove(path);
      }
    };
    return { id, close };
  } catch (error) {
    remove(path);
    throw error;
  }
}

/** The bytes of a file after `change`, which works on a copy in memory. */
export function changedFile(source: Source, change: (id: bigint) => void): Uint8Array {
  const path = `/${opened++}.nc`, now = Date.now;
  files.writeFile(path, source.read());
  // The library stamps each object with the time, and offers no switch. No other code runs before the clock is back.
  Date.now = () => 0;
  try {
    guarded(source.name, () => {
      // The oldest versions of the format that will do, so that whatever read the file still can.
      const id = hdf5.open(path, hdf5.H5F_ACC_RDWR, false, hdf5.H5F_LIBVER_V18, hdf5.H5F_LIBVER_LATEST);
      change(id);
      hdf5.close_file(id);
    });
    return files.readFile(path);
  } finally {
    Date.now = now;
    remove(path);
  }
}

/** Lends `use` some of the library's memory. */
export function withMemory<T>(bytes: number, use: (pointer: number) => T): T {
  const pointer = bytes < 2 ** 31 ? hdf5._malloc(bytes || 1) : 0;
  if (!pointer) throw new RangeError(`no room for ${bytes} bytes`);
  try {
    return use(pointer);
  } finally {
    hdf5._free(pointer);
  }
}

function remove(path: string): void {
  closeStreams((other) => other === path);
  files.unlink(path);
}

function closeStreams(isDone: (path: string) => boolean): void {
  for (const stream of files.streams) if (stream && isDone(stream.path)) files.close(stream);
}

/** A global heap has no checksum, and the library loops for ever on an object in it that takes no room. */
function checkHeap(source: Source, position: number): void {
  const HEAD = 16;
  const head = viewOf(source.read(position, HEAD));
  if (head.byteLength < HEAD) return;
  const heap = viewOf(source.read(position, head.getUint32(8, true)));
  for (let at = HEAD; at + HEAD <= heap.byteLength;) {
    const size = heap.getUint32(at + 8, true), isFreeSpace = heap.getUint16(at, true) === 0;
    const step = isFreeSpace ? size : HEAD + 8 * Math.ceil(size / 8);
    if (step === 0 || at + step > heap.byteLength) throw damaged(source.name, `the heap at byte ${position} is broken`);
    at += step;
  }
}
