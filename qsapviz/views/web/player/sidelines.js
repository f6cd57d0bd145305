// The two small panels that follow the run: the pseudo-code and the stack.

import { fill, h, set } from "../dom.js";

const NAMES = { tail: "Tail", series: "Series" };

/** `write` takes the lines as [the kinds of frame that light it, its indentation, its text]. */
export function pseudoCode() {
  const element = h("ol", { class: "code card", "aria-label": "Pseudo-code" });
  let code = [];
  return {
    element,
    write(lines) {
      code = lines;
      fill(element, lines.map(([, depth, text]) => h("li", { style: `padding-left:${0.4 + depth * 1.2}em` }, text)));
    },
    show: ({ kind }) => code.forEach(([kinds], k) => {
      const lit = kinds.split(" ").includes(kind);
      set(element.children[k], { "aria-current": lit ? "step" : "false", "data-kind": lit && kind });
    }),
  };
}

export function stackPanel() {
  const list = h("ol", { "data-testid": "stack" });
  const title = h("h3");
  return {
    element: h("section", { class: "stack" }, title, list),
    show(frame) {
      const popping = frame.kind === "pop";
      const pushing = frame.kind in NAMES;
      title.textContent = `Stack (${frame.depth - popping})`;
      const entries = frame.stack.map(([kind, name], k) => {
        const top = k === frame.stack.length - 1;
        return h("li", { "data-kind": kind, class: top && (popping ? "popped" : pushing && "pushed") }, h("small", {}, NAMES[kind]), " ", name);
      });
      const hidden = frame.depth - entries.length;
      fill(list,
        entries.reverse(),
        hidden > 0 && h("li", { class: "rest muted" }, `${hidden} more`),
        frame.depth === 1 && pushing && h("li", { class: "rest muted" }, "Best choices wait here until the end."),
      );
    },
  };
}
