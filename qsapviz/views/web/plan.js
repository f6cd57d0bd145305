// The solver's own plan of reductions (views/player/plan.py), run on labels that a picture's handles change.
//
// A label is a Float64Array: p numbers for a process, and p × p for an arc, in rows by the arc's `first` end.
// A step is [kind, i, j, k, a, b, out], as `Step` in reduction/shrinking.py.

import { unpacked } from "./tables.js";

const [TAIL, SERIES] = [0, 1];

export function least(values) {
  return values.reduce((best, value) => Math.min(best, value), Infinity);
}

export function argmin(values) {
  return values.indexOf(least(values));
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/** A packed table, as a list of its rows. */
export function rowsOf(packed, width) {
  const { values, height } = unpacked({ values: packed }, width);
  return Array.from({ length: height }, (_, row) => Float64Array.from(values.subarray(row * width, (row + 1) * width)));
}

/** `CostsData` as labels: the processes' in `execution`, and each arc's { first, values } in `arcs`. */
export function labelsOf({ p, execution, distance, tables, arcs }) {
  const [[distances], tabled] = [rowsOf(distance, p * p), rowsOf(tables, p * p)];
  const fromFlows = (forwards, backwards) => distances.map((d, at) => forwards * d + backwards * distances[(at % p) * p + Math.floor(at / p)]);
  return { p, execution: rowsOf(execution, p), arcs: arcs.map(({ a, flows, table }) => ({ first: a, values: table < 0 ? fromFlows(...flows) : tabled[table] })) };
}

export class Plan {
  /** From `PlanData`, and `labelsOf` the costs. Values leave out the costs' `constant`. */
  constructor({ steps, roots }, { p, arcs }) {
    Object.assign(this, { steps, roots, p, arcs });
  }

  /** An arc's values in rows by the processor of `first`. */
  oriented(label, first) {
    const { p } = this;
    return label.first === first ? label.values : label.values.map((_, at) => label.values[(at % p) * p + Math.floor(at / p)]);
  }

  /** Run the steps on these labels of the processes. Returns the last labels, each step's own, and the optimum. */
  reduce(labels) {
    const { p } = this;
    const u = labels.map((label) => Float64Array.from(label));
    const created = new Map();
    const v = (arc, first) => this.oriented(created.get(arc) ?? this.arcs[arc], first);
    const records = this.steps.map(([kind, i, j, , a, b, out]) => {
      const first = v(a, j);
      if (kind === TAIL) {
        const result = u[j].map((_, r) => least(u[i].map((own, t) => first[r * p + t] + own)));
        result.forEach((value, r) => (u[j][r] += value));
        return { first, result };
      }
      const second = v(b, kind === SERIES ? i : j);
      const result = kind === SERIES ? this.series(first, u[i], second) : first.map((value, at) => value + second[at]);
      created.set(out, { first: j, values: result });
      return { first, second, result };
    });
    return { u, records, value: sum(this.roots.map((root) => least(u[root]))) };
  }

  series(first, own, second) {
    const { p } = this;
    const result = new Float64Array(p * p).fill(Infinity);
    for (let r = 0; r < p; r++) {
      for (let t = 0; t < p; t++) {
        const soFar = first[r * p + t] + own[t];
        for (let s = 0; s < p; s++) {
          const cost = soFar + second[t * p + s];
          if (cost < result[r * p + s]) result[r * p + s] = cost;
        }
      }
    }
    return result;
  }

  /** An optimal mapping, by unwinding the stack. */
  mapping(labels) {
    const { p, steps } = this;
    const { u, records } = this.reduce(labels);
    const mapping = labels.map(() => 0);
    for (const root of this.roots) mapping[root] = argmin(u[root]);
    for (let n = steps.length - 1; n >= 0; n--) {
      const [kind, i, j, k] = steps[n];
      const { first, second } = records[n];
      if (kind > SERIES) continue;
      mapping[i] = argmin(u[i].map((own, t) => first[mapping[j] * p + t] + own + (kind === SERIES ? second[t * p + mapping[k]] : 0)));
    }
    return mapping;
  }

  /**
   * For every process and processor, the optimum with the process fixed there (its min-marginal).
   * One pass backwards gives them all: each step swaps its result's least sum for each of the other sums in turn.
   */
  fixedOptima(labels) {
    const { p, steps } = this;
    const { u, records, value } = this.reduce(labels);
    const optima = labels.map(() => new Float64Array(p).fill(Infinity));
    if (value === Infinity) return optima;
    for (const root of this.roots) optima[root] = u[root].map((own) => value + (own - least(u[root])));
    // The same for the two ends of each arc.
    const pairs = new Map();
    for (let n = steps.length - 1; n >= 0; n--) {
      const [kind, i, j, , a, b, out] = steps[n];
      const { first, second, result } = records[n];
      if (kind > SERIES) {
        pairs.set(a, pairs.get(out)).set(b, pairs.get(out));
        continue;
      }
      const after = kind === TAIL ? optima[j] : this.oriented(pairs.get(out), j);
      const width = kind === TAIL ? 1 : p;
      const [atFirst, atSecond] = [0, 1].map(() => new Float64Array(p * p).fill(Infinity));
      for (let r = 0; r < p; r++) {
        for (let s = 0; s < width; s++) {
          if (after[r * width + s] === Infinity) continue;
          const elsewhere = after[r * width + s] - result[r * width + s];
          for (let t = 0; t < p; t++) {
            const cost = elsewhere + first[r * p + t] + u[i][t] + (kind === SERIES ? second[t * p + s] : 0);
            if (cost < atFirst[r * p + t]) atFirst[r * p + t] = cost;
            if (cost < atSecond[t * p + s]) atSecond[t * p + s] = cost;
          }
        }
      }
      atFirst.forEach((cost, at) => (optima[i][at % p] = Math.min(optima[i][at % p], cost)));
      pairs.set(a, { first: j, values: atFirst }).set(b, { first: i, values: atSecond });
    }
    return optima;
  }
}
