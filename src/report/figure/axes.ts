// Axes and colour scales. Observable Plot is used here alone.
import * as Plot from "@observablehq/plot";
import { DOMParser } from "linkedom";
import { element, moved, text, textWidth, upright } from "./svg.ts";

/** The values at the two ends of an axis. */
export type Domain = [from: number, to: number];

/** One axis. */
export interface Axis {
  domain: Domain;
  label?: string;
  /** Writes the ticks as longitudes or latitudes. */
  degrees?: "EW" | "NS";
  /** Leaves out the numbers, where the panel below has them. */
  bare?: boolean;
}

/** A scale from numbers to colours. */
export interface ColorScale {
  label: string;
  /** By default, the range of the values. */
  domain?: Domain;
  /** From blue through white to red, with white at 0. By default, viridis. */
  diverging?: boolean;
}

/** The room below a panel for its axis. */
export const BELOW = 38;

const SHADES = 64;

/** The range of the finite values, never of zero length. */
export function extentOf(arrays: readonly ArrayLike<number>[]): Domain {
  let least = Infinity, most = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < least && value > -Infinity) least = value;
      if (value > most && value < Infinity) most = value;
    }
  }
  if (least > most) return [0, 1];
  const pad = Math.abs(most) * 0.05 || 1;
  return most - least > Math.abs(most) * 1e-9 ? [least, most] : [least - pad, most + pad];
}

/** A domain made longer at each end by a share of its length. */
export function padded([from, to]: Domain, share: number): Domain {
  return [from - (to - from) * share, to + (to - from) * share];
}

/** Every tick gets the decimals that the step needs, and no locale has a say. */
function tickFormat({ degrees, bare }: Axis): (value: number, i: number, all?: number[]) => string {
  return (value, _, all = []) => {
    if (bare) return "";
    const step = Math.abs(all[1] - all[0]) || Math.abs(value) / 100 || 1;
    const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step * 1.001))));
    if (!degrees) return value.toFixed(decimals).replace("-", "−");
    const angle = degrees === "EW" ? value - 360 * Math.round(value / 360) : value;
    return `${Math.abs(angle).toFixed(decimals)}°${Math.abs(angle) % 180 === 0 ? "" : degrees[angle > 0 ? 0 : 1]}`;
  };
}

/** Plot's marks for a panel whose top left corner is the origin, and the width of the widest number on the y axis. */
function drawn(options: Plot.PlotOptions): { svg: string; widest: number } {
  const root = Plot.plot({
    ...options,
    margin: 0,
    document: new DOMParser().parseFromString("<html></html>", "text/html"),
  });
  const groups = [...root.children].filter(({ localName }) => localName !== "style");
  const numbers = [...root.querySelectorAll('[aria-label="y-axis tick label"] text')];
  return {
    svg: element("g", { "text-anchor": "middle", "font-size": 11 }, groups.map(({ outerHTML }) => outerHTML).join("")),
    widest: Math.ceil(Math.max(0, ...numbers.map(({ textContent }) => textWidth(textContent ?? "", 11)))),
  };
}

/** A panel's grid, to go beneath its data; its frame and axes, to go above; and the room that they need on the left. */
export function axesOf(x: Axis, y: Axis, width: number, height: number): { grid: string; frame: string; left: number } {
  const long = x.degrees || Math.max(...x.domain.map(Math.abs)) >= 1e5;
  const across = { ticks: Math.max(2, width / (long ? 115 : 85)) },
    up = { ticks: Math.max(3, height / (y.degrees ? 80 : 55)) };
  const scales = { width, height, x: { domain: x.domain, axis: null }, y: { domain: y.domain, axis: null } };
  const faint = { strokeOpacity: 0.09 }, tick = { label: null, tickSize: 4 };
  const { svg, widest } = drawn({
    ...scales,
    marks: [
      Plot.frame({ strokeWidth: 0.8 }),
      Plot.axisX({ ...across, ...tick, tickFormat: tickFormat(x) }),
      Plot.axisY({ ...up, ...tick, tickFormat: tickFormat(y) }),
    ],
  });
  return {
    grid: drawn({ ...scales, marks: [Plot.gridX({ ...across, ...faint }), Plot.gridY({ ...up, ...faint })] }).svg,
    frame: svg + (x.label && !x.bare ? text(x.label, width / 2, height + BELOW - 2, { "text-anchor": "middle" }) : ""),
    left: widest + (y.label ? 28 : 8),
  };
}

/** The label of a y axis, given the room on the left of its panel. */
export function sideLabel(label: string | undefined, left: number, height: number): string {
  return label ? upright(label, 10 - left, height / 2) : "";
}

/** A colour scale in steps, so that things of one colour can share a path; and its bar, to go right of a panel. */
export function shadesOf(
  { label, domain, diverging }: ColorScale,
  values: readonly ArrayLike<number>[],
  height: number,
  dark = false,
): { colorOf(value: number): string | undefined; bar: string; width: number } {
  const range = domain ?? extentOf(values), reach = Math.max(...range.map(Math.abs));
  const [from, to] = diverging ? [-reach, reach] : range;
  // The darkest of viridis would vanish on a dark ground.
  const first = dark && !diverging ? -SHADES / 3 : 0;
  const scale = Plot.scale({
    color: { type: "linear", scheme: diverging ? "burd" : "viridis", domain: [first, SHADES - 1] },
  });
  const colors = Array.from({ length: SHADES }, (_, i): string => scale.apply(i)), step = height / SHADES;
  const axis: Axis = { domain: [from, to] };
  const { svg, widest } = drawn({
    width: 12,
    height,
    y: { ...axis, axis: null },
    marks: [
      Plot.axisY({
        anchor: "right",
        label: null,
        tickSize: 3,
        ticks: Math.max(3, height / 55),
        tickFormat: tickFormat(axis),
      }),
    ],
  });
  // Each step runs to the top of the bar, so that no seam shows between two.
  const steps = colors.map((fill, i) => element("rect", { width: 12, height: height - i * step, fill })).join("");
  return {
    colorOf: (value) => colors[Math.max(0, Math.min(SHADES - 1, Math.floor((value - from) / (to - from) * SHADES)))],
    bar: moved(14, 0, steps + svg + upright(label, widest + 36, height / 2)),
    width: widest + 54,
  };
}

/** A CSS colour as `rgb(…)`, or undefined for text that is none. */
export function parseColor(color: string): string | undefined {
  // Where one end of a scale is no colour, the other end's shows throughout.
  const [first, second] = ["black", "white"].map((other): string =>
    Plot.scale({ color: { type: "linear", domain: [0, 1], range: [color, other], interpolate: "rgb" } }).apply(0)
  );
  return first === second ? first : undefined;
}
