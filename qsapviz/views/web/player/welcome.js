// The first screen's invitation: to place the processes oneself, or to watch.

import { button, h } from "../dom.js";

/** A small instance is placed in one of the frame's `pictures`, and a larger one on a page of the app. */
export function invitation(player, pictures) {
  const { tools } = player.data;
  const here = pictures.offered.find(({ module }) => module === "placing");
  const place = here
    ? button(here.button, () => pictures.toggle(here.button), { class: "into", "aria-pressed": String(pictures.shown === here) })
    : tools.place && button("Place the processes yourself", () => player.emit({ type: "place" }), { class: "into" });
  return h("div", { class: "ways", "data-unsaved": "" },
    h("p", { class: "row" }, place, h("span", {}, place ? "or press " : "Press ", h("b", {}, "Next"), " to watch it being solved.")),
    here && pictures.shown === here && h("p", { class: "callout" }, "Drag each process along its row, where its execution costs are written. How low can you get the total?"),
    tools.lesson && h("p", { class: "row muted" }, "New to this?", button("Take the Lesson", () => player.emit({ type: "lesson" }), { class: "small" })),
  );
}
