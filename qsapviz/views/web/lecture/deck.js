// Shows one slide of a lecture at a time: as the editor's preview, on the whole screen, or in an exported file.

import { button, fill, h, set } from "../dom.js";
import { mount } from "../player/offline.js";
import { Exhibit } from "./exhibit.js";
import { marked } from "./markup.js";
import { notesOf, runOf, stopsOf, titleOf } from "./steps.js";

const SMALLEST_TEXT = 0.45;

export class Deck {
  /** `runs` is as Runs.ready in views/lecture/runs.py; `onMove()` hears of a new slide or step. */
  constructor(runs, onMove, drawsPictures = true) {
    Object.assign(this, { runs, onMove, drawsPictures, lecture: { slides: [] }, formulas: {}, index: 0, step: 0, loading: Promise.resolve() });
    this.title = h("h2", { dir: "auto", "data-testid": "slide-title" });
    this.text = h("div", { class: "prose" });
    this.sheet = h("div", { class: "sheet-of-text", tabindex: "0", role: "group", "aria-label": "Slide" }, this.text);
    this.exhibit = new Exhibit(runs);
    this.body = h("div", { class: "beside" }, this.exhibit.element, this.sheet);
    this.screen = h("div", { inert: "" });
    this.screenBox = h("div", { class: "screen" }, this.screen);
    this.caption = h("div", { class: "notes", "aria-live": "polite" });
    this.counter = h("span", { class: "muted", "data-testid": "slide-number" });
    this.contents = h("select", { "aria-label": "Go to slide", onchange: () => this.jump(this.contents.selectedIndex) });
    this.buttons = h("span", { class: "row" });
    this.progress = h("div", { class: "progress" });
    const nav = h("nav", { class: "row", "aria-label": "Slides" },
      button("‹", () => this.advance(-1), { "aria-label": "Back in the lecture", title: "Page Up" }),
      this.counter,
      button("›", () => this.advance(1), { "aria-label": "On in the lecture", title: "Page Down" }),
      this.contents,
      this.buttons,
    );
    this.element = h("section", { class: "deck", tabindex: "-1", "aria-label": "Lecture" },
      h("header", { class: "heading" }, this.title, nav), this.body, this.screenBox, this.caption, this.progress,
    );
    this.observer = new ResizeObserver(() => this.fitText());
    this.observer.observe(this.sheet);
  }

  get slide() {
    return this.lecture.slides[this.index];
  }

  /** The current slide's run, if it has one that can be played. */
  get run() {
    const run = this.runs.get(runOf(this.slide));
    return run?.packed ? run : null;
  }

  /** The player's way back, while a click has taken it into a part's own reductions. */
  get exit() {
    return this.screen.querySelector("button.leave:not([hidden])");
  }

  /** Show a lecture that may have changed. The step stays unless the slide or its run is another. */
  update(lecture, index = this.index) {
    const same = index === this.index;
    this.lecture = lecture;
    this.index = Math.max(0, Math.min(lecture.slides.length - 1, index));
    fill(this.contents, lecture.slides.map((slide, k) => h("option", {}, `${k + 1}. ${titleOf(slide, k)}`)));
    if (same && this.run && this.run === this.showing) this.draw();
    else this.go(this.index);
  }

  /** Go to a slide, at a `step` or else at its first stop; -1 is its last stop. */
  go(index, step) {
    this.index = index;
    const { run, slide } = this;
    const stops = run ? stopsOf(slide, run.count) : [0];
    this.step = step === -1 ? stops.at(-1) : Math.min(step ?? stops[0], (run?.count ?? 1) - 1);
    this.showing = run;
    this.draw();
    if (run && this.drawsPictures) this.play();
    else if (this.seen >= 0) this.player?.go(this.seen); // which stops Play
  }

  jump(index) {
    this.go(index);
    this.element.focus({ preventScroll: true });
  }

  /** What a clicker does: the next stop in this direction, even after a detour through the player's own controls. */
  advance(by) {
    if (this.run && this.exit && !this.turn) return this.player.move(by);
    const stops = this.run ? stopsOf(this.slide, this.run.count) : [];
    const next = by > 0 ? stops.find((step) => step > this.step) : stops.findLast((step) => step < this.step);
    if (next !== undefined) this.go(this.index, next);
    else if (this.lecture.slides[this.index + by]) this.go(this.index + by, by < 0 ? -1 : undefined);
  }

  /** Bring the player to the current run and step. Of quick presses only the last is loaded. */
  play() {
    const turn = (this.turn = {});
    this.element.setAttribute("aria-busy", "true");
    this.loading = this.loading.catch(reportError).then(async () => {
      const { run, step } = this;
      if (turn !== this.turn) return;
      this.exit?.click();
      this.awaited = run ? step : null;
      if (run && run === this.loaded) this.player.go(step);
      else if (run) await this.load(run, step);
      if (this.seen === step || !run) this.awaited = null;
      if (turn !== this.turn) return;
      this.turn = null;
      this.element.removeAttribute("aria-busy");
    });
  }

  async load(run, step) {
    const onStep = (seen) => {
      this.seen = seen;
      if (seen === this.awaited) this.awaited = null;
      if (this.turn || this.awaited !== null || this.loaded !== this.run || seen === this.step) return;
      this.step = seen;
      this.draw();
    };
    Object.assign(this, { loaded: run, seen: undefined });
    if (this.player) await this.player.load(run.packed, { step });
    else this.player = await mount(this.screen, run.packed, { step, onStep, tools: { share: false, present: false } });
    this.screen.inert = false;
  }

  draw() {
    const { slide, run, index, lecture } = this;
    if (!slide) return;
    fill(this.title, titleOf(slide, index));
    fill(this.counter, `${index + 1} / ${lecture.slides.length}`);
    this.contents.selectedIndex = index;
    this.progress.style.width = `${(100 * (index + 1)) / lecture.slides.length}%`;
    const playing = Boolean(run) && this.drawsPictures;
    [this.body.hidden, this.screenBox.hidden] = [playing, !playing];
    this.exhibit.show(this.drawsPictures && this.runs.get(runOf(slide)), titleOf(slide, index));
    fill(this.text, this.status(), marked(slide.text ?? "", this.formulas));
    this.sheet.hidden = playing || (!this.text.firstChild && !this.exhibit.element.hidden);
    this.fitText();
    // Every note takes up its room, so that the picture does not jump from step to step.
    const notes = run ? [...notesOf(slide, run.count)] : [];
    fill(set(this.caption, { hidden: !notes.length }),
      notes.map(([step, note]) => h("div", { class: step === this.step ? "callout now" : "callout" }, marked(note, this.formulas))),
    );
    this.onMove();
  }

  /** Why the slide's picture is not there, if it is not. */
  status() {
    const name = runOf(this.slide);
    const found = this.runs.get(name);
    if (!name || (found && !found.error && this.drawsPictures)) return null;
    if (found?.error) return h("p", { class: "callout warn" }, found.error);
    return h("p", { class: "muted" }, found ? "For the pictures, print with the lecture's own Print button." : "This is being prepared…");
  }

  /** Long text gets smaller type, down to a limit past which it scrolls. */
  fitText() {
    for (let size = 1; size >= SMALLEST_TEXT; size -= 0.05) {
      this.text.style.setProperty("--fit", size);
      if (this.sheet.scrollHeight <= this.sheet.clientHeight && this.sheet.scrollWidth <= this.sheet.clientWidth) break;
    }
  }

  destroy() {
    this.observer.disconnect();
    this.exhibit.destroy();
    this.loading.finally(() => this.player?.destroy());
  }
}
