// One of the two parts in the hand: its graph, in the colours of its own best mapping.

import { fill, h, processorFill } from "../dom.js";
import { fit, radiusFor } from "../geometry.js";
import { GraphView, halfWidth } from "../graph.js";
import { routed } from "../picture.js";

/** In pixels: the smallest radius at which a process has its name, and its processor's. */
const [NAMED, TAGGED] = [8.5, 12];
/** Names are cut to the first of these lengths at which the processes stand clear of each other. */
const LETTERS = [7, 5, 4, 3];

function clearLetters(names, places, radius) {
  const isClear = (letters) => places.every(([x, y], i) => places.slice(0, i).every((other, j) =>
    Math.abs(y - other[1]) > 2 * radius || Math.abs(x - other[0]) > halfWidth(names[i], radius, letters) + halfWidth(names[j], radius, letters) + 3));
  return LETTERS.find(isClear) ?? LETTERS.at(-1);
}

export class PartGraph {
  /** `side` is 0 for the part that adds the multipliers, and 1 for the one that takes them off. */
  constructor(owner, side) {
    Object.assign(this, { owner, side, value: h("span") });
    this.chooser = h("select", { "aria-label": side ? "The part that takes λ off" : "The part that adds λ", onchange: () => owner.usePart(side, Number(this.chooser.value)) });
    [this.name, this.floor] = [h("b"), h("div", { class: "floor" })];
    this.element = h("section", { class: "plot part" }, h("header", {}, h("h3", {}, this.name, this.chooser, this.value)), this.floor);
    this.view = new GraphView(this.floor, {
      label: side ? "The lower part" : "The upper part",
      onPick: (_, process) => owner.take(process),
      onResize: () => {
        this.laidOut = null;
        this.show();
      },
    });
  }

  layOut(k) {
    const { data } = this.owner;
    const { processes, arcs } = data.parts[k];
    const [size, em] = [this.view.size, parseFloat(getComputedStyle(this.floor).fontSize)];
    const few = data.points.length <= 14;
    const widest = Math.max(...data.processes.map((name) => halfWidth(name, 0.7 * em, LETTERS[0])));
    const places = fit(data.points, size, few ? [widest + 0.6 * em, 1.8 * em] : [0.9 * em, 0.9 * em], { stretch: 2 });
    const radius = radiusFor(places, em) * (few ? 1 : 0.75);
    const drawn = arcs.map((id) => ({ id, a: data.costs.arcs[id].a, b: data.costs.arcs[id].b, width: few ? 2 : 1, opacity: few ? 1 : 0.6, title: "" }));
    const letters = clearLetters(data.processes, places, radius);
    this.laidOut = { k, processes, places, radius, few, letters, arcs: routed(drawn, (i) => places[i], radius, few ? processes.map((i) => places[i]) : []) };
  }

  show() {
    const { hand, climb, data, words } = this.owner;
    if (!hand || this.element.hidden) return;
    const k = hand.parts[this.side];
    if (this.laidOut?.k !== k) this.layOut(k);
    if (this.hand !== hand) this.offer(k);
    this.value.textContent = ` ${this.side ? "−" : "+"} λ: ${words.brief(climb.values[k])}`;
    // The graph changes only when a choice flips.
    const sources = [this.laidOut, hand, ...climb.mappings];
    if (sources.every((source, at) => source === this.sources?.[at])) return;
    this.sources = sources;
    const { processes, places, radius, few, letters, arcs } = this.laidOut;
    const nodes = processes.map((i) => {
      const [r, held, disputed] = [climb.mappings[k][i], i === hand.process, climb.isDisputed(i)];
      const size = held ? Math.max(radius * 1.15, TAGGED) : radius;
      return {
        id: i,
        at: places[i],
        radius: size,
        name: size >= NAMED ? data.processes[i] : "",
        title: `${data.processes[i]} on ${data.processors[r]}${disputed ? ", disputed" : ""}`,
        fill: processorFill(r),
        badge: disputed && few ? "≠" : undefined,
        look: `${held ? "active held" : ""} ${disputed ? "disputed" : ""} ${size < NAMED ? "bare" : ""}`,
        pickable: this.owner.climbing && climb.copies[i].length > 1 && (few || disputed || held),
      };
    });
    this.view.paint({ nodes, arcs, letters });
  }

  /** Where the process has more than two copies, the heading chooses among them. */
  offer(k) {
    const { hand, climb } = this.owner;
    const parts = climb.copies[hand.process];
    this.hand = hand;
    [this.name.hidden, this.chooser.hidden] = [parts.length > 2, parts.length <= 2];
    this.name.textContent = `Part ${k + 1}`;
    fill(this.chooser, parts.map((part) => h("option", { value: part }, `Part ${part + 1}`))).value = k;
  }

  destroy() {
    this.view.destroy();
  }
}
