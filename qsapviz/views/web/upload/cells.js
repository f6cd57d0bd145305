// A file's own cells, coloured by role. A click on a row's or a column's role offers the others.
//
// data: `Cells` in views/cells.py. Emits { kind: "row" | "column", at, role }, { kind: "layout", role },
// { kind: "seek", role: a row's number or a column's letter }, { kind: "transpose" } and { kind: "reset" }.

import { button, fill, h } from "../dom.js";

const MOVES = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

/** A row's role decides, unless the row is data. */
function toneOf(row, column) {
  return row.tone === "data" || (column.tone === "out" && row.tone === "heading") ? column.tone : row.tone;
}

export function create(root, emit) {
  let data = null;
  let picked = null;
  const [tools, sheet, chooser] = [h("div", { class: "row" }), h("div", { class: "sheet card" }), h("div", { class: "row chooser" })];
  root.append(h("div", { class: "cells" }, tools, sheet, chooser));
  const focus = (name) => root.querySelector(`[data-name="${name}"]`)?.focus({ preventScroll: true });

  function drawChooser() {
    for (const head of sheet.querySelectorAll("button")) head.ariaExpanded = head.dataset.name === picked?.name;
    if (!picked) return fill(chooser, h("span", { class: "muted" }, data.hint));
    const { kind, line, name } = picked;
    const choose = (role) => {
      picked = null;
      drawChooser();
      focus(name);
      if (role !== line.role) emit({ kind, at: line.at, role });
    };
    const roles = kind === "row" ? data.rowRoles : data.columnRoles;
    const choices = roles.map(({ role, words, tone }) =>
      button(words, () => choose(role), { "data-tone": tone, "aria-current": role === line.role && "true" }));
    chooser.onkeydown = (event) => {
      if (event.key !== "Escape" || !picked) return;
      event.stopPropagation();
      choose(line.role);
    };
    fill(chooser, h("b", {}, `${name}:`), choices);
    return (choices.find((choice) => choice.ariaCurrent) ?? choices[0]).focus();
  }

  /** The rows' buttons are one stop for Tab and the columns' another; the arrow keys move within each. */
  function head(kind, line, first) {
    const name = `${kind === "row" ? "Row" : "Column"} ${line.name}`;
    const pick = () => {
      picked = picked?.name === name ? null : { kind, line, name };
      drawChooser();
    };
    const onkeydown = (event) => {
      if (!MOVES[event.key]) return;
      const all = [...sheet.querySelectorAll(`button.${kind}-role`)];
      all[all.indexOf(event.target) + MOVES[event.key]]?.focus();
      event.preventDefault();
    };
    const label = [h("span", { class: "muted" }, line.name), line.role !== "data" && ` ${line.words}`];
    const attributes = { class: `${kind}-role`, "data-name": name, "aria-label": `${name}: ${line.words}`, tabindex: first ? 0 : -1, onkeydown };
    return h("th", { scope: kind === "row" ? "row" : "col", "data-tone": line.tone, class: line.afterGap && "after-gap" }, button(label, pick, attributes));
  }

  function drawSheet() {
    const cell = (row, column, k) =>
      h("td", { "data-tone": toneOf(row, column), class: column.afterGap && "after-gap" }, h("span", {}, row.cells[k]));
    const line = (row, i) =>
      h("tr", { class: [row.afterGap && "after-gap", row.at === data.fault && "fault"].filter(Boolean).join(" ") },
        head("row", row, i === 0), data.columns.map((column, k) => cell(row, column, k)));
    fill(sheet, h("table", { "aria-label": data.label },
      h("thead", {}, h("tr", {}, h("td"), data.columns.map((column, k) => head("column", column, k === 0)))),
      h("tbody", {}, data.rows.map(line))));
    const sought = [...sheet.querySelectorAll("button")].find((x) => x.dataset.name.endsWith(` ${data.sought}`));
    const wanted = sought?.parentElement ?? sheet.querySelector(".fault > th");
    if (wanted?.scope === "row") sheet.scrollTop = wanted.parentElement.offsetTop - sheet.clientHeight / 2;
    else if (wanted) sheet.scrollLeft = wanted.offsetLeft - sheet.clientWidth / 2;
  }

  function drawTools() {
    const options = data.layouts.map(({ role, words }) => h("option", { value: role, selected: role === data.layout }, words));
    const onchange = (event) => emit({ kind: "layout", role: event.target.value });
    fill(tools,
      options.length > 1 && h("select", { "aria-label": "Layout", "data-name": "Layout", onchange },
        !data.layout && h("option", { selected: true, disabled: true }, "Layout…"), options),
      button("Transpose", () => emit({ kind: "transpose" }), { "data-name": "Transpose", "aria-pressed": String(data.transposed) }),
      data.sought !== null && h("input", { "aria-label": "Go to a row or column", placeholder: "Go to row", value: data.sought, size: 8,
        onchange: (event) => emit({ kind: "seek", role: event.target.value.trim().toUpperCase() }) }),
      data.corrected && button("Guess again", () => emit({ kind: "reset" })));
  }

  return {
    update(next) {
      if (JSON.stringify(next) === JSON.stringify(data)) return;
      const focused = root.getRootNode().activeElement?.dataset.name;
      [data, picked] = [next, null];
      drawTools();
      drawSheet();
      drawChooser();
      if (focused) focus(focused);
    },
  };
}
