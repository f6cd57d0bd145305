// All that the picture says: its numbers, its headings, and the sentence on how the climb stands.

import { h, number, processorFill } from "../dom.js";
import { shortener } from "../names.js";
import { least } from "../plan.js";

const MOST_TERMS = 6;

export class Words {
  constructor(owner) {
    const { data, climb } = owner;
    this.owner = owner;
    this.processors = data.processors.map(shortener(data.processors, 7));
    const differences = climb.optima[0].flatMap((row) => [...row].map((cost) => cost - least(row))).filter((cost) => cost > climb.tolerance && cost < Infinity);
    const typical = differences.sort((a, b) => a - b)[differences.length >> 1] ?? 1;
    this.decimals = Math.min(12, Math.max(2, 2 - Math.floor(Math.log10(typical))));
    /** A smaller gain would not show in the figures. */
    this.leastGain = Math.max(10 ** -this.decimals, climb.tolerance);
  }

  brief(value) {
    return number(Number(value.toFixed(this.decimals)), this.decimals).replace(/^-/, "−");
  }

  signed(value) {
    const text = this.brief(value);
    return value > 0 && text !== "0" ? `+${text}` : text;
  }

  spoken(...multipliers) {
    return `${multipliers.map((value) => this.brief(value)).join(" and ")}; L is ${this.brief(this.owner.climb.value)}`;
  }

  name(i = this.owner.hand.process) {
    return h("bdi", {}, this.owner.data.processes[i]);
  }

  chip(r) {
    return h("span", { class: "chip", style: `background:${processorFill(r)}` }, this.owner.data.processors[r]);
  }

  barsTitle() {
    return ["Optimum with ", this.name(), " on…"];
  }

  curveTitle() {
    return "L is the lowest line of any pair of choices";
  }

  /** The map's legend, which gives its two peaks. */
  mapTitle() {
    const { hand } = this.owner;
    const height = (prime) => (hand.peakAt(prime) ? this.brief(hand.valueAt(hand.peakAt(prime))) : "∞");
    const entry = (sign, ...text) => h("span", {}, h("i", { class: sign }), text);
    return [entry("summit", "peak of L: ", h("b", {}, height(false))), " ", entry("prime", "best on the LD′ line: ", h("b", {}, height(true))), " ", entry("uphill", "subgradient")];
  }

  difference(r) {
    return `λ(${this.processors[r]}) − λ(${this.processors[0]})`;
  }

  curveAxis() {
    const { hand, data } = this.owner;
    if (data.prime) return "μ, where λ = μ × the processor's number";
    return hand.p === 2 && hand.lambda[0] !== 0 ? this.difference(1) : `λ(${this.processors[hand.along]})`;
  }

  /** L = 14 + 11 = 25, with the two parts in the hand marked. */
  sum() {
    const { climb, hand } = this.owner;
    const term = (value) => (value < 0 ? `(${this.brief(value)})` : this.brief(value));
    const all = climb.values.map((value, k) => (hand.parts.includes(k) ? h("mark", {}, term(value)) : term(value)));
    const others = climb.value - climb.values[hand.parts[0]] - climb.values[hand.parts[1]];
    const terms = all.length <= MOST_TERMS ? all : [...hand.parts.map((k) => all[k]), `${term(others)} (${all.length - 2} more parts)`];
    return ["L = ", terms.map((each, k) => [k > 0 && " + ", each]), " = ", h("b", { "data-testid": "sum" }, this.brief(climb.value))];
  }

  /** What the two copies do. */
  choices() {
    const { hand } = this.owner;
    const [[a, b], [r, s]] = [hand.parts.map((k) => k + 1), hand.choices];
    if (r === s) return [`Parts ${a} and ${b} both put `, this.name(), " on ", this.chip(r), ". "];
    return [`Part ${a} puts `, this.name(), " on ", this.chip(r), ` and part ${b} on `, this.chip(s), ". "];
  }

  /** What this process's multipliers can still do. */
  prospect() {
    const { hand, climb, data } = this.owner;
    const [gain, glued] = [data.prime, false].map((prime) => climb.peak(hand.process, undefined, prime).gain);
    const [r, s] = hand.choices;
    if (gain === Infinity) return "No processor is allowed in all of its copies, so L rises without end: the instance has no mapping.";
    if (hand.gain >= this.leastGain) {
      const where = data.prime ? `${r > s ? "Raise" : "Lower"} μ` : ["Drag the bar of ", this.chip(r), " up, or that of ", this.chip(s), " down"];
      const more = gain - hand.gain >= this.leastGain ? `, or by ${this.brief(gain)} if all its copies move` : "";
      return [r !== s && [where, ": "], `L can rise by ${this.brief(hand.gain)}${more}.`];
    }
    if (gain >= this.leastGain) return `These two copies can gain no more, but all ${climb.copies[hand.process].length} together can gain ${this.brief(gain)}.`;
    if (glued >= this.leastGain) return `This is the top of the LD′ line. Off the line, LD would reach ${this.brief(climb.value + glued)}.`;
    const tie = r === s ? "" : "That is only a tie. ";
    return [tie, "L is at its peak for ", this.name(), ": the value with its copies glued."];
  }

  /** How the whole climb stands, once it can go no further; otherwise nothing. */
  verdict() {
    const { climb, data } = this.owner;
    const value = this.brief(climb.value);
    if (!climb.copies.some((_, i) => climb.isDisputed(i))) return `All copies agree, so they are one mapping, and ${value} is ${data.optimum}.`;
    const most = Math.max(...climb.gains);
    if (most >= this.leastGain) return null;
    const stuck = `No single process can gain${most > climb.tolerance ? ` as much as ${this.brief(this.leastGain)}` : ""}.`;
    const ahead = data.solver.value - climb.value;
    const way = climb.wayOn(this.leastGain);
    const hint = way && [" Or move ", this.name(way.first), " to the middle of its flat peak, and then ", this.name(way.then), " can gain."];
    if (ahead >= this.leastGain) return [`${stuck} The solver reaches ${this.brief(data.solver.value)} by moving several at once.`, hint];
    return `${stuck} ${ahead > -this.leastGain ? "That is as high as" : "That is higher than"} the solver got.`;
  }
}
