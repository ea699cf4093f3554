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

/** A word of a name that names a side, and the rest of the name. */
export interface SideMark {
  side: Side;
  word: string;
  before: string;
  after: string;
}

/** Words part at anything but a letter, and in camelCase. `left` and `right` count inside a word too. */
const WORDS = [/\p{L}+/gu, /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu, /left|right/gi];

/** Each way in which a name can be read as a side and the rest. */
export function marksIn(stem: string): SideMark[] {
  return WORDS.flatMap((pattern) => [...stem.matchAll(pattern)]).flatMap(({ 0: word, index }) => {
    const side = sideOf(word);
    return side ? [{ side, word, before: stem.slice(0, index), after: stem.slice(index + word.length) }] : [];
  });
}

/** The name less its side; it may be empty. */
export function nameWithout({ before, after }: SideMark): string {
  const head = before.replace(/(^|[\s_.-])bank(line)?s?[\s_.-]*$/i, "$1");
  const tail = after.replace(/^[\s_.-]*bank(line)?s?(?![a-z])/i, "");
  const joined = head + (/[\s_.-]$/.test(head) ? tail.replace(/^[\s_.-]+/, "") : tail);
  return joined.replace("()", "").replace(/^[\s_.-]+|[\s_.-]+$/g, "");
}
