// A bound with some of its processes glued: the least cost at which each of those has all its copies on one processor.
// The data is `CopiesData` of views/player/gluing.py.

import { labelsOf, Plan } from "../plan.js";

export class Gluing {
  constructor(data) {
    this.data = data;
    this.copiesOf = data.names.map((_, process) => data.owner.flatMap((owner, copy) => (owner === process ? [copy] : [])));
    /** The bound after each gluing, as { process, value, mapping }. The first is the solver's own, with none. */
    this.history = [{ process: null, value: data.value, mapping: data.mapping }];
  }

  get now() {
    return this.history.at(-1);
  }

  get glued() {
    return this.history.slice(1).map(({ process }) => process);
  }

  get disputed() {
    return this.now.value === Infinity ? [] : [...this.copiesOf.keys()].filter((process) => this.disagrees(process, this.now.mapping));
  }

  get full() {
    return this.glued.length >= this.data.limit;
  }

  disagrees(process, mapping) {
    return new Set(this.copiesOf[process].map((copy) => mapping[copy])).size > 1;
  }

  glue(process) {
    const settled = !this.disagrees(process, this.now.mapping);
    this.history.push({ ...(settled ? this.now : this.solve([...this.glued, process])), process });
  }

  /** Let one process come apart again. Those glued after it stay glued. */
  unglue(process) {
    const place = this.history.findIndex((entry) => entry.process === process);
    for (const later of this.history.splice(place).slice(1)) this.glue(later.process);
  }

  reset() {
    this.history.length = 1;
  }

  /** Branch on a glued process whose copies disagree, and prune what cannot beat the best so far. */
  solve(glued) {
    const { costs } = this.data;
    this.labels ??= labelsOf(costs);
    this.plan ??= new Plan(this.data.plan, this.labels);
    const valued = (labels) => ({ labels, value: this.plan.reduce(labels).value + costs.constant });
    let best = { value: Infinity, mapping: this.now.mapping };
    const search = ({ labels, value }) => {
      if (value >= best.value) return;
      const mapping = this.plan.mapping(labels);
      const process = glued.find((each) => this.disagrees(each, mapping));
      if (process === undefined) return void (best = { value, mapping });
      const fixedOn = (r) => labels.map((label, copy) => (this.data.owner[copy] === process ? label.map((cost, s) => (s === r ? cost : Infinity)) : label));
      const branches = Array.from({ length: costs.p }, (_, r) => valued(fixedOn(r)));
      branches.sort((a, b) => a.value - b.value || 0).forEach(search);
    };
    search(valued(this.labels.execution));
    return best;
  }
}
