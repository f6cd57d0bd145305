// The ways to answer a question. Each is made from the question's data, the answer so far, and `sheet`, which
// has `submit(answer?)` and `changed()`. It returns { element, value?(), pick?(kind, id), decorate?(graph), cells? }.

import { button, h, set } from "../dom.js";
import { labelTable } from "../tables.js";
import { tree } from "./tree.js";

const KINDS = ["Tail", "Series", "Parallel", "L-I"];
/** Parts differ in dashes as well as in colour. */
export const DASHES = [null, "10 9", "1 9", "16 8 1 8", "4 14"];

/** A table of texts (see Grid in teaching/asking.py), or of whatever `content` makes. */
export function grid({ columnNames, ...table }, content = (r, c) => table.texts[r][c]) {
  const shape = { ...table, asNumbers: true, width: columnNames.length, height: table.texts.length };
  return labelTable(shape, columnNames, { letters: 24, content }).element;
}

function optionRow(labels, data, given, choose) {
  const option = (label, k) =>
    button(label, () => choose(k), { disabled: data.locked && "", class: given === k && "given", "aria-current": given === k && "true" });
  return h("div", { class: "row options" }, labels.map(option));
}

function options(data, answer, sheet) {
  return { element: optionRow(data.options, data, answer, sheet.submit) };
}

function choose(data, answer, sheet) {
  const shown = data.locked && data.feedback?.tone === "bad";
  let [node, arcs] = shown ? [answer[1], answer.slice(2)] : [-1, []];
  const dress = (chosen) => (item) =>
    item.look === "gone" ? item : { ...item, pickable: !data.locked, look: chosen.includes(item.id) ? "picked" : item.look };
  return {
    element: optionRow(KINDS, data, data.locked ? answer[0] : null, (k) => sheet.submit([k, node, arcs[0] ?? -1, arcs[1] ?? -1])),
    pick(kind, id) {
      if (kind === "node") [node, arcs] = [node === id ? -1 : id, []];
      else [node, arcs] = [-1, arcs.includes(id) ? arcs.filter((arc) => arc !== id) : [...arcs.slice(-1), id]];
    },
    decorate: (graph) => ({ nodes: graph.nodes.map(dress([node])), arcs: graph.arcs.map(dress(arcs)) }),
  };
}

function typed(data, answer, sheet, labels, arrange) {
  const cells = labels.map((row, r) => row.map((label, c) =>
    h("input", {
      inputmode: data.keypad,
      autocomplete: "off",
      autocapitalize: "off",
      maxlength: 12,
      value: answer?.[r]?.[c],
      readonly: data.locked && "",
      "aria-label": label,
      oninput: sheet.changed,
      onkeydown: (event) => event.key === "Enter" && data.actions[0]?.[0] === "answer" && sheet.submit(),
    }),
  ));
  const note = data.forbidden && !data.locked && h("small", { class: "muted" }, "Type inf for ∞.");
  return { element: h("div", {}, arrange(cells), note), cells, value: () => cells.map((row) => row.map((input) => input.value)) };
}

function table(data, answer, sheet) {
  const { rows, columns, rowNames, columnNames, texts } = data.blank;
  const label = (r, name) => (rows === "" ? `${rowNames[r]} on ${name}` : `${rows === null ? "" : `${rows} on ${rowNames[r]}, `}${columns} on ${name}`);
  const labels = texts.map((_, r) => columnNames.map((name) => label(r, name)));
  return typed(data, answer, sheet, labels, (cells) => grid(data.blank, (r, c) => cells[r][c]));
}

function fields(data, answer, sheet) {
  return typed(data, answer, sheet, [data.fields], ([cells]) =>
    h("div", { class: "fields" }, cells.map((input, c) => h("label", {}, data.fields[c], input))),
  );
}

/** Give each arc a part, on the graph or in a list. With one part on offer, an arc is kept or not. */
function arcs(data, answer, sheet) {
  const { colours, graph } = data;
  const single = colours.length === 1;
  const parts = graph.arcs.map((_, arc) => answer?.[arc] ?? 0);
  let brush = 1;
  const tinted = (part) => part > 0 && `--tone:${colours[part - 1]}`;
  const brushes = colours.map((_, k) => button(`Part ${k + 1}`, () => act(() => (brush = k + 1)), { style: tinted(k + 1) }));
  const items = graph.arcs.map((arc) => button([], () => act(() => pick("arc", arc.id)), { disabled: data.locked && "" }));
  const name = (node) => h("bdi", {}, graph.nodes[node].name);
  const pick = (_kind, arc) => (parts[arc] = parts[arc] === brush ? 0 : brush);
  const act = (change) => {
    change();
    sheet.changed();
  };
  const decorate = () => {
    brushes.forEach((element, k) => set(element, { "aria-pressed": String(brush === k + 1) }));
    graph.arcs.forEach((arc, k) => {
      const where = parts[k] ? (single ? "kept" : `part ${parts[k]}`) : "";
      set(items[k], { style: tinted(parts[k]), "aria-label": `${arc.title}, weight ${arc.text}${where && `, ${where}`}` });
      items[k].replaceChildren(h("span", {}, name(arc.a), "–", name(arc.b), ` ${arc.text}`), h("small", {}, where || "\u00a0"));
    });
    const dress = (arc, k) => ({ ...arc, pickable: !data.locked, ...(parts[k] ? { part: parts[k], colour: colours[parts[k] - 1] } : {}) });
    return { nodes: graph.nodes, arcs: graph.arcs.map(dress) };
  };
  return {
    element: h("div", { class: "picking" },
      !single && !data.locked && h("div", { class: "row brushes", role: "group", "aria-label": "The part that a click gives" }, brushes),
      h("div", { class: "row arcs", role: "group", "aria-label": "The arcs and their weights" }, items),
    ),
    value: () => [...parts],
    pick,
    decorate,
  };
}

export const FORMS = { options, choose, table, fields, arcs, tree };
