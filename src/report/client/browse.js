// Between a list and one of its rows. The address names the open row, so links and the Back button work.
import { html } from "./dom.js";

/** Links to rows by their names, or by their places where names repeat. */
export function linksOf(rows, nameOf) {
  const links = new Map(), taken = new Set();
  rows.forEach((row, i) => {
    const named = `#/${encodeURIComponent(`${nameOf(row)}`.toWellFormed())}`;
    links.set(row, taken.has(named) ? `${named}/${i + 1}` : named);
    taken.add(named);
  });
  return (row) => links.get(row);
}

/** `open(row, section)` fills a section for a row, and may return what undoes that. */
export function browse(root, rows, list, { noun, linkOf, nameOf, headingOf = nameOf, open }) {
  const section = html("section", { class: "detail" }), { title } = document;
  let close, current, scrolled = 0, steps = {};
  root.append(list.element, section);

  function route() {
    const row = rows.find((row) => linkOf(row) === location.hash), previous = current;
    close?.();
    if (!current) scrolled = scrollY;
    [current, close] = [row, undefined];
    list.element.hidden = Boolean(row);
    section.replaceChildren();
    document.title = row ? `${nameOf(row)} · ${title}` : title;
    if (!row) {
      steps = {};
      scrollTo(0, scrolled);
      [...list.element.querySelectorAll("a")].find(({ hash }) => hash === linkOf(previous))?.focus({
        preventScroll: true,
      });
      return;
    }
    const shown = list.shown(), place = shown.indexOf(row);
    steps = { Escape: "#/", p: linkOf(shown[place - 1]), n: linkOf(shown[place + 1]) };
    const link = (key, text) =>
      html(
        "a",
        { class: "button", href: steps[key], title: `Key: ${key}`, "aria-disabled": !steps[key] && "true" },
        text,
      );
    const heading = html("h2", { tabindex: -1 }, headingOf(row));
    section.append(
      html(
        "div",
        { class: "heading" },
        heading,
        rows.length > 1 && html("nav", {}, link("Escape", `All ${noun}`), link("p", "Previous"), link("n", "Next")),
      ),
    );
    scrollTo(0, 0);
    heading.focus({ preventScroll: true });
    close = open(row, section);
  }

  addEventListener("hashchange", route);
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target === list.search) return;
    if (steps[event.key]) location.hash = steps[event.key];
    else if (event.key === "/" && !current) {
      event.preventDefault();
      list.search.focus();
    }
  });
  if (noun === "rivers" && rows.length === 1 && !location.hash) history.replaceState(null, "", linkOf(rows[0]));
  route();
}
