// The multipliers in the hand: those of one process, which move cost between its copies in two parts.
//
// With A[r] and B[r] the two parts' optima at λ = 0 with the process fixed on r, and all else held still,
//   L(λ) = min_r (A[r] + λ[r]) + min_s (B[s] − λ[s]) + the other parts' optima.
// So L is the lowest of p² planes, one for each pair of choices (r, s): its `pieces`.

import { least } from "../plan.js";

/** A drag moves in round steps, about so many to the span, and an arrow key in about so many. */
const DRAG_STEPS = 40;
const KEY_STEPS = 8;
/** A processor that is this many times further off than the disputed ones is drawn as off the scale. */
const OUTLYING = 3;

/** The greatest of 1, 2 or 5 times a power of ten that is at most `size`. */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size) + 1e-9);
  return power * ([5, 2].find((digit) => digit * power <= size * (1 + 1e-9)) ?? 1);
}

/** The two parts between which moving cost gains most; failing that, two that disagree. */
function bestPair(climb, i) {
  const pairs = climb.copies[i].flatMap((a, at, parts) => parts.slice(at + 1).map((b) => [a, b]));
  const gains = pairs.map((pair) => climb.peak(i, pair).gain);
  const most = Math.max(...gains);
  if (most > climb.tolerance) return pairs[gains.indexOf(most)];
  return pairs.find(([a, b]) => climb.mappings[a][i] !== climb.mappings[b][i]) ?? pairs[0];
}

export class Hand {
  constructor(climb, process, parts = bestPair(climb, process)) {
    Object.assign(this, { climb, process, parts, p: climb.p });
    const { lambda, costs } = this;
    const rest = climb.value - least(costs[0]) - least(costs[1]);
    const [A, B] = [costs[0].map((cost, r) => cost - lambda[r]), costs[1].map((cost, s) => cost + lambda[s])];
    this.pieces = A.flatMap((first, r) => B.map((second, s) => ({ r, s, height: first + second + rest }))).filter(({ height }) => height < Infinity);
    /** The processor whose multiplier the curve follows. */
    this.along = this.p === 2 ? 1 : this.choices[0];
    this.span = this.spanOfCosts();
    [this.dragStep, this.keyStep] = [DRAG_STEPS, KEY_STEPS].map((steps) => roundStep(this.span / steps));
  }

  /** How far the costs that matter lie above the least, which sets the scale of the pictures. */
  spanOfCosts() {
    const excess = this.costs.map((row) => row.map((cost) => cost - least(row)));
    const matters = (value) => value > this.climb.tolerance && value < Infinity;
    const all = excess.flat().filter(matters);
    if (!all.length) return 1;
    const disputed = [excess[0][this.choices[1]], excess[1][this.choices[0]], this.gain].filter(matters);
    return Math.min(Math.max(...all), OUTLYING * Math.max(least(all), ...disputed));
  }

  /** What the first of the two parts adds to its costs. */
  get lambda() {
    return [...this.climb.multipliers[this.parts[0]][this.process]];
  }

  /** A + λ and B − λ. */
  get costs() {
    return this.parts.map((k) => [...this.climb.optima[k][this.process]]);
  }

  get choices() {
    return this.parts.map((k) => this.climb.mappings[k][this.process]);
  }

  /** What moving cost between these two parts can still gain. */
  get gain() {
    return this.climb.peak(this.process, this.parts).gain;
  }

  /** Where these two parts' peak is, or null if L rises for ever. */
  peakAt(prime) {
    const { shifts } = this.climb.peak(this.process, this.parts, prime);
    return shifts ? this.lambda.map((value, r) => value + shifts[0][r]) : null;
  }

  valueAt(lambda) {
    return least(this.pieces.map(({ r, s, height }) => height + lambda[r] - lambda[s]));
  }

  moveTo(lambda) {
    const shifts = this.lambda.map((value, r) => lambda[r] - value);
    if (shifts.some(Boolean)) this.climb.shift(this.process, this.parts, [shifts, shifts.map((shift) => -shift)]);
  }

  /** The line λ = base + t·direction that the curve follows, and the present `t`. In LD′, t is μ. */
  get line() {
    const { lambda, along } = this;
    const direction = lambda.map((_, r) => (this.climb.prime ? r : Number(r === along)));
    const t = this.climb.prime || this.p === 2 ? lambda[1] - lambda[0] : lambda[along];
    return { t, direction, base: lambda.map((value, r) => value - t * direction[r]) };
  }

  slideTo(t) {
    const { base, direction } = this.line;
    this.moveTo(base.map((value, r) => value + t * direction[r]));
  }

  /** Give processor r's multiplier this value. In LD′ the others follow, and the first processor's cannot move. */
  setMultiplier(r, value) {
    if (this.climb.prime) return r > 0 && this.slideTo(value / r);
    if (this.p > 2) this.along = r;
    return this.moveTo(this.lambda.with(r, value));
  }
}
