// A frame as a drawing: where everything stands when nothing moves.

import { processorFill } from "../dom.js";
import { curve, pointOn } from "../geometry.js";
import { arrange, routed } from "../picture.js";
import { drawingScene, isCrowded, LENS } from "./drawing.js";
import { treeScene } from "./tree.js";

// Close-ups share this extent, so that the camera does not move from step to step.
const CLOSE_UP_CORNERS = [[-1.95, -1.4], [1.95, 1.5]].map((point) => ({ name: "", point }));

function arcOf(frame, id) {
  const [a, b, text, madeBy] = frame.cast.arcs[id];
  const name = (node) => frame.cast.nodes[node]?.name;
  return { id, a, b, text, colour: madeBy && `var(--${madeBy})`, title: `Arc ${name(a)}–${name(b)}` };
}

/** A frame of the reductions, with `fused`, the curve of the arc that its step makes. */
function reductionScene(frame, { size, em, processors, choosing }) {
  const { step, cast } = frame;
  const listed = frame.nodes
    ? frame.nodes.map(([id, x, y]) => ({ ...cast.nodes[id], id, point: [x, y] }))
    : Object.entries(cast.nodes).map(([id, node]) => ({ ...node, id: Number(id) }));
  const { places, radius } = arrange([...listed, ...(frame.nodes ? CLOSE_UP_CORNERS : [])], size, em, LENS);
  const at = new Map(listed.map((node, k) => [node.id, places[k]]));
  const reducing = step && frame.kind !== "pop";
  const colour = step && `var(--${step.kind})`;

  const focus = step ? [step.i, step.j, step.k].filter((id) => id >= 0) : [];
  const dimming = step && !choosing && !frame.nodes && isCrowded(listed.length, frame.arcs.length);

  const nodes = listed.map(({ id, name, goneAt, placedAt, processor }) => {
    const node = { id, name, at: at.get(id), radius, title: `Process ${name}` };
    if (goneAt !== null && goneAt <= frame.done) {
      return reducing && step.i === id ? { ...node, look: "ghost", colour } : { ...node, look: "gone" };
    }
    if (placedAt <= frame.moment) {
      const tag = radius > 12 && listed.length <= 40 ? processors[processor] : undefined;
      Object.assign(node, { fill: processorFill(processor), tag, title: `${node.title} on ${processors[processor]}` });
    }
    const involved = step && (reducing ? [step.i, step.j, step.k] : [step.i]).includes(id);
    if (dimming && !focus.includes(id)) return { ...node, pickable: true, look: "dim" };
    return { ...node, pickable: true, badge: frame.degrees?.[id], ...(involved && { look: "active", colour }) };
  });

  // In a crowd, the processors' names take the place of the arcs' numbers.
  const mute = frame.placing && listed.length > 10 && { text: "" };
  const route = (ids) => routed(ids.map((id) => ({ ...arcOf(frame, id), ...mute })), (id) => at.get(id), radius, places.slice(0, listed.length));
  const crowded = frame.arcs.length > 45;
  const inputs = step ? [step.a, step.b].filter((id) => id >= 0) : [];
  const stressed = reducing ? [step.out] : inputs;
  const touches = (arc) => focus.includes(arc.a) || focus.includes(arc.b);
  const opacityOf = (arc) => (!dimming ? (crowded ? 0.55 : 1) : touches(arc) ? 0.5 : crowded ? 0.12 : 0.3);
  const arcs = route(frame.arcs).map((arc) =>
    stressed.includes(arc.id)
      ? { ...arc, pickable: true, colour, width: 5 }
      : { ...arc, pickable: true, width: crowded ? 1.2 : 2.2, opacity: opacityOf(arc) },
  );
  if (reducing) {
    // The inputs stay as a dotted trace, where they were before the step.
    const near = frame.arcs.filter((id) => id !== step.out && cast.arcs[id].slice(0, 2).every((end) => [step.i, step.j, step.k].includes(end)));
    const before = route([...near, ...inputs].sort((a, b) => a - b));
    arcs.push(...before.filter((arc) => inputs.includes(arc.id)).map((arc) => ({ ...arc, text: "", look: "ghost", colour, width: dimming ? 4 : 2.5 })));
  }

  if (frame.sealed) [...nodes, ...arcs].forEach((item) => delete item.pickable);

  let fused = null;
  if (step?.out >= 0) fused = arcs.find((arc) => arc.id === step.out)?.curve ?? curve(at.get(step.j), at.get(step.k));
  const degrees = frame.degrees ? "Badges give each degree before this step. " : "";
  const meeting = step && (fused ? pointOn(fused, 0.5) : at.get(step.j));
  return { nodes, arcs, fused, meeting, focus, near: dimming ? (1.3 * em) / radius : 1, caption: degrees + (frame.caption ?? "") };
}

/**
 * { nodes, arcs, boxes? } for GraphView, fitted to `room`: { size, em, processors, choosing? }. Also the ids of the
 * nodes in `focus`, how `near` the camera may come to them, and a `caption` and `legend`.
 */
export function sceneOf(frame, room) {
  return (frame.tree ? treeScene : frame.drawing ? drawingScene : reductionScene)(frame, room);
}
