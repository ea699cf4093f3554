// A panel of a section's figure. The report's charts lay out their axes in a DOM, which over thousands of figures takes
// most of the time and hundreds of megabytes.
import { roundNumber } from "../../geometry/round_number.ts";
import { dotsPath, linePath, placeOf, type View } from "../figure/paths.ts";
import { clipped, element, type Key, styledPath, text, textWidth, upright } from "../figure/svg.ts";

/** Points as x0, y0, x1, y1…, and how to draw them. NaN makes a gap. */
export interface Drawn extends Key {
  xy: Float64Array;
}

/** What a panel shows, from the bottom up, and the names of its axes. */
export interface Panel {
  view: View;
  xLabel: string;
  yLabel: string;
  drawn: Drawn[];
}

/** The room below a panel for its axis. */
export const BELOW = 38;

/** The panel with its top left corner at the origin, and the room that it needs on the left. */
export function panelSvg({ view, xLabel, yLabel, drawn }: Panel): { svg: string; left: number } {
  const { width, height } = view;
  const across = ticksOf(view.x, width / 85).map(([x, label]) => ({ at: +placeOf(view, x, 0)[0].toFixed(2), label }));
  const up = ticksOf(view.y, height / 45).map(([y, label]) => ({ at: +placeOf(view, 0, y)[1].toFixed(2), label }));
  const rules = (down: number, right: number): string =>
    across.map(({ at }) => `M${at},${height}v${down}`).join("") + up.map(({ at }) => `M0,${at}h${right}`).join("");
  const stroked = (d: string, opacity?: number): string =>
    styledPath(d, { shape: "line", color: "currentColor", width: 0.8, opacity });
  const numbers = (anchor: string, labels: string[]): string =>
    element("g", { "text-anchor": anchor, "font-size": 11 }, labels.join(""));
  const shapes = drawn.map(({ xy, ...key }) =>
    styledPath(key.shape === "point" ? dotsPath(view, xy) : linePath(view, xy, key.shape === "polygon"), key)
  );
  const left = Math.ceil(Math.max(0, ...up.map(({ label }) => textWidth(label, 11)))) + 28;
  const svg = [
    stroked(rules(-height, width), 0.11),
    clipped(width, height, shapes.join("")),
    stroked(`M0,0H${width}V${height}H0z${rules(4, -4)}`),
    numbers("middle", across.map(({ at, label }) => text(label, at, height + 16))),
    numbers("end", up.map(({ at, label }) => text(label, -7, at + 4))),
    text(xLabel, width / 2, height + BELOW - 4, { "text-anchor": "middle" }),
    upright(yLabel, 10 - left, height / 2),
  ];
  return { svg: svg.join("\n"), left };
}

/** About so many round values in a range, each with its label. */
function ticksOf([from, to]: View["x"], count: number): [value: number, label: string][] {
  const step = roundNumber((to - from) / count), first = Math.ceil(from / step);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step * 1.001))));
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return [value, value.toFixed(decimals).replace("-", "−")];
  });
}
