// The drawing between two frames, at a time t from 0 to 1.
//
// Whatever both frames have glides, and whatever only one has fades. On top of that the step itself is acted
// out: its node and arcs travel into the arc, or the neighbour, that takes over their cost.

import { ease, halves, mix, phase, pointOn, reversed } from "../geometry.js";

/** An item comes from the one with its id, or else from the last with its `source`: so a graph comes apart into panels. */
function blend(from, to, t, key) {
  const byId = new Map(from.map((item) => [item.id, item]));
  const bySource = new Map(from.map((item) => [item.source ?? item.id, item]));
  const origins = to.map((item) => byId.get(item.id) ?? bySource.get(item.source));
  const used = new Set(origins);
  const faded = (item, share) => ({ ...item, opacity: (item.opacity ?? 1) * share });
  return [
    ...to.map((item, k) => (origins[k] ? { ...item, [key]: mix(origins[k][key], item[key], t) } : faded(item, t))),
    ...from.filter((item) => !used.has(item)).map((item) => faded({ ...item, pickable: false }, 1 - t)),
  ];
}

export function glide(from, to, t) {
  const blended = (kind, key) => blend(from[kind] ?? [], to[kind] ?? [], ease(t), key);
  return { boxes: blended("boxes", "box"), nodes: blended("nodes", "at"), arcs: blended("arcs", "curve"), notes: blended("notes", "at") };
}

/** A step of any other method: as `glide`, while the arcs that it is about are drawn from end to end. */
export function trace(from, to, t) {
  const drawing = glide(from, to, to.boxes?.length ? t : phase(t, 0, 0.5));
  const share = phase(t, 0.1, 0.9);
  const grown = ([x0, y0, cx, cy, x1, y1]) => [x0, y0, ...mix([x0, y0], [cx, cy], share), ...pointOn([x0, y0, cx, cy, x1, y1], share)];
  return { ...drawing, arcs: drawing.arcs.map((arc) => (arc.grows && to.arcs.some(({ id }) => id === arc.id) ? { ...arc, curve: grown(arc.curve) } : arc)) };
}

/** Where an input arc of the step ends up. */
function destination(arc, step, { fused, meeting }) {
  if (step.kind === "tail") return [...meeting, ...meeting, ...meeting];
  if (step.kind === "parallel") return arc.a === step.j ? fused : reversed(fused);
  const [half, start] = arc.id === step.a ? [halves(fused)[0], step.j] : [halves(fused)[1], step.i];
  return arc.a === start ? half : reversed(half);
}

/** The id of the node that a step removes. L-I removes only a copy. */
const leaving = (step) => (step.kind === "li" ? "copy" : step.i);

/** The step's node and arcs, a share `folded` of the way in. Their ids differ from the scene's own. */
function actors(scene, step, folded, opacity) {
  const colour = `var(--${step.kind})`;
  const moving = { colour, opacity, pickable: false };
  const arcs = scene.arcs
    .filter((arc) => arc.id === step.a || arc.id === step.b)
    .map((arc) => {
      const drawn = mix(arc.curve, destination(arc, step, scene), folded);
      return { ...arc, ...moving, id: `moving-${arc.id}`, look: "glowing", text: "", curve: drawn };
    });
  const nodes = scene.nodes
    .filter((node) => node.id === leaving(step))
    .map((node) => {
      const at = mix(node.at, scene.meeting, folded);
      return { ...node, ...moving, id: "moving", look: "active", at, scale: 1 - 0.8 * folded ** 2, badge: undefined };
    });
  return { nodes, arcs };
}

function withActors(drawing, step, acting, shown) {
  const restyle = (item, own) => (own === undefined ? item : { ...item, opacity: own });
  const shareOf = (id) => (id === step.out ? shown.result : [step.a, step.b].includes(id) ? shown.inputs : undefined);
  return {
    ...drawing,
    nodes: [
      ...drawing.nodes.map((node) => restyle(node, node.id === leaving(step) ? shown.inputs : undefined)),
      ...acting.nodes,
    ],
    arcs: [...drawing.arcs.map((arc) => restyle(arc, shareOf(arc.id))), ...acting.arcs],
  };
}

/** An L-I step's scene with its copy, and the copy's arcs, a share `apart` of the way out of the process. */
function splitting(from, to, step, apart) {
  const process = to.nodes.find((node) => node.id === step.i);
  const arcOf = (arc) => {
    if (arc.id === "tie") return { ...arc, curve: mix([...process.at, ...process.at, ...process.at], arc.curve, apart) };
    const before = (arc.id === step.a || arc.id === step.b) && from.arcs.find(({ id }) => id === arc.id);
    return before ? { ...arc, curve: mix(before.curve, arc.curve, apart) } : arc;
  };
  return { ...to, nodes: to.nodes.map((node) => (node.id === "copy" ? { ...node, at: mix(process.at, node.at, apart) } : node)), arcs: to.arcs.map(arcOf) };
}

/** A reduction: the inputs light up, fold in, and give way to the result. `to` is the step's own scene. */
export function fold(from, to, step, t) {
  const folded = phase(t, 0.5, 0.9);
  const arrived = phase(t, 0.9, 1);
  const scene = step.kind === "li" ? splitting(from, to, step, phase(t, 0.08, 0.36)) : to;
  const drawing = glide(from, scene, phase(t, 0, 0.15));
  return withActors(drawing, step, actors(scene, step, folded, 1 - arrived), { inputs: folded, result: arrived });
}

/** A pop: the same movement backwards, so that the graph grows again. */
export function unfold(from, to, step, t) {
  const arrived = phase(t, 0.85, 1);
  const acting = actors(to, step, 1 - phase(t, 0.15, 0.85), Math.min(phase(t, 0, 0.15), 1 - arrived ** 4));
  return withActors(glide(from, to, phase(t, 0, 0.3)), step, acting, { inputs: arrived });
}
