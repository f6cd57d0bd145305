// Words and formulas light up what they name: an element with `data-lit="KEY,KEY"` lights those parts of the figures.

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

/** What `words` names in the figure that is nearest to it, of those that have any of it. */
export function litBy(words, root) {
  const y = words.getBoundingClientRect().top;
  const figures = [...root.querySelectorAll(".lesson-figure")].filter((figure) => figure.offsetParent);
  const found = figures
    .sort((a, b) => distance(a, y) - distance(b, y))
    .map((figure) => words.getAttribute("data-lit").split(",").flatMap((key) => named(figure, key)));
  return found.find((parts) => parts.length) ?? [];
}

export function watchLighting(root) {
  let lit = [];
  const light = (event) => {
    const words = event.target.closest?.("[data-lit]");
    lit.forEach((part) => part.removeAttribute("data-lighted"));
    lit = words && event.type !== "focusout" && event.type !== "pointerleave" ? [words, ...litBy(words, root)] : [];
    lit.forEach((part) => part.setAttribute("data-lighted", ""));
  };
  for (const type of ["pointerover", "focusin", "focusout"]) root.addEventListener(type, light);
  // A finger leaves as soon as it is lifted, and what it lit should stay.
  root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && light(event));
}
