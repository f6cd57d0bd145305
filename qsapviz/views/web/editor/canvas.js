// The drawing surface and everything that can be done on it, whether by pointer, key or button.
//
// It shows Python's sketch with the edits still in the outbox on top, so an edit appears at once.

import { h, set } from "../dom.js";
import { pointOn } from "../geometry.js";
import { GraphView } from "../graph.js";
import { Camera } from "./camera.js";
import { Field } from "./field.js";
import { readValue } from "./numerals.js";
import { scene } from "./scene.js";
import { EMPTY, freeSpot, freshName, numbered, predicted } from "./sketch.js";
import { Mistake, WORDS, capital } from "./words.js";

const same = (a, b) => Boolean(a && b) && a.kind === b.kind && a.id === b.id;

export class Canvas {
  /** `onChange()` hears of anything new to show; `onTouch()` comes before an edit made on the canvas. */
  constructor(sheet, outbox, { onChange, onTouch }) {
    Object.assign(this, { sheet, outbox, onChange, onTouch, words: WORDS[sheet], camera: new Camera() });
    // A selection is { kind, id }. One that is `passing` came with a new arc and does not swallow a click.
    Object.assign(this, { sketch: EMPTY, selection: null, gesture: {}, items: [], message: null, frame: 0 });
    this.element = h("div", { class: "card surface" });
    this.view = new GraphView(this.element, { label: this.words.canvas, onResize: () => this.resized() });
    set(this.view.svg, { tabindex: "0", role: "application", "data-testid": "canvas", "aria-describedby": "hint" });
    this.field = new Field(this.element, {
      onMistake: (message) => this.say(message, "bad"),
      onClose: (refocus) => {
        if (refocus) this.focus(this.edited);
        this.onChange();
      },
    });
  }

  update(data, refusal) {
    const before = new Map(this.sketch.nodes.map((node) => [node.name, String(node.point)]));
    Object.assign(this, { data, badge: data.badge });
    if (refusal) this.message = { text: refusal, tone: "bad" };
    this.predict();
    // Follow a drawing that was replaced or laid out afresh, but hold still for a single change.
    const changed = this.sketch.nodes.filter((node) => before.get(node.name) !== String(node.point));
    if (changed.length && !refusal && !this.outbox.edits.length) this.message = null;
    if (changed.length > 1 || changed.some((node) => !this.camera.sees(node.point))) this.fit();
    else this.paint();
  }

  predict() {
    const sketch = predicted(this.data, this.outbox.edits.filter((edit) => edit.sheet === this.sheet));
    const [mostNodes, mostArcs] = this.data.most;
    if (sketch.nodes.length <= mostNodes && sketch.arcs.length <= mostArcs) this.sketch = sketch;
    if (this.selection && !this.find(this.selection)) this.selection = null;
  }

  resized() {
    const size = this.view.size;
    if (!this.data || String(size) === String(this.camera.size)) return;
    const whole = this.sketch.nodes.every((node) => this.camera.sees(node.point));
    this.camera.size = size;
    if (whole && !this.field.isOpen) this.fit();
    else this.paint();
  }

  paint() {
    cancelAnimationFrame(this.frame);
    const root = this.element.getRootNode();
    const hadFocus = this.view.svg.contains(root.activeElement);
    const { nodes, arcs } = scene(this);
    this.view.paint({ nodes, arcs });
    this.items = [
      ...nodes.map(({ id, at }) => ({ kind: "node", id, at })),
      ...arcs.filter((x) => x.pickable).map((x) => ({ kind: "arc", id: x.id, at: pointOn(x.curve, x.textAt ?? 0.5) })),
    ];
    for (const item of this.items) this.elementOf(item).tabIndex = -1;
    if (hadFocus && !root.activeElement) this.focus(null);
    this.onChange();
  }

  paintSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paint());
  }

  elementOf(item) {
    return item && this.view.items[item.kind].get(item.id);
  }

  node(name) {
    return this.sketch.nodes.find((node) => node.name === name);
  }

  /** The node or the numbered arc that an item stands for. */
  find(item) {
    if (!item) return undefined;
    return item.kind === "node" ? this.node(item.id) : numbered(this.sketch.arcs).find((arc) => arc.id === item.id);
  }

  get centre() {
    return [...this.camera.middle];
  }

  say(text, tone = "") {
    this.message = { text, tone };
    this.onChange();
  }

  /** Give an item, or else the canvas, the keyboard's focus, and bring it into view. */
  focus(item) {
    (this.elementOf(item) ?? this.view.svg).focus({ preventScroll: true });
    const at = this.items.find((other) => same(other, item))?.at;
    if (!at || this.camera.sees(this.camera.toDrawing(at))) return;
    this.camera.middle = this.camera.toDrawing(at);
    this.paint();
  }

  select(item, focused = item) {
    Object.assign(this, { selection: item, gesture: {}, message: null });
    this.paint();
    this.focus(focused);
  }

  send(edit) {
    this.outbox.push({ sheet: this.sheet, ...edit });
    this.message = null;
    this.predict();
  }

  step(...step) {
    this.onTouch();
    this.send({ steps: [step] });
  }

  /** An edit from the edge list. */
  retype(edit) {
    this.send(edit);
    if (this.sketch.nodes.every((node) => this.camera.sees(node.point))) this.paint();
    else this.fit();
  }

  /** A click or Enter on an item: select it, join the selected node to it, or edit it if it is selected. */
  pick({ kind, id }) {
    const { selection } = this;
    if (same(selection, { kind, id }) && !selection.passing) this.edit(selection);
    else if (selection?.kind === "node" && kind === "node") this.join(selection.id, id);
    else this.select({ kind, id });
  }

  add(point = freeSpot(this.sketch.nodes, this.centre, this.camera.gap)) {
    const name = freshName(this.sketch.nodes, this.sheet);
    this.step("add", name, ...point);
    if (!this.camera.sees(point)) this.fit();
    this.select(null, { kind: "node", id: name });
  }

  /** Moves with the same `spell`, one after another, are one step of the history. */
  move(name, point, spell) {
    this.onTouch();
    this.send({ steps: [["move", name, ...point]], spell });
    this.select(null, { kind: "node", id: name });
  }

  join(a, b) {
    const between = () => numbered(this.sketch.arcs).findLast((arc) => [a, b].every((x) => x === arc.a || x === arc.b));
    const existing = between();
    if (!existing || this.sheet === "graph") this.step("join", a, b, 1);
    const arc = between();
    this.select(arc ? { kind: "arc", id: arc.id, passing: true } : null);
    if (!existing) return;
    if (this.sheet === "network") this.say(`${a} and ${b} are linked already. Type a number to change the length.`);
    else if (arc.k) this.say(`This is a parallel arc: ${a} had an arc to ${b} already.`);
    else this.say(`${a} and ${b} are now joined in both directions.`);
  }

  remove(item) {
    const found = this.find(item);
    if (!found) return;
    if (item.kind === "node") this.step("remove", found.name);
    else this.step("cut", found.a, found.b, found.k);
    this.select(null);
    const what = item.kind === "node" ? found.name : `the ${this.words.arc} from ${found.a} to ${found.b}`;
    this.say(`Deleted ${what}. Undo brings it back.`);
  }

  canReverse(item) {
    return this.sheet === "graph" && item?.kind === "arc" && this.find(item)?.value !== null;
  }

  reverse(item) {
    if (!this.canReverse(item)) return;
    const arcs = numbered(this.sketch.arcs);
    const index = arcs.findIndex((arc) => arc.id === item.id);
    this.step("reverse", arcs[index].a, arcs[index].b, arcs[index].k);
    this.select({ kind: "arc", id: numbered(this.sketch.arcs)[index].id });
  }

  /** Open the box for a node's name or an arc's value. */
  edit(item, typed) {
    const found = this.find(item);
    if (!found) return;
    if (found.value === null) return this.say("This arc has a cost table in place of a flow. Edit it under Arc tables.");
    const { at } = this.items.find((other) => same(other, item));
    const isNode = item.kind === "node";
    const label = isNode ? `Name of ${found.name}` : `${capital(this.words.value)} from ${found.a} to ${found.b}`;
    const accept = (text) => {
      if (isNode) this.rename(found.name, text.trim());
      else if (readValue(text, this.sheet) !== found.value) {
        this.step("weigh", found.a, found.b, found.k, readValue(text, this.sheet));
      }
      Object.assign(this, { selection: null, message: null });
      this.paint();
    };
    Object.assign(this, { edited: item, gesture: {}, message: null });
    this.field.open({ at, label, text: isNode ? found.name : String(found.value), typed, accept });
    this.paint();
  }

  rename(old, name) {
    if (name === old) return;
    if (!name) throw new Mistake("A name cannot be empty.");
    if (this.node(name)) throw new Mistake(`Another ${this.words.node} is called “${name}”; names must differ.`);
    this.step("rename", old, name);
    this.edited = { kind: "node", id: name };
  }

  arrange() {
    this.onTouch();
    this.send({ steps: [], arrange: true });
    this.paint();
  }

  clear() {
    this.onTouch();
    this.send({ steps: [], fresh: true });
    this.fit();
    this.select(null);
    const fate = this.sheet === "graph" ? "The processors are kept" : "Costs on the old processors went with them";
    this.say(`${fate}. Undo brings the old ${this.words.whole} back.`);
  }

  zoom(factor) {
    this.camera.zoom(factor);
    this.paint();
  }

  fit() {
    this.camera.size = this.view.size;
    this.camera.fit(this.sketch.nodes.map((node) => node.point));
    this.paint();
  }

  destroy() {
    cancelAnimationFrame(this.frame);
    this.view.destroy();
  }
}
