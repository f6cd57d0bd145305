// A search tree to branch and prune in. Nodes are as in views/practice.py, each before its children.

import { button, fill, h, set, words } from "../dom.js";

/** As Fate in teaching/bounds/search_tree.py. */
const [UNSEEN, BRANCH, PRUNE, INCUMBENT] = [0, 1, 2, 3];
const NAMES = { [BRANCH]: "Branch", [PRUNE]: "Prune", [INCUMBENT]: "Incumbent" };

const label = (node) => h("span", { class: "what" }, h("span", {}, words(node.placing)), h("span", {}, h("small", { class: "muted" }, node.leaf ? "cost " : "bound "), h("b", {}, node.value)));

/** Nested lists. `card(node, k)` makes a node's box; `lists` has, by node, the list of its children. */
function grow(nodes, card) {
  const root = h("ul", { class: "search-tree", "aria-label": "The root's children" });
  const lists = nodes.map((node) => (node.leaf ? null : h("ul")));
  nodes.forEach((node, k) => (lists[node.parent] ?? root).append(h("li", {}, card(node, k), lists[k])));
  return { element: h("div", { class: "tree-box", tabindex: "0", role: "group", "aria-label": "The search tree" }, root), lists };
}

/** The whole tree, to read. */
export const wholeTree = (nodes) => grow(nodes, (node) => h("div", { class: "node" }, label(node))).element;

/** The form of answer: a node's children appear once it is branched on. */
export function tree(data, answer, sheet) {
  const fates = data.tree.map((_, k) => answer?.[k] ?? UNSEEN);
  const cards = data.tree.map((node) => h("div", { class: "node", role: "group", "aria-label": node.path }));
  const { element, lists } = grow(data.tree, (_, k) => cards[k]);
  const choices = data.tree.map((node, k) => [node.leaf ? INCUMBENT : BRANCH, PRUNE].map((fate) => {
    const choose = () => {
      fates[k] = fate;
      show();
      sheet.changed();
    };
    return [fate, button(NAMES[fate], choose, { disabled: data.locked && "" })];
  }));
  function show() {
    fates.forEach((fate, k) => {
      cards[k].dataset.fate = NAMES[fate] ?? "";
      for (const [own, choice] of choices[k]) set(choice, { "aria-pressed": String(own === fate) });
      if (lists[k]) lists[k].hidden = fate !== BRANCH;
    });
  }
  data.tree.forEach((node, k) => fill(cards[k], label(node), h("span", { class: "choices" }, choices[k].map(([, choice]) => choice))));
  show();
  return { element, value: () => [...fates] };
}
