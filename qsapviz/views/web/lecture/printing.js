// A lecture on paper: a page for each stop of the clicker.
//
// Browsers give a page no time when printing starts, and a step takes time to unpack and lay out. So each page is drawn
// beforehand by a deck out of sight, and copied. One that is not ready is printed with its words alone.

import { button, fill, h } from "../dom.js";
import { shortcut } from "../shortcuts.js";
import { Deck } from "./deck.js";
import { runOf, stopsOf } from "./steps.js";

const MOST_PAGES = 500;
/** Up to so many, an exported lecture draws its pages unasked, for the browser's own Print. */
const MOST_UNASKED = 150;
const ALONE_ON_PAPER = `@page { size: A4 landscape; margin: 10mm; }
@media screen { .qv-paper { position: fixed; top: 0; right: 200vw; } }
@media print {
  html, body { height: auto !important; overflow: visible !important; background: #fff !important; color-scheme: light !important; }
  body > :not(.qv-paper) { display: none !important; }
}`;

const frame = () => new Promise(requestAnimationFrame);

/** A copy that keeps what canvases and menus show, and whose graphs scale to the boxes that paper gives them. */
function copyOf(element) {
  const copy = element.cloneNode(true);
  const pairs = (selector) => [...element.querySelectorAll(selector)].map((own, k) => [own, copy.querySelectorAll(selector)[k]]);
  for (const [own, other] of pairs("canvas")) if (own.width && own.height) other.getContext("2d").drawImage(own, 0, 0);
  for (const [own, other] of pairs("svg.graph")) other.setAttribute("viewBox", `0 0 ${own.clientWidth} ${own.clientHeight}`);
  for (const [own, other] of pairs("select")) other.selectedIndex = own.selectedIndex;
  return copy;
}

export class Printer {
  /** `deck` is the one on the screen, and `complain(text)` shows why its lecture is not printed. */
  constructor(deck, complain) {
    Object.assign(this, { deck, complain, pages: new Map(), work: Promise.resolve(), listening: new AbortController() });
    this.button = button("Print", () => this.print(), { title: "A page for each stop" });
    const { signal } = this.listening;
    addEventListener("beforeprint", () => this.layOut(), { signal });
    addEventListener("afterprint", () => this.putAway(), { signal });
    const pressed = (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.shiftKey || shortcut(event) !== "p" || !this.stops.length) return;
      event.preventDefault();
      this.print();
    };
    addEventListener("keydown", pressed, { capture: true, signal });
  }

  /** Each has a `key`, which changes with all that its page shows. */
  get stops() {
    const { lecture, runs, formulas } = this.deck;
    return lecture.slides.flatMap((slide, index) => {
      const run = runs.get(runOf(slide));
      const shown = JSON.stringify([slide, index, lecture.slides.length, Boolean(run), Object.keys(formulas)]);
      return (run?.packed ? stopsOf(slide, run.count) : [0]).map((step) => ({ index, step, key: `${step} ${shown}` }));
    });
  }

  /** A light room off the screen, with the deck's styles. Nothing in it can be reached from the page. */
  room() {
    const host = document.body.appendChild(h("div", { class: "qv-paper", inert: "", "aria-hidden": "true", style: "color-scheme: light" }));
    const styles = [...this.deck.element.getRootNode().querySelectorAll("style")].map((style) => style.cloneNode(true));
    const inside = h("div", { class: "qv" });
    host.attachShadow({ mode: "closed" }).append(...styles, inside);
    return { host, inside };
  }

  /** `drawsPictures` is false for a deck that must be complete at once. */
  deckAt({ index, step }, inside, drawsPictures) {
    const deck = new Deck(this.deck.runs, () => {}, drawsPictures);
    deck.element.classList.add("on-paper");
    inside.append(deck.element);
    Object.assign(deck, { lecture: this.deck.lecture, formulas: this.deck.formulas });
    deck.go(index, step);
    return deck;
  }

  async draw(progress) {
    const { stops } = this;
    this.pages = new Map(stops.filter(({ key }) => this.pages.has(key)).map(({ key }) => [key, this.pages.get(key)]));
    const { host, inside } = this.room();
    host.style.cssText += "; position: fixed; top: 0; right: 200vw";
    try {
      for (const stop of stops.filter(({ key }) => !this.pages.has(key))) {
        if (this.listening.signal.aborted) return;
        const deck = this.deckAt(stop, inside, true);
        await Promise.all([deck.loading, deck.exhibit.drawn]);
        // Pictures measure their room in one frame, and draw in the next.
        await frame().then(frame).then(frame);
        this.pages.set(stop.key, copyOf(deck.element));
        deck.destroy();
        deck.element.remove();
        progress();
      }
    } finally {
      host.remove();
    }
  }

  prepare() {
    const progress = () => this.asked && fill(this.button, `${this.pages.size} of ${this.asked}`);
    return (this.work = this.work.then(() => this.draw(progress)).catch(reportError));
  }

  prepareUnasked() {
    if (this.stops.length <= MOST_UNASKED) this.prepare();
  }

  async print() {
    const count = this.stops.length;
    if (this.asked) return;
    if (count > MOST_PAGES) return this.complain(`That would be ${count} pages, and the most is ${MOST_PAGES}. Stop only at notes shortens a run.`);
    this.asked = count;
    await this.prepare();
    this.asked = 0;
    fill(this.button, "Print");
    if (!this.listening.signal.aborted) window.print();
  }

  layOut() {
    this.putAway();
    const stops = this.stops.slice(0, MOST_PAGES);
    if (!stops.length) return;
    const { host, inside } = this.room();
    host.removeAttribute("aria-hidden");
    this.laidOut = [host, document.head.appendChild(h("style", {}, ALONE_ON_PAPER))];
    for (const stop of stops) {
      if (this.pages.has(stop.key)) inside.append(this.pages.get(stop.key));
      else this.deckAt(stop, inside, false).destroy();
    }
  }

  putAway() {
    this.laidOut?.forEach((element) => element.remove());
  }

  destroy() {
    this.listening.abort();
    this.putAway();
  }
}
