// A K4 anywhere between where it lies in its graph and its plain form: a triangle round a fourth corner.

import { curve, fit, mix } from "./geometry.js";
import { halfWidth } from "./graph.js";
import { arrange, routed } from "./picture.js";
import { LENS } from "./player/drawing.js";

/** A drawing inside an element of this class has the looks corner, bead, path and refused. */
export const K4_LOOKS = "k4";
/** The plain form's corners. The centre lies low, so that its three paths are about equally long. */
const PLAIN = [[0, 0.18], [0, -1], [-1.05, 0.8], [1.05, 0.8]];
/** In pixels: the radius of a process in a crowd, if it is not in the K4. */
const DOT = 4;

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function orders(items) {
  return items.length ? items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest])) : [[]];
}

/** Each corner's place in the plain form: one that takes little movement, and leaves long paths on the outside. */
function plainCorners({ nodes, corners, paths }) {
  const points = corners.map((corner) => nodes.find(([id]) => id === corner).slice(2));
  const from = fit(points, [2, 2], [0, 0], { stretch: 3 }).map(([x, y]) => [x - 1, y - 1]);
  const inside = (centre) => paths.filter((path) => path.includes(centre)).flat().length;
  const cost = (order) =>
    order.reduce((sum, place, k) => sum + distance(place, from[k]) ** 2, inside(corners[order.indexOf(PLAIN[0])]));
  return orders(PLAIN).reduce((best, order) => (cost(order) < cost(best) ? order : best));
}

const isRefused = ({ refused }, a, b) => Boolean(refused?.includes(a) && refused.includes(b));

/** The place and the radius of each of the K4's processes, when it is pulled straight. */
function straightened(data, size, em) {
  const radius = Math.max(9, Math.min(1.15 * em, Math.min(...size) / 11));
  const names = new Map(data.nodes.map(([id, name]) => [id, name]));
  const widest = Math.max(...data.corners.map((id) => halfWidth(names.get(id), radius)));
  const places = fit(plainCorners(data), size, [widest + 6, radius + 6], { stretch: size[0] > size[1] ? 1.9 : 1.2, most: 12 * em });
  const found = new Map(data.corners.map((id, k) => [id, { at: places[k], radius }]));
  for (const path of data.paths) {
    const [from, to] = [found.get(path[0]).at, found.get(path.at(-1)).at];
    const length = distance(from, to);
    // The refused arc is drawn longer, so that it is seen on a long path too.
    const shares = path.slice(1).map((id, k) => (isRefused(data, path[k], id) ? 2 : 1));
    const upTo = (count) => shares.slice(0, count).reduce((sum, share) => sum + share, 0);
    const room = (length - 2 * radius) / upTo(shares.length);
    const small = Math.max(1.5, Math.min(0.72 * radius, 0.42 * room));
    path.slice(1, -1).forEach((id, k) => {
      const named = small >= 8 && halfWidth(names.get(id), small) <= 0.42 * room;
      found.set(id, { at: mix(from, to, (radius + upTo(k + 1) * room) / length), radius: named ? small : Math.min(small, 0.3 * em), unnamed: !named });
    });
  }
  return found;
}

/**
 * Lays a K4 out in a box. `at(pulled, lit, alone)` is what GraphView paints when it is `pulled` straight, from 0 to 1,
 * with path number `lit` standing out; `alone` leaves the rest of the graph out. `pathOf(item)` is an item's path.
 */
export function obstacleScene(data, size, em) {
  const listed = data.nodes.map(([id, name, x, y]) => ({ id, name, point: [x, y] }));
  // Laid out as the player's stage is, so that the processes keep their places from step to step.
  const { places, radius } = arrange(listed, size, em, LENS);
  const inGraph = new Map(listed.map(({ id }, k) => [id, places[k]]));
  const names = new Map(listed.map(({ id, name }) => [id, name]));
  const straight = data.corners.length ? straightened(data, size, em) : new Map();
  const own = data.paths.flatMap((path, k) => path.slice(1).map((b, n) => ({ id: `${k} ${n}`, a: path[n], b, path: k, middle: n === (path.length >> 1) - 1 })));
  const others = data.arcs.map(([a, b], k) => ({ id: k, a, b }));
  const thin = own.length + others.length > 45 || listed.length - data.gone.length > 24;
  const place = (id) => inGraph.get(id);
  // In a crowd the K4's arcs dodge only its own processes, and the others shrink out of their way.
  const arcs = thin
    ? [...routed(own, place, radius, [...straight.keys()].map(place)), ...routed(others, place, radius, [])]
    : routed([...own, ...others], place, radius, places);
  const gone = new Set(data.gone);
  const asDots = thin && straight.size > 0;
  const dots = listed.filter(({ id }) => asDots && !straight.has(id) && !gone.has(id)).map(({ id }) => place(id));
  const pathThrough = new Map(data.paths.flatMap((path, k) => path.slice(1, -1).map((id) => [id, k])));

  function at(pulled, lit, alone) {
    const rest = alone ? 0 : Math.max(0, 1 - 1.6 * pulled);
    const litPath = data.paths[lit];
    const nodes = listed.filter(({ id }) => straight.has(id) || (rest && !asDots)).map(({ id, name }) => {
      const to = straight.get(id);
      const written = radius >= 8 || name.length < 3 ? name : "";
      if (gone.has(id)) return { id, name: "", at: place(id), radius, opacity: rest, look: "gone" };
      if (!to) return { id, name: written, title: name, at: place(id), radius, opacity: rest, look: straight.size ? "dim bare" : "" };
      const corner = data.corners.includes(id);
      const from = corner ? Math.max(radius, 0.75 * em) : radius;
      return {
        id,
        name: corner || (pulled > 0.5 ? !to.unnamed : written) ? name : "",
        title: corner ? `Corner ${name}` : name,
        at: mix(place(id), to.at, pulled),
        radius: from + (to.radius - from) * pulled,
        look: `${corner ? "corner" : "bead"} ${litPath && !litPath.includes(id) ? "aside" : ""}`,
      };
    });
    const drawn = arcs.filter((arc) => rest || arc.path !== undefined).map((arc) => {
      const title = `Arc ${names.get(arc.a)}–${names.get(arc.b)}`;
      if (arc.path === undefined) return { ...arc, title, width: thin ? 1.2 : 2, opacity: rest * (straight.size ? 0.4 : 1) };
      const refused = isRefused(data, arc.a, arc.b);
      const omitted = arc.middle && data.omitted[arc.path];
      return {
        ...arc,
        title,
        curve: mix(arc.curve, curve(straight.get(arc.a).at, straight.get(arc.b).at), pulled),
        width: (arc.path === lit ? 1.5 : 1) * (thin || alone ? 0.26 : 0.34) * em,
        dash: refused && "7 9",
        text: omitted ? `+${omitted}` : "",
        front: true,
        look: `${refused ? "refused" : "path"} ${litPath && arc.path !== lit ? "aside" : ""}`,
      };
    });
    const boxes = dots.map(([x, y], id) => ({ id, box: [x - DOT, y - DOT, x + DOT, y + DOT], round: DOT, opacity: 0.55 * rest, look: "dot" }));
    return { nodes, arcs: drawn, boxes };
  }

  const pathOf = ({ kind, id }) => (kind === "arc" ? own.find((arc) => arc.id === id)?.path : pathThrough.get(id)) ?? null;
  return { at, pathOf };
}
