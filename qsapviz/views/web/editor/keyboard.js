// The canvas by keyboard. It is one tab stop; the arrow keys go from item to item.

import { shortcut } from "../shortcuts.js";
import { rounded } from "./sketch.js";

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE = 16;
const PAN = 60;

/** The item nearest to `from` in about this direction. */
function towards(items, from, [dx, dy]) {
  let best = { cost: Infinity };
  for (const item of items) {
    const [x, y] = [item.at[0] - from[0], item.at[1] - from[1]];
    const [along, across] = [x * dx + y * dy, Math.abs(x * dy - y * dx)];
    if (along > 1 && along + 2.5 * across < best.cost) best = { item, cost: along + 2.5 * across };
  }
  return best.item;
}

function arrow(canvas, here, direction, shift) {
  const { camera, items } = canvas;
  if (!shift) {
    canvas.focus(here ? (towards(items, here.at, direction) ?? here) : items[0]);
  } else if (here?.kind === "node") {
    const to = here.at.map((value, axis) => value + NUDGE * direction[axis]);
    canvas.move(here.id, rounded(camera.toDrawing(to)), `nudge ${here.id}`);
  } else {
    camera.pan(direction.map((value) => -PAN * value));
    canvas.paint();
  }
}

export function listenToKeys(canvas) {
  canvas.view.svg.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { items } = canvas;
    const focused = canvas.view.itemAt(event.target);
    const index = items.findIndex(({ kind, id }) => kind === focused?.kind && id === focused.id);
    const here = items[index];
    const subject = here ?? canvas.selection;
    const actions = {
      n: () => canvas.add(),
      l: () => canvas.arrange(),
      f: () => canvas.fit(),
      x: () => canvas.reverse(subject),
      "+": () => canvas.zoom(1.25),
      "=": () => canvas.zoom(1.25),
      "-": () => canvas.zoom(0.8),
      enter: () => here && canvas.pick(here),
      " ": () => here && canvas.pick(here),
      f2: () => canvas.edit(subject),
      delete: () => canvas.remove(subject),
      backspace: () => canvas.remove(subject),
      escape: () => canvas.select(null),
      pagedown: () => canvas.focus(items[(index + 1) % items.length]),
      pageup: () => canvas.focus(items.at(Math.max(0, index) - 1)),
    };
    const key = shortcut(event).toLowerCase();
    if (event.key in DIRECTIONS) arrow(canvas, here, DIRECTIONS[event.key], event.shiftKey);
    else if (subject?.kind === "arc" && /^[\d.,]$/.test(key)) canvas.edit(subject, key);
    else if (key in actions) actions[key]();
    else return;
    event.preventDefault();
  });
}
