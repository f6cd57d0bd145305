// The search tree. It always fits: where room is short, only the step's family is drawn at full size.
//
// frame.tree: { nodes: [[id, parent, name, bound, state, processor]], now }, parents before their children.

import { processorFill } from "../dom.js";
import { halfWidth } from "../graph.js";
import { shortener } from "../names.js";

const STATES = {
  open: { look: "open", text: "waiting" },
  branched: { text: "branched" },
  cut: { look: "bad", badge: "✕", colour: "var(--bad)", text: "pruned" },
  solved: { look: "good", badge: "✓", colour: "var(--good)", text: "solved" },
  best: { look: "good", badge: "★", colour: "var(--good)", text: "incumbent" },
};
const sum = (values) => values.reduce((a, b) => a + b, 0);
const DOT_PITCH = [5, 24]; // pixels across for a node that is drawn as a dot: the least and the most

/** Ways to draw the tree, from the fullest to the barest: which nodes are `shown`, which `large`, and their names. */
function plans(all, path, family, processors) {
  const near = new Set([all[0], ...path, ...family]);
  const cut = shortener(processors, 4);
  const full = (node) => node.name;
  const brief = (node) => (path.has(node) || !node.above ? node.name : node.processor < 0 ? "…" : cut(processors[node.processor]));
  const unfolded = all.filter((node) => !node.above?.above || path.has(node.above));
  return [
    { shown: all, large: new Set(all), name: full, least: 0.85 },
    { shown: all, large: near, name: full, least: 0.75 },
    { shown: all, large: near, name: brief, least: 0.75 },
    { shown: unfolded, large: near, name: brief, least: 0.65 },
    { shown: unfolded, large: new Set([all[0], ...path]), name: full, least: 0.65 },
  ];
}

export function treeScene({ tree }, { size, em, processors }) {
  const nodes = new Map();
  for (const [id, parent, name, bound, state, processor] of tree.nodes) {
    const above = nodes.get(parent);
    nodes.set(id, { id, above, name, bound, state, processor, children: [], depth: above ? above.depth + 1 : 0 });
    above?.children.push(nodes.get(id));
  }
  const [root] = nodes.values();
  const now = nodes.get(tree.now);
  const path = new Set();
  for (let node = now; node; node = node.above) path.add(node);
  const family = now?.children.length ? now.children : (now?.above?.children ?? root.children);

  // A node's span is its own width or its children's, whichever is more, so no two nodes can meet.
  const below = (plan, node) => node.children.filter((child) => plan.shown.includes(child));
  const spans = (plan, node, radius, dot) => below(plan, node).map((child) => span(plan, child, radius, dot));
  const span = (plan, node, radius, dot) => Math.max(
    plan.large.has(node) ? Math.max(2 * halfWidth(plan.name(node), radius) + 0.55 * radius, node.bound.length * Math.max(5.8, radius * 0.48) + 5) : dot,
    sum(spans(plan, node, radius, dot)),
  );
  const width = size[0] - 3.2 * em;
  const fits = (plan, radius, dot = DOT_PITCH[0]) => span(plan, root, radius, dot) <= width;
  const tried = plans([...nodes.values()], path, family, processors);
  const plan = tried.find((each) => fits(each, each.least * em)) ?? tried.at(-1);
  const { shown: all, large } = plan;

  const levels = Math.max(...all.map((node) => node.depth));
  const drop = Math.min(9 * em, (size[1] - 7 * em) / Math.max(1, levels));
  const top = Math.max(2.2 * em, (size[1] - levels * drop) / 2 - 4 * em);
  let [radius, dot] = [Math.min(1.7 * em, drop * 0.27), DOT_PITCH[1]];
  while (radius > plan.least * em && !fits(plan, radius)) radius = Math.max(plan.least * em, radius - 0.5);
  while (dot > DOT_PITCH[0] && !fits(plan, radius, dot)) dot -= 1;
  const total = span(plan, root, radius, dot);
  const stretch = Math.min(1.7, width / total);

  const place = (node, middle) => {
    node.at = [middle, top + node.depth * drop];
    const widths = spans(plan, node, radius, dot).map((each) => each * stretch);
    below(plan, node).forEach((child, k) => place(child, middle - sum(widths) / 2 + sum(widths.slice(0, k)) + widths[k] / 2));
  };
  place(root, 0.8 * em + width / 2);

  const drawn = all.map((node) => {
    const { look = "", badge, colour, text } = STATES[node.state];
    const close = { name: plan.name(node), tag: node.bound, badge };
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
