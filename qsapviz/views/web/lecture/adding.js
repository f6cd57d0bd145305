// The editor's Add slide button and its menu: text, a figure, a chart, the current instance, or a sample.

import { button, fill, h } from "../dom.js";

export class AddMenu {
  /** `add(choice)` gets "text", "figure", "chart" or an instance's fingerprint. */
  constructor(add) {
    this.add = add;
    this.menu = h("div", { class: "card slide-kinds", popover: "auto", role: "group", "aria-label": "Kind of slide" });
    this.button = button("Add slide", () => this.place(), { "aria-haspopup": "true" });
    this.button.popoverTargetElement = this.menu;
  }

  place() {
    const { left, top } = this.button.getBoundingClientRect();
    Object.assign(this.menu.style, { inset: `auto auto ${innerHeight - top + 4}px ${left}px`, maxHeight: `${top - 12}px` });
  }

  show({ offered, hasCurrent }) {
    if (this.offered === String(offered)) return;
    this.offered = String(offered);
    const item = ([choice, name]) =>
      button(name, () => {
        this.menu.hidePopover();
        this.add(choice);
      });
    const items = offered.map(item);
    const kinds = [["text", "Text"], ["figure", "A figure of the Lesson"], ["chart", "A chart of the Bounds page"]];
    fill(this.menu, kinds.map(item), hasCurrent && [h("h3", {}, "The current instance"), items.shift()], h("h3", {}, "Samples"), items);
  }
}
