// One place for a mapping: the graph beside the mesh, where the visitor moves, swaps, pins and forbids.
//
// data: views/bounds/mapping.py. Each change is emitted with the whole of the visitor's wishes, as
// { instance, serial, mapping or null, pins, bans }, since of changes in quick succession only the last may arrive.
// "Spread the load" emits { instance, spread }, and Ctrl+Z and Ctrl+Y { instance, travel }.

import { button, fill, h, number, set, words } from "../dom.js";
import { shortener } from "../names.js";
import { Machine } from "../player/machine.js";
import { litBy, placingOf } from "../player/result.js";
import { Stage } from "../player/stage.js";
import { saveButtons } from "../snapshot.js";
import { listen } from "./gestures.js";

const named = (name) => `\u2068${name}\u2069`;
const signed = (change) => (change === null ? "∞" : `${change > 0 ? "+" : ""}${number(change, 2)}`);
/** A sum of changes that is this small beside its terms is rounding error. */
const ROUNDING = 1e-12;
/** A load may pass a capacity by this share of it, as in model/capacity.py. */
const TOLERANCE = 1e-11;
const OVERLOADS = "▲";

/** The mesh, on which every process can be taken up, and every processor is a place to put it. */
class Mesh extends Machine {
  constructor(board) {
    super();
    this.board = board;
    this.element.classList.add("editable");
  }

  draw() {
    const { data, held } = this.board;
    const focused = this.floor.querySelector(":focus")?.dataset;
    super.draw();
    for (const chip of this.floor.querySelectorAll("[data-guest]")) {
      const i = Number(chip.dataset.guest);
      const name = data.names[i] + (data.loads ? `, load ${number(data.loads[i], 2)}` : "");
      const swap = this.board.changeBy({ process: i });
      const label = held === null || held === i ? `Move ${name}` : `Swap with ${name}${swap ? `: ${swap}` : ""}`;
      set(chip, { role: "button", tabindex: "0", "aria-label": label });
      if (data.loads) this.writeLoad(chip, i);
      chip.classList.toggle("pinned", data.pins.some(([process]) => process === i));
      chip.classList.toggle("differs", data.differing.includes(i));
    }
    this.boxes?.forEach((box, r) => {
      const change = this.board.changeBy({ processor: r });
      const label = `Put on ${data.processors.names[r]}${change ? `: ${change}` : ""}`;
      set(box, { "data-processor": r });
      if (held === null) return;
      box.prepend(h("span", { class: "place", role: "button", tabindex: "0", "aria-label": label }));
      if (change) this.floor.append(h("span", { class: "change", "data-for": r, "aria-hidden": "true", style: `left:${box.offsetLeft + box.offsetWidth / 2}px;top:${box.offsetTop + box.offsetHeight}px` }, change));
    });
    if (focused) this.board.focus(focused.guest ? { process: Number(focused.guest) } : { processor: this.board.aimed });
  }

  /** The chip was sized for its name and its load together (`showMesh`), and perhaps cut short. */
  writeLoad(chip, i) {
    const { names, loads } = this.board.data;
    const load = number(loads[i], 2);
    const letters = Math.max(2, [...chip.textContent].length - load.length);
    const name = [...names[i]].length <= letters ? names[i] : shortener(names, letters)(names[i]);
    fill(chip, h("span", { dir: "auto" }, name), h("span", { class: "load" }, load));
  }
}

class Board {
  constructor(root, emit) {
    // `chosen` is the process that Pin and Forbid are about; it is `held` while it waits for a place.
    Object.assign(this, { root, emit, serial: 0, chosen: 0, held: null, pointed: null, beside: false });
    const onPoint = (item) => {
      if (this.held !== null || item === this.pointed) return;
      this.pointed = item;
      this.showMesh();
    };
    this.stage = new Stage({ onPoint, ownsWheel: () => false });
    [this.mesh, this.best] = [new Mesh(this), new Machine()];
    this.graph = h("div", { class: "graph-card card editable" }, this.stage.element);
    this.verdict = h("p", { "data-testid": "moved", role: "status" });
    this.list = h("select", { "aria-label": "Process", onchange: () => this.hold(Number(this.list.value)) });
    this.pin = button("", () => this.rule("pins"));
    this.ban = button("", () => this.rule("bans"));
    this.back = button("", () => this.send({ mapping: null }));
    this.other = button("", () => this.showBeside(!this.beside));
    [this.rules, this.figures] = [h("div", { class: "rules" }), h("div", { class: "figures" })];
    this.picture = h("div", { class: "board" },
      this.verdict,
      h("div", { class: "tools row", "data-unsaved": "" }, this.list, this.pin, this.ban, this.back, this.other,
        saveButtons(() => this.picture, () => `${this.data.name} mapping`)),
      this.graph, this.best.element, this.mesh.element,
      h("div", { class: "side" }, this.rules, this.figures),
    );
    root.append(this.picture);
    this.listening = new AbortController();
    listen(root, this, this.listening.signal);
  }

  update(data) {
    const same = data.instance === this.data?.instance;
    // An answer to an earlier change would undo the later ones for a moment.
    if (same && this.waiting && data.serial < this.serial) return;
    // The page is sent again every second while the solver runs, and a redraw would take the focus.
    const text = JSON.stringify(data);
    if (text === this.text) return;
    if (!same) {
      Object.assign(this, { chosen: 0, held: null, pointed: null });
      fill(this.list, data.names.map((name, i) => h("option", { value: i }, data.loads ? `${name} (load ${number(data.loads[i], 2)})` : name)));
      this.stage.clear();
    }
    if (data.opened !== this.data?.opened) this.beside = Boolean(data.opened);
    Object.assign(this, { data, text, waiting: false, serial: data.serial, own: data.own, mapping: [...data.mapping] });
    set(this.picture, { "aria-busy": null, "data-loads": data.loads && "", "data-wide": data.processors.names.length > 16 && "" });
    fill(set(this.verdict, { class: `callout ${data.tone}`, "data-unsaved": !data.tone && "" }), words(data.verdict));
    fill(this.figures, this.table());
    this.stage.show({ drawing: data.drawing }, data.processors.names, 0);
    this.showBeside(this.beside);
    this.show();
  }

  table() {
    const { head, rows, differences, idle } = this.data;
    return [
      h("table", { "data-testid": "score" },
        head.length > 0 && h("thead", {}, h("tr", {}, h("td"), head.map((name) => h("th", { scope: "col" }, name)))),
        h("tbody", {}, rows.map(([name, ...cells]) => h("tr", {}, h("th", { scope: "row" }, name), cells.map((cell) => h("td", {}, cell))))),
      ),
      differences && h("p", { "data-testid": "differences" }, words(differences)),
      idle && h("p", { class: "callout", "data-testid": "idle", "data-unsaved": "" }, idle, " ", button("Spread the load", () => this.emit({ instance: this.data.instance, spread: true }))),
    ];
  }

  /** Beside the mesh stands the graph, or else the best mapping's mesh. */
  showBeside(beside) {
    const { best, names, processors } = this.data;
    this.beside = beside && Boolean(best);
    [this.graph.hidden, this.best.element.hidden, this.other.hidden] = [this.beside, !this.beside, !best];
    this.other.textContent = this.beside ? "Show the graph" : "Show the best beside it";
    if (!this.beside) return;
    const placing = placingOf(names, best);
    this.best.show(processors, { ...placing, traffic: { ...placing.traffic, title: best.label, routing: "" } });
  }

  /** The tag for dropping the held process on a processor or a process; null if nothing is known or would change. */
  changeBy({ process, processor }) {
    const { held, mapping, data } = this;
    const to = processor ?? mapping[process];
    if (held === null || this.waiting || !data.changes || to === mapping[held]) return null;
    const change = process === undefined ? data.changes[held][to] : this.swapChange(held, process);
    const loadOf = (i) => (i === undefined ? 0 : data.loads?.[i] ?? 1);
    const shifted = loadOf(held) - loadOf(process);
    const overloads = (r, more) => more > 0 && data.mapped.load[r] + more > (data.processors.capacities?.[r] ?? Infinity) * (1 + TOLERANCE);
    return signed(change) + (overloads(to, shifted) || overloads(mapping[held], -shifted) ? ` ${OVERLOADS}` : "");
  }

  /** Neighbours have a figure of their own. Any other swap adds its two moves. Null means forbidden. */
  swapChange(i, j) {
    const { mapping, data: { changes, swaps } } = this;
    const neighbours = swaps[`${Math.min(i, j)} ${Math.max(i, j)}`];
    const moves = [changes[i][mapping[j]], changes[j][mapping[i]]];
    if (neighbours === null || (neighbours === undefined && moves.includes(null))) return null;
    const sum = neighbours ?? moves[0] + moves[1];
    return Math.abs(sum) < ROUNDING * (Math.abs(moves[0]) + Math.abs(moves[1])) ? 0 : sum;
  }

  show() {
    const { data, chosen } = this;
    const [name, places] = [data.names[chosen], data.processors.names];
    const here = places[this.mapping[chosen]];
    this.list.value = chosen;
    this.pin.textContent = `Pin to ${here}`;
    this.pin.disabled = data.pins.some(([i, r]) => i === chosen && r === this.mapping[chosen]);
    this.ban.textContent = `Forbid ${here}`;
    set(this.pin, { title: `Keep ${name} on ${here}, and find the best mapping that does` });
    set(this.ban, { title: `Keep ${name} off ${here}, and find the best mapping that does` });
    this.back.hidden = !data.own;
    this.back.textContent = data.pins.length + data.bans.length ? "Show the best with your rules" : "Back to the best";
    const listed = (kind, verb) => data[kind].map((rule) =>
      button(`${data.names[rule[0]]} ${verb} ${places[rule[1]]} ✕`, () => this.send({ [kind]: data[kind].filter((other) => other !== rule) }), { title: "Lift this", "data-saved": "" }));
    fill(this.rules, data.rules_cost && h("p", { class: "callout", "data-testid": "rules-cost" }, words(data.rules_cost)), listed("pins", "on"), listed("bans", "not on"));
    this.stage.mark((kind, id) => kind === "node" && id === chosen);
    this.showMesh();
  }

  showMesh() {
    const { data, held, mapping, pointed } = this;
    const count = data.processors.names.map(() => 0);
    mapping.forEach((on) => (count[on] += 1));
    const placing = placingOf(data.loads ? data.names.map((name, i) => name + number(data.loads[i], 2)) : data.names, { ...data.mapped, mapping: { listed: mapping.slice(0, data.mapped.mapping.listed.length) } });
    const lit = held === null
      ? pointed && litBy(pointed, data, data.mapped, data.processors.names)
      : { text: `Put ${named(data.names[held])} on a processor, or on a process to swap them.${data.changes && !this.waiting ? ` A tag is what that adds${data.processors.capacities ? `; ${OVERLOADS} overloads` : ""}.` : ""}`, processes: [held], routes: count.map((_, r) => [r]) };
    const routing = `${data.loads ? "A process's load stands after its name. " : ""}${placing.traffic.routing}`;
    this.mesh.show(data.processors, { ...placing, count, traffic: { ...placing.traffic, title: data.title, routing } }, lit);
  }

  hold(process) {
    Object.assign(this, { held: process, chosen: process ?? this.chosen, pointed: null });
    this.show();
  }

  /** Mark what the held process would land on. Over a process, its processor's tag is that of the swap. */
  aim(thing) {
    this.root.querySelector(".aimed")?.classList.remove("aimed");
    if (this.held === null) return;
    if (thing?.onMesh) this.find(thing)?.classList.add("aimed");
    const swap = thing?.process !== undefined && this.changeBy(thing);
    for (const tag of this.mesh.floor.querySelectorAll(".change")) {
      const processor = Number(tag.dataset.for);
      const isSwap = Boolean(swap) && processor === this.mapping[thing.process];
      tag.textContent = isSwap ? `swap ${swap}` : this.changeBy({ processor });
      tag.classList.toggle("swap", isSwap);
    }
  }

  find({ process, processor }) {
    return this.mesh.floor.querySelector(process === undefined ? `[data-processor="${processor}"]` : `[data-guest="${process}"]`);
  }

  focus(thing) {
    this.aimed = thing.processor;
    const element = thing.process === undefined ? this.find(thing)?.querySelector(".place") : this.find(thing);
    (element ?? this.list).focus({ preventScroll: true });
  }

  drop({ process, processor }) {
    const { held, mapping } = this;
    const [from, to] = [mapping[held], processor ?? mapping[process]];
    if (from === to) return this.hold(null);
    mapping[held] = to;
    if (process !== undefined) mapping[process] = from;
    // A pinned process takes its pin along.
    const pins = this.data.pins.map(([i, r]) => [i, i === held || i === process ? mapping[i] : r]);
    this.send({ mapping, pins });
  }

  /** Add the chosen process's place to the "pins" or the "bans", in place of any rule that says otherwise. */
  rule(kind) {
    const [i, r] = [this.chosen, this.mapping[this.chosen]];
    const pins = this.data.pins.filter((pin) => pin[0] !== i);
    const rules = { pins, bans: this.data.bans.filter((ban) => ban[0] !== i || ban[1] !== r) };
    this.send({ ...rules, [kind]: [...rules[kind], [i, r]] });
  }

  travel(way) {
    this.emit({ instance: this.data.instance, travel: way, sent: Date.now() });
  }

  /** What is left out stays as it is. A null `mapping` leaves it to the solver. */
  send({ mapping = this.own ? this.mapping : null, pins = this.data.pins, bans = this.data.bans }) {
    const kept = bans.filter(([i, r]) => !pins.some((pin) => pin[0] === i && pin[1] === r));
    Object.assign(this, { data: { ...this.data, pins, bans: kept }, own: mapping !== null, serial: this.serial + 1, waiting: true });
    // The button that was pressed may be about to go.
    if (this.picture.querySelector("button:focus-visible")) this.list.focus({ preventScroll: true });
    this.emit({ instance: this.data.instance, serial: this.serial, mapping, pins, bans: kept });
    set(this.picture, { "aria-busy": "true" });
    this.hold(null);
  }

  destroy() {
    this.listening.abort();
    [this.stage, this.mesh, this.best].forEach((part) => part.destroy());
  }
}

export function create(root, emit) {
  return new Board(root, emit);
}
