// The canvas with its toolbar, hint, badge and edge list. Data comes from views/editor/boards.py.

import { button, fill, h, set } from "../dom.js";
import { Canvas } from "./canvas.js";
import { EdgeList } from "./edgelist.js";
import { helpTable, hint } from "./help.js";
import { listenToKeys } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";

const MARKS = { good: "✓ ", warn: "▲ " };

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export class Board {
  constructor(root, outbox, { sheet }) {
    const canvas = new Canvas(sheet, outbox, { onChange: () => this.refresh(), onTouch: () => this.list.endSpell() });
    const { words } = canvas;
    Object.assign(this, { canvas, outbox, list: new EdgeList(canvas) });
    listenToPointer(canvas);
    listenToKeys(canvas);

    this.edit = button("Rename", () => canvas.edit(canvas.selection), { class: "edit" });
    this.reverse = button("Reverse", () => canvas.reverse(canvas.selection), { hidden: sheet !== "graph" });
    this.remove = button("Delete", () => canvas.remove(canvas.selection));
    this.empty = h("p", { class: "empty muted" }, `Click anywhere to add the first ${words.node}`);
    this.hint = h("p", { id: "hint", role: "status", "data-testid": "hint" });
    this.headline = h("strong", { "data-testid": "badge" });
    this.reason = h("p", { class: "small" });
    this.badge = h("div", { role: "status" }, this.headline, this.reason);
    this.note = h("p", { class: "callout small", "data-testid": "note" });

    const help = h("div", { class: "card help", hidden: "" }, helpTable(words));
    const toggleHelp = (event) => {
      help.hidden = !help.hidden;
      set(event.target, { "aria-expanded": String(!help.hidden) });
    };
    canvas.element.append(this.empty, help);
    const group = (...buttons) => h("div", { class: "row" }, buttons);
    const tools = h(
      "div",
      { class: "row tools" },
      group(
        button(`New ${words.whole}`, () => canvas.clear(), { title: "Start from a blank canvas" }),
        button(`Add ${words.node}`, () => canvas.add(), { "data-repeats": "" }),
        button("Auto-layout", () => canvas.arrange()),
      ),
      set(group(this.edit, this.reverse, this.remove), { class: "row chosen" }),
      group(
        button("−", () => canvas.zoom(0.8), { "aria-label": "Zoom out", title: "Zoom out", "data-repeats": "" }),
        button("+", () => canvas.zoom(1.25), { "aria-label": "Zoom in", title: "Zoom in", "data-repeats": "" }),
        button("Fit", () => canvas.fit(), { title: "Show the whole drawing" }),
        button("Help", toggleHelp, { "aria-expanded": "false" }),
      ),
    );
    const side = h("div", { class: "side" }, this.badge, this.list.element, this.note);
    fill(root, h("div", { class: `board ${sheet}` }, tools, canvas.element, this.hint, side));
  }

  update(data, refusal) {
    this.canvas.update(data, refusal);
  }

  refresh() {
    const { canvas } = this;
    const { selection, badge, message, sketch, words, data } = canvas;
    write(this.edit, selection?.kind === "arc" ? `Edit ${words.value}` : "Rename");
    this.edit.disabled = this.remove.disabled = !selection;
    this.reverse.disabled = !canvas.canReverse(selection);
    this.empty.hidden = sketch.nodes.length > 0;
    write(set(this.hint, { class: `hint ${message?.tone ?? ""}` }), message?.text ?? hint(canvas));
    set(this.badge, { class: `callout verdict ${badge.tone}`, "aria-busy": this.outbox.edits.length > 0 && "true" });
    write(set(this.headline, { "data-mark": MARKS[badge.tone] }), badge.headline);
    const dashed = canvas.view.svg.querySelector(".path") ? " A dashed line is an arc that Series makes." : "";
    write(this.reason, badge.text + dashed);
    write(set(this.note, { hidden: !data.note }), data.note);
    if (sketch !== this.listed) this.list.show(sketch);
    this.listed = sketch;
  }

  get isHalfTyped() {
    return this.canvas.field.isOpen || this.list.timer !== null;
  }

  /** Push anything half-typed; the next typing is a new step of the history. */
  flush() {
    this.canvas.field.finish(false);
    this.list.endSpell();
  }

  destroy() {
    this.canvas.destroy();
  }
}
