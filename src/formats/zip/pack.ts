import { zipSync } from "npm:fflate@0.8.4";

/** A zip archive of these files. Same files, same bytes. */
export function pack(files: Record<string, Uint8Array>): Uint8Array {
  // A zip holds local time, so a date made in local time is the same in every zone.
  return zipSync(files, { mtime: new Date(1980, 0, 1, 12) });
}
