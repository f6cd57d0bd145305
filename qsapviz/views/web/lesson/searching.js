// Figures of branch and bound. Every node's bound comes from views/lesson/searching.py.

import { button, h, listed, number, processorFill, set } from "../dom.js";
import { curve } from "../geometry.js";
import { bold, chip } from "./kit.js";

/** A node is known by its processes' processors, with this for one that is not fixed. */
const FREE = "-";

const leavesOf = (node) => (node.children ? node.children.flatMap(leavesOf) : [node]);
const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];

/** The reader's own search. A node's `state` is open, branched, pruned, or mapping when every process is fixed. */
class Search {
  constructor(data) {
    this.data = data;
    this.restart();
  }

  restart() {
    this.incumbent = null;
    this.root = this.chosen = this.node(FREE.repeat(this.data.names.length), 0);
    this.remark = null;
  }

  node(key, depth, process) {
    return { key, depth, process, ...this.data.nodes[key], state: key.includes(FREE) ? "open" : "mapping" };
  }

  get open() {
    return nodesOf(this.root).filter((node) => node.state === "open");
  }

  /** The open node to which a depth-first search would go back. */
  get deepest() {
    return this.open.sort((a, b) => b.depth - a.depth)[0];
  }

  choose(key) {
    [this.chosen, this.remark] = [this.open.find((node) => node.key === key), null];
  }

  branch(process) {
    const { chosen } = this;
    chosen.state = "branched";
    chosen.children = this.data.processors.map((_, r) => this.node([...chosen.key].with(process, r).join(""), chosen.depth + 1, process));
    const best = chosen.children.reduce((a, b) => (b.bound < a.bound ? b : a));
    this.remark = null;
    if (best.state === "mapping") {
      const improves = best.bound < (this.incumbent?.bound ?? Infinity);
      if (improves) this.incumbent = best;
      this.remark = improves ? `A whole mapping that costs ${best.bound} is the new incumbent. ` : "Neither of these whole mappings beats the incumbent. ";
    }
    this.chosen = best.state === "open" ? best : this.deepest;
  }

  prune() {
    const { chosen, incumbent } = this;
    const refuse = (words) => (this.remark = h("span", { class: "wrong" }, words));
    if (!incumbent) return refuse("There is no incumbent yet to compare with. ");
    if (chosen.bound < incumbent.bound) return refuse(`${chosen.bound} is below ${incumbent.bound}, so this branch may hold a better mapping. `);
    chosen.state = "pruned";
    [this.chosen, this.remark] = [this.deepest, `Pruned, since ${chosen.bound} is not below ${incumbent.bound}. `];
  }
}

function paintTree(search, view, em) {
  const [width, height] = view.size;
  const { names, processors } = search.data;
  const leaves = leavesOf(search.root);
  const across = Math.min(width / leaves.length, 10 * em);
  const radius = Math.min(1.15 * em, 0.46 * across);
  const down = (height - 3.9 * em) / names.length;
  const x = (node) => (node.children ? (x(node.children[0]) + x(node.children.at(-1))) / 2 : width / 2 + (leaves.indexOf(node) - (leaves.length - 1) / 2) * across);
  const at = (node) => [x(node), 1.4 * em + node.depth * down];
  const all = nodesOf(search.root);
  const nodes = all.map((node) => ({
    id: node.key,
    name: number(node.bound),
    at: at(node),
    radius,
    square: node.state === "mapping",
    tag: node === search.incumbent && across > 3 * em ? "incumbent" : "",
    pickable: node.state === "open",
    title: `${node.state} node with the bound ${node.bound}`,
    look: `${node.state} ${node === search.chosen ? "picked" : ""} ${node === search.incumbent ? "incumbent" : ""}`,
  }));
  const arcs = all.flatMap((parent) => (parent.children ?? []).map((child, r) => {
    const words = `${names[child.process]} on ${processors[r]}`;
    const text = across > 5.5 * em ? words : names[child.process];
    return { id: child.key, curve: curve(at(parent), at(child)), text, textAt: 0.55, textSize: 0.8 * em, colour: processorFill(r), width: 4, look: "branch", title: words };
  }));
  // Below a node that is not explored stand the mappings that it holds, as a triangle.
  const unexplored = leaves.filter((node) => node.state !== "mapping");
  const foot = 1.4 * em + names.length * down;
  const corners = (node) => [-1, 1].map((side) => [x(node) + side * Math.min(0.44 * across, 0.3 * (foot - at(node)[1])), foot]);
  const sides = unexplored.flatMap((node) => [[at(node), corners(node)[0]], [at(node), corners(node)[1]], corners(node)].map((ends, k) => (
    { id: `${node.key}:${k}`, curve: curve(...ends), width: 1, dash: node.state === "pruned" && "2 5", look: "unexplored", title: "" })));
  const counts = unexplored.map((node) => {
    const count = processors.length ** (names.length - node.depth);
    const words = node.state === "pruned" ? `${count} pruned` : `${count} mappings`;
    return { id: node.key, at: [x(node), foot + 0.8 * em], text: across > 5.5 * em ? words : String(count), size: 0.8 * em, look: "minor" };
  });
  view.paint({ nodes, arcs: [...sides, ...arcs], notes: counts });
}

function described({ chosen, incumbent, root, data }) {
  if (!chosen) return ["No open node is left, so ", bold(`${incumbent.bound} is optimal`), `. You looked at ${nodesOf(root).length} nodes of the whole tree's ${data.whole}.`];
  const fixed = [...chosen.key].flatMap((r, i) => (r === FREE ? [] : [[`${data.names[i]} on `, chip(data, Number(r)), ", "]]));
  const free = chosen.free.map(([i, cost]) => `${cost} for ${data.names[i]}`);
  const terms = [fixed.length && `${chosen.fixed} for what is fixed`, ...free, chosen.arcs && `${chosen.arcs} for the arcs between those`].filter(Boolean);
  return [fixed.length ? ["With ", fixed] : "With nothing fixed, ", "the bound is ", bold(chosen.bound), `: ${listed(terms)}.`];
}

export function branching(kit, data) {
  const search = new Search(data);
  kit.drawing({ label: "The search tree", height: 19, onPick: (_, key) => search.choose(key), paint: (view, em) => paintTree(search, view, em) });
  const row = kit.row("moves row");
  const branches = data.names.map((name, i) => kit.button(`Branch on ${name}`, () => search.chosen?.key[i] === FREE && search.branch(i), row));
  const prune = kit.button("Prune", () => search.chosen && search.prune(), row);
  row.append(button("Start again", kit.drawnAfter(() => search.restart()), { class: "restart" }));
  kit.drawers.push(() => {
    // They stay focusable, so that the keyboard keeps its place.
    branches.forEach((each, i) => set(each, { "aria-disabled": search.chosen?.key[i] !== FREE && "true" }));
    set(prune, { "aria-disabled": !search.chosen && "true" });
  });
  kit.says(() => [search.remark, described(search)]);
}

/** The whole tree, with the nodes that each bound has to visit. Node k's children are 2k + 1 and 2k + 2. */
export function treeSizes(kit, { depth, bounds }) {
  let chosen = 0;
  const whole = 2 ** (depth + 1) - 1;
  kit.choices("The bound", bounds.map(({ name }) => name), () => chosen, (k) => (chosen = k));

  function paint(view, em) {
    const [width, height] = view.size;
    const visited = new Set(bounds[chosen].visited);
    const levelOf = (k) => Math.floor(Math.log2(k + 1));
    const at = (k) => [(width * (k + 1.5 - 2 ** levelOf(k))) / 2 ** levelOf(k), 0.6 * em + (levelOf(k) * (height - 1.2 * em)) / depth];
    const all = Array.from({ length: whole }, (_, k) => k);
    const look = (k) => (visited.has(k) ? "visited" : "unseen");
    const radius = (k) => Math.min(0.32 * em, (0.45 * width) / 2 ** levelOf(k));
    view.paint({
      nodes: all.filter((k) => visited.has(k)).map((k) => ({ id: k, name: "", at: at(k), radius: radius(k), look: "visited" })),
      arcs: all.slice(1).map((k) => ({ id: k, curve: curve(at((k - 1) >> 1), at(k)), width: visited.has(k) ? 1.4 : 0.7, look: look(k), title: "" })),
    });
  }

  kit.drawing({ label: "The nodes that the search visits", height: 13, paint });
  kit.says(() => {
    const { root, visited } = bounds[chosen];
    return [root === null ? "With no bound, the" : `The bound at the top is ${number(root)}. The`, " search visits ", bold(visited.length), ` of the ${whole} nodes.`];
  });
}
