// Elements are built, never parsed, so that a user's text stays text.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined && value !== null && value !== false) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

/** An HTML element. A function among the attributes listens for the event of its name. */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** An SVG element. */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Sizes a canvas to its box at the screen's resolution, and returns its cleared context, in CSS pixels. */
export function contextOf(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = context.lineCap = "round";
  context.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return context;
}

/** The theme's colours, by the names of their CSS properties. */
export function palette() {
  const style = getComputedStyle(document.documentElement), known = new Map();
  return (name) => known.get(name) ?? known.set(name, style.getPropertyValue(`--${name}`).trim()).get(name);
}

/** A relative address for a path whose names may hold any character. */
export function addressOf(path) {
  return path.split("/").map((name) => encodeURIComponent(name.toWellFormed())).join("/");
}

/** A button that switches between light and dark. Until it is pressed, the theme is the system's. */
export function themeButton() {
  const system = matchMedia("(prefers-color-scheme: dark)"), { dataset } = document.documentElement;
  const apply = (isDark) => {
    dataset.theme = isDark ? "dark" : "light";
    button.textContent = isDark ? "Light theme" : "Dark theme";
    document.dispatchEvent(new Event("theme"));
  };
  const button = html("button", { class: "theme", click: () => apply(dataset.theme !== "dark") });
  system.addEventListener("change", () => apply(system.matches));
  apply(system.matches);
  return button;
}
