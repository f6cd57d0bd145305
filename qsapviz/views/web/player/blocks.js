// The pieces that a frame's explanation may be built from (views/player/blocks.py makes them).

import { h, processorFill, rich, words } from "../dom.js";
import { GraphView } from "../graph.js";
import { drawingScene } from "./drawing.js";
import { wideStep } from "./wide.js";

/** A text, or { text } with the processor `on` whose colour it takes. */
function cell(content, processors) {
  if (content.on !== undefined) return h("span", { class: "chip", style: `background:${processorFill(content.on)}` }, content.text ?? processors[content.on]);
  return content;
}

const BLOCKS = {
  maths: ({ lines }) => h("p", { class: "formula lines" }, lines.map((line) => h("span", {}, rich(line)))),

  text: ({ text }) => h("p", { class: "aside" }, words(text)),

  chips: ({ title, items }, processors) =>
    h("div", {}, h("h3", {}, title), h("ol", { class: "chips" }, items.map(([content, small, state]) =>
      h("li", { class: state }, cell(content, processors), small && [" ", h("small", {}, small)]),
    ))),

  sheet: ({ title, head, rows, marked, total }, processors) =>
    h("table", { class: "sheet" },
      title && h("caption", {}, words(title)),
      h("tr", {}, head.map((name) => h("th", { scope: "col" }, name))),
      rows.map(([first, ...rest], k) => h("tr", { class: k === marked ? "marked" : total && k === rows.length - 1 && "total" },
        h("th", { scope: "row" }, cell(first, processors)),
        rest.map((content) => h("td", {}, cell(content, processors))),
      )),
    ),

  picture({ title, drawing }, processors) {
    const box = h("div", { class: "inset" });
    const draw = () => {
      if (!box.isConnected) return view.destroy();
      view.paint(drawingScene({ drawing }, { size: view.size, em: 0.8 * parseFloat(getComputedStyle(box).fontSize), processors, inset: true }));
    };
    const view = new GraphView(box, { label: title, onResize: draw });
    return h("div", { class: "pictured" }, h("h3", {}, title), box);
  },

  wide: wideStep,
};

export function blockOf(block, processors, numbers) {
  return BLOCKS[block.type](block, processors, numbers);
}
