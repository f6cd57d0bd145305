// The editor's list of slides: select one, and reorder by dragging or with Alt + arrows.

import { button, fill, h } from "../dom.js";
import { thumbnail } from "../thumbnail.js";
import { plays, runOf, titleOf } from "./steps.js";

function kindOf({ figure, chart }) {
  if (figure) return "Figure";
  return chart ? "Chart" : "Text";
}

export class SlideList {
  /** `editor` has `select(index)`, `move(from, to)` and `remove()`. */
  constructor(editor) {
    this.editor = editor;
    this.element = h("ol", { class: "slides", "aria-label": "Slides" });
  }

  show(slides, selected, { subjects, methods }, runs) {
    const rows = slides.map((slide, k) => {
      const subject = subjects[slide.subject];
      const what = plays(slide) ? methods[slide.show.split(",")[0]] : kindOf(slide);
      const problem = runs.get(runOf(slide))?.error && "▲ cannot be shown";
      const about = [problem || what, slide.minutes && `${slide.minutes} min`, subject?.name].filter(Boolean).join(" · ");
      return { title: `${k + 1}. ${titleOf(slide, k)}`, about, subject: subject && slide.subject };
    });
    const drawn = JSON.stringify(rows);
    const focused = this.element.matches(":focus-within");
    if (drawn !== this.drawn) fill(this.element, rows.map((row, k) => this.row(row, k, subjects[row.subject]?.picture)));
    const buttons = [...this.element.querySelectorAll("button")];
    buttons.forEach((element, k) => Object.assign(element, { ariaCurrent: k === selected ? "true" : null, tabIndex: k === selected ? 0 : -1 }));
    if (focused) buttons[selected]?.focus();
    if (selected !== this.selected) this.reveal(buttons[selected]);
    Object.assign(this, { drawn, selected });
  }

  /** Scroll the list, and not the page. */
  reveal(element) {
    if (!element) return;
    const [box, row] = [this.element.getBoundingClientRect(), element.getBoundingClientRect()];
    this.element.scrollTop += Math.min(0, row.top - box.top) + Math.max(0, row.bottom - box.bottom);
  }

  row({ title, about }, index, picture) {
    const { editor } = this;
    const onkeydown = (event) => {
      const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (by && event.altKey) editor.move(index, index + by);
      else if (by) editor.select(index + by);
      else if (event.key === "Delete") editor.remove();
      else return;
      event.preventDefault();
    };
    const words = h("span", {}, h("strong", {}, title), h("small", {}, about));
    const mark = (side) => (item.dataset.drop = side);
    const item = h("li", {
      draggable: "true",
      ondragstart: (event) => {
        this.dragged = index;
        event.dataTransfer.setData("text/plain", title);
      },
      ondragend: () => (this.dragged = undefined),
      ondragover: (event) => {
        if (this.dragged === undefined) return;
        event.preventDefault();
        mark(index < this.dragged ? "above" : "below");
      },
      ondragleave: () => mark(""),
      ondrop: (event) => {
        event.preventDefault();
        mark("");
        const from = this.dragged;
        this.dragged = undefined;
        if (from !== undefined) editor.move(from, index);
      },
    }, button([thumbnail(picture), words], () => editor.select(index), { onkeydown, title }));
    return item;
  }
}
