// A lecturer's text as elements. The few marks that it knows are listed in MARKS; all else stays as typed.

import { h } from "../dom.js";
import { formula } from "../formulas.js";

export const MARKS = String.raw`- a point · **bold** · $u_{ir}$ is LaTeX, and $$…$$ is displayed · \$ · | a | table |`;

/** As in views/lecture/formulas.py. */
const FORMULA = /\\\$|\$\$([\s\S]+?)\$\$|\$((?:\\[^\n]|[^$\\\n])+)\$(?![0-9])/g;
const INLINE = /\*\*(.+?)\*\*|_\{([^{}]*)\}|\^\{([^{}]*)\}/;
/** A formula is set aside while the other marks are read, and its number stands between two of these. */
const ASIDE = "\uFDD0";

function inline(text) {
  const pieces = [];
  for (let match; (match = INLINE.exec(text)); text = text.slice(match.index + match[0].length)) {
    const [, bold, below, above] = match;
    pieces.push(withGaps(text.slice(0, match.index)), bold ? h("strong", {}, inline(bold)) : h(below === undefined ? "sup" : "sub", {}, withGaps(below ?? above)));
  }
  return [...pieces, withGaps(text)];
}

const withGaps = (text) => text.split(ASIDE).map((piece, k) => (k % 2 ? h("span", { "data-formula": piece }) : piece));

/** Until the server has set a formula, and if it cannot, the formula shows as it was typed. */
function typeset(source, { markup, error } = {}) {
  return markup ? formula(markup) : h("code", { class: error && "unset", title: error }, source);
}

/** Browsers would break the line between a formula and its comma. */
function keepPunctuationWith(element) {
  const after = element.nextSibling;
  if (!element.matches("math:not([display=block])") || !(after instanceof Text) || !/^[.,;:?!)]/.test(after.data)) return;
  after.splitText(1);
  const both = h("span", { class: "unbroken" });
  element.before(both);
  both.append(element, after);
}

function table(lines) {
  const row = (line, tag) => h("tr", {}, line.trim().slice(1, -1).split("|").map((cell) => h(tag, {}, inline(cell.trim()))));
  const body = lines.slice(1).filter((line) => !/^[-|:\s]*$/.test(line));
  return h("table", {}, h("thead", {}, row(lines[0], "th")), h("tbody", {}, body.map((line) => row(line, "td"))));
}

const BLOCKS = [
  [/^\s*$/, () => null],
  [/^\s*[-*•] /, (lines) => h("ul", {}, lines.map((line) => h("li", { dir: "auto" }, inline(line.trim().slice(2)))))],
  [/^\s*\|.*\|\s*$/, table],
  [/^(\t| {2})/, (lines) => h("div", { class: "formula" }, lines.map((line) => h("p", {}, inline(line.trim()))))],
  [/^/, (lines) => lines.map((line) => h("p", { dir: "auto" }, inline(line)))],
];

/** `formulas` has what views/lecture/formulas.py made of each formula, by its source. */
export function marked(text, formulas) {
  const sources = [];
  const setAside = (source) => (source === "\\$" ? "$" : `${ASIDE}${sources.push(source) - 1}${ASIDE}`);
  const blocks = [];
  for (const line of text.replaceAll(ASIDE, "").replace(FORMULA, setAside).split("\n")) {
    const [, draw] = BLOCKS.find(([pattern]) => pattern.test(line));
    if (blocks.at(-1)?.draw === draw) blocks.at(-1).lines.push(line);
    else blocks.push({ draw, lines: [line] });
  }
  const whole = h("div", {}, blocks.map(({ draw, lines }) => draw(lines)));
  for (const gap of whole.querySelectorAll("[data-formula]")) {
    const source = sources[gap.dataset.formula];
    const element = typeset(source, formulas[source]);
    gap.replaceWith(element);
    keepPunctuationWith(element);
  }
  return [...whole.childNodes];
}

/** Why formulas of this text cannot be set. */
export const errorsIn = (text, formulas) => (text.match(FORMULA) ?? []).map((source) => formulas[source]?.error).filter(Boolean);
