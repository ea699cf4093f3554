// The list of layers, which is also the map's key.
import { html, palette, svg } from "./dom.js";
import { isShown, switched } from "./model.js";
import { shadeColor, STYLES } from "./styles.js";

const SHAPES = {
  flow: "M16 6 5 2l3 4-3 4z",
  station: "M8 6a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  point: "M6.5 6a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  mark: "M5 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0m2 0a3 3 0 1 1 6 0a3 3 0 1 1-6 0",
  transect: "M4 1v10M10 1v10M16 1v10",
  junction: "M4 1v10M10 1v10M16 1v10",
  link: "M4 1v10M10 3v8M16 6v5",
  flagged: "M6 1l8 10M14 1L6 11",
  island: "M2 6c3-6 13-6 16 0c-3 6-13 6-16 0",
};

function swatch(layer, color) {
  const { stroke, fill, width = 1, opacity, dash } = STYLES[layer.style] ?? { fill: "faint" };
  const own = layer.shade === undefined ? color(fill ?? stroke) : shadeColor(layer.shade, color);
  const d = SHAPES[layer.style] ?? (fill ? "M1 1h18v10H1z" : "M1 6h18");
  const look = fill ? { fill: own } : { fill: "none", stroke: own, "stroke-width": Math.max(1.2, 1.3 * width) };
  return svg(
    "svg",
    { viewBox: "0 0 20 12", "aria-hidden": "true" },
    svg("path", { d, opacity, "stroke-dasharray": dash?.join(" "), ...look }),
  );
}

function colorKey({ title, colors, labels, ramp }) {
  const box = (fill, x = 0) => svg("rect", { x, width: 1.05, height: 1, fill });
  const strip = (fills) =>
    svg("svg", { viewBox: `0 0 ${fills.length} 1`, preserveAspectRatio: "none" }, fills.map(box));
  const entries = ramp
    ? html("div", { class: "ramp" }, strip(colors.slice(0, -1)), labels.map((label) => html("span", {}, label)))
    : labels.map((label, i) => html("div", { class: "entry" }, strip([colors[i]]), label));
  const note = !labels.length && html("p", { class: "note" }, "Click a feature for its value.");
  return html("div", { class: "key" }, html("h3", {}, title), entries, note);
}

/** The legend's contents. `onSwitch` is called when a layer goes on or off. */
export function legendOf(model, onSwitch) {
  const color = palette(), backdrops = [model.picture && { label: "Imagery" }, model.tiles && { label: "Tiles" }];
  const layers = [...model.layers, ...backdrops].filter((layer, i, all) =>
    layer && all.findIndex((other) => other?.label === layer.label) === i
  );
  const entries = layers.map((layer) => {
    const change = ({ target }) => onSwitch(switched.set(layer.label, target.checked));
    return html(
      "label",
      { class: "entry" },
      html("input", { type: "checkbox", checked: isShown(layer), change }),
      swatch(layer, color),
      layer.label,
    );
  });
  return [
    html("div", { class: "layers", role: "group", "aria-label": "Layers" }, entries),
    ...model.key ? [colorKey(model.key)] : [],
  ];
}
