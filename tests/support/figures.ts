// Reads a figure back as a person would: by its words, and by its ticks.
import { DOMParser } from "@xmldom/xmldom";

const shiftOf = (node) =>
  (/translate\(([^,]+),([^)]+)\)/.exec(node.getAttribute("transform")) ?? [0, 0, 0]).slice(1).map(Number);

/** The runs of points in path data, in pixels. */
export function runsOf(d) {
  return d.split("M").slice(1).map((run) => {
    const numbers = run.replace("h0.01", "").match(/-?[\d.]+/g).map(Number), points = [numbers.slice(0, 2)];
    for (let i = 2; i < numbers.length; i += 2) {
      points.push([points.at(-1)[0] + numbers[i], points.at(-1)[1] + numbers[i + 1]]);
    }
    return points;
  });
}

/** A figure's words, and the paths of one panel in the units of its axes. Fails on SVG that is not well formed. */
export function readFigure(svg, panel = 0) {
  const onError = (_, message) => {
    throw new Error(message);
  };
  const document = new DOMParser({ onError }).parseFromString(svg, "image/svg+xml");
  const all = (name, parent = document) => [...parent.getElementsByTagName(name)];
  const axisOf = (name, index) => {
    const groups = all("g").filter((group) => group.getAttribute("aria-label") === `${name}-axis tick label`);
    const ticks = all("text", index ? groups[panel] : groups.at(-1)).map((tick) => [
      shiftOf(tick)[index],
      parseFloat(tick.textContent.replace("−", "-")) * (/[WS]$/.test(tick.textContent) ? -1 : 1),
    ]);
    const [[from, first], [to, last]] = [ticks[0], ticks.at(-1)], perPixel = (last - first) / (to - from);
    return { perPixel: Math.abs(perPixel), at: (pixel) => first + (pixel - from) * perPixel };
  };
  const x = axisOf("x", 0),
    y = axisOf("y", 1),
    data = all("g").filter((group) => group.hasAttribute("clip-path"))[panel];
  const paths = all("path", data).map((path) => ({
    stroke: path.getAttribute("stroke"),
    fill: path.getAttribute("fill"),
    dashed: path.hasAttribute("stroke-dasharray"),
    runs: runsOf(path.getAttribute("d")).map((run) => run.map(([px, py]) => [x.at(px), y.at(py)])),
  }));
  const runs = (stroke) => paths.filter((path) => path.stroke === stroke).flatMap((path) => path.runs);
  return { x, y, paths, runs, all, words: all("text").map(({ textContent }) => textContent) };
}
