// The Lesson as a book: a table of contents, and one chapter at a time. The address keeps the section being read.
//
// data: { text, contents, figures, start? }, from views/lesson/export.py. `text` is left out if the root already holds
// it, and `figures` may lack some: then { type: "figures", chapter } is emitted. A click on a link into the app emits
// { type: "go", address } where `inApp` is set.

import { readAddress, writeAddress } from "../address.js";
import { fill, h, set, tabStorage } from "../dom.js";
import { formula } from "../formulas.js";
import { watchTerms } from "../terms.js";
import { mountFigure } from "./figure.js";
import { watchLighting } from "./lighting.js";

/** A section is the one being read once its heading is above this share of the window's height. */
const READING_LINE = 0.35;
const ASK_AGAIN_MS = 4000;

class Book {
  constructor(root, emit) {
    Object.assign(this, { root, emit, page: location.pathname, mounted: new Map(), listening: new AbortController() });
    root.classList.add("book");
    set(root, { "data-repeats": "", onclick: (event) => this.follow(event) });
    const { signal } = this.listening;
    addEventListener("popstate", () => this.isOnPage && this.open(readAddress("section")), { signal });
    addEventListener("scroll", () => this.track(), { signal, capture: true, passive: true });
    for (const type of ["wheel", "touchmove", "keydown", "pointerdown"]) addEventListener(type, () => this.yieldToReader(), { signal, passive: true });
    addEventListener("beforeprint", () => this.unfold(true), { signal });
    addEventListener("afterprint", () => this.unfold(false), { signal });
    watchTerms();
    watchLighting(root);
  }

  get isOnPage() {
    return this.root.isConnected && location.pathname === this.page;
  }

  update(data) {
    const isFirst = !this.data;
    this.data = data;
    if (!isFirst) return this.mountFigures();
    this.root.classList.toggle("in-app", Boolean(data.inApp));
    this.text = this.root.querySelector(".chapters") ?? formula(data.text);
    this.contents = h("nav", { class: "contents", "aria-label": "Contents" });
    this.onward = this.text.appendChild(h("nav", { class: "onward", "aria-label": "Other chapters" }));
    this.root.prepend(this.contents);
    if (!this.text.isConnected) this.root.append(this.text);
    this.open(readAddress("section") ?? (location.hash.slice(1) || data.start || tabStorage.read("lesson")));
  }

  /** The chapter and the heading with this id, in any case of letters; by default the very first. */
  find(id) {
    const { contents } = this.data;
    const headings = contents.flatMap((chapter) => [chapter, ...chapter.sections].map((heading) => [chapter, heading]));
    return headings.find(([, heading]) => heading.id.toLowerCase() === id?.toLowerCase()) ?? headings[0];
  }

  element(id) {
    return this.text.querySelector(`[id="${CSS.escape(id)}"]`);
  }

  open(id, entry = false) {
    const [chapter, heading] = this.find(id);
    this.chapter = chapter;
    for (const { id: each } of this.data.contents) this.element(each).classList.toggle("closed", each !== chapter.id);
    this.writeContents();
    this.mark(heading.id, entry);
    this.sought = this.element(heading.id);
    this.mountFigures();
    this.askForFigures();
  }

  /** Until they have come, since an event may be dropped and a run cut short. */
  askForFigures() {
    clearTimeout(this.asking);
    if (this.chapter.figures.every((name) => this.data.figures[name])) return;
    this.emit({ type: "figures", chapter: this.chapter.id });
    this.asking = setTimeout(() => this.isOnPage && this.askForFigures(), ASK_AGAIN_MS);
  }

  writeContents() {
    const { contents } = this.data;
    const link = ({ id }, ...words) => h("a", { href: `?section=${id}`, "data-section": id }, words);
    const sections = (chapter) => chapter === this.chapter && h("ul", {}, chapter.sections.map((section) => h("li", {}, link(section, section.title))));
    const list = h("ol", {}, contents.map((chapter) => h("li", { class: chapter === this.chapter && "current" }, link(chapter, chapter.title), sections(chapter))));
    // Beside the text the list always shows; above it, on a narrow screen, it unfolds.
    const toggle = h("button", { type: "button", "aria-expanded": "false" }, "Contents");
    toggle.addEventListener("click", () => set(toggle, { "aria-expanded": String(toggle.getAttribute("aria-expanded") === "false") }));
    fill(this.contents, toggle, list);
    const [before, after] = [-1, 1].map((by) => contents[contents.indexOf(this.chapter) + by]);
    fill(this.onward, before ? link(before, h("small", {}, "Before"), before.title) : h("span"), after && link(after, h("small", {}, "Next"), after.title));
  }

  mark(id, entry = false) {
    this.section = id;
    writeAddress({ section: id }, { entry });
    tabStorage.write("lesson", id);
    for (const link of this.contents.querySelectorAll("a")) set(link, { "aria-current": link.dataset.section === id && "location" });
  }

  /** Stop holding a heading in view. The page may have been scrolled meanwhile, as by a search in it. */
  yieldToReader() {
    if (!this.sought) return;
    this.sought = null;
    this.track();
  }

  /** Follow the reader down the page. */
  track() {
    if (!this.chapter || this.sought || !this.isOnPage) return;
    const passed = this.chapter.sections.filter(({ id }) => this.element(id).getBoundingClientRect().top < READING_LINE * innerHeight);
    const { id } = passed.at(-1) ?? this.chapter;
    if (id !== this.section) this.mark(id);
  }

  follow(event) {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (link.dataset.section) {
      event.preventDefault();
      this.open(link.dataset.section, true);
      set(this.sought, { tabindex: "-1" }).focus({ preventScroll: true });
    } else if (this.data.inApp && link.matches(".app")) {
      event.preventDefault();
      clearTimeout(this.asking);
      this.emit({ type: "go", address: link.getAttribute("href") });
    }
  }

  /** Draw the figures whose data has come. They move the text below them, so the heading that was sought is found again. */
  async mountFigures() {
    const isPrintable = !this.data.inApp;
    const places = [...(isPrintable ? this.text : this.element(this.chapter.id)).querySelectorAll("figure[data-figure]")];
    const waiting = places.filter((place) => !this.mounted.has(place) && this.data.figures[place.dataset.figure]);
    const isShown = (place) => Boolean(place.closest("article:not(.closed)"));
    this.seek();
    for (const place of [...waiting.filter(isShown), ...waiting.filter((each) => !isShown(each))]) {
      // The text is painted first, and the page stays free to scroll between figures.
      await new Promise((resolve) => setTimeout(resolve));
      if (this.mounted.has(place) || !this.root.isConnected) continue;
      this.mounted.set(place, mountFigure(place.querySelector(".drawn"), this.data.figures[place.dataset.figure]));
      await this.mounted.get(place).ready;
      this.seek();
    }
  }

  seek() {
    (this.sought?.matches("article") ? this.root : this.sought)?.scrollIntoView();
  }

  /** On paper the proofs are open. */
  unfold(isPrinting) {
    if (isPrinting) this.unfolded = [...this.text.querySelectorAll("details:is(.proof, .more):not([open])")];
    this.unfolded?.forEach((details) => (details.open = isPrinting));
  }

  destroy() {
    this.listening.abort();
    clearTimeout(this.asking);
    this.mounted.forEach((figure) => figure.destroy());
  }
}

export function create(root, emit) {
  return new Book(root, emit);
}
