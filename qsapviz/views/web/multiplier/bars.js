// A bar for each processor: above the middle, one part's optimum with the process there, and below it the other's.
//
// A multiplier slides its bar and never changes its length. Each part takes its shortest side, so the two optima
// add up to the height of the band that all the bars cover, which is at most the shortest bar.

import { processorFill, set, svg } from "../dom.js";
import { Plot, clamp, snapped, textWidth } from "./handle.js";
import { patch } from "./patch.js";
import { least } from "../plan.js";

/** As shares of the half-height: where the least cost starts out, how far the span reaches, and the nearest to the middle. */
const [START, REACH, NEAREST] = [0.42, 0.44, 0.1];
/** In em: the narrowest bar that has all its numbers written on it, the narrowest that has its name, and the widest. */
const [ROOMY, NAMED, WIDEST] = [2.3, 1.2, 4.6];

export class Bars extends Plot {
  constructor(owner) {
    super(owner, "bars");
    this.bars = owner.data.processors.map((_, r) => this.svg.appendChild(this.bar(r)));
    this.over = this.svg.appendChild(svg("g", { class: "over", "aria-hidden": "true" }));
    set(this.svg, { "aria-label": "The multipliers" });
  }

  bar(r) {
    const { owner } = this;
    if (owner.data.prime && r === 0) return svg("g", { class: "bar" });
    // The shapes are drawn anew at each move, so a finger needs something that stays to hold on to.
    const bar = svg("g", { class: "bar", role: "slider", tabindex: "0", "aria-orientation": "vertical" }, svg("g"), svg("rect", { class: "reach" }));
    this.onDrag(bar, ([, grabbed]) => {
      const { hand } = owner;
      const [before, { perUnit }] = [hand.lambda[r], this];
      const step = hand.dragStep * (owner.data.prime ? r : 1);
      return ([, y]) => hand.setMultiplier(r, Math.abs(grabbed - y) < 2 ? before : snapped(before + (grabbed - clamp(y, 0, this.size[1])) / perUnit, step));
    });
    this.onArrows(bar, (right, up) => owner.hand.setMultiplier(r, owner.hand.lambda[r] + (right + up) * (owner.data.prime ? r : 1)));
    return bar;
  }

  /** The scale stays while the cheapest ends are in view. */
  fit() {
    const { hand } = this.owner;
    const cheapest = hand.costs.map(least);
    const strayed = (value, side) => value < this.bases[side] - (hand.span * (START - NEAREST)) / REACH || value > this.bases[side] + hand.span;
    if (this.hand !== hand || (!this.owner.holding && cheapest.some(strayed))) [this.hand, this.bases] = [hand, cheapest];
  }

  draw() {
    this.fit();
    const { hand, words, data } = this.owner;
    const { size: [width, height], em } = this;
    const { costs, choices, lambda } = hand;
    const [left, right] = [1.3 * em, width - 1.5 * em];
    const pitch = Math.min(WIDEST * em, (right - left) / hand.p);
    const roomy = pitch >= Math.max(ROOMY, textWidth(costs.flat().map((cost) => words.brief(cost))) - 0.6) * em;
    const nameWidth = (textWidth(words.processors) + 0.4) * em;
    const [named, turned] = [pitch >= NAMED * em, nameWidth > pitch];
    const gap = named && turned ? nameWidth : 1.2 * em;
    const thick = 0.8 * pitch;
    const [middle, half] = [(height - 1.5 * em) / 2, (height - 1.5 * em) / 2 - 0.9 * em];
    this.perUnit = (REACH * half) / hand.span;
    const share = (cost, side) => START + ((cost - this.bases[side]) * REACH) / hand.span;
    const y = (cost, side) => middle + (side ? half : -half) * clamp(share(cost, side), NEAREST, 1);
    const x = (r) => (left + right) / 2 + (r - (hand.p - 1) / 2) * pitch;
    const band = costs.map((row, side) => y(least(row), side));
    const [from, to] = [x(0) - pitch / 2 - 2, x(hand.p - 1) + pitch / 2 + 2];

    patch(this.title, words.barsTitle());
    patch(this.ground,
      svg("rect", { class: "band", x: from, y: band[0], width: to - from + 1.2 * em, height: band[1] - band[0] }),
      hand.parts.map((k, side) => svg("text", { class: "side", transform: `translate(${from - 0.65 * em} ${middle + (side ? half : -half) * 0.55}) rotate(-90)` }, `part ${k + 1}`)),
      svg("text", { class: "sum", transform: `translate(${to + 0.55 * em} ${middle}) rotate(-90)` }, words.brief(least(costs[0]) + least(costs[1]))),
    );
    const written = [];
    this.bars.forEach((bar, r) => {
      const ends = costs.map((row, side) => y(row[r], side));
      // An end that is off the scale comes to a point.
      const tips = costs.map((row, side) => (share(row[r], side) > 1 ? Math.min(0.6 * em, thick / 2) : 0));
      const [x0, x1] = [x(r) - thick / 2, x(r) + thick / 2];
      const shape = `M${x0} ${ends[0] + tips[0]}L${x(r)} ${ends[0]}L${x1} ${ends[0] + tips[0]}V${ends[1] - tips[1]}L${x(r)} ${ends[1]}L${x0} ${ends[1] - tips[1]}Z`;
      const movable = bar.hasAttribute("role");
      patch(movable ? bar.firstChild : bar,
        svg("path", { class: "shape", d: shape, style: `fill:${processorFill(r)}` }),
        choices.map((choice, side) => choice === r && svg("path", { class: "chosen", d: `M${x0} ${ends[side]}H${x1}` })),
      );
      if (movable) {
        set(bar.lastChild, { x: x(r) - pitch / 2, y: ends[0] - em, width: pitch, height: ends[1] - ends[0] + 2 * em });
        set(bar, { "aria-label": `Multiplier on ${data.processors[r]}`, "aria-valuenow": lambda[r], "aria-valuetext": words.spoken(lambda[r]) });
      }
      const followed = !data.prime && hand.along === r;
      written.push(svg("g", {},
        costs.map((row, side) => (roomy || choices[side] === r || row[r] === Infinity) &&
          svg("text", { class: choices[side] === r ? "cost chosen" : "cost", x: x(r), y: ends[side] + (side ? 0.7 : -0.65) * em }, words.brief(row[r]))),
        named && svg("text", { class: "name", x: x(r), y: middle, transform: turned && `rotate(-90 ${x(r)} ${middle})` }, words.processors[r]),
        (roomy || followed) && svg("text", { class: "multiplier-value", x: x(r), y: height - 0.6 * em }, words.signed(lambda[r])),
      ));
    });
    patch(this.over,
      // The bars are broken in the middle, since their scale does not start at 0.
      svg("rect", { class: "break", x: from, y: middle - gap / 2, width: to - from, height: gap }),
      band.map((level) => svg("path", { class: "edge", d: `M${from} ${level}H${to + 1.2 * em}` })),
      svg("text", { class: "multiplier-value", x: from - 0.65 * em, y: height - 0.6 * em }, "λ"),
      written,
    );
  }
}
