// SVG to PNG, with a font of our own, so that the result is the same on every machine.
import { readFile } from "node:fs/promises";
// The fonts are only read as files. This import makes Deno fetch their package, and a compile embed it.
import "npm:@expo-google-fonts/arimo@0.4.3/package.json" with { type: "json" };
import { initWasm, Resvg } from "npm:@resvg/resvg-wasm@2.6.2";

const FONTS = ["400Regular/Arimo_400Regular.ttf", "700Bold/Arimo_700Bold.ttf"];

let fonts: Promise<Uint8Array[]> | undefined;

async function start(): Promise<Uint8Array[]> {
  const read = (specifier: string): Promise<Uint8Array> => readFile(new URL(import.meta.resolve(specifier)));
  await initWasm(await read("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm") as BufferSource);
  return await Promise.all(FONTS.map((file) => read(`npm:@expo-google-fonts/arimo@0.4.3/${file}`)));
}

/** Renders a figure, with `scale` pixels to each of its own. */
export async function toPng(svg: string, scale = 2): Promise<Uint8Array> {
  const font = { fontBuffers: await (fonts ??= start()), defaultFontFamily: "Arimo", sansSerifFamily: "Arimo" };
  const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: scale } }), image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
