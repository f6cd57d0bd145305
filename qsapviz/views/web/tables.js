// Label tables: numbers where they fit, heat maps where they do not.
//
// A table's data is { role, title, note, rows, columns, values } (see teaching/narration.py). Its rows and columns
// are the processors of the processes `rows` and `columns`, unless it has `rowNames` or `columnNames`; then `rows`
// and `columns` say what those are. In the role "choice" it holds processors, and -1 for none.
// Both kinds answer `light(cells)`, each cell [row, column, wins], and report pointing through `onPoint`.

import { h, number, processorFill, rich, set, words } from "./dom.js";
import { heatMap } from "./heat.js";
import { shortener } from "./names.js";

const TYPES = { i1: Int8Array, i2: Int16Array, f4: Float32Array, f8: Float64Array };
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

// With more processors than this, a table is a heat map.
export const MOST_AS_NUMBERS = 6;

export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** The table with `at(row, column)`, its `height` and its `width`. */
export function unpacked(table, processors) {
  const width = table.columnNames?.length ?? processors;
  const values = new TYPES[table.values.slice(0, 2)](bytesOf(table.values.slice(2)).buffer);
  return { ...table, values, width, height: values.length / width, at: (r, c) => values[r * width + c] };
}

/** A step's tables, unpacked, by role. */
export function byRole(tables, processors) {
  return Object.fromEntries(tables.map((table) => [table.role, unpacked(table, processors)]));
}

/** Arrow keys move a cursor within the table, and so do not step the player. */
function withCursor(element, table, cursor, moveTo) {
  element.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key] || event.target.matches("input")) return;
    event.preventDefault();
    event.stopPropagation();
    const [down, right] = ARROWS[event.key];
    const within = (value, size) => Math.max(0, Math.min(size - 1, value));
    moveTo(within(cursor[0] + down, table.height), within(cursor[1] + right, table.width));
  });
}

function numberTable(table, processors, { onPoint, changed, content, letters = 6 }) {
  const columns = table.columnNames ?? processors;
  const rows = table.rowNames ?? processors;
  const [inChip, overColumn, beforeRow] = [shortener(processors, 5), shortener(columns, letters), shortener(rows, letters)];
  const cursor = [0, 0];
  const point = (r, c) => {
    set(cells[cursor[0]][cursor[1]], { tabindex: "-1" });
    cursor.splice(0, 2, r, c);
    set(cells[r][c], { tabindex: "0" });
    onPoint(r, c);
  };
  const cellAt = (r, c) => {
    if (content) return h("td", {}, content(r, c));
    const value = table.at(r, c);
    const choice = table.role === "choice";
    const cell = h(
      "td",
      { class: changed?.(r, c) && "changed", title: !choice && !Number.isInteger(value) && number(value) },
      choice ? value >= 0 && h("span", { class: "chip", style: `background:${processorFill(value)}` }, inChip(processors[value])) : number(value, 2),
    );
    const hear = () => point(r, c);
    return onPoint ? set(cell, { tabindex: r + c ? "-1" : "0", onpointerenter: hear, onfocus: hear }) : cell;
  };
  const cells = Array.from({ length: table.height }, (_, r) => columns.map((_name, c) => cellAt(r, c)));
  const head = (name, scope) => h("th", { scope, title: name }, (scope === "col" ? overColumn : beforeRow)(name));
  const axes = table.rows ? [table.rows, table.columns] : [table.columns];
  const inCorner = shortener(axes.filter(Boolean), letters + 1 - axes.length);
  const corner = table.columnNames ? "" : axes.map((name, k) => [k > 0 && " \\ ", h("bdi", {}, inCorner(name))]);
  const rowHead = (r) => (table.rows === null ? h("td", { class: "corner" }) : head(rows[r], "row"));
  const element = h(
    "table",
    { class: table.width > 4 ? !table.asNumbers && "tight" : table.width < 4 && "roomy" },
    h("tr", {}, h("td", { class: "corner" }, corner), columns.map((name) => head(name, "col"))),
    cells.map((row, r) => h("tr", {}, rowHead(r), row)),
  );
  let lit = [];
  const light = (wanted) => {
    lit.forEach((cell) => cell.classList.remove("lit", "wins"));
    lit = wanted.map(([r, c, wins]) => {
      cells[r][c].classList.add("lit", ...(wins ? ["wins"] : []));
      return cells[r][c];
    });
  };
  return { element, light, keys: onPoint && { cursor, moveTo: (r, c) => cells[r][c].focus() } };
}

/**
 * Options: `numbers` (never a heat map), `onPoint(r, c)`, `changed(r, c)`, `content(r, c)` for a form, and
 * `letters`, the longest name written in full.
 */
export function labelTable(table, processors, options = {}) {
  const asNumbers = options.numbers || table.asNumbers || (table.width <= MOST_AS_NUMBERS && table.height <= 12);
  const { element, light, keys } = (asNumbers ? numberTable : heatMap)(table, processors, options);
  if (keys) withCursor(element, table, keys.cursor, keys.moveTo);
  const caption = h("figcaption", {}, h("b", {}, rich(table.title)), " ", h("span", { class: "muted" }, words(table.note ?? "")));
  return { element: h("figure", { class: "label", "data-role": table.role }, caption, element), light };
}
