// A multiplier in the hand: drag one process's multipliers, and see the parts' choices and their sum follow.
//
// data: `MultiplierData` of views/player/multiplier.py, whose `show` chooses among the layouts of main.css.

import { button, fill, h, set, tabStorage } from "../dom.js";
import { withTerms } from "../terms.js";
import { Bars } from "./bars.js";
import { Climb } from "./climb.js";
import { PartGraph } from "./copies.js";
import { Curve } from "./curve.js";
import { Hand } from "./hand.js";
import { LevelMap } from "./map.js";
import { patch } from "./patch.js";
import { Progress } from "./progress.js";
import { Words } from "./words.js";

class MultiplierPicture {
  constructor(root, data) {
    Object.assign(this, { data, climbing: data.show === "climb", climb: new Climb(data), holding: false });
    this.words = new Words(this);
    this.graphs = data.show === "map" ? [] : [0, 1].map((side) => new PartGraph(this, side));
    this.bars = new Bars(this);
    this.functions = [
      ...(this.climb.p === 3 && data.show !== "curve" ? [new LevelMap(this)] : []),
      ...(this.climb.p === 3 && data.show === "map" ? [] : [new Curve(this)]),
    ];
    this.progress = this.climbing ? new Progress(this) : null;
    [this.sum, this.sentence] = [h("p", { class: "total" }), h("p", { class: "saying", "data-testid": "saying" })];
    this.toPeak = button("Go to the peak", () => this.goToPeak(), { class: "small" });
    this.standing = h("div", { class: "standing" }, h("div", { class: "row" }, this.sum, this.toPeak), this.sentence);
    if (this.functions.length > 1) this.offerBoth();
    fill(root, h("div", { class: `layout show-${data.show}` },
      this.standing,
      this.graphs.length > 0 && h("div", { class: "parts" }, this.graphs.map(({ element }) => element)),
      this.bars.element,
      this.functions.map(({ element }) => element),
      this.progress?.element,
    ));
    const kept = this.climbing && JSON.parse(tabStorage.read(`climb:${data.id}`));
    if (kept) this.climb.replay(kept.moves, kept.shared);
    else if (this.climbing && !data.prime) this.startWhereItPays();
    this.take(kept?.process ?? data.process ?? this.mostPromising());
  }

  /** With no execution costs of their own, the later parts often like all processors alike, and then nothing gains at λ = 0. */
  startWhereItPays() {
    const canGain = () => Math.max(...this.climb.gains) >= this.words.leastGain;
    if (!canGain()) this.climb.replay([], true);
    if (!canGain()) this.climb.replay([], false);
  }

  /** The map and the curve take turns in one place. */
  offerBoth() {
    const switches = this.functions.map((plot, k) => button(k ? "Map" : "Curve", () => {
      this.functions.forEach((each) => (each.element.hidden = each === plot));
      switches[1 - k].focus({ preventScroll: true });
    }, { class: "small" }));
    this.functions.forEach((plot, k) => plot.header.append(switches[k]));
    this.functions[1].element.hidden = true;
  }

  mostPromising() {
    const { climb, words } = this;
    const way = Math.max(...climb.gains) < words.leastGain && climb.wayOn(words.leastGain);
    if (way && climb.isDisputed(way.first)) return way.first;
    const promise = (i) => (climb.gains[i] >= words.leastGain ? climb.gains[i] : 0);
    const copied = [...climb.copies.keys()].filter((i) => climb.copies[i].length > 1);
    return copied.toSorted((i, j) => promise(j) - promise(i) || climb.isDisputed(j) - climb.isDisputed(i))[0];
  }

  take(process, parts) {
    if (this.hand) this.climb.letGo(this.hand.process);
    this.hand = new Hand(this.climb, process, parts);
    this.show();
  }

  /** Put another of the process's copies on one side. If it is on the other side already, the two change places. */
  usePart(side, k) {
    const { process, parts } = this.hand;
    this.take(process, parts.includes(k) ? parts.with(1 - side, parts[side]).with(side, k) : parts.with(side, k));
  }

  moved() {
    // Longer words must not move the plots under the hand.
    if (!this.holding) this.standing.style.height = `${this.standing.getBoundingClientRect().height}px`;
    this.holding = true;
    this.show();
  }

  letGo() {
    if (!this.holding) return;
    this.climb.letGo(this.hand.process);
    this.holding = false;
    this.standing.style.height = "";
    this.show();
  }

  /** A flat peak has a middle, and a move to it may let another process gain. */
  isOffPeak() {
    const { gain, shifts } = this.climb.peak(this.hand.process);
    return Boolean(shifts) && Math.max(gain, ...shifts.flat().map(Math.abs)) >= this.words.leastGain;
  }

  /** All the copies move, however many they are. */
  goToPeak() {
    const { climb, hand: { process, parts } } = this;
    if (!this.isOffPeak()) return;
    climb.shift(process, climb.copies[process], climb.peak(process).shifts);
    if (climb.copies[process].length > 2) this.take(process, parts);
    else {
      climb.letGo(process);
      this.show();
    }
  }

  replay(moves) {
    const undone = this.climb.moves[moves.length]?.process;
    this.climb.replay(moves, this.climb.shared);
    this.take(undone ?? this.hand.process);
  }

  startAgain(shared) {
    this.climb.replay([], shared);
    this.take(this.mostPromising());
  }

  show() {
    const { climb, words } = this;
    const { gain } = climb.peak(this.hand.process);
    patch(this.sum, words.sum());
    patch(this.sentence, withTerms([words.choices(), words.prospect()]));
    const offPeak = this.isOffPeak();
    patch(set(this.toPeak, { "aria-disabled": String(!offPeak) }), gain < words.leastGain && offPeak ? "Go to the peak's middle" : "Go to the peak");
    for (const plot of [...this.graphs, this.bars, ...this.functions]) plot.show();
    if (this.holding || !this.climbing) return;
    tabStorage.write(`climb:${this.data.id}`, JSON.stringify({ moves: climb.moves, shared: climb.shared, process: this.hand.process }));
    this.progress.show();
  }

  destroy() {
    for (const each of [...this.graphs, this.bars, ...this.functions, this.progress]) each?.destroy();
  }
}

export function create(root) {
  const box = root.appendChild(h("div", { class: "qv multiplier", "data-testid": "multiplier" }));
  let picture = null;
  return {
    update(data) {
      if (picture && picture.data.id === data.id) return;
      picture?.destroy();
      picture = data.reason ? null : new MultiplierPicture(box, data);
      if (data.reason) fill(box, h("p", { class: "callout" }, data.reason));
    },
    destroy() {
      picture?.destroy();
      box.remove();
    },
  };
}
