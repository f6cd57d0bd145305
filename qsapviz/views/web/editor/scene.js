// What the canvas paints: the sketch, its highlighted part, the selection and any gesture under way.

import { number } from "../dom.js";
import { curve } from "../geometry.js";
import { halfWidth } from "../graph.js";
import { routed } from "../picture.js";
import { numbered } from "./sketch.js";
import { WORDS, capital } from "./words.js";

// Values are written on all arcs while no more than this many are in view.
const MOST_TEXTS = 60;
const HIGHLIGHT = "var(--warn)";

const pairKey = (a, b) => JSON.stringify([a, b].sort());
const valueText = (value) => (value === null ? "table" : number(value, 3));

/** How far from a node's middle its outline is, in the direction of `towards`. */
function rim(node, towards) {
  const [dx, dy] = [towards[0] - node.at[0], towards[1] - node.at[1]];
  const length = Math.hypot(dx, dy) || 1;
  const straight = halfWidth(node.name, node.radius) - node.radius;
  return Math.min(node.radius + (straight * Math.abs(dx)) / length, (node.radius * length) / Math.abs(dy));
}

function sceneNodes({ sheet, sketch, camera, badge, selection, gesture }) {
  const lit = new Set(badge.nodes);
  const loops = Map.groupBy(sketch.arcs.filter(({ a, b }) => a === b), (arc) => arc.a);
  return sketch.nodes.map(({ name, point }, index) => {
    const picked = (selection?.kind === "node" && selection.id === name) || gesture.target === name;
    const own = loops.get(name)?.map((arc) => valueText(arc.value)).join(", ");
    const remarks = [own && `to itself ${own}`, lit.has(name) && (sheet === "graph" ? "not reduced" : "unreachable")];
    return {
      id: name,
      name,
      index,
      at: camera.toScreen(gesture.moving === name && !gesture.target ? gesture.point : point),
      radius: camera.radius,
      square: sheet === "network",
      tag: own && `↻ ${own}`,
      colour: lit.has(name) && HIGHLIGHT,
      look: `${lit.has(name) ? "active stuck" : ""} ${picked ? "picked" : ""}`,
      pickable: true,
      title: [`${capital(WORDS[sheet].node)} ${name}`, ...remarks.filter(Boolean)].join(", "),
    };
  });
}

function sceneArcs({ sheet, sketch, camera, badge, selection }, named) {
  const words = WORDS[sheet];
  const lit = new Set(badge.pairs.map(([a, b]) => pairKey(a, b)));
  const real = numbered(sketch.arcs).filter(({ a, b }) => a !== b);
  const inView = new Set(sketch.nodes.filter((node) => camera.sees(node.point)).map((node) => node.name));
  const few = real.filter(({ a, b }) => inView.has(a) || inView.has(b)).length <= MOST_TEXTS;
  const arcs = real.map(({ id, a, b, value }) => {
    const picked = selection?.kind === "arc" && selection.id === id;
    const idle = sheet === "graph" && value === 0;
    const stuck = lit.has(pairKey(a, b)) && !idle;
    const carries = value === null ? "cost table" : `${words.value} ${value}`;
    return {
      id,
      a: named.get(a).index,
      b: named.get(b).index,
      text: few || picked ? valueText(value) : "",
      colour: stuck && HIGHLIGHT,
      width: (few ? 2 : 1) * (stuck ? 1.7 : 1),
      dash: idle && "2 6",
      look: `${stuck ? "stuck" : ""} ${picked ? "picked" : ""}`,
      directed: sheet === "graph" && (few || picked),
      pickable: true,
      title: `${capital(words.arc)} ${a} to ${b}, ${carries}`,
    };
  });
  // Where reductions join two stuck processes that no arc joins, a dashed line stands for the path.
  const joined = new Set(real.filter((arc) => arc.value !== 0).map(({ a, b }) => pairKey(a, b)));
  const paths = badge.pairs
    .filter(([a, b]) => few && named.has(a) && named.has(b) && !joined.has(pairKey(a, b)))
    .map(([a, b]) => ({
      id: `path ${pairKey(a, b)}`,
      a: named.get(a).index,
      b: named.get(b).index,
      colour: HIGHLIGHT,
      dash: "7 7",
      look: "aid path",
    }));
  return [...arcs, ...paths];
}

/** The arc being drawn, and the lines that a node has snapped to. */
function aids({ selection, gesture, camera }, named) {
  const line = (id, from, to) => ({ id, curve: curve(from, to), colour: "var(--accent)", look: "aid" });
  const lines = (gesture.guides ?? []).map(([from, to], k) => ({
    ...line(`guide ${k}`, camera.toScreen(from), camera.toScreen(to)),
    width: 1,
    dash: "3 4",
  }));
  const source = named.get(gesture.moving ?? (selection?.kind === "node" ? selection.id : null));
  const end = named.get(gesture.target)?.at ?? gesture.pointer;
  if (source && end) lines.push({ ...line("joining", source.at, end), width: 2.5, dash: !gesture.target && "6 6" });
  return lines;
}

/** `{ nodes, arcs }` for GraphView.paint. */
export function scene(canvas) {
  const nodes = sceneNodes(canvas);
  const named = new Map(nodes.map((node) => [node.name, node]));
  const places = nodes.map((node) => node.at);
  const arcs = routed(sceneArcs(canvas, named), (index) => places[index], canvas.camera.radius, places);
  for (const arc of arcs) arc.arrow = arc.directed && rim(nodes[arc.b], arc.curve.slice(2, 4));
  return { nodes, arcs: [...arcs, ...aids(canvas, named)] };
}
