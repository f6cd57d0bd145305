// A Lagrangean decomposition whose multipliers are moved by hand, one process at a time. `data` is
// `MultiplierData` of views/player/multiplier.py.
//
// `multipliers[k][i][r]` is added to part k's cost of process i on processor r, and `optima[k][i][r]` is that part's
// optimum with i fixed on r. While one process's multipliers move, its optima move by just as much, so the parts are
// solved again only when they are let go.

import { Plan, labelsOf, least, rowsOf, sum } from "../plan.js";
import { freePeak, linePeak } from "./peaks.js";

/** Rounding error, as a share of the sums. */
const ROUNDING = 1e-11;
/** Looking two moves ahead may take about so many additions. */
const MOST_LOOKING_AHEAD = 2e6;

export class Climb {
  constructor(data) {
    const labels = labelsOf(data.costs);
    Object.assign(this, { data, p: labels.p, prime: data.prime, execution: labels.execution, moved: new Set() });
    this.parts = data.parts.map(({ plan }) => new Plan(plan, labels));
    /** For each process, the parts that have a copy of it. */
    this.copies = this.execution.map((_, i) => data.parts.flatMap((part, k) => (part.processes.includes(i) ? [k] : [])));
    [this.optima, this.mappings] = [[], []];
    this.replay([]);
  }

  /** Part k's labels. The first has the execution costs; in LD the others also know what those forbid. */
  labels(k) {
    return this.execution.map((costs, i) => costs.map((cost, r) => {
      const counts = k === 0 || (cost === Infinity && !this.prime);
      return (counts ? cost : 0) + this.multipliers[k][i][r];
    }));
  }

  solve(k) {
    this.optima[k] = this.parts[k].fixedOptima(this.labels(k));
    const { constant } = this.data.costs;
    if (k === 0) this.optima[k] = this.optima[k].map((row) => row.map((value) => value + constant));
  }

  /** The multipliers that share each process's execution costs evenly among its copies. */
  sharing(k, i) {
    const share = this.copies[i].includes(k) ? 1 / this.copies[i].length : 0;
    return this.execution[i].map((cost) => (cost < Infinity ? cost * share - (k === 0 ? cost : 0) : 0));
  }

  /**
   * Start again, from λ = 0 or from `shared` execution costs, and make these moves. Each has a `process` and its
   * copies' `multipliers`, or takes the `solver`'s.
   */
  replay(moves, shared = false) {
    Object.assign(this, { moves, shared });
    this.multipliers = this.parts.map((_, k) => this.execution.map((_, i) => (shared ? this.sharing(k, i) : new Float64Array(this.p))));
    const first = moves.length > 0 && this.parts.map((part, k) => part.reduce(this.labels(k)).value);
    for (const { solver, process, multipliers } of moves) {
      if (solver) this.multipliers = this.data.solver.multipliers.map((packed) => rowsOf(packed, this.p));
      else this.copies[process].forEach((k, copy) => this.multipliers[k][process].set(multipliers[copy]));
    }
    this.parts.forEach((part, k) => {
      this.solve(k);
      this.mappings[k] = part.mapping(this.labels(k));
    });
    this.values = this.optima.map((optima) => least(optima[0]));
    const { constant } = this.data.costs;
    this.start = first ? sum(first) + constant : this.value;
    const sizes = this.values.map((value, k) => Math.abs(k === 0 ? value - constant : value));
    this.tolerance = ROUNDING * sum(sizes) + 8 * Number.EPSILON * Math.abs(constant);
    this.settle();
  }

  settle() {
    this.moved.clear();
    this.fixedMappings = new Map();
    this.gains = this.copies.map((_, i) => this.peak(i).gain);
  }

  /** L, the sum of the parts' optima. */
  get value() {
    return sum(this.values);
  }

  peak(i, parts = this.copies[i], prime = this.prime) {
    return (prime ? linePeak : freePeak)(parts.map((k) => this.optima[k][i]));
  }

  /** Where no process can gain: the `first` whose move to the middle of its peak lets another, `then`, gain most. */
  wayOn(leastGain) {
    if (this.copies.length ** 2 * this.parts.length * this.p ** 3 > MOST_LOOKING_AHEAD) return null;
    const ways = this.copies.flatMap((parts, first) => {
      const { shifts } = this.peak(first);
      if (parts.length < 2 || !shifts) return [];
      const optima = [...this.optima];
      parts.forEach((k, copy) => {
        const labels = this.labels(k);
        optima[k] = this.parts[k].fixedOptima(labels.with(first, labels[first].map((label, r) => label + shifts[copy][r])));
      });
      return this.copies.map((others, then) => ({ first, then, ...(this.prime ? linePeak : freePeak)(others.map((k) => optima[k][then])) }));
    });
    return ways.filter(({ gain }) => gain >= leastGain).sort((a, b) => b.gain - a.gain)[0] ?? null;
  }

  isDisputed(i) {
    return this.copies[i].some((k) => this.mappings[k][i] !== this.mappings[0][i]);
  }

  /** The processors that are as good for process i in part k as its best. */
  cheapest(k, i) {
    return [...this.optima[k][i].keys()].filter((r) => this.optima[k][i][r] <= this.values[k] + this.tolerance);
  }

  /** Add the rows of `shifts` to the multipliers of process i in these parts. */
  shift(i, parts, shifts) {
    parts.forEach((k, copy) => {
      shifts[copy].forEach((shift, r) => {
        this.multipliers[k][i][r] += shift;
        this.optima[k][i][r] += shift;
      });
      this.values[k] = least(this.optima[k][i]);
      this.moved.add(k);
    });
    // In a tie the copies agree if they can, and otherwise stay where they are.
    const options = this.copies[i].map((k) => this.cheapest(k, i));
    const shared = options[0].filter((r) => options.every((each) => each.includes(r)));
    this.copies[i].forEach((k, copy) => {
      const open = shared.length ? shared : options[copy];
      const present = this.mappings[shared.length ? 0 : k][i];
      this.place(k, i, open.includes(present) ? present : open[0]);
    });
  }

  /** Let part k take its best mapping with process i on r, which does not depend on i's multipliers. */
  place(k, i, r) {
    this.fixedMappings.set(`${k} ${this.mappings[k][i]}`, this.mappings[k]);
    if (!this.fixedMappings.has(`${k} ${r}`)) {
      const labels = this.labels(k);
      labels[i] = labels[i].map((_, s) => (s === r ? 0 : Infinity));
      this.fixedMappings.set(`${k} ${r}`, this.parts[k].mapping(labels));
    }
    this.mappings[k] = this.fixedMappings.get(`${k} ${r}`);
  }

  /** Let go of process i. Changes to one process in a row count as one move. */
  letGo(i) {
    if (!this.moved.size) return;
    for (const k of this.moved) this.solve(k);
    const move = { process: i, multipliers: this.copies[i].map((k) => [...this.multipliers[k][i]]), value: this.value };
    this.moves = [...(this.moves.at(-1)?.process === i ? this.moves.slice(0, -1) : this.moves), move];
    this.settle();
  }
}
