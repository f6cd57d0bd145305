// The editor's fields for the selected slide: its title and time, its text, or its method, steps and notes.

import { button, fill, h, set } from "../dom.js";
import { MARKS } from "./markup.js";
import { notesOf, rangeOf, resolve } from "./steps.js";

const labelled = (text, control, attributes = {}) => h("label", attributes, h("span", {}, text), control);

/** Show a value, unless the field already stands for it: the caret must stay where it is. */
export function write(field, value) {
  const same = field.type === "number" && field.matches(":focus") ? true : field.value === String(value);
  if (!same) field.value = value;
}

export class Fields {
  /** `change(fields, spell)` changes the selected slide; changes with one `spell` are one step of the history. */
  constructor(deck, change, limits) {
    Object.assign(this, { deck, change });
    const typed = (tag, attributes, read) => {
      const field = h(tag, { dir: "auto", autocomplete: "off", ...attributes });
      field.addEventListener("input", () => change(read(field.value), field));
      field.addEventListener("blur", () => this.show());
      return field;
    };
    const step = (end) => typed("input", { type: "number", min: "0", "aria-label": `${end ? "Last" : "First"} step` }, (text) => this.withEnd(end, text));
    const minutes = (text) => ({ minutes: Math.max(0, Math.min(limits.minutes, Number(text) || 0)) });
    this.title = typed("input", { maxlength: limits.title }, (title) => ({ title }));
    this.minutes = typed("input", { type: "number", min: "0", step: "0.5" }, minutes);
    this.text = typed("textarea", { maxlength: limits.text }, (text) => ({ text }));
    this.note = typed("textarea", { maxlength: limits.note, rows: "2", title: MARKS }, (note) => this.withNote(note));
    this.ends = [step(0), step(1)];
    this.method = h("select", { "aria-label": "Method", onchange: () => change({ show: this.method.value, steps: [0, -1] }) });
    this.skip = h("input", { type: "checkbox", onchange: () => change({ skip: this.skip.checked }) });
    this.noteLabel = h("span");
    this.noted = h("span", { class: "row noted" });
    const here = (end, label) => button(label, () => change(this.withEnd(end, String(deck.step))), { title: "At the step on show" });

    this.above = h("div", { class: "row" }, labelled("Slide title", this.title, { class: "wide" }), this.method, labelled("Minutes", this.minutes));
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

  /** The last step is written as -1, which stays the last if the run's length changes. */
  stored(step) {
    return step === this.deck.run.count - 1 ? -1 : step;
  }

  withEnd(end, text) {
    const { slide, run } = this.deck;
    if (text === "") return {};
    const step = resolve(Math.max(0, Math.round(Number(text))), run.count);
    const [first, last] = rangeOf(slide, run.count);
    return { steps: (end ? [Math.min(first, step), step] : [step, Math.max(last, step)]).map((k) => this.stored(k)) };
  }

  withNote(note) {
    const { slide, run, step } = this.deck;
    const others = Object.entries(slide.notes).filter(([key]) => resolve(Number(key), run.count) !== step);
    return { notes: Object.fromEntries(note ? [...others, [this.stored(step), note]] : others) };
  }

  show(methods = this.methods) {
    const { slide, run, step, index } = this.deck;
    this.methods = methods;
    if (!slide) return;
    write(this.title, slide.title);
    write(this.minutes, slide.minutes || "");
    [this.forText.hidden, this.method.hidden, this.forRun.hidden] = [Boolean(slide.subject), !slide.subject, !run];
    if (!slide.subject) return write(this.text, slide.text);
    const choices = Object.entries({ ...methods, [slide.show]: methods[slide.show] ?? slide.show });
    if (this.listed !== String(choices)) fill(this.method, choices.map(([value, title]) => h("option", { value }, title)));
    this.listed = String(choices);
    write(this.method, slide.show);
    if (!run) return;

    const [first, last] = rangeOf(slide, run.count);
    const notes = notesOf(slide, run.count);
    [first, last].forEach((value, end) => write(set(this.ends[end], { max: run.count - 1 }), value));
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
