// One reduction seen as cheapest ways (cheapest-drawing.js), with a caption, its motion and its handles.
//
// data: { kind, tables, processors, cell? }, as in a frame of views/player/playback.py.
// It emits { type: "cell", cell: [r, c], way } when the user points at another cell, or at one of its ways.

import { cheapestDrawing, namesOf } from "./cheapest-drawing.js";
import { fill, h, reducedMotion, set, words } from "./dom.js";
import { pointsAlong } from "./geometry.js";
import { GraphView } from "./graph.js";
import { byRole } from "./tables.js";
import { tellingCell } from "./ways.js";

/** A line is pointed at from this many pixels away. */
const REACH_PX = 12;

function captionOf(step, shows) {
  const { kind, processors, tables, cell: [r, c] } = step;
  const named = (name) => `\u2068${name}\u2069`;
  const { i, j, k } = namesOf(step);
  const some = kind !== "parallel" && shows < processors.length ? ` (${shows} of ${processors.length} drawn)` : "";
  if (kind === "tail") {
    const outcome = tables.result.at(0, c) < Infinity ? `absorbs its cheapest way into ${named(i)}` : `is forbidden, whichever way it takes into ${named(i)}`;
    return `${named(j)} on ${processors[c]} ${outcome}${some}.`;
  }
  const ends = `From ${named(j)} on ${processors[r]} to ${named(k)} on ${processors[c]}`;
  if (kind === "parallel") return `${ends}, both lines are paid: they merge into one line.`;
  if (tables.result.at(r, c) === Infinity) return `${ends}, every way is forbidden, and so is the new line.`;
  return `${ends}, the cheapest way${kind === "li" ? ` through ${named(i)}` : ""}${some} becomes one line.`;
}

function distance(point, drawn) {
  return Math.min(...pointsAlong(drawn, 29).map(([x, y]) => Math.hypot(x - point[0], y - point[1])));
}

class CheapestWays {
  constructor(root, emit) {
    this.emit = emit;
    this.caption = h("p", { class: "claim" });
    this.canvas = h("div", { class: "canvas" });
    this.element = root.appendChild(h("div", { class: "cheapest" }, this.caption, this.canvas));
    const onDot = (id) => this.chooseDot(...id.split(":"));
    this.view = new GraphView(this.canvas, { label: "The step as dots and lines", onPick: (_, id) => onDot(id), onResize: () => this.resized() });
    const pointed = (event) => {
      const item = this.view.itemAt(event.target);
      if (item?.kind === "node") onDot(item.id);
      else if (event.type !== "focusin") this.chooseLine(event);
    };
    // While the step is acted out, a pointer that happens to rest on the picture must not cut it short.
    const onpointermove = (event) => !this.request && pointed(event);
    set(this.canvas, { onpointermove, onpointerdown: pointed, onfocusin: pointed, onpointerleave: () => this.step && this.choose(this.step.cell) });
  }

  /** Act the step out in `duration` ms. `origins` are points in the window, by "i", "j" and "k", that its processes open from. */
  update({ kind, tables: packed, processors, cell }, duration = 0, origins = {}) {
    const tables = byRole(packed, processors.length);
    this.step = { kind, tables, processors, cell: cell ?? tellingCell(kind, tables), way: null };
    this.stop();
    this.measure();
    if (!duration || reducedMotion()) return this.paint();
    const { left, top } = this.canvas.getBoundingClientRect();
    const from = Object.fromEntries(Object.entries(origins).map(([id, point]) => [id, point && [point[0] - left, point[1] - top]]));
    const start = performance.now();
    const tick = () => {
      const t = Math.min(1, (performance.now() - start) / duration);
      this.request = t < 1 ? requestAnimationFrame(tick) : null;
      this.paint(t, from);
    };
    // At first the processes are still in the graph, so the browser's next frame is left to the words and tables.
    this.element.dataset.moving = true;
    this.view.paint((this.drawing = { nodes: [], arcs: [] }));
    this.request = requestAnimationFrame(() => (this.request = requestAnimationFrame(tick)));
  }

  measure() {
    this.size = this.view.size;
    this.em = parseFloat(getComputedStyle(this.element).fontSize) || 16;
  }

  resized() {
    if (!this.step || !this.canvas.clientWidth || String(this.size) === String(this.view.size)) return;
    this.measure();
    if (!this.request) this.paint();
  }

  paint(t = 1, origins = {}) {
    this.drawing = cheapestDrawing(this.step, this.size, this.em, t, origins);
    this.view.paint(this.drawing);
    this.element.dataset.moving = t < 1;
    const caption = captionOf(this.step, this.drawing.shows);
    if (caption !== this.said) fill(this.caption, words((this.said = caption)));
  }

  /** Show this cell, with one of its ways picked out or none. Returns whether that is a change. */
  point(cell, way = null) {
    if (String([cell, way]) === String([this.step.cell, this.step.way])) return false;
    Object.assign(this.step, { cell, way });
    this.stop();
    this.paint();
    return true;
  }

  choose(cell, way = null) {
    if (this.point(cell, way)) this.emit({ type: "cell", cell, way });
  }

  chooseDot(process, processor) {
    const [r, c] = this.step.cell;
    if (process === "i") this.choose([r, c], Number(processor));
    else this.choose(process.endsWith("j") ? [Number(processor), c] : [r, Number(processor)]);
  }

  /** The faded lines are so many that they wait for a click. The others answer to the pointer. */
  chooseLine(event) {
    const box = this.canvas.getBoundingClientRect();
    const point = [event.clientX - box.left, event.clientY - box.top];
    const answering = this.drawing.arcs.filter((arc) => event.type === "pointerdown" || this.step.kind === "parallel" || arc.look !== "faded");
    const near = answering.map((arc) => ({ id: arc.id, away: distance(point, arc.curve) })).filter(({ id, away }) => away < REACH_PX && !id.startsWith("moving"));
    const [r, c] = this.step.cell;
    if (!near.length) return this.choose([r, c]);
    const [role, ...ends] = near.reduce((a, b) => (b.away < a.away ? b : a)).id.split(":");
    const [from, to] = ends.map(Number);
    if (role === "result" || this.step.kind === "parallel") this.choose([from, to]);
    else if (role === "first") this.choose([from, c], to);
    else this.choose([r, to], from);
  }

  stop() {
    cancelAnimationFrame(this.request);
    this.request = null;
  }

  destroy() {
    this.stop();
    this.view.destroy();
  }
}

export function create(root, emit) {
  return new CheapestWays(root, emit);
}
