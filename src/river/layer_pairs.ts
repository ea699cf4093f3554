// Two layers of one file as a pair of banks.
import type { Feature, Layer } from "../formats/layer.ts";
import { type Side, sideOf } from "../formats/sides.ts";
import { sidesOf } from "./bank_lines.ts";

/** Two layers of lines whose names differ only by side. */
export interface LayerPair {
  left: Layer;
  right: Layer;
  /** Their name less the side; it may be empty. */
  name: string;
}

/** Words part at anything but a letter, and in camelCase. `left` and `right` count inside a word too. */
const WORDS = [/\p{L}+/gu, /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu, /left|right/gi];

/** Each way to read a name as a side and the rest, with a zero character where the side stood. */
function readingsOf(name: string): { side: Side; rest: string }[] {
  return WORDS.flatMap((pattern) => [...name.matchAll(pattern)]).flatMap(({ 0: word, index }) => {
    const side = sideOf(word);
    return side ? [{ side, rest: `${name.slice(0, index)}\0${name.slice(index + word.length)}` }] : [];
  });
}

function isOneBank(layer: Layer): boolean {
  const lines: Feature[] = [];
  for (const feature of layer.features) {
    if (feature.geometry && feature.geometry.type !== "line") return false;
    lines.push(feature);
  }
  return lines.length > 0 && new Set(sidesOf(lines)).size < 2;
}

/** The pairs among some layers. No layer is in two. */
export function pairLayers(layers: readonly Layer[]): LayerPair[] {
  const readings = layers.flatMap((layer) => readingsOf(layer.name).map((reading) => ({ layer, ...reading })));
  const pairs: LayerPair[] = [], taken = new Set<Layer>();
  for (const alike of Map.groupBy(readings, ({ rest }) => rest.toLowerCase()).values()) {
    const [left, right] = ["left", "right"].map((side) =>
      alike.find((one) => one.side === side && !taken.has(one.layer))
    );
    if (!left || !right || !isOneBank(left.layer) || !isOneBank(right.layer)) continue;
    const name = left.rest.replace(/\0[\s_.-]*bank(line)?s?(?![a-z])/i, "\0").replace(/([\s_.-])\0[\s_.-]+/, "$1")
      .replace("\0", "").replace(/^[\s_.-]+|[\s_.-]+$/g, "").replace(/(^|[\s_.-])bank(line)?s?$/i, "");
    pairs.push({ left: left.layer, right: right.layer, name });
    taken.add(left.layer).add(right.layer);
  }
  return pairs;
}
