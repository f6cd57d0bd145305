// The search tree. It always fits: where room is short, only the step's family is drawn at full size.
//
// frame.tree: { nodes: [[id, parent, name, bound, state, processor]], now }, parents before their children.

import { processorFill } from "../dom.js";
import { halfWidth } from "../graph.js";

const STATES = {
  open: { look: "open", text: "waiting" },
  branched: { text: "branched" },
  cut: { look: "bad", badge: "✕", colour: "var(--bad)", text: "cut off" },
  solved: { look: "good", badge: "✓", colour: "var(--good)", text: "solved" },
  best: { look: "good", badge: "★", colour: "var(--good)", text: "best mapping" },
};
const LEAST_PITCH = 4;

export function treeScene({ tree }, { size, em }) {
  const nodes = new Map();
  for (const [id, parent, name, bound, state, processor] of tree.nodes) {
    const above = nodes.get(parent);
    nodes.set(id, { id, above, name, bound, state, processor, children: [], depth: above ? above.depth + 1 : 0 });
    above?.children.push(nodes.get(id));
  }
  const all = [...nodes.values()];
  const now = nodes.get(tree.now);
  const path = new Set();
  for (let node = now; node; node = node.above) path.add(node);
  const family = now?.children.length ? now.children : (now?.above?.children ?? all[0].children);

  const [width, levels] = [size[0] - 3.2 * em, Math.max(...all.map((node) => node.depth))];
  const drop = Math.min(9 * em, (size[1] - 7 * em) / Math.max(1, levels));
  const top = Math.max(2.2 * em, (size[1] - levels * drop) / 2 - 4 * em);
  const leaves = all.filter((node) => !node.children.length);
  const pitchOf = (node, radius) => Math.max(2 * halfWidth(node.name, radius), node.bound.length * radius * 0.48) + 0.55 * radius;
  const needed = (some, radius) => some.reduce((sum, node) => sum + pitchOf(node, radius), 0);
  const whole = needed(leaves, 0.85 * em) <= width;
  const large = new Set(whole ? all : [all[0], ...path, ...family]);
  const [wide, narrow] = [true, false].map((wanted) => leaves.filter((node) => large.has(node) === wanted));
  let radius = Math.min(1.7 * em, drop * 0.27);
  while (radius > 0.6 * em && needed(wide, radius) + narrow.length * LEAST_PITCH * 1.5 > width) radius -= 0.5;
  const dot = Math.max(LEAST_PITCH, Math.min(1.6 * em, (width - needed(wide, radius)) / (narrow.length || 1)));
  const total = needed(wide, radius) + narrow.length * dot;
  const stretch = Math.min(1.7, width / total);

  let x = 0.8 * em + (width - total * stretch) / 2;
  const place = (node) => {
    node.children.forEach(place);
    const own = stretch * (large.has(node) ? pitchOf(node, radius) : dot);
    const middle = node.children.length ? (node.children[0].at[0] + node.children.at(-1).at[0]) / 2 : (x += own) - own / 2;
    const edge = large.has(node) ? halfWidth(node.name, radius) + 4 : 0;
    node.at = [Math.max(edge, Math.min(size[0] - edge, middle)), top + node.depth * drop];
  };
  place(all[0]);

  const drawn = all.map((node) => {
    const { look = "", badge, colour, text } = STATES[node.state];
    const close = { name: node.name, tag: node.bound, badge };
    const filled = node.processor >= 0 && node.state !== "cut" && node.state !== "open";
    const small = { name: "", radius: Math.max(2, Math.min(0.42 * em, dot * stretch * 0.42)), full: radius, close, fill: colour ?? (filled && "var(--stroke)") };
    return {
      id: `node-${node.id}`,
      at: node.at,
      title: `${node.name}: ${text}${node.bound && `, bound ${node.bound}`}`,
      colour: node === now ? (colour ?? "var(--accent)") : colour,
      look: `${look} ${node === now ? "active" : ""} ${large.has(node) ? "" : "bare"}`,
      tagSize: radius > 1.2 * em ? 0.68 : 0.82,
      ...(large.has(node) ? { ...close, radius, fill: filled && processorFill(node.processor) } : small),
    };
  });
  const arcs = all.slice(1).map((node) => {
    const [from, to] = [node.above.at, node.at];
    const style = path.has(node) ? { colour: "var(--accent)", width: 4 } : { width: large.has(node) ? 1.8 : 1, opacity: large.has(node) ? 0.8 : 0.5 };
    return { id: `to-${node.id}`, curve: [...from, to[0], from[1] + 0.25 * drop, ...to], grows: node.above === now, ...style };
  });
  const legend = ["cut", "solved", "best"].map((state) => ({ ...STATES[state], sign: STATES[state].badge }));
  const caption = tree.caption || "Dashed: waiting. Under each node: its bound.";
  return { nodes: drawn, arcs, focus: now ? [`node-${now.id}`] : [], flat: drop > 3.4 * em, legend, caption };
}
