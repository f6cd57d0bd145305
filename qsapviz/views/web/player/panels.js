// Everything under the controls: the stage, the side panels and the explanation, all showing one frame.

import { button, fill, h, icon, inOrder, set, words } from "../dom.js";
import { explain, numbersSwitch } from "./explain.js";
import { Fitting } from "./fitting.js";
import { Inspector } from "./inspector.js";
import { Machine } from "./machine.js";
import { Meter } from "./meter.js";
import { Opening } from "./opening.js";
import { Pictures } from "./pictures.js";
import { boundEnding, litBy, mappedFrame, mappingEnding, placingOf } from "./result.js";
import { pseudoCode, stackPanel } from "./sidelines.js";
import { Stage } from "./stage.js";
import { invitation } from "./welcome.js";

const INTO = "M5 4h2v9h9.2l-3.6-3.6L14 8l6 6-6 6-1.4-1.4 3.6-3.6H5z";

/** The processes that a frame both draws and has placed. */
function guestsOf({ drawing, cast, nodes, moment }) {
  if (drawing) return drawing.panels[0].nodes.map(([id, name, , , { on }]) => ({ id, name, on })).filter(({ on }) => on >= 0);
  const placed = nodes ? [] : Object.entries(cast.nodes).filter(([, node]) => node.placedAt <= moment);
  return placed.map(([id, node]) => ({ id: Number(id), name: node.name, on: node.processor }));
}

export class Panels {
  constructor(player) {
    const { chooser } = player;
    // `chosen` is which of the ending's mappings is drawn; `pointed` and `pinned` are items of its graph.
    Object.assign(this, { player, numbers: false, chosen: null, pointed: null, pinned: null });
    this.stage = new Stage({
      onPick: (kind, id) => (this.mapped ? this.pin({ kind, id }) : chooser.active ? chooser.pick(kind, id) : this.inspector.toggle(kind, id)),
      onPoint: (item) => {
        if (!this.mapped || item === this.pointed) return;
        this.pointed = item;
        this.showMachine();
      },
      ownsWheel: () => player.presenting || player.root.matches(":focus-within") || !(player.data?.embedded || player.data?.keys === "focus"),
    });
    this.inspector = new Inspector(() => player.frame && this.inspect());
    [this.machine, this.meter, this.code, this.stack] = [new Machine(), new Meter(), pseudoCode(), stackPanel()];
    this.pictures = new Pictures(player, () => this.show(0, false));
    this.opening = new Opening(player, () => this.show(0, false));
    this.explanation = h("section", { class: "explain card", "aria-label": "Explanation", tabindex: "0" });
    this.element = h("div", { class: "panels" },
      h("div", { class: "theatre card" }, chooser.element, this.stage.element, this.stack.element),
      this.opening.element,
      this.pictures.element,
      h("div", { class: "below" }, this.code.element, this.machine.element, this.meter.element),
      this.inspector.element,
      this.explanation,
    );
    this.fitting = new Fitting(this.explanation);
    this.explanation.addEventListener("toggle", () => this.fitting.afresh(), true);
    this.observer = new ResizeObserver(() => this.fitting.afresh());
    this.observer.observe(this.element);
  }

  get names() {
    return this.player.data.processors.names;
  }

  /** The mapping on show, if the frame is a result that has one. */
  get mapped() {
    const { frame, ending } = this.player;
    return frame?.kind === "result" ? ending?.mappings[this.drawn] : undefined;
  }

  /** Its place in the ending: that of the kind that was asked for, "best" or "own", or else the first. */
  get drawn() {
    return Math.max(0, this.player.ending?.mappings.findIndex(({ best }) => this.chosen === (best ? "best" : "own")));
  }

  /** Another run is coming. The choice of a mapping was about the last one, unless the load has just been spread. */
  begin() {
    this.pictures.forget();
    [this.chosen, this.chosenNext] = [this.chosenNext, null];
  }

  /** Which of player.css's arrangements a frame has. */
  layoutOf(frame, metered) {
    if (this.mapped) return "mesh";
    if (frame.welcome) return "welcome";
    if (frame.stack && frame.kind !== "result") return "stack";
    if (metered && frame.placing) return "prices";
    return frame.kind === "end" && metered ? "tall" : (this.player.outline.layout ?? "plain");
  }

  /** Show the player's frame. `follows` says that it comes straight after the last one. */
  show(duration, follows) {
    const { frame, ending, root } = this.player;
    const { mapped } = this;
    const metered = !mapped && (Boolean(frame.gauge) || frame.at !== undefined);
    const before = root.dataset.layout;
    Object.assign(root.dataset, { frame: frame.kind, layout: this.layoutOf(frame, metered) });
    [this.meter.element.hidden, this.machine.element.hidden] = [!metered, metered && !frame.placing];
    this.pictures.show();
    this.opening.prepare();
    root.classList.toggle("unstacked", !frame.depth);
    root.classList.toggle("opened", this.opening.open && !this.pictures.shown);
    this.pointed = this.pinned = null;
    this.staged = mapped ? mappedFrame(frame, ending, mapped) : frame;
    // Measuring the stage lays the page out, so the words come after it, unless their height decides its own.
    const wordsFirst = Boolean(mapped) || before === "mesh";
    if (wordsFirst) this.describe();
    this.stage.show(this.staged, this.names, duration, this.opening.wanted);
    if (this.opening.open) this.opening.show(follows ? duration : 0, (id) => this.stage.pointOf(id));
    this.showMeter();
    if (!this.machine.element.hidden) this.showMachine();
    if (follows && frame.kind === "pop") this.machine.land(frame.step.i, frame.cast.nodes[frame.step.i], this.stage.pointOf(frame.step.i), duration);
    if (!wordsFirst) this.describe();
    this.code.show(frame);
    if (frame.stack) this.stack.show(frame);
    this.inspect();
  }

  showMeter() {
    const { frame, outline, ending, outer } = this.player;
    if (this.meter.element.hidden) return;
    const { bound } = this.pictures;
    const glued = bound !== null && { gauge: { title: "The bound, with copies glued", parts: [bound < Infinity ? bound : null] } };
    this.meter.show({ ...frame, ...glued }, outline.chart, outer ? undefined : (ending?.best ?? undefined));
  }

  showMachine() {
    const { frame, data, ending } = this.player;
    const { mapped } = this;
    if (mapped) {
      const item = this.pointed ?? this.pinned;
      return this.machine.show(data.processors, placingOf(ending.names, mapped), item && litBy(item, ending, mapped, this.names));
    }
    this.machine.show(data.processors, frame.placing && { ...frame.placing, guests: guestsOf(frame) });
  }

  /** Keep an arc's route lit, where there is no pointer to hold over it. */
  pin(item) {
    this.pinned = this.pinned?.kind === item.kind && this.pinned.id === item.id ? null : item;
    this.showMachine();
    this.markPicked();
  }

  describe() {
    const { player, names } = this;
    const { frame, data, ending, outer } = player;
    const tabled = frame.tables.some((table) => !table.columnNames) || frame.blocks?.some((block) => block.type === "wide");
    const toggle = tabled && numbersSwitch(names, this.numbers, () => {
      this.numbers = !this.numbers;
      this.describe();
      this.inspect();
      this.explanation.querySelector("header [aria-pressed]").focus();
    });
    const actions = {
      search: data.tools.search && (() => player.emit({ type: "search" })),
      spread: data.tools.spread && (() => {
        this.chosenNext = "best";
        player.emit({ type: "spread" });
      }),
      method: data.tools.methods && ((key) => player.switchTo(key)),
      show: (k) => {
        this.chosen = ending.mappings[k].best ? "best" : "own";
        this.show(0, false);
        this.explanation.querySelector('.cost[aria-pressed="true"]').focus({ preventScroll: true });
      },
    };
    const note = !outer && data.notes?.[frame.number];
    const { inner, instead } = frame;
    const opens = inner && !outer && inner.run < (data.inners ?? Infinity);
    const way = opens
      ? button([icon(INTO), ` ${inner.label}`], () => player.enter(inner), { class: "into small" })
      : frame.kind === "end" && outer && button(`Go on with ${data.title}`, () => player.leave(), { class: "into small" });
    const ways = frame.welcome && player.last > 0 && !player.chooser.active && invitation(player, this.pictures);
    const reason = player.visiting && h("p", { class: "callout bad", "data-testid": "visit" },
      words(player.visit.note), " ", button("Back to the losses", () => player.open({ frame: player.visit.from }), { class: "small" }));
    const heading = [h("header", {}, h("h2", {}, inOrder(frame.title)), way, this.pictures.openers(), toggle, !this.pictures.shown && this.opening.switch()), note && h("p", { class: "callout note", "data-testid": "note" }, note), reason];
    const focused = this.explanation.matches(":focus-within");
    fill(set(this.explanation, { "data-kind": frame.step?.kind ?? frame.kind }),
      frame.kind === "result" ? mappingEnding([heading, this.pictures.aside], ending, this.drawn, names, actions) : [
        heading,
        instead && data.tools.methods && h("p", { class: "callout row" }, instead[0], button(instead[1], () => player.emit({ type: "sample", key: instead[2] }), { class: "small" })),
        explain(frame, data.processors, Boolean(toggle) && this.numbers, ways, this.opening),
        this.pictures.aside,
        frame.kind === "end" && !outer && boundEnding(ending, names, actions),
      ],
    );
    this.fitting.fit([player.outline.id, frame.kind, this.numbers, this.pictures.shown?.module, Boolean(note || reason)].join());
    this.explanation.scrollTop = 0;
    if (focused) player.root.focus({ preventScroll: true });
  }

  inspect() {
    const { frames, frame } = this.player;
    if (!frame.stack || frame.sealed || this.mapped) this.inspector.subject = null;
    this.inspector.show(frames, frame, this.stage.scene, this.names, this.numbers && this.names.length <= 32);
    this.markPicked();
  }

  markPicked() {
    const { pinned } = this;
    const any = pinned || this.inspector.subject || this.player.chooser.marked.length > 0;
    this.stage.mark(!any ? null : (kind, id) => this.inspector.is(kind, id) || this.player.chooser.is(kind, id) || (pinned?.kind === kind && pinned.id === id));
  }

  destroy() {
    this.observer.disconnect();
    [this.stage, this.machine, this.meter, this.pictures, this.opening].forEach((part) => part.destroy());
  }
}
