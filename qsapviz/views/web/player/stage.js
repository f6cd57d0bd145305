// The animated drawing, with its camera, caption and legend.

import { button, fill, h, icon, reducedMotion, set, svg } from "../dom.js";
import { ease, mix } from "../geometry.js";
import { GraphView } from "../graph.js";
import { shortcut } from "../shortcuts.js";
import { Camera, steer } from "./camera.js";
import { isCrowded } from "./drawing.js";
import { fold, glide, trace, unfold } from "./motion.js";
import { sceneOf } from "./scene.js";

const ICONS = {
  "Zoom in": "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  "Zoom out": "M5 11h14v2H5z",
  "Show everything": "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
  "Follow the step": "M11 2h2v3.1A7 7 0 0118.9 11H22v2h-3.1a7 7 0 01-5.9 5.9V22h-2v-3.1A7 7 0 015.1 13H2v-2h3.1A7 7 0 0111 5.1zM12 7a5 5 0 100 10 5 5 0 000-10zm0 2.5a2.5 2.5 0 110 5 2.5 2.5 0 010-5z",
};
const PANS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

/** An entry of a legend: a line as an arc would be drawn, or a sign as on a badge. */
function key({ text, sign, colour, width, dash }) {
  const line = svg("path", { d: "M2 6H22", style: `stroke:${colour ?? "var(--stroke)"}`, "stroke-width": Math.min(4, width), "stroke-dasharray": dash });
  const sample = sign ? h("b", { style: `background:${colour}` }, sign) : svg("svg", { viewBox: "0 0 24 12", "aria-hidden": "true" }, line);
  return h("span", { class: "key" }, sample, text);
}

export class Stage {
  constructor({ onPick, onPoint, ownsWheel }) {
    this.canvas = h("div", { class: "canvas" });
    this.caption = h("p", { class: "caption muted" });
    this.camera = new Camera();
    this.actions = {
      "+": () => this.steered(this.camera.zoom(1.4)),
      "-": () => this.steered(this.camera.zoom(1 / 1.4)),
      0: () => this.follow(false, [1, 0, 0]),
      f: () => this.follow(!this.camera.following),
    };
    const tools = Object.keys(ICONS).map((name, k) => {
      const letter = "+-0f"[k];
      return button(icon(ICONS[name]), this.actions[letter], { "aria-label": name, title: `${name} (${letter.toUpperCase()})` });
    });
    this.followButton = set(tools[3], { "aria-pressed": "true" });
    this.lens = h("div", { class: "lens", "data-unsaved": "" }, tools);
    this.element = h("div", { class: "stage" }, this.lens, this.canvas, this.caption);
    this.view = new GraphView(this.canvas, { label: "Communication graph", onPick, onPoint, onResize: () => this.resized() });
    steer(this.canvas, this.camera, () => this.steered(), ownsWheel);
    this.picked = null;
  }

  /** What a key does to the camera, if anything. */
  actionFor(event) {
    const name = shortcut(event);
    if (event.shiftKey && PANS[name]) return () => this.steered(this.camera.pan(PANS[name]));
    return this.scene ? (this.actions[name === "=" ? "+" : name] ?? null) : null;
  }

  steered() {
    if (this.scene) this.rest();
  }

  follow(following, shot) {
    Object.assign(this.camera, { following, chosen: null }, shot && { shot });
    set(this.followButton, { "aria-pressed": String(following) });
    this.redraw();
  }

  /** While the user picks reductions, nothing is dimmed and the camera does not close in. */
  setChoosing(choosing) {
    this.choosing = choosing;
    this.redraw();
  }

  /** Lay the frame out, and point the camera at it. */
  compose() {
    this.size = this.view.size;
    this.em = parseFloat(getComputedStyle(this.element).fontSize) || 16;
    this.scene = sceneOf(this.frame, { size: this.size, em: this.em, processors: this.processors, choosing: this.choosing, labels: this.labels });
    this.camera.resize(this.size);
    this.camera.shot = this.camera.aim(this.scene, 2.2 * this.em);
    fill(this.caption, this.scene.legend?.map(key), this.scene.caption);
    set(this.view.svg, { "aria-label": this.frame.tree ? "Search tree" : "Communication graph" });
  }

  /** Show a frame, taking `duration` ms if it follows or precedes the one on show. `labels` opens a recovery's. */
  show(frame, processors, duration, labels) {
    // A frame may give the stage another size. The motion then starts from the last frame at that size.
    if (this.frame && duration && String(this.view.size) !== String(this.size)) this.compose();
    const [previous, from, oldShot] = [this.frame, this.scene, this.camera.shot];
    Object.assign(this, { frame, processors, labels });
    this.compose();
    const to = this.scene;
    cancelAnimationFrame(this.request);
    if (!from || !duration || reducedMotion()) return this.rest();

    const acted = (owner) => (owner.kind === "pop" ? unfold : fold);
    let [between, length] = [(t) => glide(from, to, t), Math.min(duration, 250)];
    if (frame.step && frame.moment === previous.moment + 1) {
      [between, length] = [(t) => acted(frame)(from, to, frame.step, t), duration];
    } else if (previous.step && frame.moment === previous.moment - 1) {
      [between, length] = [(t) => acted(previous)(to, from, previous.step, 1 - t), duration * 0.6];
    } else if (!frame.cast.arcs && frame.number === previous.number + 1) {
      [between, length] = [(t) => trace(from, to, t), duration * (to.boxes?.length ? 1 : 0.6)];
    }
    const start = performance.now();
    const tick = () => {
      const passed = performance.now() - start;
      if (passed >= length) return this.rest();
      const travel = ease(Math.min(1, passed / Math.min(length, 400)));
      this.paint(between(passed / length), mix(oldShot, this.camera.shot, travel));
      this.request = requestAnimationFrame(tick);
    };
    this.element.dataset.moving = "true";
    // The drawing has hardly moved at first, so the browser's next frame is left to the words and tables.
    this.request = requestAnimationFrame(() => (this.request = requestAnimationFrame(tick)));
  }

  paint(drawing, shot) {
    this.view.paint(this.camera.film(drawing, shot, 1.1 * this.em));
  }

  rest() {
    cancelAnimationFrame(this.request);
    const { camera, scene } = this;
    Object.assign(this.element.dataset, { moving: false, zoom: camera.shot[0].toFixed(2), steered: camera.chosen > 1 });
    this.followButton.hidden = camera.following && !(scene.near > 1) && camera.shot[0] === 1;
    // A small drawing is legible as it is, and the keys and the wheel still zoom it.
    this.lens.hidden = camera.following && camera.shot[0] === 1 && !(scene.crowded ?? isCrowded(scene.nodes.length, scene.arcs.length));
    const mark = (kind) => (item) =>
      this.picked?.(kind, item.id) ? { ...item, opacity: 1, look: `${(item.look ?? "").replace("dim", "")} picked` } : item;
    this.paint({ ...scene, nodes: scene.nodes.map(mark("node")), arcs: scene.arcs.map(mark("arc")) }, camera.shot);
  }

  /** Mark the user's choices: `picked(kind, id)` says which, and is null for none. */
  mark(picked) {
    const changed = picked || this.picked;
    this.picked = picked;
    if (changed && this.scene && this.element.dataset.moving !== "true") this.rest();
  }

  redraw() {
    if (!this.frame) return;
    this.compose();
    this.rest();
  }

  resized() {
    if (String(this.view.size) !== String(this.size)) this.redraw();
  }

  /** Another graph is coming: nothing glides into it, and it is seen whole. */
  clear() {
    this.scene = this.frame = null;
    Object.assign(this.camera, { shot: [1, 0, 0], chosen: null });
    cancelAnimationFrame(this.request);
  }

  /** A node's place in the browser window. */
  pointOf(id) {
    const at = this.scene.nodes.find((node) => node.id === id)?.at;
    const box = this.view.svg.getBoundingClientRect();
    return at && this.camera.toScreen(at).map((value, axis) => value + (axis ? box.top : box.left));
  }

  destroy() {
    cancelAnimationFrame(this.request);
    this.view.destroy();
  }
}
