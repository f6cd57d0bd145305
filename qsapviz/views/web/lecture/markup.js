// A lecturer's text as elements. The few marks that it knows are listed in MARKS; all else stays as typed.

import { h } from "../dom.js";

export const MARKS = "- a point · **bold** · u_{ir} and p^{3} · an indented line is a formula · | a | table |";

const INLINE = /\*\*(.+?)\*\*|_\{([^{}]*)\}|\^\{([^{}]*)\}/;

function inline(text) {
  const pieces = [];
  for (let match; (match = INLINE.exec(text)); text = text.slice(match.index + match[0].length)) {
    const [, bold, below, above] = match;
    pieces.push(text.slice(0, match.index), bold ? h("strong", {}, inline(bold)) : h(below === undefined ? "sup" : "sub", {}, below ?? above));
  }
  return [...pieces, text];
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

export function marked(text) {
  const blocks = [];
  for (const line of text.split("\n")) {
    const [, draw] = BLOCKS.find(([pattern]) => pattern.test(line));
    if (blocks.at(-1)?.draw === draw) blocks.at(-1).lines.push(line);
    else blocks.push({ draw, lines: [line] });
  }
  return blocks.map(({ draw, lines }) => draw(lines));
}
