// Tables of numbers that are edited like a spreadsheet. Data comes from views/editor/tables.py.

import { button, fill, h, number, set, shorten } from "../dom.js";
import { shortener } from "../names.js";
import { blockReadings, readNumber } from "./numerals.js";
import { Mistake, mistakeIn } from "./words.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [1, 0] };

const shown = (value) => (value === null ? "∞" : number(value));
const widthOf = (cells) => cells.reduce((most, line) => Math.max(most, line.length), 0);

/** One table, or several side by side, with what is said about them. */
export class Grids {
  constructor(root, outbox, { grids }) {
    this.note = h("p", { class: "callout small", "data-testid": "note" });
    this.message = h("div", { role: "alert", class: "callout bad", "data-testid": "grid-mistake", hidden: "" });
    this.grids = grids.map(() => new Grid(outbox, (...said) => this.say(...said)));
    const infinite = grids.find((grid) => grid.infinite)?.infinite;
    const hint = h("p", { class: "muted small" }, "Type, or paste from a spreadsheet.", infinite && ` Type inf for ${infinite} (∞).`);
    fill(root, h("div", { class: "grid" }, h("div", { class: "sheets" }, this.grids.map((grid) => grid.box)), this.message, hint, this.note));
  }

  say(message, tone = "bad") {
    fill(set(this.message, { hidden: !message, class: `callout ${tone}` }), message);
  }

  update({ grids, note }, refusal) {
    this.grids.forEach((grid, k) => grid.update(grids[k]));
    fill(set(this.note, { hidden: !note }), note);
    if (refusal) this.say(refusal);
  }

  get isHalfTyped() {
    return this.grids.some((grid) => grid.stop?.dirty);
  }

  flush() {
    this.grids.forEach((grid) => grid.flush());
  }
}

class Grid {
  constructor(outbox, say) {
    Object.assign(this, { outbox, say, shape: null, cells: [] });
    this.box = h("div", {
      class: "card sheet",
      onfocusin: (event) => this.enter(event.target),
      onfocusout: (event) => this.commit(event.target),
      oninput: (event) => (event.target.dirty = true),
      onkeydown: (event) => this.key(event),
      onpaste: (event) => this.paste(event),
    });
  }

  update(data) {
    const shape = JSON.stringify([data.table, data.rows, data.columns]);
    if (shape !== this.shape) this.flush();
    this.data = data;
    if (shape !== this.shape) this.build();
    this.shape = shape;
    this.refresh();
  }

  build() {
    const { rows, columns, values, label, corner, joint } = this.data;
    const cut = { col: shortener(columns.map((x) => x.name), 16), row: shortener(rows.map((x) => x.name), 44) };
    const heading = (scope, name) => h("th", { scope, title: name }, cut[scope](name));
    this.cells = values.map((line, row) =>
      line.map((_, column) => {
        const title = `${rows[row].name} ${joint} ${columns[column].name}`;
        const input = h("input", { "aria-label": title, tabindex: "-1", autocomplete: "off", size: "1" });
        return Object.assign(input, { row, column, dirty: false });
      }),
    );
    this.stop = set(this.cells[0][0], { tabindex: "0" });
    const head = h("tr", {}, h("th", { scope: "col" }, shorten(corner, 44)), columns.map((x) => heading("col", x.name)));
    const body = this.cells.map((line, row) =>
      h("tr", {}, heading("row", rows[row].name), columns.map((_, column) => h("td", {}, line[column]))),
    );
    fill(this.box, h("table", { "aria-label": label }, h("thead", {}, head), h("tbody", {}, body)));
    this.say("");
  }

  /** Show Python's values with the edits in the outbox on top, shaded by size. */
  refresh() {
    const { table, rows, columns, values } = this.data;
    const waiting = new Map(
      this.outbox.edits
        .filter((edit) => JSON.stringify(edit.table) === JSON.stringify(table))
        .flatMap((edit) => edit.cells.map(([row, column, value]) => [JSON.stringify([row, column]), value])),
    );
    const inputs = this.cells.flat();
    for (const input of inputs) {
      const key = JSON.stringify([rows[input.row].key, columns[input.column].key]);
      input.held = waiting.has(key) ? waiting.get(key) : values[input.row][input.column];
    }
    const finite = inputs.map((input) => input.held).filter((value) => value !== null);
    const [low, high] = [Math.min(...finite), Math.max(...finite)];
    const active = this.box.getRootNode().activeElement;
    for (const input of inputs) {
      const heat = input.held === null || high === low ? 0 : (input.held - low) / (high - low);
      set(input, { style: `--heat:${Math.round(heat * 32)}%`, class: input.held === null && "forbidden" });
      if (input.dirty || input.value === shown(input.held)) continue;
      input.value = shown(input.held);
      if (input === active) input.select();
    }
  }

  enter(input) {
    if (!input.matches("input")) return;
    set(this.stop, { tabindex: "-1" });
    this.stop = set(input, { tabindex: "0" });
    input.select();
  }

  /** Send rows of texts, from this cell on, as one edit; or nothing if one is not a number. They may run past the page. */
  send({ row, column }, texts, mark) {
    const { table, rows, columns, infinite, empty } = this.data;
    const [cells, inputs] = [[], []];
    let changes = false;
    const block = texts.map((line, r) => line.map((text, c) => {
      const input = this.cells[row + r]?.[column + c];
      let value;
      const mistake = mistakeIn(() => (value = readNumber(text.trim() || empty, Boolean(infinite), mark)));
      if (mistake) throw new Mistake(`${input?.getAttribute("aria-label") ?? `Row ${r + 1}, column ${c + 1} of the block`}: ${mistake}`);
      if (value === Infinity) value = null;
      if (input && inputs.push(input)) cells.push([rows[input.row].key, columns[input.column].key, value]);
      changes ||= value !== input?.held;
      return value;
    }));
    if (changes) this.outbox.push(cells.length < block.flat().length ? { table, cells, block } : { table, cells });
    inputs.forEach((input) => this.settle(input));
    this.refresh();
  }

  settle(input) {
    set(input, { "aria-invalid": null }).dirty = false;
    if (!this.box.querySelector("[aria-invalid]")) this.say("");
  }

  commit(input) {
    const mistake = input.dirty && mistakeIn(() => this.send(input, [[input.value]]));
    if (mistake) {
      set(input, { "aria-invalid": "true" });
      this.say(`${mistake} The instance still has ${shown(input.held)}; Esc puts that back.`);
    }
    return !mistake;
  }

  key(event) {
    const input = event.target;
    if (!input.matches("input")) return;
    if (event.key === "Escape") {
      this.settle(input);
      return this.refresh();
    }
    const line = this.cells[input.row];
    const tab = event.key === "Tab" && (event.shiftKey ? line[input.column - 1] : line[input.column + 1]);
    const [down, across] = MOVES[event.key] ?? [];
    // While a cell is being typed in, left and right move the caret.
    if (!tab && (down === undefined || (across && input.dirty))) return;
    event.preventDefault();
    if (!this.commit(input)) return;
    const next = tab || this.cells[input.row + down]?.[input.column + across] || input;
    next.focus();
    next.select();
  }

  paste(event) {
    const input = event.target;
    const readings = blockReadings(event.clipboardData.getData("text/plain"));
    const isOneCell = ({ cells }) => cells.flat().length === 1;
    if ((input.dirty || readings.length === 1) && readings.some(isOneCell)) return;
    event.preventDefault();
    const [height, width] = [this.data.room[0] - input.row, this.data.room[1] - input.column];
    const fitting = readings.filter(({ cells }) => cells.length <= height && widthOf(cells) <= width);
    if (fitting.length === 1) this.pour(input, fitting[0]);
    else if (fitting.length) this.ask(input, fitting);
    else {
      const { cells } = readings[0];
      this.say(`A block of ${cells.length} × ${widthOf(cells)} cells does not fit: from this cell on there are ${height} × ${width}. Nothing was pasted.`);
    }
  }

  pour(input, { cells, mark }) {
    const mistake = mistakeIn(() => this.send(input, cells, mark));
    const unseen = !this.cells[input.row + cells.length - 1] || input.column + widthOf(cells) > this.data.columns.length;
    if (mistake) this.say(`${mistake} Nothing was pasted.`);
    else if (unseen) this.say(`Pasted ${cells.length} × ${widthOf(cells)} cells, some of them beyond those on show.`, "good");
    input.focus();
  }

  /** Offer each reading by what it makes of a line on which they differ. */
  ask(input, readings) {
    const line = ({ cells, mark }, r) => cells[r].map((text) => (text ? number(mark(text)) : "empty")).join("  |  ");
    const r = Math.max(0, readings[0].cells.findIndex((_, r) => new Set(readings.map((one) => line(one, r))).size === readings.length));
    const choice = (reading) => {
      const width = widthOf(reading.cells);
      const columns = width === 1 ? "One column: " : `${width} columns: `;
      const shape = readings.every(({ cells }) => widthOf(cells) === width) ? "" : columns;
      return button(`${shape}${shorten(line(reading, r), 40)}`, () => this.pour(input, reading));
    };
    const choices = readings.map(choice);
    this.say(h("div", { class: "row" }, "Nothing is pasted yet. Which is meant?", choices), "warn");
    choices[0].focus();
  }

  flush() {
    if (this.stop) this.commit(this.stop);
  }
}
