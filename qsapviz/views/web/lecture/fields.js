// The editor's fields for the selected slide: its title and time, its text, or its method, steps and notes.

import { button, fill, h, set } from "../dom.js";
import { readNumber } from "../editor/numerals.js";
import { mistakeIn } from "../editor/words.js";
import { MARKS, errorsIn } from "./markup.js";
import { notesOf, plays, rangeOf, resolve } from "./steps.js";

const labelled = (text, control, attributes = {}) => h("label", attributes, h("span", {}, text), control);

const NUMBER = { inputmode: "decimal", class: "number" };
/** In the menu of what a slide shows, a chart's value starts with this. */
const CHART = "chart/";

/** Null while the text is not a number. */
function numberIn(text) {
  let value = null;
  mistakeIn(() => (value = readNumber(text)));
  return value;
}

/** Show a value, unless the field already stands for it: the caret must stay where it is. */
export function write(field, value) {
  const same = field.inputMode && field.matches(":focus") ? true : field.value === String(value);
  if (!same) field.value = value;
}

export class Fields {
  /** `change(fields, spell)` changes the selected slide; changes with one `spell` are one step of the history. */
  constructor(deck, change, limits) {
    Object.assign(this, { deck, change, limits });
    const typed = (tag, attributes, read) => {
      const field = h(tag, { dir: "auto", autocomplete: "off", ...attributes });
      field.addEventListener("input", () => change(read(field.value), field));
      field.addEventListener("blur", () => this.show());
      return field;
    };
    const step = (end) => typed("input", { ...NUMBER, "aria-label": `${end ? "Last" : "First"} step` }, (text) => this.withEnd(end, text));
    const minutes = (text) => {
      const value = text.trim() ? numberIn(text) : 0;
      return value === null ? {} : { minutes: Math.max(0, Math.min(limits.minutes, value)) };
    };
    this.title = typed("input", { maxlength: limits.title }, (title) => ({ title }));
    this.minutes = typed("input", NUMBER, minutes);
    this.text = typed("textarea", { maxlength: limits.text }, (text) => ({ text }));
    this.note = typed("textarea", { maxlength: limits.note, rows: "2", title: MARKS }, (note) => this.withNote(note));
    this.ends = [step(0), step(1)];
    this.method = h("select", { "aria-label": "Method", onchange: () => change(this.withChoice(this.method.value)) });
    this.skip = h("input", { type: "checkbox", onchange: () => change({ skip: this.skip.checked }) });
    this.noteLabel = h("span");
    this.noted = h("span", { class: "row noted" });
    const here = (end, label) => button(label, () => change(this.withEnd(end, String(deck.step))), { title: "At the step on show" });

    this.above = h("div", { class: "row" }, labelled("Slide title", this.title, { class: "wide" }), this.method, labelled("Minutes", this.minutes));
    this.slips = h("p", { class: "callout warn", role: "status", hidden: "" });
    this.forText = h("div", { class: "for-text" }, labelled("Text", this.text), h("small", { class: "muted" }, MARKS));
    this.forRun = h("div", { class: "for-run" },
      h("div", { class: "row" },
        "Present steps", this.ends[0], "to", this.ends[1], here(0, "Start here"), here(1, "End here"),
        h("label", {}, this.skip, "Stop only at notes"),
        this.noted,
      ),
      h("label", { class: "wide" }, this.noteLabel, this.note),
    );
  }

  /** The fields of a slide that is to show this. A title that only named the old choice follows it. */
  withChoice(value) {
    const { slide } = this.deck;
    const { figures, charts } = this.menus;
    const retitled = (titles, old, name) => (slide.title === titles[old] ? { title: titles[name] } : {});
    if (slide.figure) return { figure: value, ...retitled(figures, slide.figure, value) };
    if (!value.startsWith(CHART)) {
      // A run has notes where a chart has a text, so the words move between them.
      const notes = slide.chart ? { ...(slide.text && { 0: slide.text.slice(0, this.limits.note) }) } : slide.notes;
      return { chart: undefined, text: undefined, show: value, steps: [0, -1], skip: slide.skip ?? false, notes };
    }
    const chart = value.slice(CHART.length);
    const text = slide.text ?? Object.values(slide.notes).join("\n").slice(0, this.limits.text);
    return { chart, text, ...retitled(charts, slide.chart, chart) };
  }

  /** The menu beside the title: the figures, or else the methods and the charts. */
  showChoices(slide) {
    const { methods, charts, figures } = this.menus;
    const options = (titles, prefix = "") => Object.entries(titles).map(([value, title]) => h("option", { value: prefix + value }, title));
    const listed = slide.figure ? "figures" : `${slide.show}`;
    if (listed !== this.listed) {
      const runs = { ...methods, ...(slide.show && { [slide.show]: methods[slide.show] ?? slide.show }) };
      const groups = [h("optgroup", { label: "Runs" }, options(runs)), h("optgroup", { label: "Charts" }, options(charts, CHART))];
      fill(set(this.method, { "aria-label": slide.figure ? "Figure" : "Method" }), slide.figure ? options(figures) : groups);
    }
    this.listed = listed;
    write(this.method, slide.figure || (slide.chart ? CHART + slide.chart : slide.show));
  }

  /** The last step is written as -1, which stays the last if the run's length changes. */
  stored(step) {
    return step === this.deck.run.count - 1 ? -1 : step;
  }

  withEnd(end, text) {
    const { slide, run } = this.deck;
    if (numberIn(text) === null) return {};
    const step = resolve(Math.max(0, Math.round(numberIn(text))), run.count);
    const [first, last] = rangeOf(slide, run.count);
    return { steps: (end ? [Math.min(first, step), step] : [step, Math.max(last, step)]).map((k) => this.stored(k)) };
  }

  withNote(note) {
    const { slide, run, step } = this.deck;
    const others = Object.entries(slide.notes).filter(([key]) => resolve(Number(key), run.count) !== step);
    return { notes: Object.fromEntries(note ? [...others, [this.stored(step), note]] : others) };
  }

  show(menus = this.menus) {
    const { slide, run, step, index } = this.deck;
    this.menus = menus;
    if (!slide) return;
    write(this.title, slide.title);
    write(this.minutes, slide.minutes || "");
    [this.forText.hidden, this.method.hidden, this.forRun.hidden] = [plays(slide), !slide.subject && !slide.figure, !run];
    const words = plays(slide) ? Object.values(slide.notes) : [slide.text];
    const [slip] = words.flatMap((text) => errorsIn(text, menus.formulas));
    fill(set(this.slips, { hidden: !slip }), slip);
    if (!this.method.hidden) this.showChoices(slide);
    if (!plays(slide)) write(this.text, slide.text);
    if (!run) return;

    const [first, last] = rangeOf(slide, run.count);
    const notes = notesOf(slide, run.count);
    [first, last].forEach((value, end) => write(this.ends[end], value));
    this.skip.checked = slide.skip;
    fill(this.noteLabel, `Note on step ${step}`, (step < first || step > last) && h("small", { class: "muted" }, "(not presented)"));
    // The server drops a note of spaces alone, which must not take away a space just typed.
    if (this.note.value.trim() || notes.has(step)) write(this.note, notes.get(step) ?? "");
    const steps = `${index} ${[...notes.keys()]}`;
    if (steps !== this.steps) {
      const jump = (k) => button(String(k), () => this.deck.go(index, k), { "aria-label": `Step ${k}, which has a note` });
      fill(this.noted, notes.size > 0 && h("span", { class: "muted" }, "Notes on"), [...notes.keys()].map(jump));
    }
    this.steps = steps;
    for (const jump of this.noted.querySelectorAll("button")) jump.ariaPressed = String(jump.textContent === String(step));
  }
}
