// Placing processes by hand, with no server. Each processor is a column, and each process slides along its own row,
// in which its execution costs are written.
//
// data: `Placing` of views/placing.py, and
//   zeroOne   write the model's zeros and ones in place of the costs
//   fills     take the height of the root, and not one of its own

import { button, fill, h, number, processorFill, reducedMotion, set } from "./dom.js";
import { costText } from "./dots.js";
import { curve, pointOn, route, textPlaces } from "./geometry.js";
import { GraphView, halfWidth } from "./graph.js";
import { shortener } from "./names.js";

/** In em: the room above the first row, a row's height with few processes and with many, and a column's greatest width. */
const HEAD = 4.5;
const [TALL_ROW, LOW_ROW] = [4.1, 3.2];
const WIDEST_COLUMN = 13;
const FEW_ROWS = 4;
/** With more arcs than this, those that cost nothing are left out, and a cost is not written as a product. */
const MOST_ARCS = 8;
/** The share of its remaining way that a process slides in one frame. */
const EASING = 0.3;

const sum = (values) => values.reduce((a, b) => a + (b ?? Infinity), 0);

class Placing {
  constructor(root) {
    this.box = h("div", { class: "columns" });
    this.total = h("p", { class: "total", role: "status" });
    this.reveal = button("Show the best", () => this.moveAll(this.data.optimal.mapping, true));
    this.element = root.appendChild(h("div", { class: "placing" }, this.box, h("div", { class: "under row" }, this.total, this.reveal)));
    const onPick = (_, i) => !this.dragged && this.move(i, (this.mapping[i] + 1) % this.data.processors.length);
    this.view = new GraphView(this.box, { label: "Processes on processors", onPick, onResize: () => this.draw() });
    set(this.view.svg, {
      onpointerdown: (event) => this.press(event),
      onpointermove: (event) => this.drag(event),
      onpointerup: (event) => this.release(event),
      onpointercancel: () => this.letGo(),
      onkeydown: (event) => this.key(event),
    });
  }

  update(data) {
    const fresh = JSON.stringify(data.processes) !== JSON.stringify(this.data?.processes);
    this.data = data;
    const rows = data.processes.length;
    this.element.classList.toggle("fills", Boolean(data.fills));
    this.box.style.height = data.fills ? "" : `${HEAD + rows * (rows > FEW_ROWS ? LOW_ROW : TALL_ROW)}em`;
    // `slid` is where each process is drawn, in columns: between two of them while it moves.
    if (fresh) Object.assign(this, { mapping: [...data.start], slid: [...data.start], least: Infinity, revealed: false });
    this.moveAll(this.mapping);
  }

  get grid() {
    const [width, height] = this.view.size;
    const em = parseFloat(getComputedStyle(this.box).fontSize) || 16;
    const { processors, processes } = this.data;
    const across = Math.min(width / processors.length, WIDEST_COLUMN * em);
    const down = Math.min((height - HEAD * em) / processes.length, 1.3 * TALL_ROW * em);
    const left = (width - across * processors.length) / 2;
    return { em, across, down, left, x: (r) => left + (r + 0.5) * across, y: (i) => HEAD * em + (i + 0.45) * down };
  }

  /** The column, as a fraction, and the row under the pointer. */
  under(event) {
    const { em, across, down, left } = this.grid;
    const corner = this.view.svg.getBoundingClientRect();
    const column = (event.clientX - corner.left - left) / across - 0.5;
    return [Math.max(0, Math.min(this.data.processors.length - 1, column)), Math.floor((event.clientY - corner.top - HEAD * em) / down)];
  }

  press(event) {
    const item = this.view.itemAt(event.target);
    this.dragged = false;
    this.held = item?.pickable ? { process: item.id, from: this.under(event)[0] } : null;
  }

  drag(event) {
    if (!this.held) return;
    const [column] = this.under(event);
    if (!this.dragged && Math.abs(column - this.held.from) < 0.05) return;
    this.dragged = true;
    this.view.svg.setPointerCapture(event.pointerId);
    this.slid[this.held.process] = column;
    this.move(this.held.process, Math.round(column));
  }

  release(event) {
    const [column, row] = this.under(event);
    if (!this.held && row in this.mapping) this.move(row, Math.round(column));
    this.letGo();
  }

  letGo() {
    this.held = null;
    this.draw();
    setTimeout(() => (this.dragged = false));
  }

  key(event) {
    const [item, by] = [this.view.itemAt(event.target), { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
    if (!item?.pickable || !by) return;
    event.preventDefault();
    event.stopPropagation();
    this.move(item.id, Math.max(0, Math.min(this.data.processors.length - 1, this.mapping[item.id] + by)));
  }

  move(process, processor) {
    this.moveAll(this.mapping.with(process, processor));
  }

  moveAll(mapping, revealing = false) {
    const { processes, arcs, constant, optimal } = this.data;
    const execution = sum(processes.map(({ costs }, i) => costs[mapping[i]]));
    const communication = sum(arcs.map(({ a, b, costs }) => costs[mapping[a]][mapping[b]]));
    const cost = execution + communication + constant;
    Object.assign(this, { mapping: [...mapping], least: revealing ? this.least : Math.min(this.least, cost), revealed: this.revealed || revealing });
    this.reveal.hidden = !optimal;
    fill(this.total, this.data.zeroOne ? ["Each row has a single 1. This mapping costs ", h("b", {}, number(cost))] : this.account(execution, communication, cost));
    this.draw();
  }

  account(execution, communication, cost) {
    const { constant, optimal, pairsPay } = this.data;
    const aside = this.revealed ? `The optimum is ${number(optimal.cost)}.` : this.least < cost && `Your best so far: ${number(this.least)}.`;
    return [
      h("span", { "data-lit": "execution" }, `Execution ${number(execution)}`), " + ",
      h("span", { "data-lit": "communication" }, `${pairsPay} ${number(communication)}`),
      constant !== 0 && ` + constant ${number(constant)}`, " = ", h("b", {}, number(cost)), " ",
      aside && h("span", { class: "muted" }, aside),
    ];
  }

  draw() {
    cancelAnimationFrame(this.frame);
    if (!this.data) return;
    const isHeld = (i) => this.dragged && this.held?.process === i;
    const slide = (at, to) => (reducedMotion() || Math.abs(to - at) < 0.01 ? to : at + (to - at) * EASING);
    this.slid = this.slid.map((at, i) => (isHeld(i) ? at : slide(at, this.mapping[i])));
    if (this.slid.some((at, i) => !isHeld(i) && at !== this.mapping[i])) this.frame = requestAnimationFrame(() => this.draw());
    const { grid } = this;
    const [machine, cells, placed] = [this.machine(grid), this.cells(grid), this.processes(grid)];
    const { arcs, costs } = this.arcs(grid, placed, cells);
    const empty = cells.filter(({ process, processor }) => Math.abs(this.slid[process] - processor) > 0.45);
    this.view.paint({ letters: 16, boxes: machine.boxes, nodes: placed, arcs: [...machine.links, ...arcs], notes: [...machine.notes, ...empty, ...costs] });
  }

  machine({ em, across, down, x, y }) {
    const { processors, processes, links } = this.data;
    const [top, capHeight] = [(HEAD - 2.3) * em, 1.9 * em];
    const half = Math.min(across / 2 - 0.3 * em, Math.max(0.36 * across, 3.4 * em));
    const bottom = y(processes.length - 1) + 0.5 * down;
    const frame = (r, look, foot) => ({ id: `${look}:${r}`, box: [x(r) - half, top, x(r) + half, foot], colour: processorFill(r), look: `${look} is-processors` });
    const link = ([r, s]) => {
      const middle = top + capHeight / 2;
      const drawn = s === r + 1 ? curve([x(r) + half, middle], [x(s) - half, middle]) : curve([x(r), top], [x(s), top], -0.8 * em);
      return { id: `link:${r}:${s}`, curve: drawn, width: 3, title: `A link between ${processors[r]} and ${processors[s]}` };
    };
    const short = shortener(processors, Math.floor((2.8 * half) / em));
    const names = processors.map((name, r) => ({ id: `name:${r}`, at: [x(r), top + capHeight / 2], text: short(name), size: em, look: "processor" }));
    const legend = links.slice(0, 1).map(([, , distance]) => (
      { id: "legend", at: [(x(0) + x(processors.length - 1)) / 2, 0.7 * em], text: `Each link has the distance ${number(distance)}`, size: 0.85 * em, look: "minor" }));
    return {
      boxes: processors.flatMap((_, r) => [frame(r, "column", bottom), frame(r, "cap", top + capHeight)]),
      links: links.map(link),
      notes: [...names, ...legend],
    };
  }

  cells({ em, x, y }) {
    return this.data.processes.flatMap(({ costs }, process) => costs.map((cost, processor) => (
      { id: `${process}:${processor}`, process, processor, at: [x(processor), y(process)], text: this.data.zeroOne ? "x = 0" : costText(cost), size: em, look: "minor" })));
  }

  processes({ em, across, down, x, y }) {
    const { processes, processors, zeroOne } = this.data;
    const radius = Math.min(1.2 * em, 0.33 * down, 0.17 * across);
    const short = shortener(processes.map(({ name }) => name), 9);
    return processes.map(({ name, costs }, i) => ({
      id: i,
      name: zeroOne ? `${short(name)}: x = 1` : `${short(name)} · ${costText(costs[this.mapping[i]])}`,
      title: `${name} on ${processors[this.mapping[i]]}; the arrow keys move it`,
      at: [x(this.slid[i]), y(i)],
      radius,
      fill: processorFill(this.mapping[i]),
      pickable: true,
      look: "placed is-processes is-execution",
    }));
  }

  arcs({ em, down }, placed, cells) {
    const few = this.data.arcs.length <= MOST_ARCS;
    const arcs = this.data.arcs
      .map((arc) => ({ ...arc, cost: arc.costs[this.mapping[arc.a]][this.mapping[arc.b]] }))
      .filter((arc) => few || arc.cost !== 0);
    const reach = 0.85 * Math.max(...placed.map((node) => halfWidth(node.name, node.radius, Infinity)));
    const curves = route(arcs, (i) => placed[i].at, reach, placed.map((node) => node.at));
    // Within a column, an arc swings round the rows between its ends: the further, the more rows it spans.
    for (const { id, a, b } of arcs.filter((arc) => this.slid[arc.a] === this.slid[arc.b] && Math.abs(arc.a - arc.b) > 1)) {
      const swing = reach + 0.45 * em * Math.abs(a - b) + 0.6 * em;
      const [x] = placed[a].at;
      const hasRoom = (side) => x - side * (swing + 1.5 * em) > 0 && x - side * (swing + 1.5 * em) < this.view.size[0];
      const side = (Math.min(a, b) % 2 ? [-1, 1] : [1, -1]).find(hasRoom) ?? 1;
      curves.set(id, curve(placed[Math.min(a, b)].at, placed[Math.max(a, b)].at, side * swing));
    }
    const places = textPlaces(curves, cells.map((cell) => cell.at), 1.7 * em);
    const heaviest = Math.max(...this.data.flows.map((flow) => Math.abs(flow ?? 0)), 1e-9);
    const look = (cost) => `is-communication ${cost === 0 ? "free" : "paid"}`;
    const line = ({ id, cost }) => {
      const width = 1.2 + (3 * Math.abs(this.data.flows[id] ?? 0)) / heaviest;
      return { id, curve: curves.get(id), width, look: look(cost), title: `This arc costs ${costText(cost)}` };
    };
    const note = ({ id, cost }) => {
      const flow = this.data.flows[id];
      const text = few && flow && cost !== null ? `${number(flow, 2)} × ${number(cost / flow, 2)}` : costText(cost);
      return { id: `cost:${id}`, at: pointOn(curves.get(id), places.get(id)), text, size: 0.85 * em, look: `plate ${look(cost)}` };
    };
    // Costs of 0 are written only where there are few rows, and room between them.
    const isRoomy = placed.length <= FEW_ROWS && down >= (TALL_ROW - 0.1) * em;
    return { arcs: arcs.map(line), costs: arcs.filter(({ cost }) => cost !== 0 || isRoomy).map(note) };
  }

  destroy() {
    cancelAnimationFrame(this.frame);
    this.view.destroy();
  }
}

export function create(root) {
  return new Placing(root);
}
