// The place on a slide for a figure of the Lesson or a chart, as large as fits.

import { fill, h } from "../dom.js";
import { mountFigure } from "../lesson/figure.js";
import { chartPicture } from "./chart.js";
import { LIBRARY } from "./steps.js";

/** In em. */
const FIGURE_WIDTH = 44;
/** In pixels. With less room than that needs, a figure scrolls. */
const SMALLEST_TYPE = 11;
const SHRINKING = 0.95;

export class Exhibit {
  constructor(runs) {
    this.runs = runs;
    this.size = SMALLEST_TYPE;
    this.element = h("div", { class: "exhibit", hidden: "" });
    /** Settles once what was last asked for is drawn. */
    this.drawn = Promise.resolve();
    this.observer = new ResizeObserver(() => this.fit());
    this.observer.observe(this.element);
    // A figure may grow while it is handled. It then shrinks, and stays so, for its handles should not jump about.
    this.growth = new ResizeObserver(() => requestAnimationFrame(() => this.figure && this.shrink(this.size)));
  }

  /** `run` has a `figure` or a `chart`; with neither, nothing is shown. A figure keeps its state while it stays. */
  show(run, title) {
    const wanted = run?.figure || (run?.chart && this.runs.has(LIBRARY)) ? run : null;
    if (wanted === this.showing) return;
    this.showing = wanted;
    this.figure?.destroy();
    this.figure = null;
    this.growth.disconnect();
    fill(this.element).hidden = !wanted;
    if (wanted) this.drawn = (wanted.figure ? this.mount(wanted) : this.plot(wanted, title)).catch(reportError);
  }

  async mount(run) {
    this.holder = this.element.appendChild(h("div", { class: "held" }));
    this.figure = mountFigure(this.holder, run.figure);
    this.fit();
    this.growth.observe(this.holder);
    await this.figure.ready;
    this.fit();
  }

  async plot(run, title) {
    // The theme is known only once the deck is in the page.
    await Promise.resolve();
    const { color, borderTopColor } = getComputedStyle(this.element);
    const src = await chartPicture(run.chart, this.runs.get(LIBRARY).library, { text: color, grid: borderTopColor });
    if (run === this.showing) fill(this.element, h("img", { src, alt: `Chart: ${title}` }));
  }

  /** A figure scales with its type. */
  fit() {
    if (this.figure) this.shrink(Math.max(SMALLEST_TYPE, this.element.clientWidth / FIGURE_WIDTH));
  }

  /** Set the largest type up to `size` in which the figure fits. */
  shrink(size) {
    const { holder, element } = this;
    if (!element.clientHeight) return;
    for (; ; size = Math.max(SMALLEST_TYPE, size * SHRINKING)) {
      holder.style.fontSize = `${size}px`;
      if (element.scrollHeight <= element.clientHeight || size === SMALLEST_TYPE) break;
    }
    this.size = size;
  }

  destroy() {
    this.observer.disconnect();
    this.show(null);
  }
}
