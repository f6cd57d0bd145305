// A small instance on which one bound exceeds another: the two relaxations side by side, above all its numbers.
//
// data: { example, keys, names, opens? }: `ExampleData` of views/dominance/example.py, the keys of the higher and the
// lower bound, and their names. With `opens` each has a button, which emits { type: "open", keys, key }.

import { button, fill, h, number, processorFill } from "../dom.js";
import { curve, fit, mix } from "../geometry.js";
import { GraphView, noteWidth } from "../graph.js";
import { pieFills, shareText } from "../pies.js";
import { withTerms } from "../terms.js";

const RADIUS = 17;
const TEXT_SIZE = 15;
/** In pixels: around a part's processes, and the same with room for the numbers that they pay. */
const [MARGIN, WIDE_MARGIN] = [[28, 26], [50, 26]];
/** With more processes than this the drawings are larger, and copies stand in a ring with the processes. */
const FEW = 4;
/** An arc's number stands at the first of these places along it that is so many pixels clear of the other arcs. */
const [ALONG, CLEAR] = [[0.5, 0.3, 0.7, 0.4, 0.6], 17];
const HINT = "Point at a process or an arc to see what it pays.";
const RING = "A red ring marks copies that disagree.";

const cost = (value) => number(value, 3);
const paid = ({ terms }) => terms.reduce((sum, term) => sum + term.at(-2) * term.at(-1), 0);
const partValue = (part) => [...part.nodes, ...part.arcs].reduce((sum, item) => sum + paid(item), 0);
const hasCost = ([, ...cells]) => cells.some((text) => text !== "0");
const nameOf = (example, node) => example.processes[node.process] + "′".repeat(node.copy);

function middleOf(points) {
  return [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/** Points on a circle for these nodes, with each process's copies next to it. */
function ring(nodes) {
  const around = [...nodes].sort((x, y) => x.process - y.process);
  return nodes.map((node) => (2 * Math.PI * around.indexOf(node)) / nodes.length).map((angle) => [Math.sin(angle), -Math.cos(angle)]);
}

/** Where a part's nodes are. A copy leaves its process towards the two neighbours that it takes along. */
function placesOf(example, part, size) {
  const fitted = (points) => fit(points, size, example.tables[0].rows.some(hasCost) ? WIDE_MARGIN : MARGIN, { stretch: 1.6 });
  if (example.processes.length > FEW && part.nodes.some((node) => node.copy)) return fitted(ring(part.nodes));
  const homes = fitted(example.points);
  return part.nodes.map((node, k) => {
    const home = homes[node.process];
    const neighbours = part.arcs.filter((arc) => [arc.a, arc.b].includes(k)).map((arc) => part.nodes[arc.a + arc.b - k]);
    return node.copy ? mix(home, middleOf(neighbours.map((other) => homes[other.process])), 0.45) : home;
  });
}

function distanceToSegment([x, y], from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const nearest = mix(from, to, Math.min(1, Math.max(0, along)));
  return Math.hypot(x - nearest[0], y - nearest[1]);
}

function numberPlace(arc, arcs, places) {
  const room = (t) => Math.min(CLEAR, ...arcs.filter((other) => other !== arc).map((other) =>
    distanceToSegment(mix(places[arc.a], places[arc.b], t), places[other.a], places[other.b])));
  return ALONG.reduce((best, t) => (room(t) > room(best) ? t : best));
}

/** The cells of the instance's tables that a process (i, i) or an arc (i, j) pays for, as "table,row,column". */
function cellsOf(example, i, j, pairs) {
  const place = (title) => example.tables.findIndex((table) => table.title === title);
  const firstArcTable = example.tables.length - example.arcs.length;
  const own = i === j ? pairs.map(([r]) => [0, i, r]) : [];
  const onArcs = example.arcs.flatMap(([source, target], k) => {
    if (!((source === i && target === j) || (source === j && target === i))) return [];
    const used = pairs.map(([r, s]) => (source === i ? [r, s] : [s, r]));
    if (place("Flows") < 0) return used.map((cell) => [firstArcTable + k, ...cell]);
    return [[place("Flows"), 0, k], ...used.map((cell) => [place("Distances"), ...cell])];
  });
  return [...own, ...onArcs].map(String);
}

/** What an item pays, in words, and the cells behind that. */
function account(example, part, first, { kind, id }) {
  const item = kind === "node" ? part.nodes[id] : part.arcs[id];
  const ends = kind === "node" ? [item] : [part.nodes[item.a], part.nodes[item.b]];
  const subject = `${kind === "node" ? "Process" : "Arc"} ${ends.map((node) => nameOf(example, node)).join("–")}`;
  if (!item.terms.length) return { text: `${subject} is dropped, and pays nothing.`, cells: [] };
  const where = (term) => term.slice(0, -2).map((r) => example.processors[r]).join("–");
  const whole = item.terms.length === 1;
  if (kind === "node" && (!first || item.copy)) {
    const shares = item.terms.map((term) => `${whole ? "" : `${shareText(term[1])} `}on ${where(term)}`).join(", ");
    return { text: `This copy of ${example.processes[item.process]} is ${shares}. It has no execution cost.`, cells: [] };
  }
  const products = item.terms.map((term) => `${shareText(term.at(-2))} × ${cost(term.at(-1))} on ${where(term)}`);
  const text = whole ? `${cost(paid(item))} on ${where(item.terms[0])}` : `${products.join(" + ")} = ${cost(paid(item))}`;
  const pairs = item.terms.map((term) => [term[0], term.at(-3)]);
  return { text: `${subject} pays ${text}.`, cells: cellsOf(example, ends[0].process, ends.at(-1).process, pairs) };
}

/** One part's drawing. `onPoint` hears the account of the item that is pointed at, or nothing. */
function drawPart(box, example, part, first, label, onPoint) {
  const told = (item) => item && account(example, part, first, item);
  const view = new GraphView(box, { label, onPoint: (item) => onPoint(told(item)), onPick: (kind, id) => onPoint(told({ kind, id })), onResize: paint });
  const pie = pieFills(view);

  function paint() {
    const places = placesOf(example, part, view.size);
    const payment = (node, id) => {
      const [[x, y], text] = [places[id], cost(paid(node))];
      const aside = RADIUS + 2 + noteWidth(text, TEXT_SIZE) / 2;
      return { id, at: [x < view.size[0] / 2 - 1 ? x - aside : x + aside, y], text, size: TEXT_SIZE, look: "lit" };
    };
    view.paint({
      nodes: part.nodes.map((node, id) => ({
        id, name: nameOf(example, node), at: places[id], radius: RADIUS, fill: pie(node.terms), pickable: true,
        look: node.disputed ? "disputed" : "", title: told({ kind: "node", id }).text,
      })),
      arcs: part.arcs.map((arc, id) => ({
        id, curve: curve(places[arc.a], places[arc.b]), pickable: true, title: told({ kind: "arc", id }).text,
        text: arc.terms.length ? cost(paid(arc)) : "", textAt: numberPlace(arc, part.arcs, places), textSize: TEXT_SIZE,
        look: !arc.terms.length ? "dropped" : paid(arc) ? "paying" : "", width: paid(arc) ? 4 : 1.5,
      })),
      notes: part.nodes.flatMap((node, id) => (paid(node) ? [payment(node, id)] : [])),
    });
  }
  return view;
}

function numberTable(example, { title, head, rows }, t) {
  const heading = (text, scope) => {
    const r = example.processors.indexOf(text);
    return h(text ? "th" : "td", { scope: text ? scope : null }, r < 0 ? text : h("span", { class: "chip", style: `background:${processorFill(r)}` }, text));
  };
  return h("table", {}, h("caption", {}, title),
    h("tr", {}, head.map((text) => heading(text, "col"))),
    rows.map(([name, ...cells], row) =>
      h("tr", {}, heading(name, "row"), cells.map((text, column) => h("td", { "data-cell": [t, row, column].join() }, text)))));
}

export function createExample(root, emit) {
  let views = [];
  let shown = "";
  let hint = HINT;
  const whole = root.appendChild(h("div", { class: "order-example" }));
  const told = h("p", { class: "told muted", "aria-live": "polite" });

  function point(found) {
    told.textContent = found?.text ?? hint;
    told.classList.toggle("muted", !found);
    for (const cell of whole.querySelectorAll("[data-cell]")) cell.classList.toggle("lit", Boolean(found?.cells.includes(cell.dataset.cell)));
  }

  function card({ example, keys, names, opens }, key) {
    const { sentence, parts } = example.relaxations[key];
    const drawings = parts.map((part, k) => {
      const box = h("div", { class: "drawing" });
      views.push(drawPart(box, example, part, k === 0, `${names[key]}, part ${k + 1}`, point));
      return h("div", { class: "part" }, box, parts.length > 1 && h("p", { class: "muted" }, `Part ${k + 1}: `, h("b", {}, cost(partValue(part)))));
    });
    const label = key === "lp" ? "Open in Bounds" : "▶ Step through";
    return h("section", { class: "card relaxation", "data-bound": key },
      h("header", {},
        h("p", { class: "value" }, `${names[key]} = `, h("mark", {}, cost(example.values[key]))),
        opens && button(label, () => emit({ type: "open", keys, key }), { "aria-label": `${label}: ${names[key]}` })),
      h("p", { class: "muted how" }, withTerms([sentence])),
      h("div", { class: "parts" }, drawings));
  }

  function destroy() {
    for (const view of views) view.destroy();
    views = [];
  }

  return {
    update(data) {
      const text = JSON.stringify(data);
      if (text === shown) return;
      shown = text;
      destroy();
      const { example, keys } = data;
      const disputed = keys.some((key) => example.relaxations[key].parts.some((part) => part.nodes.some((node) => node.disputed)));
      hint = disputed ? `${RING} ${HINT}` : HINT;
      whole.classList.toggle("many", example.processes.length > FEW);
      fill(whole,
        h("div", { class: "sides" }, card(data, keys[0]), h("p", { class: "sign", "aria-hidden": "true" }), card(data, keys[1])),
        told,
        h("div", { class: "numbers" }, example.tables.map((table, t) => numberTable(example, table, t))));
      point();
    },
    destroy,
  };
}

export const create = createExample;
