// How one result cell comes about: every way, the winner, and the input cells that they read.

import { h, number, rich } from "../dom.js";
import { cheapestOf, waysOf } from "../ways.js";

export const MOST_CANDIDATES = 8;

export const sum = (values, decimals) =>
  values.map((value, k) => (k && value < 0 ? `(${number(value, decimals)})` : number(value, decimals))).join(" + ");

/**
 * `tables` by role. Returns the `content` to show and the cells to light, `lit`, by role: those of every way, or
 * of the one through the processor `pointed`.
 */
export function arithmetic(kind, tables, processors, [r, c], pointed = null) {
  const { result } = tables;
  const lit = Object.fromEntries(Object.keys(tables).map((role) => [role, []]));
  lit.result.push([r, c, true]);
  const where = (result.rows === null ? [c] : [r, c]).map((each) => processors[each]).join(", ");
  const cell = rich([...result.title, `[${where}]`]);
  const value = h("b", {}, number(result.at(r, c)));
  if (kind === "parallel") {
    lit.first.push([r, c, true]);
    lit.second.push([r, c, true]);
    return { lit, content: h("p", {}, cell, ` = ${sum([tables.first.at(r, c), tables.second.at(r, c)])} = `, value) };
  }

  const ways = waysOf(kind, tables, r, c);
  lit.choice.push([r, c, true]);
  for (const way of pointed === null ? ways : [ways[pointed]]) {
    for (const [role, row, column] of way.cells) lit[role].push([row, column, way.wins]);
  }
  const listed = cheapestOf(ways, MOST_CANDIDATES).map(({ t, terms, total, wins }) =>
    h("li", { class: wins ? "wins" : t === pointed && "pointed" },
      h("span", { class: "muted" }, h("span", { dir: "auto" }, processors[t]), ": "), `${sum(terms)} = ${number(total)}`, wins && " ✓"));
  const removed = kind === "tail" ? tables.own.columns : `${tables.first.columns}${kind === "li" ? "′" : ""}`;
  let steps = " = ";
  if (kind === "tail") {
    lit.before.push([0, c, true]);
    steps = ` = ${sum([tables.before.at(0, c), ways[tables.choice.at(r, c)].total])} = `;
  }
  const some = listed.length < ways.length ? ` (the ${listed.length} lowest)` : "";
  const why = [`, ${kind === "tail" ? "adding " : ""}the least over the processors of `, h("bdi", {}, removed), `${some}:`];
  return { lit, content: [h("p", {}, cell, steps, value, why), h("ol", {}, listed)] };
}
