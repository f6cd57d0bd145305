// A still drawing of a graph that fits its box, and the component that shows one on a page.
//
// data: { label, height, nodes: [{ id, name, point, ... }], arcs: [{ id, a, b, directed?, ... }] }, the rest
// as in graph.js. A pick is emitted as { kind, id }.

import { h } from "./dom.js";
import { fit, radiusFor, route, textPlaces } from "./geometry.js";
import { GraphView, halfWidth } from "./graph.js";

/** Pixel places and a radius for nodes { name, point } in a box, clear of a top right `corner` of that size in `em`. */
export function arrange(nodes, size, em, corner = [0, 0]) {
  const most = em * (nodes.length > 10 ? 1.1 : 1.4);
  const widest = Math.max(...nodes.map((node) => halfWidth(node.name, most)));
  const crowd = nodes.length > 30 ? 0.6 : 1;
  const margin = [(widest + em * 1.2) * crowd, (most + em * 1.7) * crowd];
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

export function paintStill(view, { nodes, arcs }) {
  const { places, radius } = arrange(nodes, view.size, parseFloat(getComputedStyle(view.svg).fontSize) || 16);
  const at = new Map(nodes.map((node, k) => [node.id, places[k]]));
  view.paint({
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
