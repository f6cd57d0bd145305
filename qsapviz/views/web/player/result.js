// A run's ending (views/player/ending.py): the verdict, and the mappings that it may end on.

import { button, h, processorFill, words } from "../dom.js";
import { blockOf } from "./blocks.js";

/** `pairs` are [process name, processor number]. */
export function mappingTable(title, pairs, processors, unlisted = 0) {
  const rows = pairs.map(([name, r]) =>
    h("tr", {}, h("th", { scope: "row" }, name), h("td", {}, h("span", { class: "chip", style: `background:${processorFill(r)}` }, processors[r]))),
  );
  return h("div", { class: "mapping" },
    h("p", {}, h("b", {}, title)),
    h("div", { tabindex: "0", role: "group", "aria-label": title }, h("table", { "data-testid": "mapping" }, h("tbody", {}, rows))),
    unlisted > 0 && h("small", { class: "muted" }, `${unlisted} more; the Bounds page saves a whole mapping as CSV.`),
  );
}

/** The graph coloured by one of the ending's mappings, as a frame for the stage. */
export function mappedFrame(frame, { drawing }, { mapping }) {
  const [panel] = drawing.panels;
  const nodes = panel.nodes.map(([id, name, x, y], k) => [id, name, x, y, { on: mapping.drawn[k], pickable: true }]);
  return { ...frame, tree: null, step: null, drawing: { ...drawing, panels: [{ ...panel, nodes, pickable: true }] } };
}

/** One of the ending's mappings as the machine takes it. `names` are the processes'. */
export function placingOf(names, mapped) {
  return { ...mapped, guests: mapped.mapping.listed.map((on, id) => ({ id, name: names[id], on })) };
}

/** What to light on the mesh for an arc or a process of that graph. */
export function litBy(item, { drawing }, { arcs, mapping }, processors) {
  const [panel] = drawing.panels;
  const own = panel.arcs.filter(([id, a, b]) => (item.kind === "arc" ? id === item.id : a === item.id || b === item.id));
  const routes = own.flatMap(([id]) => arcs[id].routes);
  if (item.kind === "arc") return own.length ? { text: arcs[item.id].text, processes: own[0].slice(1, 3), routes } : null;
  const k = panel.nodes.findIndex(([id]) => id === item.id);
  if (k < 0) return null;
  const text = `\u2068${panel.nodes[k][1]}\u2069 runs on ${processors[mapping.drawn[k]]} for ${mapping.own[k]}, and its arcs cost ${mapping.talk[k]}.`;
  return { text, processes: [item.id], routes: [[mapping.drawn[k]], ...routes] };
}

const small = (label, action) => action && button(label, action, { class: "small" });

/** What the run itself shows, and then the verdict on `subject`: the ending as a whole, or the mapping that is drawn. */
function judged(ending, subject, actions) {
  return [
    ending.own && h("p", { class: "own", "data-testid": "own" }, words(ending.own), " ", ending.unpriced && small("Put prices on the processors", actions.method && (() => actions.method("priced")))),
    subject.verdict && h("div", { class: `callout verdict ${subject.tone}` },
      h("p", { "data-testid": "verdict" }, subject.verdict),
      ending.open && (ending.pending ? h("small", { class: "muted" }, "Looking for a better mapping…") : small("Search for the optimum", actions.search)),
    ),
  ];
}

const remarksOf = (ending) => ending.remarks.map((remark) => h("p", { class: "remark muted" }, remark));

/** Under a bound's last frame. `actions` may have search(), spread() and method(show). */
export function boundEnding(ending, processors, actions) {
  if (!ending) return h("p", { class: "muted" }, "Looking for a good mapping to compare with…");
  return [judged(ending, ending, actions), ending.blocks.map((block) => blockOf(block, processors)), remarksOf(ending)];
}

/** The three columns under the graph and the mesh. `actions.show(k)` draws mapping k in place of the `chosen` one. */
export function mappingEnding(heading, ending, chosen, processors, actions) {
  const column = (...content) => h("div", { class: "column" }, content);
  if (!ending) return column(heading, h("p", { class: "muted" }, "Computing the five bounds…"));
  const { mappings } = ending;
  if (!mappings.length) return column(heading, judged(ending, ending, actions), remarksOf(ending));
  const costs = mappings.map(({ label, total, parts, best }, k) => {
    const sum = parts.map(([name, value], n) => `${n ? " +" : "="} ${value} ${name}`).join("");
    const content = [h("span", {}, label), " ", h("b", { "data-testid": best ? "total-cost" : "own-cost" }, total), " ", h("small", {}, sum)];
    return mappings.length > 1 ? button(content, () => actions.show(k), { class: "cost", "aria-pressed": String(k === chosen), "data-saved": "" }) : h("p", { class: "cost" }, content);
  });
  const tile = ([key, name, value, title]) => {
    const content = [h("span", { class: "muted" }, name), " ", h("b", {}, value)];
    return h("li", { title }, actions.method ? button(content, () => actions.method(key), { "data-saved": "" }) : h("div", {}, content));
  };
  const drawn = mappings[chosen];
  const idle = drawn.idle && h("p", { class: "callout own", "data-testid": "idle" }, drawn.idle, " ", small("Spread the load", actions.spread));
  return [
    column(heading, judged(ending, drawn, actions)),
    column(costs, idle, ending.bounds.length > 0 && [h("h3", {}, "The paper's lower bounds: no mapping costs less"), h("ul", { class: "bounds" }, ending.bounds.map(tile))], remarksOf(ending)),
    column(mappingTable(mappings.length > 1 ? drawn.label : "Mapping", ending.names.map((name, i) => [name, drawn.mapping.listed[i]]), processors, ending.unlisted)),
  ];
}
