// Recovery as dots and lines: one dot is lit in each process that is back, and the lit costs add up to the value.
// A frame's `lit` is described in views/player/recovery.py.

import { h, number } from "../dom.js";
import { dotsDrawing, MOST_OPENED } from "../dots.js";
import { curve, pointOn } from "../geometry.js";

/** With more processes than this there is no room for their costs, and the graph stays plain. */
const MOST_PROCESSES = 24;
/** A longer sum is given by its total alone. */
const MOST_TERMS = 10;

/** The plain `scene` of a frame with its processes opened, if there is room. The lit dots and lines take over its ids. */
export function litScene(scene, frame, { size, em, processors }) {
  const { lit, cast, step } = frame;
  const all = Object.values(cast.nodes);
  if (all.length > MOST_PROCESSES) return scene;
  const chosen = all.map((node) => node.processor);
  const processes = Object.entries(lit.dots).map(([id, costs]) => ({ id: Number(id), name: all[id].name, costs, look: step?.i === Number(id) ? "active" : "" }));
  const arcs = frame.arcs.map((id) => {
    const [a, b] = cast.arcs[id];
    return { id, a, b, costs: { [chosen[a]]: { [chosen[b]]: lit.lines[id] } } };
  });
  const data = { processors, processes, arcs, chosen, shape: "ring", cast: all, litLinesOnly: true };
  const tries = processors.length <= MOST_OPENED ? [false, true] : [true];
  const drawing = tries.map((litDotsOnly) => dotsDrawing({ ...data, litDotsOnly }, size, em)).find(({ fits }) => fits);
  if (!drawing) return scene;

  const plainId = (item) => Number(item.id.split(":")[0]);
  const nodes = drawing.nodes.map((dot) => (dot.look.includes("lit") ? { ...dot, id: plainId(dot), pickable: true } : dot));
  const gone = scene.nodes.filter((node) => node.look === "gone").map((node) => ({ ...node, at: drawing.places[node.id] }));
  const titles = new Map(scene.arcs.map((arc) => [arc.id, arc.title]));
  const lines = drawing.arcs.map((line) => ({ ...line, id: plainId(line), a: cast.arcs[plainId(line)][0], pickable: true, title: titles.get(plainId(line)) }));
  const placeOf = (id) => nodes.find((node) => node.id === id).at;
  const fused = step && curve(placeOf(step.j), placeOf(step.k >= 0 ? step.k : step.j));
  return { ...scene, fused, meeting: fused && pointOn(fused, 0.5), boxes: drawing.boxes, notes: drawing.notes, nodes: [...gone, ...nodes], arcs: lines, near: 1 };
}

/** The lit costs added up, where there are several. */
export function litSum({ lit, cast }) {
  const dots = Object.entries(lit.dots).map(([id, costs]) => costs[cast.nodes[id].processor]);
  if (dots.length === 1) return null;
  const row = (name, costs, total) => {
    const terms = costs.length > 1 && costs.length <= MOST_TERMS && costs.map((cost, k) => [k > 0 && " + ", h("span", { class: "term" }, number(cost ?? Infinity))]);
    return costs.length > 0 && h("tr", {}, h("th", { scope: "row" }, name), h("td", {}, terms), h("td", {}, terms && "= ", total));
  };
  return h("div", { class: "lit-sum", "data-testid": "lit-sum" },
    h("table", {},
      h("caption", {}, "What the chosen dots, and the lines between them, cost"),
      row("Dots", dots, lit.sums.dots),
      row("Lines", Object.values(lit.lines), lit.sums.lines),
      lit.sums.constant && row("Constant", [0], lit.sums.constant),
      h("tr", { class: "total" }, h("th", { scope: "row", colspan: 2 }, "Together"), h("td", {}, lit.sums.total)),
    ),
    h("p", {}, lit.meaning),
  );
}
