// How one result cell comes about: every candidate, the winner, and the input cells that they read.

import { h, number, rich } from "../dom.js";

/** For candidate t of cell (r, c): the [role, row, column] of each term, in the formula's order. */
const TERMS = {
  tail: (_r, c, t) => [["own", 0, t], ["first", t, c]],
  series: (r, c, t) => [["first", r, t], ["own", 0, t], ["second", t, c]],
  li: (r, c, t) => [["first", r, t], ["second", t, c]],
};

export const MOST_CANDIDATES = 8;

export const sum = (values, decimals) =>
  values.map((value, k) => (k && value < 0 ? `(${number(value, decimals)})` : number(value, decimals))).join(" + ");

/** `tables` by role. Returns the `content` to show and the cells to light, `lit`, by role. */
export function arithmetic(kind, tables, processors, r, c) {
  const { result, choice } = tables;
  const lit = Object.fromEntries(Object.keys(tables).map((role) => [role, []]));
  lit.result.push([r, c, true]);
  const cell = [rich(result.title), `[${result.rows === null ? "" : `${processors[r]}, `}${processors[c]}]`];
  const value = h("b", {}, number(result.at(r, c)));
  if (kind === "parallel") {
    lit.first.push([r, c, true]);
    lit.second.push([r, c, true]);
    return { lit, content: h("p", {}, cell, ` = ${sum([tables.first.at(r, c), tables.second.at(r, c)])} = `, value) };
  }

  const winner = choice.at(r, c);
  lit.choice.push([r, c, true]);
  let least = 0;
  const totals = [];
  const candidates = processors.map((processor, t) => {
    const terms = TERMS[kind](r, c, t).map(([role, row, column]) => {
      lit[role].push([row, column, t === winner]);
      return tables[role].at(row, column);
    });
    const total = terms.reduce((a, b) => a + b);
    totals.push(total);
    if (t === winner) least = total;
    const text = [h("span", { class: "muted" }, `${processor}: `), `${sum(terms)} = ${number(total)}`];
    return h("li", { class: t === winner && "wins" }, text, t === winner && " ✓");
  });
  const removed = kind === "tail" ? tables.own.columns : tables.first.columns;
  let steps = " = ";
  if (kind === "tail") {
    lit.before.push([0, c, true]);
    steps = ` = ${sum([tables.before.at(0, c), least])} = `;
  }
  const lowest = new Set([winner, ...[...totals.keys()].sort((a, b) => totals[a] - totals[b] || 0)].slice(0, MOST_CANDIDATES + 1));
  const some = lowest.size < processors.length ? ` (the ${lowest.size} lowest)` : "";
  const why = [`, ${kind === "tail" ? "adding " : ""}the least over the processors of `, h("bdi", {}, removed), `${some}:`];
  return { lit, content: [h("p", {}, cell, steps, value, why), h("ol", {}, candidates.filter((_, t) => lowest.has(t)))] };
}
