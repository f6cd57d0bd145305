// The panel beside the graph: a frame's sentence, formula and tables.

import { button, fill, h, rich, words } from "../dom.js";
import { byRole, labelTable, MOST_AS_NUMBERS, unpacked } from "../tables.js";
import { withTerms } from "../terms.js";
import { wayThrough } from "../ways.js";
import { arithmetic } from "./arithmetic.js";
import { blockOf } from "./blocks.js";
import { usage } from "./machine.js";
import { isReduction } from "./opening.js";
import { litSum } from "./recovery.js";
import { mappingTable } from "./result.js";

// Up to so many processors, a heat map can be switched to numbers.
const MOST_ON_REQUEST = 32;
const OUTPUTS = ["result", "choice"];

/** Which result cells to mark: those that differ from the label they replace, or all of a new arc's. */
function changedIn(frame, tables) {
  const old = { tail: tables.before, parallel: tables.first }[frame.kind];
  return (r, c) => !old || old.at(r, c) !== tables.result.at(r, c);
}

/** The tables and the `opening` light each other's cell. */
function stepTables(frame, processors, numbers, opening) {
  const tables = byRole(frame.tables, processors.length);
  const working = h("div", { class: "arithmetic", "data-testid": "arithmetic", "aria-live": "off" });
  const light = (cell, way) => {
    const { content, lit } = arithmetic(frame.kind, tables, processors, cell, way);
    fill(working, content);
    for (const [role, view] of Object.entries(views)) view.light(lit[role]);
  };
  const pointing = (role) => (r, c) => {
    const [cell, way] = wayThrough(frame.kind, role, [r, c], opening.cell);
    light(cell, way);
    opening.point(cell, way);
  };
  const views = Object.fromEntries(
    Object.values(tables).map((table) => {
      const changed = table.role === "result" ? changedIn(frame, tables) : undefined;
      return [table.role, labelTable(table, processors, { numbers, changed, onPoint: pointing(table.role) })];
    }),
  );
  // Heat maps are tall and narrow, so there the arithmetic stands beside them.
  const beside = !numbers && processors.length > MOST_AS_NUMBERS;
  const faded = frame.kind === "tail" || frame.kind === "parallel" ? " Unchanged cells are faded." : "";
  const tip = h("p", { class: "tip muted" }, beside ? `Point at any result cell.${faded}` : "Point at a cell to see its ways and its sums. Changed cells are bold.");
  const group = (name, output) =>
    h("div", { class: "group" }, h("h3", {}, name), h("div", { class: "tables" },
      Object.keys(views).filter((role) => OUTPUTS.includes(role) === output).map((role) => views[role].element),
      output && (beside ? h("div", { class: "beside" }, working, tip) : tip),
    ));
  opening.lightCells = light;
  light(opening.cell);
  return [group("In", false), group("Out", true), !beside && working];
}

function plainTables(frame, processors, numbers) {
  return h("div", { class: `tables ${frame.kind}` }, frame.tables.map((table) => {
    const view = labelTable(unpacked(table, processors.length), processors, { numbers });
    if (frame.lookup) view.light([[...frame.lookup, true]]);
    if (table.least !== undefined) view.light([[0, table.least, true]]);
    return view.element;
  }));
}

function mappingSoFar(frame, processors) {
  const placed = Object.values(frame.cast.nodes).filter((node) => node.placedAt <= frame.moment);
  placed.sort((a, b) => a.placedAt - b.placedAt);
  return mappingTable("Mapping so far", placed.map((node) => [node.name, node.processor]), processors);
}

/** The switch between heat maps and numbers, where both make sense. */
export function numbersSwitch(processors, numbers, onSwitch) {
  const useful = processors.length > MOST_AS_NUMBERS && processors.length <= MOST_ON_REQUEST;
  return useful && button("Numbers", onSwitch, { class: "small", "aria-pressed": String(numbers) });
}

/** Each processor's load under the mapping that a drawing is coloured by. */
function loads(frame, machine) {
  const panels = [frame, ...(frame.blocks ?? [])].flatMap((each) => each.drawing?.panels ?? []);
  const panel = !frame.placing && panels.find((each) => each.placing);
  if (!panel) return null;
  const items = machine.names.map((_, r) => [r, usage(machine, panel.placing, r)]).map(([on, use]) => [{ on }, use.text, use.over ? "load over" : "load"]);
  return blockOf({ type: "chips", title: `Load / capacity${panel.title ? " in part 1" : ""}${panel.placing.over.length ? "; ▲ is overfull" : ""}`, items }, machine.names);
}

/** `machine` is the outline's `processors`. `ways` says how to go on, and stands straight under the sentence. */
export function explain(frame, machine, numbers, ways, opening) {
  const processors = machine.names;
  const tables = !isReduction(frame) && frame.tables.length > 0 && plainTables(frame, processors, numbers);
  return [
    h("p", { class: "sentence" }, withTerms(words(frame.sentence))),
    ways,
    frame.warning && h("p", { class: "callout warn" }, words(frame.warning)),
    frame.formula && h("p", { class: "formula" }, rich(frame.formula)),
    isReduction(frame) ? stepTables(frame, processors, numbers, opening) : !frame.welcome && tables,
    frame.lit && litSum(frame),
    frame.blocks?.map((block) => blockOf(block, processors, numbers)),
    frame.welcome && tables && h("details", { open: numbers && "" }, h("summary", {}, "The costs"), tables),
    frame.terms && h("dl", {}, frame.terms.map(([term, meaning]) => [h("dt", {}, term), h("dd", {}, meaning)])),
    loads(frame, machine),
    frame.placing && frame.stack && !frame.nodes && mappingSoFar(frame, processors),
    frame.note && h("p", { class: "callout" }, words(frame.note)),
  ];
}
