// The `-wal` file beside a database that is open in a GIS holds its latest saved edits (sqlite.org/fileformat2.html).
import { viewOf } from "../bytes.ts";

const [HEADER, FRAME_HEADER] = [32, 24];
/** Its lowest bit is set where checksums take words as big-endian. */
const MAGIC = 0x377f0682;

/** A copy of the database with every transaction that its log has committed. */
export function withLog(database: Uint8Array, log?: Uint8Array): Uint8Array {
  if (!log || log.length < HEADER) return new Uint8Array(database);
  const view = viewOf(log), pageSize = view.getUint32(8);
  const { end, pages } = lastCommit(view, pageSize);
  if (!pages || pages * pageSize > database.length + log.length) return new Uint8Array(database);
  const bytes = new Uint8Array(pages * pageSize);
  bytes.set(database.subarray(0, bytes.length));
  for (let at = HEADER; at < end; at += FRAME_HEADER + pageSize) {
    const page = view.getUint32(at), start = at + FRAME_HEADER;
    if (page >= 1 && page <= pages) bytes.set(log.subarray(start, start + pageSize), (page - 1) * pageSize);
  }
  return bytes;
}

/** Where the last whole transaction ends, and the database's pages after it. Stale frames fail a salt or a checksum. */
function lastCommit(log: DataView, pageSize: number): { end: number; pages: number } {
  const commit = { end: 0, pages: 0 }, little = log.getUint32(0) === MAGIC;
  if (log.getUint32(0) >>> 1 !== MAGIC >>> 1 || pageSize % 8) return commit;
  let first = 0, second = 0;
  const add = (start: number, length: number): void => {
    for (let at = start; at < start + length; at += 8) {
      first = (first + log.getInt32(at, little) + second) | 0;
      second = (second + log.getInt32(at + 4, little) + first) | 0;
    }
  };
  const matches = (at: number): boolean => first === log.getInt32(at) && second === log.getInt32(at + 4);
  add(0, 24);
  if (!matches(24)) return commit;
  for (let at = HEADER; at + FRAME_HEADER + pageSize <= log.byteLength; at += FRAME_HEADER + pageSize) {
    add(at, 8);
    add(at + FRAME_HEADER, pageSize);
    if (log.getBigUint64(at + 8) !== log.getBigUint64(16) || !matches(at + 16)) break;
    const pages = log.getUint32(at + 4);
    if (pages) Object.assign(commit, { end: at + FRAME_HEADER + pageSize, pages });
  }
  return commit;
}
