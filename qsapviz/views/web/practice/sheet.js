// A question: the graph, the words, and the means to answer it. Python does the marking.
//
// data: see views/practice.py, and from ui/practice/answering.py `notice` and `heard`.
// It emits { type: answer | commit | reveal | next, id, serial, answer? }; commit is answer and next in one.

import { button, fill, h, processorFill, rich, set, svg, words } from "../dom.js";
import { GraphView } from "../graph.js";
import { paintStill } from "../picture.js";
import { withTerms } from "../terms.js";
import { DASHES, FORMS, grid } from "./forms.js";
import { wholeTree } from "./tree.js";
import { Courier, drafts } from "./unsent.js";

const WAITING = "Waiting for the server. What you entered is kept, and is sent when the server is back.";

function legendKey([name, colour], k) {
  const line = svg("path", { d: "M3 6H41", stroke: colour, "stroke-width": 4, "stroke-linecap": "round", "stroke-dasharray": DASHES[k] });
  return h("span", {}, svg("svg", { width: 44, height: 12, "aria-hidden": "true" }, line), ` ${name}`);
}

function loadKey({ name, text, over }, r) {
  const chip = h("span", { class: "chip", style: `background:${processorFill(r)}` }, name);
  return h("span", { class: over && "over" }, chip, ` load ${text}`, over && ", overfull");
}

function numberLine([low, high]) {
  const end = (name, value) => h("div", {}, h("b", {}, value), h("span", { class: "muted" }, name));
  return h("div", { class: "interval", "aria-hidden": "true" }, end("lower bound", low), end("mapping found", high));
}

export class Sheet {
  constructor(root, emit) {
    this.courier = new Courier(emit, () => this.say({ tone: "warn", text: WAITING }));
    this.emit = (type, answer) => this.courier.send({ type, answer, id: this.data.id });
    const canvas = h("div", { class: "canvas" });
    this.view = new GraphView(canvas, {
      label: "The exercise's graph",
      onPick: (kind, id) => {
        this.form.pick(kind, id);
        this.changed();
      },
      onResize: () => this.data && this.draw(),
    });
    this.below = h("div", { class: "below" });
    this.question = h("div", { class: "question" });
    this.feedback = h("div", { role: "status", "data-testid": "feedback" });
    this.actions = h("div", { class: "row actions" });
    this.element = h("div", { class: "practice" },
      h("div", { class: "card board" }, h("div", { class: "frame" }, canvas), this.below),
      h("section", { class: "card sheet", "aria-label": "Question" }, this.question, this.feedback, this.actions),
    );
    root.append(this.element);
  }

  update(data) {
    const old = this.data;
    this.data = data;
    const { feedback, notice } = data;
    if (data.locked || (old && data.heading !== old.heading && data.id === old.id)) drafts.put(data.id, null);
    // What the student has typed or picked stays while they work on the same question.
    const state = (each) => JSON.stringify(each && [each.id, each.locked, !each.formula, each.options && each.answer]);
    const changed = state(data) !== state(old);
    if (changed) this.pose();
    this.heading.textContent = data.heading;
    this.draw();

    this.say(notice ? { tone: "warn", text: notice } : feedback);
    this.courier.check(data);
    if (changed || JSON.stringify(data.actions) !== JSON.stringify(old.actions)) this.offer();
    if (changed && old && data.actions.length) {
      (this.question.querySelector("input:not([readonly])") ?? this.actions.querySelector(".primary"))?.focus({ preventScroll: true });
    }
  }

  say(message) {
    fill(this.feedback, message && h("p", { class: `callout ${message.tone}` }, message.lead && h("b", {}, `${message.lead} `), words(message.text)));
    this.form.cells?.forEach((row, r) => row.forEach((input, c) => {
      set(input, { "aria-invalid": String(Boolean(message?.wrong?.some((cell) => cell[0] === r && cell[1] === c))) });
    }));
  }

  pose() {
    const { data } = this;
    const sheet = { submit: (answer = this.form.value()) => this.emit("answer", answer), changed: () => this.changed() };
    this.form = FORMS[data.kind](data, (!data.locked && drafts.get(data.id)) || data.answer, sheet);
    this.heading = h("h3");
    this.element.classList.toggle("with-tree", Boolean(data.tree));
    const tables = data.tables.map((table) => grid(table));
    // The table to fill in stands beside the others where height is short: with a row a process, and in a replay.
    const beside = data.blank && (data.blank.rows === "" || !data.actions.length);
    fill(this.question,
      this.heading,
      h("h2", { "data-testid": "question" }, data.title),
      h("p", {}, withTerms(words(data.prompt))),
      data.formula && h("p", { class: "formula" }, rich(data.formula)),
      tables.length > 0 && h("div", { class: "tables" }, tables, beside && this.form.element),
      data.tree && data.kind !== "tree" && wholeTree(data.tree),
      !beside && this.form.element,
    );
    const caveat = data.caveat && h("small", { class: "muted" }, data.caveat);
    fill(this.below, data.legend?.map(legendKey), data.interval && numberLine(data.interval), data.loads.map(loadKey), caveat);
  }

  offer() {
    fill(this.actions, this.data.actions.map(([type, label], k) => {
      const send = () => this.emit(type, type === "answer" || type === "commit" ? this.form.value() : undefined);
      return button(label, send, { class: k === 0 && type !== "reveal" && "primary" });
    }));
  }

  changed() {
    if (this.form.value) drafts.put(this.data.id, this.form.value());
    this.draw();
  }

  draw() {
    const { nodes, arcs } = this.form.decorate?.(this.data.graph) ?? this.data.graph;
    paintStill(this.view, { nodes, arcs: arcs.map((arc) => (arc.part ? { ...arc, width: 5, dash: DASHES[arc.part - 1] } : arc)) });
  }

  destroy() {
    this.courier.stop();
    this.view.destroy();
  }
}

export function create(root, emit) {
  return new Sheet(root, emit);
}
