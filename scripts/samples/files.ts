/** Contents by file name. */
export type Files = Record<string, string | Uint8Array>;

/** The coordinate system of every file in samples/. */
export const CRS = "EPSG:32632";

/** A value on a grid of 1/128, so that the bytes do not hang on the last digit of a sine, and deflate well. */
export function rounded(value: number): number {
  return Math.round(value * 128) / 128;
}

/** Lines of text, each with its ending. */
export function textOf(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** The bytes of all that the makers give, by file name. */
export async function filesFrom(makers: (() => Files | Promise<Files>)[]): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  for (const make of makers) {
    for (const [name, content] of Object.entries(await make())) {
      files.set(name, typeof content === "string" ? new TextEncoder().encode(content) : content);
    }
  }
  return files;
}
