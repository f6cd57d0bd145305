// Zoom and pan over a scene that was laid out to fit its box. A shot is [zoom, x, y]: the scene's point in the middle.

import { mix } from "../geometry.js";

const MOST_ZOOM = 10;
const MOST_FOLLOWING = 2.6;
const DRAG_PX = 5;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export class Camera {
  constructor() {
    // `chosen` is the user's own zoom, which following keeps.
    Object.assign(this, { size: [600, 400], shot: [1, 300, 200], following: true, chosen: null, flat: false });
  }

  /** A flat scene, a tree of few levels, is zoomed across only. */
  zooms(zoom) {
    return [zoom, this.flat ? 1 : zoom];
  }

  toScreen(point, [zoom, ...middle] = this.shot) {
    return point.map((value, n) => (value - middle[n % 2]) * this.zooms(zoom)[n % 2] + this.size[n % 2] / 2);
  }

  /** The nearest shot that shows nothing outside the scene. */
  held([wanted, ...middle]) {
    const zoom = clamp(wanted, 1, MOST_ZOOM);
    const half = this.size.map((side, axis) => side / 2 / this.zooms(zoom)[axis]);
    return [zoom, ...middle.map((value, axis) => clamp(value, half[axis], this.size[axis] - half[axis]))];
  }

  resize(size) {
    const [zoom, ...middle] = this.shot;
    this.shot = [zoom, ...middle.map((value, axis) => (value * size[axis]) / this.size[axis])];
    this.size = size;
  }

  pan(by) {
    const [zoom, ...middle] = this.shot;
    this.shot = this.held([zoom, ...middle.map((value, axis) => value - by[axis] / this.zooms(zoom)[axis])]);
  }

  /** Zoom, keeping what is under the pixel `about` in place. */
  zoom(factor, about = this.size.map((side) => side / 2)) {
    const [old, ...middle] = this.shot;
    const zoom = (this.chosen = clamp(old * factor, 1, MOST_ZOOM));
    const shift = (axis) => (about[axis] - this.size[axis] / 2) * (1 / this.zooms(old)[axis] - 1 / this.zooms(zoom)[axis]);
    this.shot = this.held([zoom, ...middle.map((value, axis) => value + shift(axis))]);
  }

  /** The shot for a scene. It stays as it is while that shows the step well, since every move costs attention. */
  aim(scene, margin) {
    this.flat = Boolean(scene.flat);
    const points = scene.nodes.filter((node) => scene.focus?.includes(node.id)).map((node) => node.at);
    const now = this.held(this.shot);
    if (!this.following) return now;
    if (!points.length) return this.held([this.chosen ?? 1, ...now.slice(1)]);
    const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...points.map((point) => point[axis]))));
    const fits = Math.min(...this.size.map((side, axis) => (side - 3 * margin) / (high[axis] - low[axis] + 1)));
    const zoom = this.chosen ?? clamp(Math.min(fits, scene.near ?? 1), 1, MOST_FOLLOWING);
    const seen = points.every((point) => this.toScreen(point, now).every((value, axis) => value > margin && value < this.size[axis] - margin));
    const similar = now[0] < zoom * 1.2 && now[0] > zoom * 0.7;
    return seen && similar ? now : this.held([zoom, ...mix(low, high, 0.5)]);
  }

  /** The drawing as this shot sees it. Nodes grow to the radius `full`, and then only move apart. */
  film({ nodes, arcs, boxes = [], notes = [] }, shot, full) {
    if (shot[0] === 1) return { nodes, arcs, boxes, notes };
    const grown = (node) => {
      const radius = Math.min(node.radius * shot[0], Math.max(node.radius, node.full ?? full));
      return { ...node, ...(radius >= 0.7 * full && node.close), radius, at: this.toScreen(node.at, shot) };
    };
    return {
      nodes: nodes.map(grown),
      arcs: arcs.map((arc) => ({ ...arc, curve: this.toScreen(arc.curve, shot) })),
      boxes: boxes.map((box) => ({ ...box, box: this.toScreen(box.box, shot), round: box.round && box.round * shot[0] })),
      notes: notes.map((note) => ({ ...note, at: this.toScreen(note.at, shot) })),
    };
  }
}

/** The wheel and a pinch zoom, and a drag pans. `ownsWheel()` is false where a plain wheel should scroll the page. */
export function steer(element, camera, moved, ownsWheel) {
  const held = new Map();
  const within = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  element.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && (!ownsWheel() || (event.deltaY > 0 && camera.shot[0] === 1))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.zoom(Math.exp(-clamp(pixels * (event.ctrlKey ? 4 : 1), -150, 150) / 400), within(event));
    moved();
  }, { passive: false });
  element.addEventListener("pointerdown", (event) => event.button === 0 && held.set(event.pointerId, within(event)));
  element.addEventListener("pointermove", (event) => {
    const [from, to] = [held.get(event.pointerId), within(event)];
    if (!from) return;
    if (!event.buttons) return void held.delete(event.pointerId);
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) || 1;
    // Capturing the pointer also keeps the end of a drag from counting as a click.
    if (!element.hasPointerCapture(event.pointerId)) {
      if (held.size === 1 && apart(from, to) < DRAG_PX) return;
      element.setPointerCapture(event.pointerId);
    }
    held.set(event.pointerId, to);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (other) camera.zoom(apart(to, other) / apart(from, other), mix(to, other, 0.5));
    camera.pan(to.map((value, axis) => (value - from[axis]) / held.size));
    moved();
  });
  for (const name of ["pointerup", "pointercancel"]) element.addEventListener(name, (event) => held.delete(event.pointerId));
}
