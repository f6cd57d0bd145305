// The K4 that stops the reductions (views/obstacle.py): lit in its graph, and beside that pulled straight.
//
// A slider pulls the one into the other, and pointing at a path lights it in both. The straight K4 and the slider go
// into `aside`, if given; otherwise the sentence is shown too.

import { fill, h, words } from "./dom.js";
import { GraphView } from "./graph.js";
import { K4_LOOKS, obstacleScene } from "./obstacle_scene.js";
import { withTerms } from "./terms.js";

class ObstaclePicture {
  constructor(root, emit, aside) {
    this.path = null;
    this.boxes = [h("div", { class: `in-graph ${K4_LOOKS}` }), h("div", { class: `straight ${K4_LOOKS}` })];
    this.slider = h("input", { type: "range", min: 0, max: 1, step: 0.05, value: 0, oninput: () => this.paint() });
    this.handle = h("label", { class: "pull", "data-unsaved": "" }, "Pull it straight", this.slider);
    this.key = h("p", { class: "obstacle-key muted" });
    this.sentence = h("p", { "data-testid": "obstacle" });
    this.beside = h("figure", { class: "obstacle beside-graph" }, h("h3", {}, "The same K4, pulled straight"), this.boxes[1]);
    const drawing = h("div", { class: "drawing" }, this.boxes[0], h("div", { class: "row" }, this.key, this.handle));
    fill(root, h("div", { class: `obstacle ${aside ? "filling" : ""}` }, h("div", { class: "both" }, drawing, !aside && this.beside), !aside && this.sentence));
    aside?.append(this.sentence, this.beside);
    const labels = ["The K4 in its graph", "The K4, pulled straight"];
    this.views = this.boxes.map((box, k) => new GraphView(box, {
      label: labels[k],
      onPoint: (item) => this.point(item),
      onResize: () => this.data && this.layOut(),
    }));
  }

  update(data) {
    this.data = data;
    this.path = null;
    this.slider.value = 0;
    const found = data.corners.length > 0;
    this.handle.hidden = !found || !data.drawn;
    // A graph that is the K4 and no more needs no second picture.
    this.beside.hidden = this.handle.hidden || data.nodes.length - data.gone.length === data.corners.length;
    this.sentence.hidden = !data.sentence;
    fill(this.sentence, withTerms(words(data.sentence)));
    fill(this.key, found && [
      h("span", {}, h("i", { class: "corner" }), "4 corners"),
      h("span", {}, h("i", { class: "path" }), "6 paths"),
      data.refused && h("span", {}, h("i", { class: "path refused" }), "the new arc"),
      data.caption && h("span", {}, data.caption),
    ]);
    this.layOut();
  }

  layOut() {
    this.scenes = this.views.map((view, k) => obstacleScene(this.data, view.size, parseFloat(getComputedStyle(this.boxes[k]).fontSize) || 16));
    this.paint();
  }

  point(item) {
    const path = item ? this.scenes[0].pathOf(item) : null;
    if (path === this.path) return;
    this.path = path;
    this.paint();
  }

  paint() {
    const pulled = [this.data.drawn ? this.slider.valueAsNumber : 1, 1];
    this.views.forEach((view, k) => view.paint(this.scenes[k].at(pulled[k], this.path, k === 1)));
  }

  destroy() {
    this.views.forEach((view) => view.destroy());
  }
}

export function create(root, emit, aside) {
  return new ObstaclePicture(root, emit, aside);
}
