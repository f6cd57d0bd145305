// Words and formulas light up what they name: an element with `data-lit="KEY,KEY"` lights those parts of the figures.
// If the figure is out of sight, a small copy of it shows in a corner of the window.

import { h } from "../dom.js";

/** In pixels: the copy's width, and how much of the window's top the page's header may cover. */
const PEEK_WIDTH = 340;
const HEADER = 60;

const KNOWN = {
  dots: ".node.dot",
  lines: "svg:has(.dot) :is(.arc, .note:not(.name))",
  chosen: "svg:has(.dot) :is(.node.lit, .arc.lit)",
};

/** `process-NAME` is a process, `arc-N` the arc with that number, and any other key a class `is-KEY`. */
function named(scope, key) {
  const [, kind, which] = key.match(/^(process|arc)-(.*)$/) ?? [];
  if (kind === "arc") return [...scope.querySelectorAll(`[data-arc="${CSS.escape(which)}"]`)];
  if (kind === "process") {
    const names = [...scope.querySelectorAll(".node:not(.dot) > .name, .note.name > text")];
    return names.filter((name) => name.textContent === which).map((name) => name.parentNode);
  }
  return [...scope.querySelectorAll(KNOWN[key] ?? `.is-${CSS.escape(key)}`)];
}

/** How far an element is from a height in the window. */
function distance(element, y) {
  const { top, bottom } = element.getBoundingClientRect();
  return Math.max(top - y, y - bottom, 0);
}

/** The figures that `words` may speak of: those of its own section, nearest first, then earlier ones, then later ones. */
function figuresFor(words) {
  const chapter = words.closest("article");
  const y = words.getBoundingClientRect().top;
  const headings = [...chapter.querySelectorAll(":scope > h2")].map((heading) => heading.getBoundingClientRect().top);
  const sectionAt = (top) => headings.filter((each) => each < top).length;
  const rank = (figure) => [1, 0, 2][1 + Math.sign(sectionAt(figure.getBoundingClientRect().top) - sectionAt(y))];
  return [...chapter.querySelectorAll(".lesson-figure")].sort((a, b) => rank(a) - rank(b) || distance(a, y) - distance(b, y));
}

/** What `words` names, in the first of its figures that has any of it. */
function litBy(words) {
  const keys = words.getAttribute("data-lit").split(",");
  return figuresFor(words).map((figure) => keys.flatMap((key) => named(figure, key))).find((parts) => parts.length) ?? [];
}

function isInSight(part) {
  const { top, bottom } = part.getBoundingClientRect();
  return top > HEADER && bottom < innerHeight;
}

/** A small copy of a figure, at the top or the bottom of the window: whichever leaves `words` free. */
function peekAt(figure, words) {
  const style = `width:${figure.offsetWidth}px;zoom:${Math.min(PEEK_WIDTH, 0.7 * innerWidth) / figure.offsetWidth}`;
  const side = words.getBoundingClientRect().top > innerHeight / 2 ? "high" : "low";
  return h("div", { class: `peek ${side}`, inert: "" }, h("div", { style }, figure.cloneNode(true)));
}

export function watchLighting(root) {
  let [lit, peek] = [[], null];
  const light = (event) => {
    const words = event.type === "focusout" || event.type === "pointerleave" ? null : event.target.closest?.("[data-lit]");
    if (words === lit[0]) return;
    lit.forEach((part) => part.removeAttribute("data-lighted"));
    peek?.remove();
    const parts = words ? litBy(words) : [];
    lit = words ? [words, ...parts] : [];
    lit.forEach((part) => part.setAttribute("data-lighted", ""));
    const isMissed = parts.length > 0 && !words.closest(".lesson-figure") && !parts.every(isInSight);
    if (isMissed) peek = root.appendChild(peekAt(parts[0].closest(".lesson-figure"), words));
  };
  for (const type of ["pointerover", "focusin", "focusout"]) root.addEventListener(type, light);
  // A finger leaves as soon as it is lifted, and what it lit should stay.
  root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && light(event));
}
