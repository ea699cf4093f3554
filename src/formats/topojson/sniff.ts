import type { Source } from "../format.ts";

const WINDOW = 4096;

/** Whether a JSON file is TopoJSON. Its type is at its start or, where its keys were sorted, at its end. */
export function isTopology(source: Source): boolean {
  const [head, tail] = [0, Math.max(0, source.size - WINDOW)].map((offset) =>
    new TextDecoder().decode(source.read(offset, WINDOW)).replaceAll("\0", "")
  );
  return /^[^{]*\{(?:[^{]*"type"\s*:\s*"Topology"|\s*"(?:arcs|objects|transform)"\s*:)/.test(head) ||
    /"type"\s*:\s*"Topology"[^{}]*\}\s*$/.test(tail);
}
