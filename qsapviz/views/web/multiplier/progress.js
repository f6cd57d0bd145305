// The climb as a whole: which process to take next, the way back, and the hand's moves beside the solver's.

import { button, fill, h } from "../dom.js";
import { Meter } from "../player/meter.js";

const MOST_OFFERED = 8;

export class Progress {
  constructor(owner) {
    this.owner = owner;
    this.offers = h("div", { class: "offers row", role: "group", "aria-label": "Processes to take" });
    this.verdict = h("p", { class: "callout", role: "status", "data-testid": "verdict" });
    this.undo = button("Undo", () => owner.replay(owner.climb.moves.slice(0, -1)), { class: "small" });
    this.starts = (owner.data.prime ? ["μ = 0"] : ["λ = 0", "costs shared"]).map((name, k) =>
      button(name, () => owner.startAgain(k === 1), { class: "small", title: k ? "The execution costs are shared evenly among the copies, as the solver begins" : "The first part has all the execution costs" }));
    this.solvers = button("Take the solver's", () => owner.replay([...owner.climb.moves, { solver: true, value: owner.data.solver.value }]), { class: "small", title: "Take the solver's best multipliers for all processes" });
    this.meter = new Meter();
    this.element = h("div", { class: "progress" },
      h("div", { class: "next" }, this.offers, this.verdict, h("div", { class: "row" }, this.undo, this.solvers), h("div", { class: "row" }, h("h3", {}, "Start from"), this.starts)),
      this.meter.element,
    );
  }

  /** The processes that have copies, the most promising if they are many, and the one in the hand. */
  offered() {
    const { climb, hand, words } = this.owner;
    const gain = (i) => (climb.gains[i] >= words.leastGain ? climb.gains[i] : 0);
    const open = [...climb.gains.keys()].filter((i) => i !== hand.process && climb.copies[i].length > 1);
    const best = open.toSorted((i, j) => gain(j) - gain(i) || climb.isDisputed(j) - climb.isDisputed(i)).slice(0, MOST_OFFERED - 1);
    return { listed: [hand.process, ...best].sort((i, j) => i - j), more: open.length - best.length };
  }

  /** At rest, when every process's gain is known. */
  show() {
    const { climb, hand, words, data } = this.owner;
    const { listed, more } = this.offered();
    const focused = this.offers.matches(":focus-within");
    const offer = (i) => {
      const gain = climb.gains[i] >= words.leastGain ? climb.gains[i] : 0;
      const label = [words.name(i), " ", h("small", {}, gain ? words.signed(gain) : "+0")];
      return button(label, () => this.owner.take(i), { "aria-pressed": String(i === hand.process), title: `${data.processes[i]} can gain ${words.brief(gain)}` });
    };
    fill(this.offers, h("h3", {}, "Take a process, and gain up to…"), listed.map(offer), more > 0 && h("span", { class: "muted" }, `and ${more} more`));
    if (focused) this.offers.querySelector('[aria-pressed="true"]').focus({ preventScroll: true });
    const verdict = words.verdict();
    fill(this.verdict, verdict).hidden = !verdict;
    this.undo.setAttribute("aria-disabled", String(!climb.moves.length));
    this.starts.forEach((start, k) => start.classList.toggle("used", k === Number(climb.shared)));
    this.solvers.hidden = !(verdict && data.solver.multipliers && data.solver.value - climb.value >= words.leastGain);
    this.chart();
  }

  chart() {
    const { climb, data } = this.owner;
    const values = [climb.start, ...climb.moves.map(({ value }) => value)];
    this.meter.show({ at: Math.max(values.length, data.solver.climb.at(-1)[0]) }, {
      title: "Your climb, and the solver's",
      x: "moves (log)",
      log: true,
      levels: [],
      lines: [
        { name: "solver", colour: "stroke", points: data.solver.climb },
        { name: "you", colour: "accent", straight: true, points: values.map((value, k) => [k + 1, value]) },
      ],
    });
  }

  destroy() {
    this.meter.destroy();
  }
}
