// A wider reduction's tables: the labels that go in, the new label slice by slice, and one cell's arithmetic.
//
// block: { process, free, fixed, inputs: [{ title, axes, note, values }], result: { title, values } }. `free` names
// up to three of the new label's indices; `fixed` says where any others are held. An input's first axis is the
// removed process's, and `axes` are the places in `free` of the rest. `whole` marks one that has no others.

import { button, fill, h, number, rich, words } from "../dom.js";
import { labelTable, unpacked } from "../tables.js";
import { MOST_CANDIDATES, sum } from "./arithmetic.js";

const MOST_SLICES = 3;
const MOST_TABLES = 4;
const MOST_ROWS = 6;

export function wideStep({ process, free, fixed, inputs, result }, processors, numbers) {
  const p = processors.length;
  const offset = (indices) => indices.reduce((total, index) => total * p + index, 0);
  const labels = inputs.map((input) => unpacked({ ...input, role: "input", rows: input.axes.length ? process : null, columns: free[input.axes[0]] ?? process }, p));
  const small = labels.length <= MOST_TABLES && (p <= 4 || labels.length < MOST_TABLES) && labels.every((label) => label.whole && label.axes.length < 2);
  const views = small ? labels.map((label) => labelTable(label, processors, { numbers })) : [];
  // Where the labels are too large to show whole, the entries that the cell reads take their place.
  const entries = !small && p <= MOST_CANDIDATES && labels.length <= MOST_ROWS && h("table", { class: "sheet entries" });
  const values = unpacked(result, p).values;
  const working = h("div", { class: `arithmetic ${p > 4 ? "dense" : ""}`, "data-testid": "arithmetic" });
  const out = h("div", { class: "tables" });
  let slices = [];

  function point(cell) {
    const terms = processors.map((_, t) => labels.map((label) => label.values[offset([t, ...label.axes.map((axis) => cell[axis])])]));
    const totals = terms.map((row) => row.reduce((a, b) => a + b));
    const room = labels.length > 4 || !totals.every((total) => Number.isInteger(total) || total === Infinity) ? 4 : MOST_CANDIDATES;
    const best = [...totals.keys()].sort((a, b) => totals[a] - totals[b] || 0).slice(0, room);
    const candidate = (t) => h("li", { class: t === best[0] && "wins" },
      h("span", { class: "muted" }, `${processors[t]}: `), labels.length <= 6 && `${sum(terms[t], 2)} = `, number(totals[t], 2), t === best[0] && " ✓");
    const shown = p > room ? ` (the ${room} lowest)` : "";
    fill(working,
      h("p", {}, rich(result.title), cell.length > 0 && `[${cell.map((r) => processors[r]).join(", ")}${fixed ? ", …" : ""}]`, " = ",
        h("b", {}, number(values[offset(cell)], 2)), ", the least over the processors of ", h("bdi", {}, process), `${shown}:`),
      h("ol", {}, [...best].sort((a, b) => a - b).map(candidate)),
    );
    if (entries) {
      fill(entries,
        h("tr", {}, h("th", { scope: "col" }, "With ", h("bdi", {}, process), " on"), processors.map((name) => h("th", { scope: "col" }, name))),
        labels.map((label, k) => h("tr", {},
          h("th", { scope: "row" }, rich(label.title), label.axes.length > 0 && h("span", { class: "muted" }, ` [·, ${label.axes.map((axis) => processors[cell[axis]]).join(", ")}${label.whole ? "" : ", …"}]`)),
          terms.map((row, t) => h("td", { class: t === best[0] && "marked" }, number(row[k], 2))),
        )),
      );
    }
    views.forEach((view, k) => view.light(processors.map((_, t) => (labels[k].axes.length ? [t, cell[labels[k].axes[0]], t === best[0]] : [0, t, t === best[0]]))));
    slices.forEach(({ third, view }) => view.light(third === cell[2] ? [[...(cell.length > 1 ? cell.slice(0, 2) : [0, cell[0]]), true]] : []));
  }

  function slice(third) {
    const own = third === undefined ? values : values.filter((_, k) => k % p === third);
    const note = third === undefined ? "new label" : `\u2068${free[2]}\u2069 on ${processors[third]}`;
    const shape = { rows: free.length > 1 ? free[0] : null, columns: free[Math.min(1, free.length - 1)], width: p, height: own.length / p };
    const table = { ...shape, role: "result", title: result.title, note, values: own, at: (r, c) => own[r * p + c] };
    const onPoint = (r, c) => point([r, c, third].slice(free.length > 1 ? 0 : 1, Math.max(2, free.length)));
    return { third, view: labelTable(table, processors, { numbers, onPoint, changed: () => true }) };
  }

  function showSlices(thirds) {
    slices = free.length ? thirds.map(slice) : [];
    const choose = (third) => () => {
      showSlices([third]);
      out.querySelector('[aria-pressed="true"]').focus();
    };
    fill(out,
      slices.map(({ view }) => view.element),
      free.length === 3 && thirds.length < p && h("div", { class: "slices" },
        h("p", { class: "muted" }, "One table for each processor of ", h("bdi", {}, free[2]), ":"),
        h("div", { class: "row" }, processors.map((name, r) => button(name, choose(r), { class: "small", "aria-pressed": String(r === thirds[0]), "data-saved": "" }))),
      ),
      (fixed || thirds.length === 1) && free.length > 0 && h("p", { class: "tip muted" }, words(fixed), " Point at a cell to see its arithmetic."),
    );
    // A cell that some mapping can reach says more than one that is forbidden.
    const first = Math.max(0, values.findIndex((value, k) => Number.isFinite(value) && (free.length < 3 || k % p === thirds[0])));
    point(free.map((_, axis) => Math.floor(first / p ** (free.length - 1 - axis)) % p).map((r, axis) => (axis === 2 ? thirds[0] : r)));
  }

  showSlices(free.length < 3 ? [undefined] : p <= MOST_SLICES ? [...processors.keys()] : [0]);
  const listed = h("ol", { class: "chips" },
    labels.slice(0, 10).map((label) => h("li", {}, rich(label.title), " ", h("small", {}, label.note))),
    labels.length > 10 && h("li", { class: "more" }, `and ${labels.length - 10} more`),
  );
  const group = (name, content) => h("div", { class: "group" }, h("h3", {}, name), content);
  return [group("In", small ? h("div", { class: "tables four" }, views.map((view) => view.element)) : entries || listed), free.length > 0 && group("Out", out), working];
}
