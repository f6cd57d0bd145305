// A step's labels, opened under the graph as dots and lines, and the switch that gives the plain graph.
// The picture and the step's tables point at the same cell.

import { create } from "../cheapest.js";
import { button, h } from "../dom.js";
import { byRole } from "../tables.js";
import { tellingCell } from "../ways.js";
import { isCrowded } from "./drawing.js";

const PLAIN = "qsapviz:plain-graph";

/** The choice outlives the tab where the browser allows it. In a notebook's frame it does not. */
function remembered(plain) {
  try {
    if (plain !== undefined) localStorage.setItem(PLAIN, plain);
    return localStorage.getItem(PLAIN) === "true";
  } catch {
    return Boolean(plain);
  }
}

export function isReduction(frame) {
  return Boolean(frame.step) && frame.kind !== "pop";
}

export class Opening {
  /** `onSwitch()` hears that the user has asked for the other kind of graph. */
  constructor(player, onSwitch) {
    // `awaited` is the { number, cell } of a frame that is to open on that cell.
    Object.assign(this, { player, onSwitch, plain: remembered(), cell: [0, 0], awaited: null, lightCells: null });
    this.element = h("div", { class: "opening", hidden: "" });
    this.picture = create(this.element, ({ cell, way }) => {
      this.cell = cell;
      this.lightCells?.(cell, way);
    });
  }

  /** Whether labels are drawn. A page that shows the player as a figure decides that itself. */
  get wanted() {
    return this.player.data.labels ?? !this.plain;
  }

  get open() {
    const { frame, chooser } = this.player;
    if (!this.wanted || !isReduction(frame)) return false;
    // To pick among many arcs takes the whole stage.
    return !(chooser.active && isCrowded(Object.keys(frame.cast.nodes).length, frame.arcs.length));
  }

  /** The switch, on the frames that it changes. */
  switch() {
    const { frame, data, root } = this.player;
    const flip = () => {
      this.plain = remembered(!this.plain);
      this.onSwitch();
      root.querySelector(".plain-switch").focus({ preventScroll: true });
    };
    const matters = data.labels === undefined && (isReduction(frame) || frame.lit);
    return matters && button("Plain graph", flip, { class: "plain-switch small", "aria-pressed": String(this.plain) });
  }

  /** Take up the player's frame. The same frame keeps its cell. */
  prepare() {
    const { frame, data } = this.player;
    const count = data.processors.names.length;
    if (isReduction(frame) && frame.tables !== this.tables) this.cell = tellingCell(frame.kind, byRole(frame.tables, count));
    if (isReduction(frame) && this.awaited?.number === frame.number) [this.cell, this.awaited] = [this.awaited.cell, null];
    this.tables = frame.tables;
    this.element.hidden = !this.open;
    this.picture.stop();
  }

  /** `pointOf(process)` is where the graph has it, in the window. */
  show(duration, pointOf) {
    const { frame: { kind, tables, step }, data } = this.player;
    const origins = kind === "tail" ? { i: pointOf(step.i), k: pointOf(step.j) } : { i: pointOf(kind === "li" ? "copy" : step.i), j: pointOf(step.j), k: pointOf(step.k) };
    this.picture.update({ kind, tables, processors: data.processors.names, cell: this.cell }, duration, duration ? origins : {});
  }

  /** The user points at a cell of a table. */
  point(cell, way) {
    this.cell = cell;
    if (this.open) this.picture.point(cell, way);
  }

  destroy() {
    this.picture.destroy();
  }
}
