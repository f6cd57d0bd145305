// The picture on which the visitor chooses a subgraph. data and events are as in picture.js.

import { h } from "../dom.js";
import { GraphView } from "../graph.js";
import { K4_LOOKS } from "../obstacle_scene.js";
import { paintStill } from "../picture.js";
import { saveButtons } from "../snapshot.js";

export function create(root, emit) {
  let shown = null;
  const box = h("div", { class: `card ${K4_LOOKS}`, style: "height:max(22em, 100vh - 345px)" });
  const redraw = () => shown && paintStill(view, shown);
  const view = new GraphView(box, { label: "Your subgraph", onPick: (kind, id) => emit({ kind, id }), onResize: redraw });
  root.append(box, h("p", { style: "text-align:right" }, saveButtons(() => box, () => "Your subgraph")));
  return {
    update(data) {
      shown = data;
      redraw();
    },
    destroy: () => view.destroy(),
  };
}
