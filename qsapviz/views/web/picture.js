// A still drawing of a graph that fits its box, and the component that shows one on a page.
//
// data: { label, height, nodes: [{ id, name, point, ... }], arcs: [{ id, a, b, directed?, ... }] }, the rest
// as in graph.js. A pick is emitted as { kind, id }.

import { h } from "./dom.js";
import { fit, radiusFor, route, textPlaces } from "./geometry.js";
import { GraphView, LONGEST_NAME, halfWidth } from "./graph.js";

/** A small graph writes this many letters of its names, the first that there is room for. */
const ROOMY = [24, 20, 16];
const SMALL = 24;
/** A box lower than this many ems has narrower margins above and below. */
export const LOW_BOX = 17;

/** Pixel places and a radius for nodes { name, point } in a box, clear of a top right `corner` of that size in `em`. */
export function arrange(nodes, size, em, corner = [0, 0], letters = LONGEST_NAME) {
  const most = em * (nodes.length > 10 ? 1.1 : 1.4);
  const widest = Math.max(...nodes.map((node) => halfWidth(node.name, most, letters)));
  const crowd = nodes.length > 30 ? 0.6 : 1;
  const margin = [(widest + em * 1.2) * crowd, (most + em * (size[1] < LOW_BOX * em && !nodes.some((node) => node.tag) ? 0.6 : 1.7)) * crowd];
  const within = (width) => fit(nodes.map((node) => node.point), [width, size[1]], margin, { most: em * 14 });
  const [whole, narrow] = [within(size[0]), size[0] - corner[0] * em];
  const places = whole.some(([x, y]) => x + widest > narrow && y - most < corner[1] * em) ? within(narrow) : whole;
  return { places, radius: radiusFor(places, most) };
}

/** Arcs { id, a, b } with their curves, dodging the `obstacles` where the graph is small enough to tell. */
export function routed(arcs, place, radius, obstacles) {
  const few = arcs.length <= 80;
  const curves = route(arcs, place, radius, few ? obstacles : []);
  const texts = few && arcs.some((arc) => arc.text) ? textPlaces(curves, obstacles, radius * 1.5) : new Map();
  return arcs.map((arc) => ({ ...arc, curve: curves.get(arc.id), textAt: texts.get(arc.id), textSize: Math.max(13, radius * 0.85) }));
}

/** `arrange`, with as many `letters` of each name as leave the nodes clear of each other. */
function spacious(nodes, size, em) {
  const long = nodes.length <= SMALL && nodes.some((node) => node.name.length > LONGEST_NAME);
  for (const letters of long ? ROOMY : []) {
    const { places, radius } = arrange(nodes, size, em, undefined, letters);
    const half = nodes.map((node) => halfWidth(node.name, radius, letters));
    const clear = ([x, y], k) => places.every((other, l) =>
      l >= k || Math.abs(x - other[0]) > half[k] + half[l] + radius || Math.abs(y - other[1]) > 3 * radius);
    if (radius >= em && places.every(clear)) return { places, radius, letters };
  }
  return arrange(nodes, size, em);
}

export function paintStill(view, { nodes, arcs }) {
  const { places, radius, letters } = spacious(nodes, view.size, parseFloat(getComputedStyle(view.svg).fontSize) || 16);
  const at = new Map(nodes.map((node, k) => [node.id, places[k]]));
  view.paint({
    letters,
    nodes: nodes.map((node) => ({ ...node, at: at.get(node.id), radius })),
    arcs: routed(arcs, (id) => at.get(id), radius, places).map((arc) => ({ ...arc, arrow: arc.directed && radius })),
  });
}

export function create(root, emit) {
  let shown = null;
  const box = root.appendChild(h("div", { class: "card" }));
  const redraw = () => shown && paintStill(view, shown);
  const view = new GraphView(box, { onPick: (kind, id) => emit({ kind, id }), onResize: redraw });
  return {
    update(data) {
      shown = data;
      box.style.height = `${data.height}px`;
      view.svg.setAttribute("aria-label", data.label);
      redraw();
    },
    destroy: () => view.destroy(),
  };
}
