// What the Lesson's own figures are made of. A figure is a function from its root and its data to nothing: it builds
// its parts with a `Kit`, which afterwards knows what to release.

import { button, fill, h, number, processorFill, set } from "../dom.js";
import { dotsDrawing } from "../dots.js";
import { GraphView } from "../graph.js";
import { paintStill } from "../picture.js";

export const chip = (data, r) => h("span", { class: "chip", style: `background:${processorFill(r)}` }, data.processors[r]);
export const bold = (value) => h("b", {}, typeof value === "number" ? number(value) : value);

export class Kit {
  constructor(root) {
    Object.assign(this, { root, views: [], drawers: [] });
  }

  /** Draw everything again, after a change of the figure's state. */
  draw() {
    this.drawers.forEach((draw) => draw());
  }

  /** An element whose children are what `content()` returns at each drawing. */
  live(element, content, parent = this.root) {
    this.drawers.push(() => fill(element, content()));
    return parent.appendChild(element);
  }

  /** The sentence that says what the figure now shows. */
  says(content, parent = this.root) {
    return this.live(h("p", { class: "says", role: "status" }), content, parent);
  }

  /** A place for things that stand side by side where there is room. */
  row(kind = "abreast") {
    return this.root.appendChild(h("div", { class: kind }));
  }

  /** A titled place in a row. */
  panel(row, title) {
    const panel = row.appendChild(h("div"));
    this.live(h("p", { class: "panel-title" }), title, panel);
    return panel;
  }

  /** A GraphView that is `height` em high. `paint(view, em)` paints it, and `onPick(kind, id)` changes the state. */
  drawing({ label, height, onPick, paint, parent = this.root }) {
    const box = parent.appendChild(h("div", { style: `height:${height}em` }));
    const draw = () => paint(view, parseFloat(getComputedStyle(box).fontSize) || 16);
    const view = new GraphView(box, { label, onPick: onPick && this.drawnAfter(onPick), onResize: draw });
    this.views.push(view);
    this.drawers.push(draw);
    return view;
  }

  /** A drawing of the { nodes, arcs } that `picture()` returns, as in picture.js. */
  graph({ picture, ...options }) {
    return this.drawing({ ...options, paint: (view) => paintStill(view, picture()) });
  }

  /** A drawing of the data that `picture()` returns, as in dots.js. `onDot(process, processor)` hears of a click. */
  dots({ picture, onDot, pickable = () => true, ...options }) {
    const paint = (view, em) => {
      const drawn = dotsDrawing(picture(), view.size, em);
      const nodes = drawn.nodes.map((node) => ({ ...node, pickable: Boolean(onDot) && pickable(...node.id.split(":").map(Number)) }));
      view.paint({ ...drawn, nodes });
    };
    return this.drawing({ ...options, paint, onPick: (_, id) => onDot(...id.split(":").map(Number)) });
  }

  /** A listener that makes a change and then draws. */
  drawnAfter(change) {
    return (...given) => {
      change(...given);
      this.draw();
    };
  }

  button(label, change, parent, attributes = {}) {
    return parent.appendChild(button(label, this.drawnAfter(change), attributes));
  }

  /** Buttons of which one is pressed. */
  choices(label, names, chosen, choose) {
    const group = set(this.row("choices row"), { role: "group", "aria-label": label });
    const buttons = names.map((name, k) => this.button(name, () => choose(k), group));
    this.drawers.push(() => buttons.forEach((each, k) => set(each, { "aria-pressed": String(k === chosen()) })));
  }

  /** A slider over the whole numbers from 0 to `most`, with the words that `label()` returns. */
  slider(label, most, first, choose) {
    const line = this.root.appendChild(h("label", { class: "slider" }));
    this.live(h("span"), label, line);
    const input = line.appendChild(h("input", { type: "range", min: 0, max: most, value: first }));
    input.addEventListener("input", this.drawnAfter(() => choose(Number(input.value))));
  }

  /** A bar as long as `value()`, or empty if that is null, on a scale from `low` to the optimum. */
  ruler(low, optimum, value) {
    const bar = h("div", { class: "bar" });
    const track = h("div", { class: "lane" }, bar);
    this.root.append(h("div", { class: "ruler" }, track, h("span", {}, `optimum ${number(optimum)}`)));
    this.drawers.push(() => {
      bar.style.width = value() === null ? 0 : `${(100 * (value() - low)) / (optimum - low)}%`;
      fill(bar, value() !== null && number(value()));
    });
  }

  destroy() {
    this.views.forEach((view) => view.destroy());
  }
}
