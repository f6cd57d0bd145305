// The player: it holds the position in a run, and keeps the controls and the panels in step with it.
//
// data: the outline and a `window` of a views/player/playable.py, and
//   result    the run's ending, or null while that is being computed; `pending` in it means that more may come
//   tools     which of { methods, choose, canUndo, compare, search, spread, place, lesson, share, token, handouts, lecture, open, present } to offer
//   reply     { serial, frame?, inner?, choose?, refusal? }: the server's answer to a move, or a link's step
//   addressed the step is written in the page's address
//   figure    only the picture, its sentence with the sums, and Back and Next; `labels` overrules the Plain graph switch
//   picture   the button of the picture that is open at first, in the frames that have it
//   start     the frame to open at; `range`, the first and last to offer; `notes`, texts by frame
//   embedded  the smaller layout, for a page with more on it; `large` is Present's type; `keys` is as in offline.js
// It emits { type: window | poll | method | sample | move | undo | compare | search | spread | place | lesson | handouts | lecture | open, trace, ... }.
// A frame may open an inner run. Its windows come with its number, `run`, and its own `outline`.

import { writeAddress } from "../address.js";
import { APP, RUN_STATE } from "../browser/streamlit.js";
import { button, fill, h, reducedMotion, set, tabStorage } from "../dom.js";
import { Chooser } from "./chooser.js";
import { Frames } from "./frames.js";
import { listen, present } from "./keys.js";
import { methodMenu } from "./menu.js";
import { Panels } from "./panels.js";
import { printAsSeen } from "./printing.js";
import { shareMenu } from "./share.js";
import { Transport } from "./transport.js";

const MOTION_MS = 1100;
/** A step whose labels are open has more to show. */
const OPENED_MS = 2800;
const READING_MS = 1300;
const POLL_MS = 700;
const NARROW_PX = 900;

class Player {
  constructor(root, emit) {
    Object.assign(this, { root, target: 0, playing: false, outer: null, inners: new Map(), busyUntil: 0 });
    this.emit = (event) => {
      if (event.type !== "poll") this.busyUntil = performance.now() + 2 * POLL_MS;
      emit({ ...event, trace: this.data.id });
    };
    this.transport = new Transport(this);
    this.chooser = new Chooser(this);
    this.panels = new Panels(this);
    this.menus = [(this.share = shareMenu(this)), (this.methods = methodMenu(this))];
    this.openButton = button("Open in the stepper", () => this.emit({ type: "open", step: (this.outer ?? this).target }));
    this.presentButton = button("Present", () => present(this, !this.presenting));
    this.leaveButton = button("", () => this.leave(), { class: "leave", title: "Backspace" });
    this.methodName = h("span");

    set(root, { class: "qv player", tabindex: "-1" });
    const tools = h("div", { class: "tools row" }, this.chooser.switch, this.openButton, this.share.element, this.presentButton);
    fill(root,
      h("div", { class: "top row" }, this.transport.element, this.transport.status, tools),
      h("div", { class: "track" }, this.methods.element, this.methodName, this.leaveButton, this.transport.timeline),
      this.panels.element,
    );
    const needed = () => NARROW_PX * Math.min(1, parseFloat(getComputedStyle(root).fontSize) / 15);
    this.observer = new ResizeObserver(() => root.classList.toggle("narrow", Boolean(this.data?.figure) || root.clientWidth < needed()));
    this.observer.observe(root);
    this.listening = new AbortController();
    listen(this, this.listening.signal);
    printAsSeen(root, this.panels.element, this.listening.signal);
    const pressed = (event) => {
      this.busyUntil = performance.now() + POLL_MS;
      this.menus.forEach((menu) => !event.composedPath().includes(menu.element) && menu.close());
    };
    addEventListener("pointerdown", pressed, { signal: this.listening.signal });
  }

  update(data) {
    const old = this.data;
    const fresh = data.id !== old?.id;
    // The same run keeps its drawing of the processors, which spares redrawing them.
    this.data = fresh ? data : { ...data, processors: old.processors };
    const { reply, window } = data;
    let [place, answered] = [null, this.answered];
    if (fresh) {
      this.closeFrames();
      if (data.id.split("-")[0] !== old?.id.split("-")[0] || data.show !== old.show) this.panels.stage.clear();
      this.panels.begin();
      this.visit = null;
      if (!data.tools.choose && this.chooser.active) this.chooser.setActive(false);
      this.turnTo(new Frames(data, (index) => this.emit({ type: "window", index })), null);
      // Coming back to the page, or reloading it, returns to the same step.
      const kept = !data.embedded && JSON.parse(tabStorage.read(`at:${data.id}`));
      place = kept && !old ? { frame: kept.number, inner: kept.inner } : { frame: data.start ?? this.first };
      answered = old ? answered : kept?.answered;
    }
    this.offer();
    const news = reply && reply.serial !== answered;
    this.answered = reply?.serial;
    if (news && reply.frame !== undefined) place = reply;
    this.receive(window);
    if (place) this.open(place);
    else if (this.needsEnding && old.result?.serial !== data.result?.serial) this.panels.show(0, false);
    if (news && reply.choose) this.chooser.setActive(true);
    if (news && reply.refusal) this.chooser.say(reply.refusal, [], "bad");
    this.awaitEnding();
  }

  /** Show the controls that this run and this page have. */
  offer() {
    const { data, outer, root } = this;
    const { tools } = data;
    if (data.figure) root.classList.add("figure", "narrow");
    root.classList.toggle("embedded", Boolean(data.embedded));
    root.classList.toggle("large", Boolean(data.large || this.presenting));
    this.chooser.undo.disabled = !tools.canUndo;
    const offered = [
      [this.chooser.switch, tools.choose],
      [this.openButton, tools.open],
      [this.share.element, tools.share],
      [this.presentButton, tools.present],
      [this.methods.element, tools.methods && !outer],
      [this.methodName, !tools.methods && !outer && !data.embedded && data.show !== "reductions"],
      [this.leaveButton, outer],
    ];
    for (const [element, shown] of offered) element.hidden = !shown;
    const settings = data.settings ? h("span", { class: "settings" }, `, ${data.settings}`) : null;
    fill(set(this.methods.opener, { "aria-label": `Method: ${data.title}${settings?.textContent ?? ""}` }), h("span", { class: "muted" }, "Method: "), h("b", {}, data.title), settings);
    fill(this.methodName, h("b", {}, data.title), settings?.cloneNode(true));
    this.leaveButton.textContent = `↰ Return to ${data.title}`;
  }

  receive(window) {
    const { run } = window;
    if (run === undefined) return (this.outer ?? this).frames.add(window);
    if (!this.inners.has(run)) this.inners.set(run, new Frames(window.outline, (index) => this.emit({ type: "window", run, index })));
    this.inners.get(run).add(window);
    if (this.entering?.run === run) this.enter(this.entering);
  }

  /** Play these frames: the run's own, or, with `outer` to return to, an inner run's. */
  turnTo(frames, outer) {
    this.pause();
    Object.assign(this, { frames, outer, outline: frames.outline, frame: null, entering: null });
    [this.first, this.last] = (!outer && this.data.range) || [0, this.outline.count - 1];
    this.root.classList.toggle("reducing", this.last <= this.outline.steps);
    this.root.classList.toggle("still", this.first === this.last);
    this.transport.setTimeline(this.outline, this.first, this.last);
    this.panels.code.write(this.outline.code);
    this.offer();
  }

  open({ frame, inner }) {
    if (this.outer) this.turnTo(this.outer.frames, null);
    this.seek(frame);
    if (Number.isInteger(inner)) this.frames.when(this.target, (found) => found.inner && found.number === this.target && this.enter({ ...found.inner, step: inner }));
  }

  /** Act out one step, of this run or of the inner `run`, with this `cell` of its result pointed at. A `note` says why. */
  replay({ step, run, cell, note }) {
    this.panels.opening.awaited = cell && { number: step, cell };
    this.visit = note && { note, step, inner: Number.isInteger(run), from: (this.outer ?? this).target };
    if (Number.isInteger(run)) return run < (this.data.inners ?? Infinity) && this.enter({ run, step });
    this.go(step - 1);
    this.go(step);
  }

  /** Whether the step on show has a motion to watch again. */
  get repeatable() {
    return Boolean(this.frame) && this.frame.number > 0 && !this.panels.pictures.shown && !reducedMotion();
  }

  /** Act the step on show out again, from the frame before it. */
  repeat() {
    const { frame } = this;
    if (!this.repeatable) return;
    this.frames.when(frame.number - 1, (before) => {
      if (frame !== this.frame) return;
      this.frame = before;
      this.panels.show(0, false);
      this.show(frame);
    });
  }

  /** Whether the frame on show is the one that a picture asked for. */
  get visiting() {
    return this.visit?.step === this.frame.number && this.visit.inner === Boolean(this.outer);
  }

  enter({ run, step = 0 }) {
    if (!this.inners.has(run)) {
      this.pause();
      this.entering = { run, step };
      this.transport.show(this.target, "Loading…");
      return this.emit({ type: "window", run, index: 0 });
    }
    this.turnTo(this.inners.get(run), { frames: this.frames, target: this.target });
    this.seek(step);
  }

  leave() {
    this.open({ frame: this.outer.target });
    this.root.focus({ preventScroll: true });
  }

  switchTo(key) {
    if (key === this.data.show) return this.go(this.first);
    this.pause();
    this.transport.show(this.target, "Loading…");
    this.root.focus({ preventScroll: true });
    this.emit({ type: "method", key });
  }

  get ending() {
    return this.data?.result;
  }

  get needsEnding() {
    const { frame } = this;
    return Boolean(frame) && !this.outer && (frame.number === this.data.count - 1 || Boolean(frame.gauge) || frame.at !== undefined);
  }

  /** Ask again for an ending that is still improving, but never in place of the user's own request. */
  awaitEnding() {
    clearTimeout(this.polling);
    if (!this.data.polls || !this.needsEnding) return;
    this.polling = setTimeout(() => {
      const quiet = performance.now() > this.busyUntil && this.frames.asked === null && !document.querySelector("[role=dialog], [role=menu]");
      // A poll would cut short a run that is acting on the user's last click.
      const idle = (document.querySelector(APP)?.getAttribute(RUN_STATE) ?? "notRunning") === "notRunning";
      if (quiet && idle) this.emit({ type: "poll" });
      this.awaitEnding();
    }, POLL_MS);
  }

  get speed() {
    return Number(this.transport.speed.value);
  }

  /** How long the step on show takes to act out, in ms at the usual speed. */
  get motion() {
    return this.panels.opening.open ? OPENED_MS : MOTION_MS;
  }

  /** Tell the page, as a "qv-step" or "qv-edge" event on the root. */
  announce(name, detail) {
    this.root.dispatchEvent(new CustomEvent(`qv-${name}`, { detail, bubbles: true, composed: true }));
  }

  move(by) {
    if (!this.frames) return;
    if (this.within(this.target + by) !== this.target) return this.go(this.target + by);
    this.pause();
    if (this.outer) this.leave();
    else this.announce("edge", { direction: by });
  }

  go(number) {
    this.pause();
    if (this.within(number) !== this.target) this.seek(number);
  }

  within(number) {
    return Math.max(this.first, Math.min(this.last, number));
  }

  seek(wanted) {
    const { frames } = this;
    const number = this.within(wanted);
    const direction = number < this.target ? -1 : 1;
    Object.assign(this, { target: number, entering: null });
    this.menus.forEach((menu) => menu.close());
    if (!frames.peek(number)) this.transport.show(number, `Loading step ${number}…`);
    frames.when(number, (frame) => {
      if (number !== this.target || frames !== this.frames) return;
      this.show(frame);
      if (this.playing) this.continuePlaying();
      if (!this.chooser.active) frames.prefetch(number, direction);
    });
  }

  show(frame) {
    const { data, outer } = this;
    const follows = frame.number === this.frame?.number + 1;
    this.frame = frame;
    if (this.visit?.seen && !this.visiting) this.visit = null;
    if (this.visiting) this.visit.seen = true;
    this.transport.show(frame.number, this.statusOf(frame));
    this.panels.show((follows ? this.motion : MOTION_MS) / this.speed, follows);
    this.transport.buttons.Replay.hidden = !(data.figure && this.repeatable);
    if (this.chooser.active) this.chooser.reset();
    this.awaitEnding();
    const place = outer ? { number: outer.target, inner: frame.number } : { number: frame.number };
    if (!data.embedded) tabStorage.write(`at:${data.id}`, JSON.stringify({ ...place, answered: this.answered }));
    if (data.addressed) writeAddress({ step: place.number || null, inner: place.inner ?? null });
    if (!outer) this.announce("step", { step: frame.number, count: data.count });
  }

  /** A figure counts only the steps that it has. */
  statusOf({ number, title }) {
    if (this.data.figure) return `${number - this.first + 1} of ${this.last - this.first + 1}: ${title}`;
    return `Step ${number} of ${this.outline.count - 1}: ${title}`;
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
    else this.timer = setTimeout(() => this.seek(this.target + 1), (this.motion + READING_MS) / this.speed);
  }

  pause() {
    clearTimeout(this.timer);
    if (this.playing) this.transport.setPlaying(false);
    this.playing = false;
  }

  closeFrames() {
    for (const frames of [this.frames, this.outer?.frames, ...this.inners.values()]) frames?.close();
    this.inners.clear();
  }

  destroy() {
    this.pause();
    clearTimeout(this.polling);
    this.listening.abort();
    this.observer.disconnect();
    this.closeFrames();
    this.panels.destroy();
  }
}

export function create(root, emit) {
  return new Player(root, emit);
}
