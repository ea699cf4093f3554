// Builds the page that its data asks for.
import { browse, linksOf } from "./browse.js";
import { addressOf, html, themeButton } from "./dom.js";
import { figure, withDecimals } from "./format.js";
import { badge } from "./overview.js";
import { riversPage } from "./river.js";
import { createTable } from "./table.js";
import { factList, showScene } from "./view.js";

/** One map, or with `views` a choice of maps that share some layers and their place. */
function scenePage(root, page) {
  const { scene, views, failures = [] } = page;
  if (failures.length) {
    root.append(html("ul", { class: "messages failed" }, failures.map((text) => html("li", {}, text))));
  }
  if (!scene.layers.length) return root.append(html("p", { class: "empty" }, "There is nothing to draw."));
  if (!views) return showScene(root, scene, page);
  const section = html("section");
  let close;
  const choose = (index) => {
    const { surveys, layers, facts, ...rest } = views[index], from = close?.();
    buttons.forEach((button, i) => button.ariaPressed = i === index);
    section.replaceChildren(factList(facts));
    // Two surveys take the ends of the ramp, however near in time they are.
    const own = surveys.map((i, k) => ({ ...scene.layers[i], shade: k / Math.max(1, surveys.length - 1) }));
    close = showScene(section, { ...scene, ...rest, layers: [...own, ...layers] }, page, { from });
  };
  const buttons = views.map(({ label }, i) => html("button", { click: () => choose(i) }, label));
  root.append(html("nav", { class: "views", "aria-label": "Surveys" }, buttons), section);
  choose(page.first);
}

function figuresPage(root, { columns, rows, figures, decimals }) {
  const linkOf = linksOf(rows, (row) => row[0]),
    [status, message] = ["status", "message"].map((name) => columns.indexOf(name));
  const text = (row, i) =>
    typeof row[i] !== "number" ? row[i] : decimals ? withDecimals(row[i], decimals[i]) : figure(row[i], 5);
  const cellOf = (row, i) => i === status ? badge(row[i]) : i === message ? html("div", {}, row[i]) : text(row, i);
  const shown = columns.map((label, i) => ({
    label,
    kind: i === 0
      ? "name whole"
      : i === message
      ? "message"
      : rows.some((row) => typeof row[i] === "number")
      ? "value"
      : "text",
    value: (row) => row[i],
    cell: (row) => i ? cellOf(row, i) : html("a", { href: linkOf(row) }, `${row[0] ?? "–"}`),
  }));
  const table = createTable(rows, shown, { noun: "rows", linkOf, textOf: (row) => row.join(" ") });
  const element = html(
    "section",
    {},
    html("div", { class: "tools" }, html("div", { class: "finder" }, table.search)),
    table.element,
  );
  const open = (row, section) => {
    const path = figures[rows.indexOf(row)], absent = (text) => html("p", { class: "empty" }, text);
    const error = ({ target }) =>
      target.replaceWith(absent(`Its figure is ${path}, which must stay beside this page.`));
    if (row[message]) section.append(html("ul", { class: `messages ${row[status]}` }, html("li", {}, row[message])));
    section.append(
      path
        ? html("img", { class: "figure", src: addressOf(path), alt: `Figure of ${row[0]}`, error })
        : absent("It has no figure."),
      factList(columns.map((label, i) => [label, i !== message && text(row, i)]).slice(1)),
    );
  };
  browse(root, rows, { ...table, element }, {
    noun: "rows",
    linkOf,
    nameOf: (row) => `${columns[0]} ${row[0] ?? ""}`,
    open,
  });
}

// Sketches inside the page follow this script.
addEventListener("DOMContentLoaded", () => {
  const page = JSON.parse(document.getElementById("data").textContent), root = html("main");
  document.body.append(html("header", {}, html("h1", {}, page.title), themeButton()), root);
  ({ rivers: riversPage, scene: scenePage, figures: figuresPage })[page.kind](root, page);
});
