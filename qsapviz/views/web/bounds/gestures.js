// Moving a process by mouse, touch or keyboard. Whatever the device, it comes down to two calls on the `board`:
// `hold(process)` takes one up (null puts it down), and `drop({ process } or { processor })` swaps or moves it.

import { h } from "../dom.js";
import { shortcut } from "../shortcuts.js";

const DRAG_PX = 6;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The process or processor that an element stands for, and whether it is on the mesh. */
function thingAt(element) {
  const { guest, node, processor } = element?.closest(".editable :is([data-guest], [data-node], [data-processor])")?.dataset ?? {};
  if (processor) return { processor: Number(processor), onMesh: true };
  return guest || node ? { process: Number(guest ?? node), onMesh: Boolean(guest) } : null;
}

/** The processor that lies most nearly in this direction from another. */
function nextTo(from, [dx, dy], points) {
  const effort = ([x, y]) => {
    const [along, across] = [(x - points[from][0]) * dx + (y - points[from][1]) * dy, (x - points[from][0]) * dy + (y - points[from][1]) * dx];
    return along > 1e-6 ? along + 3 * Math.abs(across) : Infinity;
  };
  return points.reduce((best, point, r) => (effort(point) < effort(points[best]) ? r : best), from);
}

export function listen(root, board, signal) {
  let press = null;
  const token = h("span", { class: "carried" });
  const under = (event) => thingAt(root.getRootNode().elementFromPoint(event.clientX, event.clientY));
  const choose = (thing) => {
    if (thing.process === board.held) board.hold(null);
    else if (board.held !== null && thing.onMesh) board.drop(thing);
    else board.hold(thing.process ?? null);
  };
  const release = () => {
    press = null;
    token.remove();
  };

  // In the capturing phase, so that the graph does not take a drag of a process for a pan.
  root.addEventListener("pointerdown", (event) => {
    const thing = event.button === 0 && thingAt(event.target);
    if (!thing) return;
    event.stopPropagation();
    press = { thing, x: event.clientX, y: event.clientY };
    root.setPointerCapture(event.pointerId);
  }, true);
  root.addEventListener("pointermove", (event) => {
    if (press?.thing.process === undefined) {
      const thing = thingAt(event.target);
      return board.aim(thing?.onMesh ? thing : null);
    }
    if (!token.isConnected) {
      if (Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG_PX) return;
      board.hold(press.thing.process);
      token.textContent = board.data.names[board.held];
      root.append(token);
    }
    token.style.cssText = `left:${event.clientX}px;top:${event.clientY}px`;
    board.aim(under(event));
  });
  root.addEventListener("pointerup", (event) => {
    if (!press) return;
    const [{ thing }, dragged, target] = [press, token.isConnected, under(event)];
    release();
    if (!dragged) choose(thing);
    else if (target) board.drop(target);
    else board.hold(null);
  });
  root.addEventListener("focusin", (event) => board.aim(thingAt(event.target)));
  root.addEventListener("pointercancel", release);
  root.addEventListener("touchmove", (event) => press?.thing.process !== undefined && event.preventDefault(), { passive: false });

  // A screen reader's click comes with no pointer.
  root.addEventListener("click", (event) => event.detail === 0 && !event.pointerType && thingAt(event.target) && choose(thingAt(event.target)));
  root.addEventListener("keydown", (event) => {
    const thing = thingAt(event.target);
    if (event.key === "Escape" && board.held !== null) {
      release();
      board.hold(null);
    } else if (thing && (event.key === "Enter" || event.key === " ")) {
      const mover = board.held ?? thing.process;
      choose(thing);
      board.focus(board.held === null ? { process: mover } : { processor: board.mapping[board.held] });
    } else if (thing?.processor !== undefined && ARROWS[event.key]) {
      board.focus({ processor: nextTo(thing.processor, ARROWS[event.key], board.data.processors.points) });
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }, true);

  // On the window, since a drag leaves the focus nowhere.
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && shortcut(event);
    const isElsewhere = event.composedPath()[0].closest?.("input, textarea, [role=dialog]");
    if ((key !== "z" && key !== "y") || isElsewhere) return;
    event.preventDefault();
    board.travel(key === "y" || event.shiftKey ? "redo" : "undo");
  }, { signal });
}
