// Copies in their processors' colours: a partition's in its parts side by side, and L-I's each beside its process.
// `gluing` is as in gluing.js. A node's `process` is the one that it is a copy of.

import { processorFill } from "../dom.js";
import { clearSpot, curve, mix, pointsAlong } from "../geometry.js";
import { labelled } from "../labelling.js";
import { arrange, routed } from "../picture.js";
import { drawingScene, flowWidth, isCrowded } from "./drawing.js";

/** Up to so many disputed processes have a thread between their copies. Of more, only the one pointed at has. */
const MOST_THREADS = 3;
/** A copy's radius, and its distance from its process, in the process's radii: in a small graph, and in a crowd. */
const [ROOMY, CROWDED] = [{ size: 0.85, reach: 2.5 }, { size: 0.5, reach: 1.45 }];

/** How each copy is marked: { look, colour, badge, pickable, title }. */
function marksOf(gluing) {
  const { names, processors, owner } = gluing.data;
  const [disputed, glued] = [new Set(gluing.disputed), new Set(gluing.glued)];
  return owner.map((process, copy) => {
    const title = `${names[process]} on ${processors[gluing.now.mapping[copy]]}`;
    const untabbed = copy !== gluing.copiesOf[process][0];
    if (glued.has(process)) return { look: "active glued", colour: "text", badge: "=", pickable: true, untabbed, title: `Unglue ${title}` };
    if (disputed.has(process)) return { look: "active", colour: "loss", badge: "≠", pickable: true, untabbed, title: `Glue ${title}` };
    return { title };
  });
}

function partsDrawing(gluing, room, pointed) {
  const { names, points, owner, part, arcs } = gluing.data;
  const marks = marksOf(gluing);
  const panels = [...new Set(part)].map((k) => {
    const here = new Map(owner.flatMap((process, copy) => (part[copy] === k ? [[process, copy]] : [])));
    const markOf = (process) => (here.has(process) ? { ...marks[here.get(process)], on: gluing.now.mapping[here.get(process)] } : { look: "gone" });
    const own = [...arcs.entries()].filter(([, [a]]) => part[a] === k);
    return {
      title: `Part ${k + 1}`,
      nodes: names.map((name, process) => [process, name, ...points[process], markOf(process)]),
      arcs: own.map(([id, [a, b, text]]) => [id, owner[a], owner[b], text, "part"]),
      shares: own.map(([, arc]) => arc[3]),
      focus: [],
    };
  });
  const scene = drawingScene({ drawing: { panels } }, room);
  const nodes = scene.nodes.map((node) => ({ ...node, process: node.source }));
  const { disputed, glued } = gluing;
  const threaded = [...glued, ...disputed.filter((process) => disputed.length <= MOST_THREADS || process === pointed)];
  const threads = threaded.flatMap((process) => {
    const stops = nodes.filter((node) => node.process === process && node.pickable).map((node) => node.at);
    const style = glued.includes(process) ? { colour: "var(--text)", opacity: 0.35 } : { colour: "var(--loss)", dash: "1 7" };
    return stops.slice(1).map((to, k) => ({ id: `thread:${process}:${k}`, curve: curve(stops[k], to, -1.6 * room.em), width: 2.5, look: "tie", ...style }));
  });
  return { boxes: scene.boxes, nodes, arcs: [...threads, ...scene.arcs] };
}

/** Where each L-I copy stands: beside its process, on the side of its arcs, and clear of the rest. */
function copyPlaces({ owner, arcs }, places, radius, { size: share, reach }, size) {
  const all = [...places];
  for (let copy = places.length; copy < owner.length; copy++) {
    const others = arcs.flatMap(([a, b]) => (a === copy ? [b] : b === copy ? [a] : [])).map((other) => places[owner[other]]);
    const towards = others.reduce((mean, point, k) => mix(mean, point, 1 / (k + 1)));
    const staying = arcs.filter(([a, b]) => a === owner[copy] || b === owner[copy]).map(([a, b]) => curve(places[owner[a]], places[owner[b]]));
    // Beside an arc a copy needs less room than beside a node, so each counts only from some way out.
    const onArcs = staying.flatMap((drawn) => pointsAlong(drawn)).filter(([x, y]) => Math.hypot(x - places[owner[copy]][0], y - places[owner[copy]][1]) > 1.2 * reach * radius);
    const obstacles = [...all.filter((_, other) => other !== owner[copy]), ...onArcs];
    all.push(clearSpot(places[owner[copy]], towards, reach * radius, obstacles, 2.3 * share * radius, size));
  }
  return all;
}

function splitDrawing(gluing, { size, em, processors }, together) {
  const { names, points, owner, arcs } = gluing.data;
  const crowded = isCrowded(names.length, arcs.length);
  const { places, radius: full } = arrange(names.map((name, process) => ({ name, point: points[process], tag: !crowded })), size, em);
  const [radius, scale] = crowded ? [0.72 * full, CROWDED] : [owner.length > 12 ? 0.8 * full : full, ROOMY];
  const apart = copyPlaces(gluing.data, places, radius, scale, size);
  const joined = (copy) => copy >= names.length && (together || gluing.glued.includes(owner[copy]));
  const standsFor = (copy) => (joined(copy) ? owner[copy] : copy);
  const nodes = marksOf(gluing).map(({ colour, badge, ...marks }, copy) => {
    const [process, on] = [owner[copy], gluing.now.mapping[copy]];
    const node = { ...marks, id: copy, process, at: apart[standsFor(copy)], fill: processorFill(on), colour: colour && `var(--${colour})` };
    const look = `${marks.look ?? ""} ${crowded ? "small" : ""}`;
    const tag = crowded || joined(copy) ? undefined : processors[on];
    if (copy < names.length) return { ...node, name: names[process], radius, look, tag, badge: crowded && badge === "≠" ? undefined : badge };
    const agrees = on === gluing.now.mapping[process];
    const hidden = joined(copy) && { opacity: 0, pickable: false, look: "joined" };
    return { ...node, name: crowded ? "" : `${names[process]}′`, radius: scale.size * radius, look, tag, ...(agrees && { colour: undefined, look: "small" }), ...hidden };
  });
  const bands = nodes.slice(names.length).map((copy) => {
    const agrees = gluing.now.mapping[copy.id] === gluing.now.mapping[copy.process];
    const colour = agrees ? "var(--stroke)" : "var(--loss)";
    return { id: `band:${copy.id}`, curve: curve(apart[copy.process], copy.at), width: (2 * scale.size + 0.55) * radius, colour, opacity: 0.2, look: "tie" };
  });
  const thin = arcs.length > 45;
  const listed = arcs.map(([a, b, text, share], id) => ({ id, a: standsFor(a), b: standsFor(b), text, width: flowWidth(share, thin), opacity: thin ? 0.35 : 1, look: "tie" }));
  const shown = nodes.filter((node) => !joined(node.id));
  const drawing = labelled(shown, routed(listed, (copy) => apart[copy], radius, shown.map((node) => node.at)));
  return { nodes: [...nodes.filter((node) => joined(node.id)), ...drawing.nodes.reverse()], arcs: [...bands, ...drawing.arcs] };
}

/** `room` is as in scene.js. L-I's copies may be drawn `together` with their processes, to come apart from there. */
export function copiesDrawing(gluing, room, { pointed, together } = {}) {
  return gluing.data.part ? partsDrawing(gluing, room, pointed) : splitDrawing(gluing, room, together);
}
