// What a file became: the start of the distances, costs, loads, capacities or mapping.
//
// data: `Became` in views/reading.py.

import { fill, h } from "../dom.js";

export function create(root) {
  return {
    update({ label, columns, rows, caption }) {
      const line = ([name, ...cells]) => h("tr", {}, h("th", { scope: "row" }, name), cells.map((cell) => h("td", {}, cell)));
      const table = h("table", { "aria-label": label },
        h("thead", {}, h("tr", {}, h("td"), columns.map((name) => h("th", { scope: "col" }, name)))), h("tbody", {}, rows.map(line)));
      fill(root, h("div", { class: "became" }, h("b", {}, label),
        h("div", { class: "card", tabindex: 0, role: "group", "aria-label": label }, table), caption && h("span", { class: "muted" }, caption)));
    },
  };
}
