// The player: it holds the position in the trace, and keeps every panel in step with it.
//
// data: the outline and a `window` of views/player/playback.py, and
//   result    the last frame's figures, or null while they are being computed
//   tools     which of { choose, canUndo, compare, search, share, token, handouts, present } to offer
//   reply     { serial, frame?, choose?, refusal? }: the server's answer to a move, or a link's step
//   resume    the instance came back after a reload, perhaps in place of the first sample
//   range     the first and last frame to offer, by default all; `embedded` is the lesson's smaller layout
// It emits { type: window | move | undo | compare | search | handouts, trace, ... }.

import { button, fill, h, set, tabStorage } from "../dom.js";
import { Chooser } from "./chooser.js";
import { explain, numbersSwitch } from "./explain.js";
import { Frames } from "./frames.js";
import { Inspector } from "./inspector.js";
import { listen, present } from "./keys.js";
import { Machine } from "./machine.js";
import { resultPanel } from "./result.js";
import { shareMenu } from "./share.js";
import { pseudoCode, stackPanel } from "./sidelines.js";
import { Stage } from "./stage.js";
import { Transport } from "./transport.js";

const MOTION_MS = 1100;
const READING_MS = 1300;
const NARROW_PX = 900;

class Player {
  constructor(root, emit) {
    Object.assign(this, { root, target: 0, numbers: false, playing: false });
    this.emit = (event) => emit({ ...event, trace: this.data.id });
    this.transport = new Transport(this);
    this.stage = new Stage((kind, id) => (this.chooser.active ? this.chooser.pick(kind, id) : this.inspector.toggle(kind, id)));
    this.inspector = new Inspector(() => this.frame && this.inspect());
    this.chooser = new Chooser(this);
    this.machine = new Machine();
    this.share = shareMenu(this);
    [this.code, this.stack] = [pseudoCode(), stackPanel()];
    this.panel = h("section", { class: "explain card", "aria-label": "Explanation", tabindex: "0" });
    this.compareButton = button("Compare orders", () => this.emit({ type: "compare" }));
    this.presentButton = button("Present", () => present(this, !this.presenting));

    set(root, { class: "qv player", tabindex: "-1" });
    const tools = h("div", { class: "tools row" }, this.chooser.switch, this.compareButton, this.share.element, this.presentButton);
    fill(root,
      h("div", { class: "top row" }, this.transport.element, this.transport.status, tools),
      this.transport.timeline,
      h("div", { class: "panels" },
        h("div", { class: "theatre card" }, this.chooser.element, this.stage.element, this.stack.element),
        h("div", { class: "below" }, this.code.element, this.machine.element, this.inspector.element),
        this.panel,
      ),
    );
    this.observer = new ResizeObserver(() => root.classList.toggle("narrow", root.clientWidth < NARROW_PX));
    this.observer.observe(root);
    this.listening = new AbortController();
    listen(this, this.listening.signal);
    const outside = (event) => !event.composedPath().includes(this.share.element) && this.share.close();
    addEventListener("pointerdown", outside, { signal: this.listening.signal });
  }

  update(data) {
    const old = this.data;
    const fresh = data.id !== old?.id;
    // The same trace keeps its drawing of the processors, which spares redrawing them.
    this.data = fresh ? data : { ...data, processors: old.processors };
    const { tools, reply } = data;
    this.root.classList.toggle("embedded", Boolean(data.embedded));
    this.chooser.switch.hidden = !tools.choose;
    this.chooser.undo.disabled = !tools.canUndo;
    this.compareButton.hidden = !tools.compare;
    this.share.element.hidden = !tools.share;
    this.presentButton.hidden = !tools.present;

    let [number, answered] = [this.target, this.answered];
    if (fresh) {
      this.pause();
      this.frames?.close();
      this.frames = new Frames(data, (index) => this.emit({ type: "window", index }));
      [this.first, this.last] = data.range ?? [0, data.count - 1];
      this.root.classList.toggle("reducing", this.last <= data.steps);
      this.transport.setTimeline(data, this.first, this.last);
      // Coming back to the page, or reloading it, returns to the same step.
      const kept = !data.embedded && JSON.parse(tabStorage.read(`at:${data.id}`));
      [number, answered] = [kept && (!old || data.resume) ? kept.number : (data.start ?? this.first), old ? answered : kept?.answered];
      if (data.id.split("-")[0] !== old?.id.split("-")[0]) this.stage.scene = null;
    }
    this.frames.add(data.window);
    const news = reply && reply.serial !== answered;
    this.answered = reply?.serial;
    if (news && reply.frame !== undefined) this.seek(reply.frame);
    else if (fresh) this.seek(number);
    else if (this.frame?.kind === "result" && !old.result !== !data.result) this.describe();
    if (news && reply.choose) this.chooser.setActive(true);
    if (news && reply.refusal) this.chooser.say(reply.refusal, [], "bad");
  }

  get speed() {
    return Number(this.transport.speed.value);
  }

  /** Tell the page, as a "qv-step" or "qv-edge" event on the root. */
  announce(name, detail) {
    this.root.dispatchEvent(new CustomEvent(`qv-${name}`, { detail, bubbles: true, composed: true }));
  }

  move(by) {
    if (this.within(this.target + by) === this.target) this.announce("edge", { direction: by });
    this.go(this.target + by);
  }

  go(number) {
    this.pause();
    if (this.within(number) !== this.target) this.seek(number);
  }

  within(number) {
    return Math.max(this.first, Math.min(this.last, number));
  }

  seek(wanted) {
    const number = this.within(wanted);
    const direction = number < this.target ? -1 : 1;
    this.target = number;
    this.share.close();
    if (!this.frames.peek(number)) this.transport.show(number, `Loading step ${number}…`);
    this.frames.when(number, (frame) => {
      if (number !== this.target) return;
      this.show(frame);
      if (this.playing) this.continuePlaying();
      if (!this.chooser.active) this.frames.prefetch(number, direction);
    });
  }

  show(frame) {
    const { data } = this;
    const duration = MOTION_MS / this.speed;
    const follows = frame.number === this.frame?.number + 1;
    this.frame = frame;
    this.root.dataset.frame = frame.kind;
    this.transport.show(frame.number, `Step ${frame.number} of ${data.count - 1}: ${frame.title}`);
    this.stage.show(frame, data.processors.names, duration);
    this.machine.show(frame, data.processors);
    if (follows && frame.kind === "pop") {
      this.machine.land(frame.cast.nodes[frame.step.i], this.stage.pointOf(frame.step.i), duration);
    }
    this.code.show(frame);
    this.stack.show(frame);
    this.describe();
    this.inspect();
    this.chooser.reset();
    this.announce("step", { step: frame.number, count: data.count });
    if (!data.embedded) tabStorage.write(`at:${data.id}`, JSON.stringify({ number: frame.number, answered: this.answered }));
  }

  describe() {
    const { frame, data } = this;
    const { names } = data.processors;
    const toggle = numbersSwitch(names, this.numbers, () => {
      this.numbers = !this.numbers;
      this.describe();
      this.inspect();
      this.panel.querySelector("header button").focus();
    });
    const numbers = Boolean(toggle) && this.numbers;
    const search = data.tools.search && (() => this.emit({ type: "search" }));
    const focused = this.panel.matches(":focus-within");
    fill(set(this.panel, { "data-kind": frame.step?.kind }),
      h("header", {}, h("h2", {}, frame.title), toggle),
      data.notes?.[frame.number] && h("p", { class: "callout note", "data-testid": "note" }, data.notes[frame.number]),
      frame.kind === "result" ? resultPanel(data.result, names, numbers, search) : explain(frame, names, numbers),
    );
    if (focused) this.root.focus({ preventScroll: true });
  }

  inspect() {
    const { names } = this.data.processors;
    this.inspector.show(this.frames, this.frame, this.stage.scene, names, this.numbers && names.length <= 32);
    this.markPicked();
  }

  markPicked() {
    this.stage.mark((kind, id) => this.inspector.is(kind, id) || this.chooser.is(kind, id));
  }

  togglePlay() {
    if (this.playing) return this.pause();
    this.playing = true;
    this.transport.setPlaying(true);
    this.seek(this.target === this.last ? this.first : this.target + 1);
  }

  continuePlaying() {
    clearTimeout(this.timer);
    if (this.target === this.last) this.pause();
    else this.timer = setTimeout(() => this.seek(this.target + 1), (MOTION_MS + READING_MS) / this.speed);
  }

  pause() {
    clearTimeout(this.timer);
    if (this.playing) this.transport.setPlaying(false);
    this.playing = false;
  }

  destroy() {
    this.pause();
    this.listening.abort();
    this.observer.disconnect();
    this.frames?.close();
    this.stage.destroy();
    this.machine.destroy();
  }
}

export function create(root, emit) {
  return new Player(root, emit);
}
