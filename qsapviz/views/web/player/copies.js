// A bound's copies, which the user glues: a click on a disputed process makes its copies agree, and the bound follows.
// The data is `CopiesData` of views/player/gluing.py, and `height` in pixels if the picture is not to fill its root.
// It emits { type: "bound", value } at each change; the value is null while nothing is glued.

import { button, fill, h, listed, number, reducedMotion, set, words } from "../dom.js";
import { GraphView } from "../graph.js";
import { copiesDrawing } from "./copies-drawing.js";
import { Gluing } from "./gluing.js";
import { glide } from "./motion.js";

const MOTION_MS = 700;
/** Up to so many disputed processes are named. */
const MOST_NAMED = 4;
/** Two values this close, as a share of their size, differ by rounding alone. */
const ROUNDING = 1e-11;

const named = (name) => `\u2068${name}\u2069`;

/** What the last gluing did, and where that leaves the copies. */
function standing({ data, history, now, disputed, full }) {
  if (now.value === Infinity) return "These copies cannot agree without a forbidden choice, so the instance has no mapping.";
  const sentences = [];
  if (history.length > 1) {
    const rise = now.value - history.at(-2).value;
    const effect = rise > ROUNDING * Math.abs(now.value) ? `raises the bound by ${number(rise)}` : "leaves the bound as it was: another choice costs the same";
    sentences.push(`Gluing ${named(data.names[now.process])} ${effect}.`);
  }
  if (!disputed.length) return [...sentences, `All copies agree, so this is a mapping, and ${number(now.value)} is ${data.optimum}.`].join(" ");
  const who = disputed.length > MOST_NAMED ? `${disputed.length} processes` : listed(disputed.map((process) => named(data.names[process])));
  sentences.push(`The copies of ${who} ${history.length > 1 ? "now " : ""}disagree.`);
  if (!full && history.length === 1) sentences.push(disputed.length > 1 ? "Click a process to glue its copies." : "Click one to glue them.");
  return sentences.join(" ");
}

function limitWords({ data: { limit }, copiesOf, full, disputed }) {
  const copied = copiesOf.filter((copies) => copies.length > 1).length;
  if (!limit) return "The tables of this instance are too large for gluing in a browser.";
  if (limit >= copied) return copied === 1 ? "One process has copies, and it can be glued." : `Every process with copies can be glued: there are ${copied}.`;
  if (full && disputed.length) return `That is the limit of ${limit}. Click a glued process to free it.`;
  return `Up to ${limit} can be glued at once here: each one multiplies the work by the number of processors.`;
}

class Copies {
  constructor(root, emit) {
    this.emit = emit;
    this.claim = h("p", { class: "claim", role: "status", "data-testid": "copies-claim" });
    this.canvas = h("div", { class: "canvas" });
    this.values = h("ol", { "aria-label": "The bound after each gluing", "data-testid": "glued-bounds" });
    this.limit = h("p", { class: "limit muted" });
    this.all = button("Glue all", () => this.change(() => this.glueAll()), { class: "small" });
    this.again = button("Unglue all", () => this.change(() => this.gluing.reset()), { class: "small" });
    this.element = root.appendChild(h("div", { class: "glued-copies" }, this.claim, this.canvas, h("div", { class: "row" }, this.values, this.all, this.again), this.limit));
    const processOf = (id) => this.drawing.nodes.find((node) => node.id === id)?.process;
    this.view = new GraphView(this.canvas, {
      label: "The graph with its copies",
      onPick: (_, id) => this.change(() => this.toggle(processOf(id))),
      onPoint: (item) => this.point(item?.kind === "node" ? processOf(item.id) : undefined),
      onResize: () => this.gluing && String(this.view.size) !== String(this.size) && this.draw(),
    });
  }

  update(data) {
    this.element.style.height = data.height ? `${data.height}px` : "";
    if (JSON.stringify([data.owner, data.mapping, data.value]) === this.subject) return;
    this.subject = JSON.stringify([data.owner, data.mapping, data.value]);
    this.gluing = new Gluing(data);
    this.describe();
    this.draw(copiesDrawing(this.gluing, this.room, { together: true }));
  }

  get room() {
    return { size: this.view.size, em: parseFloat(getComputedStyle(this.element).fontSize) || 16, processors: this.gluing.data.processors, lens: false };
  }

  toggle(process) {
    const { gluing } = this;
    if (gluing.glued.includes(process)) gluing.unglue(process);
    else if (!gluing.full) gluing.glue(process);
    else this.limit.animate([{ background: "var(--lit)" }, {}], 1500);
  }

  glueAll() {
    const { gluing } = this;
    while (gluing.disputed.length && !gluing.full) gluing.glue(gluing.disputed[0]);
  }

  change(action) {
    action();
    this.describe();
    this.draw(this.drawing);
    this.emit({ type: "bound", value: this.gluing.glued.length ? this.gluing.now.value : null });
  }

  point(process) {
    if (process === this.pointed) return;
    this.pointed = process;
    if (!this.request && this.gluing.data.part) this.draw();
  }

  describe() {
    const { gluing } = this;
    const { names, limit } = gluing.data;
    fill(this.claim, words(standing(gluing)));
    fill(this.values, gluing.history.map(({ process, value }) =>
      h("li", {}, h("span", { class: "muted" }, process === null ? "Bound" : words(`glue ${named(names[process])}`)), " ", h("b", {}, number(value)))));
    this.limit.textContent = limitWords(gluing);
    this.all.hidden = limit < gluing.copiesOf.filter((copies) => copies.length > 1).length;
    // Dimmed, not disabled: a disabled button would drop the keyboard focus.
    set(this.all, { "aria-disabled": String(!gluing.disputed.length) });
    set(this.again, { "aria-disabled": String(!gluing.glued.length) });
  }

  /** Draw the copies as they are now, gliding there `from` another drawing if one is given. */
  draw(from) {
    cancelAnimationFrame(this.request);
    const { room } = this;
    this.size = room.size;
    this.drawing = copiesDrawing(this.gluing, room, { pointed: this.pointed });
    const start = from && !reducedMotion() ? performance.now() : -Infinity;
    const tick = () => {
      const t = (performance.now() - start) / MOTION_MS;
      this.request = t < 1 ? requestAnimationFrame(tick) : null;
      this.view.paint(t < 1 ? glide(from, this.drawing, t) : this.drawing);
    };
    tick();
  }

  destroy() {
    cancelAnimationFrame(this.request);
    this.view.destroy();
  }
}

export function create(root, emit = () => {}) {
  return new Copies(root, emit);
}
