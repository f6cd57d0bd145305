// The Lecture tab's component (ui/lecture/editing.py): the list of slides, the selected one's fields, and the deck.
//
// An edit is the whole lecture as it now stands, or { travel: ±1 } for Undo and Redo. What is shown is the last edit
// still in the outbox, or else the server's lecture. Every event also says which runs the browser holds.

import { button, fill, h, set, tabStorage } from "../dom.js";
import { outbox } from "../editor/outbox.js";
import { AddMenu } from "./adding.js";
import { KEYS, fullScreen, listenToClicker } from "./clicker.js";
import { Deck } from "./deck.js";
import { Fields, write } from "./fields.js";
import { SlideList } from "./list.js";
import { Printer } from "./printing.js";
import { LIBRARY, runOf } from "./steps.js";

/** The packed runs, by name. They outlive the component, so that a visit to another page does not fetch them again. */
const runs = new Map();
const held = () => [...runs.keys()].filter((name) => !runs.get(name).error);

const WELCOME = [
  "A lecture is a list of slides: text with formulas, a figure of the Lesson, a chart, or a run of any method with notes on its steps. Present it with a clicker, print it, or export it as one file that works offline.",
  "Ready lecture, above, teaches the paper in 45 minutes, and is yours to change. Or start your own with Add slide, or with Add to a lecture under Share in the stepper.",
];

class Editor {
  constructor(root, emit) {
    Object.assign(this, { root, presenting: null });
    this.emit = (event) => emit({ ...event, held: held(), sent: Date.now() });
    this.deck = new Deck(runs, () => this.moved());
    this.printer = new Printer(this.deck, (text) => this.complain(text));
    this.list = new SlideList(this);
    this.waiting = h("p", { role: "status", class: "waiting", "data-testid": "waiting" });
    const say = (text) => this.waiting.textContent !== (text || "") && fill(this.waiting, text);
    this.port = { root, emit: this.emit, say, flush: () => {} };
    outbox.attach(this.port);
    root.classList.add("lecture");
    // Streamlit cannot see that a text box in here has the focus, and would take R and C as its own shortcuts.
    root.addEventListener("keydown", (event) => event.target.matches("input, textarea, select") && event.stopPropagation());
    root.addEventListener("focusin", () => (this.spell = Math.random()));
  }

  build({ limits }) {
    const { deck } = this;
    this.fields = new Fields(deck, (fields, field) => this.changeSlide(fields, field), limits);
    const oninput = () => this.change({ title: this.title.value }, deck.index, this.title);
    this.title = h("input", { class: "name", "aria-label": "Lecture title", dir: "auto", maxlength: limits.title, oninput });
    this.adder = new AddMenu((choice) => this.add(choice));
    this.total = h("small", { class: "muted", "data-testid": "lecture-total" });
    this.mistake = h("p", { role: "alert", class: "callout bad", hidden: "" });
    const tool = (text, label, action) => button(text, action, { "aria-label": label, title: label });
    this.tools = {
      up: tool("↑", "Move up", () => this.move(deck.index, deck.index - 1)),
      down: tool("↓", "Move down", () => this.move(deck.index, deck.index + 1)),
      copy: button("Copy", () => this.insert(deck.slide)),
      remove: button("Delete", () => this.remove()),
      undo: button("Undo", () => outbox.push({ travel: -1 })),
      redo: button("Redo", () => outbox.push({ travel: 1 })),
      present: button("Present", () => this.present(true), { class: "primary", title: `${KEYS} · Esc leaves` }),
      print: this.printer.button,
      resume: button("From this slide", () => this.present(false), { title: "Present from the slide and the step on show" }),
    };
    const { up, down, copy, remove, undo, redo, present, resume, print } = this.tools;
    fill(deck.buttons, button("Leave", () => this.leave(), { title: "Esc" }));
    this.welcome = h("div", { class: "card welcome" }, WELCOME.map((text) => h("p", {}, text)));
    this.main = h("div", { class: "bench" }, this.fields.above, h("div", { class: "preview" }, deck.element, this.fields.forText), this.fields.forRun, this.fields.slips);
    fill(this.root,
      h("div", { class: "outline" },
        this.title,
        h("div", { class: "row spread" }, present, resume, print),
        this.list.element,
        this.total,
        h("div", { class: "row spread" }, this.adder.button, this.adder.menu, undo, redo),
        h("div", { class: "row spread" }, up, down, copy, remove),
        this.mistake,
      ),
      this.main, this.welcome, this.waiting,
    );
  }

  update(data) {
    if (outbox.isPremature(data)) outbox.awaitWork((loss) => this.take(data, loss));
    // After a restart of the server, its empty lecture must not end a presentation.
    else if (this.presenting && !data.lecture.slides.length) this.deferred = data;
    else this.take(data);
  }

  take(data, loss) {
    if (!this.fields) this.build(data);
    const other = data.base.key !== this.data?.base.key;
    // An edit is a whole lecture, so one that came too late must not land on the next.
    if (other && data.base.session === this.data?.base.session) outbox.edits = [];
    const refusal = outbox.receive(data) || loss;
    if (refusal || other) this.complain(refusal);
    Object.assign(this, { data, deferred: null });
    const used = new Set(this.lecture.slides.map(runOf));
    if (this.lecture.slides.some((slide) => slide.chart)) used.add(LIBRARY);
    for (const name of runs.keys()) if (used.size && !used.has(name)) runs.delete(name);
    for (const [name, run] of Object.entries(data.runs)) if (used.has(name) && !held().includes(name)) runs.set(name, run);
    if (String(held()) !== String(data.held) && !outbox.edits.length) this.emit({});

    const place = JSON.parse(tabStorage.read(`slide:${data.base.key}`) || "{}");
    const asked = data.select && String(data.select) !== place.select;
    this.wanted = other && !asked && place.step ? place : this.wanted;
    this.show(asked ? data.select[1] : other ? (place.index ?? 0) : this.deck.index);
  }

  get lecture() {
    return outbox.edits.findLast((edit) => edit.lecture)?.lecture ?? this.data.lecture;
  }

  show(index) {
    const { lecture, data, deck, wanted } = this;
    const minutes = lecture.slides.reduce((sum, slide) => sum + (slide.minutes ?? 0), 0);
    const count = lecture.slides.length;
    [this.main.hidden, this.welcome.hidden] = [!count, count > 0];
    write(this.title, lecture.title);
    fill(this.total, `${count} ${count === 1 ? "slide" : "slides"}`, minutes > 0 && `, ${Number(minutes.toFixed(1))} minutes`);
    this.adder.show(data);
    deck.formulas = data.formulas;
    deck.update(lecture, index);
    // A reload returns to the step as well, once the run has arrived.
    if (wanted && (deck.run || wanted.index !== deck.index)) {
      this.wanted = null;
      if (wanted.index === deck.index) deck.go(deck.index, wanted.step);
    }
    if (!count) this.moved();
  }

  moved() {
    const { deck, data, tools } = this;
    const { slides } = this.lecture;
    this.list.show(slides, deck.index, data, runs);
    this.fields.show(data);
    const changed = outbox.edits.some((edit) => edit.lecture);
    for (const tool of Object.values(tools)) tool.disabled = !slides.length;
    tools.up.disabled = deck.index === 0;
    tools.down.disabled = deck.index >= slides.length - 1;
    tools.undo.disabled = !data.can.undo && !changed;
    tools.redo.disabled = !data.can.redo || changed;
    const step = this.wanted?.step ?? deck.step;
    tabStorage.write(`slide:${data.base.key}`, JSON.stringify({ index: deck.index, step, select: String(data.select) }));
  }

  complain(text) {
    fill(set(this.mistake, { hidden: !text }), text);
  }

  /** Typing in one `field` is one step of the history, and only its latest text need be sent. */
  change(fields, index, field) {
    const spell = field ? `${this.spell} ${this.deck.index} ${this.deck.step}` : undefined;
    this.complain("");
    outbox.push({ lecture: { ...this.lecture, ...fields }, spell }, (last) => spell && last.spell === spell);
    this.show(index);
  }

  changeSlide(fields, field) {
    const { index, slide } = this.deck;
    this.change({ slides: this.lecture.slides.with(index, { ...slide, ...fields }) }, index, field);
  }

  select(index) {
    if (this.lecture.slides[index]) this.deck.go(index);
  }

  add(choice) {
    const [, title] = this.data.offered.find(([key]) => key === choice) ?? [];
    const run = { title: title?.slice(0, this.data.limits.title), subject: choice, show: Object.keys(this.data.methods)[0], steps: [0, -1], skip: false, notes: {} };
    const [[figure, figureTitle]] = Object.entries(this.data.figures);
    const [[chart, chartTitle]] = Object.entries(this.data.charts);
    const others = {
      text: { title: "", text: "" },
      figure: { title: figureTitle, figure, text: "" },
      chart: { title: chartTitle, subject: this.data.offered[0][0], chart, text: "" },
    };
    this.insert(others[choice] ?? run);
    this.fields.title.select();
    this.fields.title.focus();
  }

  insert(slide) {
    const { slides } = this.lecture;
    const index = Math.min(slides.length, this.deck.index + 1);
    if (slides.length >= this.data.limits.slides) this.complain(`A lecture has at most ${this.data.limits.slides} slides.`);
    else this.change({ slides: slides.toSpliced(index, 0, slide) }, index);
  }

  remove() {
    this.change({ slides: this.lecture.slides.toSpliced(this.deck.index, 1) }, this.deck.index);
  }

  move(from, to) {
    const { slides } = this.lecture;
    if (slides[to] && to !== from) this.change({ slides: slides.toSpliced(from, 1).toSpliced(to, 0, slides[from]) }, to);
  }

  present(fromStart) {
    const { deck } = this;
    if (fromStart) deck.go(0);
    this.presenting = new AbortController();
    const { signal } = this.presenting;
    deck.element.classList.add("whole");
    fullScreen(deck);
    listenToClicker(deck, () => this.leave(), signal);
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.leave(), { signal });
  }

  leave() {
    this.presenting?.abort();
    this.presenting = null;
    this.deck.element.classList.remove("whole", "blanked", "without-notes");
    const left = document.fullscreenElement ? document.exitFullscreen() : Promise.resolve();
    left.then(() => this.tools.resume.focus({ preventScroll: true }));
    if (this.deferred) this.take(this.deferred);
  }

  destroy() {
    this.presenting?.abort();
    outbox.detach(this.port);
    this.printer.destroy();
    this.deck.destroy();
  }
}

export function create(root, emit) {
  return new Editor(root, emit);
}
