// What the three plots share: a box that is drawn in pixels, handles for pointer and keys, and their signs.

import { h, processorFill, set, svg } from "../dom.js";
import { roundStep } from "./hand.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** About how wide the longest of these texts is in a plot, in em. */
export function textWidth(texts) {
  return 0.53 * Math.max(...texts.map((text) => text.length));
}

export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

export function snapped(value, step) {
  return Number((Math.round(value / step) * step).toPrecision(12));
}

/** A linear map from one interval to another, with its `inverse`. */
export function scale([low, high], [from, to]) {
  const map = (value) => from + ((value - low) / (high - low)) * (to - from);
  return Object.assign(map, { inverse: (pixel) => low + ((pixel - from) / (to - from)) * (high - low) });
}

/** Round values within a range, at most about `count`. */
export function ticks([low, high], count) {
  const step = roundStep((2 * (high - low)) / count);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => snapped((first + k) * step, step));
}

export function pathThrough(points, closed = false) {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}${closed ? "Z" : ""}`;
}

/** The size of a pair of choices, in em. */
export function choicesSize(names) {
  return [0.85 * textWidth(["P0", ...names]) + 0.5, 1.9];
}

/** A pair of choices, the upper part's above the lower's, as the graphs and the bars have them. */
export function choicesSign([x, y], choices, names, em, present) {
  const [width, height] = choicesSize(choices.map((r) => names[r])).map((size) => size * em);
  return svg("g", { class: `choices ${present ? "present" : ""}`, transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` },
    choices.map((r, row) => [
      svg("rect", { x: -width / 2, y: ((row - 1) * height) / 2, width, height: height / 2, style: `fill:${processorFill(r)}` }),
      svg("text", { y: ((row - 0.5) * height) / 2 }, names[r]),
    ]),
    svg("rect", { class: "outline", x: -width / 2, y: -height / 2, width, height, rx: 2 }),
  );
}

export function knob(attributes) {
  return svg("g", { class: "knob", role: "slider", tabindex: "0", ...attributes },
    svg("circle", { class: "reach", r: 24 }),
    svg("circle", { class: "halo", r: 15 }),
    svg("circle", { class: "core", r: 8 }),
  );
}

/**
 * A plot with a heading. A subclass has `draw()`, which puts what cannot be handled in `this.ground`.
 * `owner` has the `hand`, and hears `moved()` during a gesture and `letGo()` after it.
 */
export class Plot {
  constructor(owner, name) {
    this.owner = owner;
    [this.title, this.ground] = [h("h3"), svg("g", { "aria-hidden": "true" })];
    this.svg = svg("svg", { role: "group" }, this.ground);
    this.floor = h("div", { class: "floor" }, this.svg);
    this.header = h("header", {}, this.title);
    this.element = h("section", { class: `plot ${name}` }, this.header, this.floor);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = [contentRect.width, contentRect.height];
      this.em = parseFloat(getComputedStyle(this.floor).fontSize);
      this.show();
    });
    this.observer.observe(this.floor);
  }

  show() {
    if (this.owner.hand && this.size?.[0] > 0 && this.size[1] > 0) this.draw();
  }

  /** `grab(point)` starts a drag on the element, and returns what to do with each point of it, in pixels. */
  onDrag(element, grab, focused = element) {
    const pointOf = (event) => {
      const box = this.svg.getBoundingClientRect();
      return [event.clientX - box.left, event.clientY - box.top];
    };
    let follow = null;
    const move = (event) => {
      if (!follow) return;
      follow(pointOf(event));
      this.owner.moved();
    };
    const end = () => {
      if (!follow) return;
      follow = null;
      this.owner.letGo();
    };
    const begin = (event) => {
      if (event.button !== 0 || follow) return;
      event.preventDefault();
      focused.focus({ preventScroll: true, focusVisible: false });
      element.setPointerCapture(event.pointerId);
      follow = grab(pointOf(event));
      move(event);
    };
    set(element, { onpointerdown: begin, onpointermove: move, onlostpointercapture: end });
    // Chromium ignores touch-action on the parts of a drawing.
    const holdPage = (event) => follow && event.preventDefault();
    element.addEventListener("touchmove", holdPage, { passive: false });
  }

  /** `nudge(right, up)` hears of the arrow keys, in units of the multipliers; Shift makes the step finer. */
  onArrows(element, nudge) {
    const pressed = (event) => {
      if (!ARROWS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      const { keyStep, dragStep } = this.owner.hand;
      nudge(...ARROWS[event.key].map((sign) => sign * (event.shiftKey ? dragStep : keyStep)));
      this.owner.moved();
    };
    set(element, { onkeydown: pressed, onkeyup: (event) => ARROWS[event.key] && this.owner.letGo(), onblur: () => this.owner.letGo() });
  }

  destroy() {
    this.observer.disconnect();
  }
}
