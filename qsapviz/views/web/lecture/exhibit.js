// The place on a slide for a figure of the Lesson or a chart, as large as fits.

import { fill, h } from "../dom.js";
import { mountFigure } from "../lesson/figure.js";
import { chartPicture } from "./chart.js";
import { LIBRARY } from "./steps.js";

/** In em. */
const FIGURE_WIDTH = 44;
/** In pixels. With less room than that needs, a figure scrolls. */
const SMALLEST_TYPE = 11;

export class Exhibit {
  constructor(runs) {
    this.runs = runs;
    this.element = h("div", { class: "exhibit", hidden: "" });
    /** Settles once what was last asked for is drawn. */
    this.drawn = Promise.resolve();
    this.observer = new ResizeObserver(() => this.fit());
    this.observer.observe(this.element);
  }

  /** `run` has a `figure` or a `chart`; with neither, nothing is shown. A figure keeps its state while it stays. */
  show(run, title) {
    const wanted = run?.figure || (run?.chart && this.runs.has(LIBRARY)) ? run : null;
    if (wanted === this.showing) return;
    this.showing = wanted;
    this.figure?.destroy();
    this.figure = null;
    fill(this.element).hidden = !wanted;
    if (wanted) this.drawn = (wanted.figure ? this.mount(wanted) : this.plot(wanted, title)).catch(reportError);
  }

  async mount(run) {
    this.holder = this.element.appendChild(h("div", { class: "held" }));
    this.figure = mountFigure(this.holder, run.figure);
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
    const { clientWidth, clientHeight } = this.element;
    if (!this.figure || !clientHeight) return;
    const resize = (size) => Object.assign(this.holder.style, { fontSize: `${size}px`, width: `min(100%, ${FIGURE_WIDTH}em)` });
    const widest = Math.max(SMALLEST_TYPE, clientWidth / FIGURE_WIDTH);
    resize(widest);
    resize(Math.max(SMALLEST_TYPE, widest * Math.min(1, (0.96 * clientHeight) / this.holder.offsetHeight)));
  }

  destroy() {
    this.observer.disconnect();
    this.show(null);
  }
}
