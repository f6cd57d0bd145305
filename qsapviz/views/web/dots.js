// Labels as a graph: a process is one dot for each processor, and an arc is the lines between its ends' dots.
// A mapping chooses one dot in every process, and costs those dots and the lines between them.
//
// `opened` makes such a drawing for GraphView from places in pixels. `create` is the component for a whole graph.
// Its data is that of views/dots.py, { processors, processes: [{ id, name, point, costs }], arcs: [{ id, a, b, costs }] },
// where null is a forbidden cost, and
//   chosen    by process, the processor whose dot is lit, or null; a line between two lit dots is lit
//   dots      looks by "process:processor", and `lines` by "arc:r:s": lit, candidate, kept, faded or hidden
//   written   "all" to write every line's cost, or "lit" (the default) for lit lines and candidates only
//   shape     "column" (the default) or "ring", which suits a graph that is no path
//   litDotsOnly, litLinesOnly  leave the others out
//   cast      by id, every { name, point } to make room for, where only some processes are drawn
//   pickable  a click or Enter on a dot emits { type: "dot", process, processor }
//   height    in pixels; without it the drawing fills its root

import { h, number, processorFill } from "./dom.js";
import { curve, fit, mix, pointOn, pointsAlong, route } from "./geometry.js";
import { GraphView, halfWidth, noteWidth } from "./graph.js";
import { shortener } from "./names.js";

/** With more processors than this, a process shows only the dots that matter. */
export const MOST_OPENED = 4;
/** How far a process's outline lies outside its dots, in dots' radii. */
const MARGIN = 0.4;
const LINES = {
  plain: { width: 1.2, opacity: 0.6 },
  faded: { width: 1, opacity: 0.28 },
  kept: { width: 2, opacity: 0.85, colour: "var(--step)" },
  new: { width: 1.3, opacity: 0.4, colour: "var(--step)" },
  made: { width: 3.5, colour: "var(--step)", front: true },
  beaten: { width: 1.6, opacity: 0.75, colour: "var(--lit-line)", front: true },
  candidate: { width: 3, colour: "var(--lit-line)", front: true },
  lit: { width: 3.5, colour: "var(--text)", front: true },
};

/** The look of the cost on each line that stands out. */
const COSTS = { lit: "lit", made: "lit", candidate: "plate", beaten: "plate beaten" };

export const costText = (cost) => number(cost ?? Infinity, 2).replace(/^-/, "−");

export const longestOf = (texts) => texts.reduce((a, b) => (b.length > a.length ? b : a), "");

/** Points `gap` apart, from top to bottom, with `at` in their middle. */
export function column([x, y], count, gap) {
  return Array.from({ length: count }, (_, k) => [x, y + (k - (count - 1) / 2) * gap]);
}

/** Points round `at`, each `gap` from the next. Four stand as a mesh's processors do. */
function ring([x, y], count, gap) {
  if (count === 1) return [[x, y]];
  const reach = gap / 2 / Math.sin(Math.PI / count);
  const turns = count === 4 ? [-3 / 8, -1 / 8, 3 / 8, 1 / 8] : Array.from({ length: count }, (_, k) => k / count - 1 / 4);
  return turns.map((turn) => [x + reach * Math.cos(2 * Math.PI * turn), y + reach * Math.sin(2 * Math.PI * turn)]);
}

/** The line between two dots. `bend` is as in geometry.js. */
export function lineOf(id, from, to, look, bend = 0) {
  return { id, curve: curve(from, to, bend), look, ...LINES[look] };
}

function outline({ id, dots, round, look = "" }, radius) {
  const widest = Math.max(...dots.map((dot) => halfWidth(dot.text ?? costText(dot.cost), radius)));
  const [xs, ys] = [0, 1].map((axis) => dots.map((dot) => dot.at[axis]));
  const middle = [xs, ys].map((values) => values.reduce((a, b) => a + b) / values.length);
  const reach = Math.hypot(xs[0] - middle[0], ys[0] - middle[1]);
  const half = round ? [reach + widest, reach + radius] : [widest, reach + radius];
  const [across, down] = half.map((side) => side + MARGIN * radius);
  return { id, box: [middle[0] - across, middle[1] - down, middle[0] + across, middle[1] + down], round: Math.min(across, down), look: `process ${look}` };
}

/**
 * { boxes, nodes, arcs, notes } for GraphView, with dots of this `radius` and texts of this `size`.
 *   process: { id, name, nameAt?, round?, look?, dots: [{ processor, at, cost or text, look?, pickable?, title? }] }
 *   line:    { id, from, to, cost, look, bend?, textAt? }, whose cost is written if it has `textAt`, from 0 to 1
 */
export function opened(processes, lines, { radius, size }) {
  const boxes = processes.map((process) => outline(process, radius));
  const nodes = processes.flatMap(({ id, dots, round }) => dots.map(({ processor, cost, text, look = "", ...dot }) => (
    { ...dot, id: `${id}:${processor}`, name: text ?? costText(cost), radius, fill: processorFill(processor), look: `dot ${look}${round ? " ringed" : ""}` })));
  const names = processes.map(({ id, name, nameAt, look }, k) => {
    const [left, top, right] = boxes[k].box;
    return { id: `name:${id}`, at: nameAt ?? [(left + right) / 2, top - 0.8 * size], text: name, size: 1.15 * size, look: `name ${look ?? ""}` };
  });
  const drawn = lines.filter((line) => line.look !== "hidden");
  const arcs = drawn.map(({ id, from, to, look, bend, cost }) => ({ ...lineOf(id, from, to, look, bend), dash: (cost ?? Infinity) === Infinity && "2 6" }));
  const costs = drawn.flatMap(({ id, cost, look, textAt }, k) => {
    const strong = COSTS[look];
    const note = { id: `cost:${id}:${look}`, text: costText(cost), size: strong ? size : 0.8 * size, look: strong ?? "minor" };
    return textAt === undefined ? [] : { ...note, at: pointOn(arcs[k].curve, textAt) };
  });
  return { boxes, nodes, arcs, notes: [...names, ...costs] };
}

/**
 * The places of a graph's processes in a box, with the largest dots that leave room for the lines between them.
 * `longest` has the longest `name` and `cost`.
 */
function spaced(points, count, shape, longest, [width, height], em) {
  for (let radius = em; ; radius *= 0.94) {
    const widest = halfWidth(longest.cost, radius);
    const gap = shape === "ring" ? 2.15 * widest : Math.min(4.4 * radius, (height - 5 * em) / Math.max(1, count - 1)) * (radius / em) ** 2;
    const reach = Math.hypot(...(shape === "ring" ? ring : column)([0, 0], count, gap)[0]) + (1 + MARGIN) * radius;
    const half = [(shape === "ring" ? reach : 2 * radius) + widest - radius, reach];
    // Names stand above the processes, and a ring's may stand below.
    const [above, below] = [1.3 * em, shape === "ring" ? 1.1 * em : 0];
    const margin = [Math.max(half[0] + 0.5 * em, noteWidth(longest.name, 1.2 * radius) / 2), half[1] + 0.4 * em];
    const places = fit(points, [width, height - above - below], margin, { stretch: 3, most: 16 * em }).map(([x, y]) => [x, y + above]);
    const clear = ([x, y], k) => places.slice(0, k).every((other) =>
      Math.hypot((x - other[0]) / (2 * half[0] + 1.8 * em), (y - other[1]) / (2 * half[1] + 1.8 * em)) >= 1);
    const fits = places.every(clear);
    if (fits || radius < 0.62 * em) return { places, radius, gap: Math.max(gap, 2.15 * radius), reach, fits };
  }
}

/** Where along a line its cost is clear of everything `taken`, each { at, reach }. It joins them. */
function freePlace(line, taken, size) {
  const drawn = curve(line.from, line.to, line.bend);
  const reach = noteWidth(costText(line.cost), size) / 2;
  const room = (t) => Math.min(...taken.map((other) => Math.hypot(...pointOn(drawn, t).map((x, axis) => x - other.at[axis])) - other.reach - reach));
  const tries = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
  const t = tries.find((each) => room(each) > 3) ?? tries.reduce((a, b) => (room(b) > room(a) ? b : a));
  taken.push({ at: pointOn(drawn, t), reach });
  return t;
}

/** A ring's name stands above it, unless one of these `points` of lines, or another process, is there. */
function namePlace(process, processes, points, { reach, type, size }) {
  const half = noteWidth(process.name, 1.15 * type) / 2;
  const sides = [[0, -reach - 0.8 * type], [0, reach + 0.8 * type], [-reach - half, 0], [reach + half, 0]].map(([x, y]) => [process.at[0] + x, process.at[1] + y]);
  const near = (point, [x, y], margin) => Math.abs(point[0] - x) < half + margin && Math.abs(point[1] - y) < 0.6 * type + margin;
  const inside = ([x, y]) => x > half && x < size[0] - half && y > 0.5 * type && y < size[1] - 0.5 * type;
  const covers = (side) => points.some((point) => near(side, point, 0.5 * type)) || processes.some((other) => other !== process && near(side, other.at, reach));
  return sides.find((side) => inside(side) && !covers(side)) ?? sides[0];
}

/** The drawing of the component's data in a box of this `size`. `fits` says whether its processes are clear of each other. */
export function dotsDrawing(data, size, em) {
  const { processors, chosen = {}, shape = "column" } = data;
  const shown = (process) => (data.litDotsOnly ? [chosen[process.id]] : [...processors.keys()]);
  const count = data.litDotsOnly ? 1 : processors.length;
  const cast = data.cast ?? data.processes;
  const short = shortener(cast.map((process) => process.name), 12);
  const costs = data.processes.flatMap((process) => shown(process).map((r) => costText(process.costs[r])));
  const longest = { name: longestOf(cast.map((process) => short(process.name))), cost: longestOf(costs) };
  const { places, radius, gap, reach, fits } = spaced(cast.map((process) => process.point), count, shape, longest, size, em);
  const placeOf = (process, k) => places[data.cast ? process.id : k];
  const processes = data.processes.map((process, k) => {
    const { id, name, costs } = process;
    const points = (shape === "ring" ? ring : column)(placeOf(process, k), count, gap);
    const lookOf = (r) => data.dots?.[`${id}:${r}`] ?? (Number.isInteger(chosen[id]) ? (chosen[id] === r ? "lit" : "faded") : "");
    const dots = shown(process).map((r, n) => (
      { processor: r, at: points[n], cost: costs[r], look: lookOf(r), pickable: data.pickable, title: `${name} on ${processors[r]} costs ${costText(costs[r])}` }));
    return { id, name: short(name), at: placeOf(process, k), round: shape === "ring", look: process.look, dots };
  });
  const byId = new Map(processes.map((process) => [process.id, process]));
  const courses = route(data.arcs, (id) => byId.get(id).at, shape === "ring" ? 0.8 * reach : 1.5 * radius, processes.map((process) => process.at));
  const lines = data.arcs.flatMap((arc) => {
    const [a, b] = [byId.get(arc.a), byId.get(arc.b)];
    const [middle, straight] = [pointOn(courses.get(arc.id), 0.5), mix(a.at, b.at, 0.5)];
    const bend = ((middle[1] - straight[1]) * (b.at[0] - a.at[0]) - (middle[0] - straight[0]) * (b.at[1] - a.at[1])) / (Math.hypot(b.at[0] - a.at[0], b.at[1] - a.at[1]) || 1);
    return a.dots.flatMap((from) => b.dots.flatMap((to) => {
      const [r, s] = [from.processor, to.processor];
      const usual = [from, to].every((dot) => dot.look === "lit") ? "lit" : [from, to].some((dot) => dot.look === "faded") ? "faded" : "plain";
      const id = `${arc.id}:${r}:${s}`;
      if (data.litLinesOnly && usual !== "lit") return [];
      return { id, from: from.at, to: to.at, bend, cost: arc.costs[r][s] ?? Infinity, look: data.lines?.[id] ?? usual };
    }));
  });
  const type = Math.max(11, 0.95 * radius);
  if (shape === "ring") {
    const onLines = [...courses.values()].flatMap((course) => pointsAlong(course));
    for (const process of processes) process.nameAt = namePlace(process, processes, onLines, { reach, type, size });
  }
  const taken = processes.flatMap(({ at, nameAt, dots }) => [
    ...dots.map((dot) => ({ at: dot.at, reach: 1.3 * radius })),
    { at: nameAt ?? [at[0], at[1] - reach - 0.8 * type], reach: type },
  ]);
  const strong = (line) => line.look in COSTS;
  for (const line of lines) {
    // One in count + 1 of the way along, the lines of a bundle between two columns are evenly spaced.
    if (data.written === "all" && shape === "column") line.textAt = 1 / (count + 1);
    else if (data.written === "all" || strong(line)) line.textAt = freePlace(line, taken, type);
  }
  return { ...opened(processes, lines, { radius, size: type }), places, reach, fits };
}

export function create(root, emit) {
  let shown = null;
  const box = root.appendChild(h("div", { class: "dots" }));
  const redraw = () => shown && view.paint(dotsDrawing(shown, view.size, parseFloat(getComputedStyle(box).fontSize) || 16));
  const onPick = (_, id) => {
    const [process, processor] = id.split(":").map(Number);
    emit({ type: "dot", process, processor });
  };
  const view = new GraphView(box, { label: "Processes as dots, and arcs as lines", onPick, onResize: redraw });
  return {
    update(data) {
      shown = data;
      box.style.height = data.height ? `${data.height}px` : "100%";
      redraw();
    },
    destroy: () => view.destroy(),
  };
}
