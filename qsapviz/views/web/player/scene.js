// A frame as a drawing: where everything stands when nothing moves.

import { processorFill } from "../dom.js";
import { clearSpot, curve, pointOn, pointsAlong } from "../geometry.js";
import { labelled } from "../labelling.js";
import { arrange, LOW_BOX, routed } from "../picture.js";
import { drawingScene, flowWidth, isCrowded, LENS } from "./drawing.js";
import { litScene } from "./recovery.js";
import { treeScene } from "./tree.js";

// Close-ups share this extent, so that the camera does not move from step to step.
const CLOSE_UP_CORNERS = [[-1.95, -1.4], [1.95, 1.5]].map((point) => ({ name: "", point }));

/** How far from its process an L-I copy stands, in radii. */
const COPY_REACH = 2.9;

function arcOf(frame, id, thin) {
  const [a, b, text, madeBy, , share] = frame.cast.arcs[id];
  const name = (node) => frame.cast.nodes[node]?.name;
  return { id, a, b, text, width: flowWidth(share, thin), colour: madeBy && `var(--${madeBy})`, title: `Arc ${name(a)}–${name(b)}` };
}

/** The copy that L-I splits off a node: towards the new arc's middle, or as near to that as keeps it clear of it and of others. */
function copyOf(node, meeting, obstacles, size) {
  const at = clearSpot(node.at, meeting, COPY_REACH * node.radius, [meeting, ...obstacles], 1.9 * node.radius, size);
  return { id: "copy", name: `${node.name}′`, at, radius: 0.85 * node.radius, look: "ghost copy", colour: node.colour, title: `A copy of ${node.name}` };
}

/** Each process's degree, if the graph that a frame leaves has no exact reduction. */
export function stuckDegrees({ arcs, cast }) {
  const degrees = {};
  for (const id of arcs) for (const end of cast.arcs[id].slice(0, 2)) degrees[end] = (degrees[end] ?? 0) + 1;
  const pairs = new Set(arcs.map((id) => String(cast.arcs[id].slice(0, 2).sort())));
  return arcs.length > 0 && pairs.size === arcs.length && Object.values(degrees).every((degree) => degree > 2) ? degrees : null;
}

/** A frame of the reductions, with `fused`, the curve of the arc that its step makes. */
function reductionScene(frame, { size, em, processors, choosing }) {
  const { step, cast } = frame;
  const listed = frame.nodes
    ? frame.nodes.map(([id, x, y]) => ({ ...cast.nodes[id], id, point: [x, y] }))
    : Object.entries(cast.nodes).map(([id, node]) => ({ ...node, id: Number(id) }));
  // Someone who is choosing the next step needs the degrees as they are now.
  const degrees = choosing ? stuckDegrees(frame) : frame.degrees;
  const caption = [degrees && `Badges give each degree${choosing ? "" : " before this step"}.`, frame.caption].filter(Boolean).join(" ");
  const above = [size[0], size[1] - (caption && size[1] < LOW_BOX * em ? 1.5 * em : 0)];
  const { places, radius } = arrange([...listed, ...(frame.nodes ? CLOSE_UP_CORNERS : [])], above, em, LENS);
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
    return { ...node, pickable: true, badge: degrees?.[id], look: involved ? "active counted" : "counted", colour: involved ? colour : undefined };
  });

  const crowded = frame.arcs.length > 45;
  const obstacles = places.slice(0, listed.length);
  const route = (arcs) => routed(arcs, (id) => at.get(id), radius, obstacles);
  const inputs = step ? [step.a, step.b].filter((id) => id >= 0) : [];
  const stressed = reducing ? [step.out] : inputs;
  const touches = (arc) => focus.includes(arc.a) || focus.includes(arc.b);
  const opacityOf = (arc) => (!dimming ? (crowded ? 0.55 : 1) : touches(arc) ? 0.5 : crowded ? 0.12 : 0.3);
  const arcs = route(frame.arcs.map((id) => arcOf(frame, id, crowded))).map((arc) =>
    stressed.includes(arc.id) ? { ...arc, pickable: true, colour, look: "glowing" } : { ...arc, pickable: true, opacity: opacityOf(arc) },
  );
  let fused = null;
  if (step?.out >= 0) fused = arcs.find((arc) => arc.id === step.out)?.curve ?? curve(at.get(step.j), at.get(step.k));
  const meeting = step && (fused ? pointOn(fused, 0.5) : at.get(step.j));

  if (reducing) {
    // The inputs stay as a dotted trace: where they were before the step, or for L-I on the copy that took them.
    const near = frame.arcs.filter((id) => id !== step.out && cast.arcs[id].slice(0, 2).every((end) => focus.includes(end)));
    let before = route([...near, ...inputs].sort((a, b) => a - b).map((id) => arcOf(frame, id, crowded))).filter((arc) => inputs.includes(arc.id));
    if (step.kind === "li") {
      const kept = dimming ? [] : arcs.filter((arc) => arc.a === step.i || arc.b === step.i);
      const copy = copyOf(nodes.find((node) => node.id === step.i), meeting, [...obstacles, ...kept.flatMap((arc) => pointsAlong(arc.curve))], size);
      const end = (id) => (id === step.i ? copy.at : at.get(id));
      before = before.map((arc) => ({ ...arc, curve: curve(end(arc.a), end(arc.b)) }));
      nodes.push(copy);
      // A pale band round both, as in copies-drawing.js: a line would be taken for a third arc.
      arcs.push({ id: "tie", curve: curve(at.get(step.i), copy.at), colour, width: 2.25 * radius, opacity: 0.14, look: "tie" });
    }
    arcs.push(...before.map((arc) => ({ ...arc, text: "", look: "ghost", colour, width: dimming ? 3 : 2.5 })));
  }

  if (frame.sealed) [...nodes, ...arcs].forEach((item) => delete item.pickable);
  return { ...labelled(nodes, arcs), crowded: isCrowded(listed.length, frame.arcs.length), fused, meeting, focus, near: dimming ? (1.3 * em) / radius : 1, caption };
}

/**
 * { nodes, arcs, boxes? } for GraphView, fitted to `room`: { size, em, processors, choosing?, labels? }. Also the ids of the
 * nodes in `focus`, how `near` the camera may come to them, and a `caption` and `legend`.
 */
export function sceneOf(frame, room) {
  if (frame.tree) return treeScene(frame, room);
  if (frame.drawing) return drawingScene(frame, room);
  const scene = reductionScene(frame, room);
  return frame.lit && room.labels ? litScene(scene, frame, room) : scene;
}
