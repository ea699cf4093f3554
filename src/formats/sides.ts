/** A bank of a river. */
export type Side = "left" | "right";

const wordsOf = (words: string): Set<string> => new Set(words.split(" "));

// English, Dutch and German, French, Spanish and Portuguese, Italian. LDB is the left descending bank.
const LEFT = wordsOf("left l lb ldb lft links linker linke linkes gauche rg izquierda izquierdo esquerda sinistra");
const RIGHT = wordsOf(
  "right r rb rdb rgt rechts rechter rechte rechtes droite droit rd derecha derecho direita destra",
);
/** Words that go with a side and do not change it. `ascending` and `upstream` would, so they are not here. */
const FILLERS =
  /bank(?:line)?s?|river|side|edge|shore|line|descending|downstream|oever(?:lijn)?|ufer|rive|berge|marge[nm]|orilla|sponda|riva/g;

/** The side that a whole cell or attribute value names, such as `Left`, `RB`, `left_bank` or `rive gauche`. */
export function sideOf(text: string): Side | undefined {
  if (text.length > 64) return undefined;
  const word = text.toLowerCase().replace(FILLERS, "").replace(/[\s_.()-]/g, "");
  return LEFT.has(word) ? "left" : RIGHT.has(word) ? "right" : undefined;
}
