// The bracket syntax that all dialects of WKT share. It is read here so that a common .prj needs no library loaded.
import { InputError } from "../../errors.ts";

/** `KEYWORD[values…, children…]`, and the text that it was read from. */
export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
  text: string;
}

const MAX_DEPTH = 30;

/** Reads the nodes at the top of a text: one, or two where Esri lists a vertical system after the horizontal. */
export function parseWkt(text: string): WktNode[] {
  const token = /[\s,]*(?:"([^"]*(?:""[^"]*)*)"|([A-Za-z_]\w*)\s*[[(]|([\])])|([^\s,"[\]()]+))/y;
  const top: WktNode = { keyword: "", values: [], children: [], text };
  const open = [{ node: top, start: 0 }];
  for (let match; open.length <= MAX_DEPTH && (match = token.exec(text));) {
    const [whole, quoted, keyword, close, bare] = match, { node, start } = open[open.length - 1];
    if (keyword) {
      const child = { keyword: keyword.toUpperCase(), values: [], children: [], text: "" };
      node.children.push(child);
      open.push({ node: child, start: match.index + whole.indexOf(keyword) });
    } else if (node === top) break;
    else if (close) {
      node.text = text.slice(start, token.lastIndex);
      open.pop();
    } else node.values.push(bare ?? quoted.replaceAll('""', '"'));
  }
  if (open.length > 1 || !top.children.length) throw new InputError("its brackets do not close");
  return top.children;
}

/** The first child whose keyword matches. */
export function child(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return node?.children.find((each) => keyword.test(each.keyword));
}

/** The first node at any depth whose keyword matches. */
export function descendant(nodes: readonly WktNode[], keyword: RegExp): WktNode | undefined {
  for (const node of nodes) {
    const found = keyword.test(node.keyword) ? node : descendant(node.children, keyword);
    if (found) return found;
  }
  return undefined;
}

/** A value of a node, which must be a number. */
export function numberOf(node: WktNode, index: number): number {
  const value = Number(node.values[index] || NaN);
  if (!Number.isFinite(value)) throw new InputError(`${node.keyword} lacks a number`);
  return value;
}
