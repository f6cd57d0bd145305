// A button that opens a small panel, and the one such panel that lists the methods.

import { button, fill, h } from "../dom.js";

/** `content(close)` is called each time that it opens. */
export function menu(name, label, content) {
  const panel = h("div", { class: "menu card", hidden: "" });
  const setOpen = (open) => {
    panel.hidden = !open;
    opener.setAttribute("aria-expanded", open);
    if (open) fill(panel, content(() => setOpen(false)));
  };
  const opener = button(label, () => setOpen(panel.hidden), { "aria-expanded": "false" });
  const onkeydown = (event) => {
    if (event.key !== "Escape" || panel.hidden) return;
    event.stopPropagation();
    setOpen(false);
    opener.focus();
  };
  return { element: h("div", { class: `opens ${name}`, onkeydown }, opener, panel), opener, close: () => setOpen(false) };
}

export function methodMenu(player) {
  return menu("methods", "Method", (close) => {
    const { tools, show } = player.data;
    const entry = (title, idea, action, current) =>
      button([h("b", {}, title), " ", h("span", { class: "muted" }, idea)], () => {
        close();
        action();
      }, { "aria-current": String(current) });
    return [
      tools.methods.map(([key, title, idea]) => entry(title, idea, () => player.switchTo(key), key === show.split(",")[0])),
      tools.compare && entry("Compare orders", "two orders of reduction side by side", () => player.emit({ type: "compare" }), false),
    ];
  });
}
