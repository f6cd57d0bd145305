// Where a gap is lost (views/losses.py): a bar from the bound to a mapping's cost, cut into the losses; the same
// losses painted on the graph; and a list of the largest. Pointing at a loss lights it in all three.
//
// A loss that has a `place` emits { type: "go", ...place, note } when it is picked. The list goes into `aside`, if given.

import { button, fill, h, processorFill, set, words } from "./dom.js";
import { GraphView } from "./graph.js";
import { lossScene } from "./losses_scene.js";
import { term } from "./terms.js";

/** The list has so many rows before the one for all smaller losses. */
const LISTED = 6;
/** A loss with less than this share of the gap is too thin for a piece of the bar. */
const THINNEST = 0.014;

/** An amount with the account's decimals, less its trailing zeros. */
function written(amount, { decimals }) {
  if (decimals > 8) return String(Number(amount.toPrecision(4)));
  return decimals > 0 ? amount.toFixed(decimals).replace(/\.?0+$/, "") : amount.toFixed(0);
}

const sumOf = (losses) => losses.reduce((sum, loss) => sum + loss.amount, 0);

/** A number that is subtracted. */
const bracketed = (text) => (text.startsWith("-") ? `(${text})` : text);

class LossPicture {
  constructor(root, emit, aside) {
    Object.assign(this, { emit, chosen: null, pointed: [], held: [] });
    this.choices = h("div", { class: "against row", "data-unsaved": "" });
    this.bar = h("div", { class: "gap-bar", "data-testid": "gap-bar" });
    this.canvas = h("div", { class: "painted" });
    this.key = h("p", { class: "painted-key muted" });
    this.sentence = h("p", { class: "loss-sentence", "data-testid": "loss-sentence" });
    this.list = h("div", { class: "loss-list", "data-testid": "losses" });
    const drawing = h("div", { class: "drawing" }, this.canvas, this.key);
    const told = h("div", { class: "told" }, this.list, this.sentence);
    fill(root, h("div", { class: `losses ${aside ? "filling" : ""}` }, this.choices, this.bar, h("div", { class: "both" }, drawing, !aside && told)));
    aside?.append(told);
    this.view = new GraphView(this.canvas, {
      label: "The losses on the graph",
      onPick: (kind, id) => this.pick(this.lossesAt({ kind, id })),
      onPoint: (item) => this.point(item ? this.lossesAt(item) : []),
      onResize: () => this.data && this.layOut(),
    });
  }

  get account() {
    const { accounts } = this.data;
    return accounts.find(({ label }) => label === this.chosen) ?? accounts[0];
  }

  lossesAt({ kind, id }) {
    return this.account.losses.filter((loss) => (kind === "arc" ? loss.arc : loss.process) === id);
  }

  update(data) {
    this.data = data;
    this.show();
  }

  show() {
    const { account, data } = this;
    this.pointed = this.held = [];
    this.marks = [];
    const choose = (label) => () => {
      this.chosen = label;
      this.show();
      this.choices.querySelector('[aria-pressed="true"]').focus({ preventScroll: true });
    };
    fill(this.choices, data.accounts.length > 1 && [
      h("span", { class: "muted" }, "Against"),
      data.accounts.map(({ label }) => button(label, choose(label), { "aria-pressed": String(label === account.label) })),
    ]);
    this.writeBar();
    this.writeList();
    const drops = account.losses.some((loss) => loss.arc !== null);
    const steps = account.losses.some((loss) => loss.process !== null);
    fill(this.key,
      steps && h("span", {}, h("i", { class: "halo" }), "lost at a process, over all its steps"),
      drops && h("span", {}, h("i", { class: "stripe" }), "lost on a dropped arc"),
      h("span", {}, `Colours are processors. ${account.caption}`),
    );
    this.layOut();
  }

  /** An element that stands for these losses: it lights with them, and picks the first. */
  mark(element, losses) {
    const [reach, leave] = [() => this.point(losses), () => this.point([])];
    this.marks.push({ element, losses });
    return set(element, { onpointerenter: reach, onfocus: reach, onpointerleave: leave, onblur: leave, onclick: () => this.pick(losses) });
  }

  writeBar() {
    const { account } = this;
    const { losses, gap } = account;
    const wide = losses.filter((loss) => loss.amount >= THINNEST * gap);
    const rest = gap - sumOf(wide);
    const piece = (amount, look, text) =>
      h("span", { class: look, style: `flex-grow:${(1000 * amount) / gap}` }, text && h("span", {}, text));
    const end = (name, value, look) => h("p", { class: look }, h("span", { class: "muted" }, name), " ", h("b", {}, value));
    fill(set(this.bar, { "data-empty": !losses.length && "" }),
      end(this.data.name, account.bound, "from"),
      h("div", { class: "pieces", "aria-hidden": "true" },
        wide.map((loss) => this.mark(piece(loss.amount, "piece", written(loss.amount, account)), [loss])),
        account.count > wide.length && piece(rest, "piece thin", "small losses"),
      ),
      end(account.label, account.cost, "to"),
    );
  }

  writeList() {
    const { account, data } = this;
    if (account.remark) return fill(this.list, h("p", { class: "callout" }, account.remark));
    const listed = account.losses.slice(0, account.count > LISTED + 1 ? LISTED : account.count);
    const amount = (value) => h("b", { class: "amount" }, written(value, account));
    const sum = (cost, r) => [cost, h("span", { class: "muted" }, " on "), h("span", { class: "chip", style: `background:${processorFill(r)}` }, data.processors[r])];
    const difference = ([paid, r], [least, s]) => [sum(paid, r), " − ", sum(bracketed(least), s)];
    const row = (loss) => h("li", {}, this.mark(h("button", { type: "button", "data-saved": "", title: loss.place && "Play this step" },
      amount(loss.amount), " ",
      h("span", { class: "where" }, h("bdi", {}, loss.name), " ", h("span", { class: "muted" }, loss.where)), " ",
      h("span", { class: "sums" }, loss.sums.length > 0 && difference(...loss.sums)), " ",
      h("span", { class: "play", "aria-hidden": "true", "data-unsaved": "" }, loss.place && "▶"),
    ), [loss]));
    const others = account.count - listed.length;
    fill(this.list, h("ol", { "aria-label": "The largest losses" },
      listed.map(row),
      others > 0 && h("li", {}, h("div", {}, amount(account.gap - sumOf(listed)), " ", h("span", { class: "muted" }, `in ${others.toLocaleString("en")} further losses`))),
      h("li", { class: "total" }, h("div", {}, amount(account.gap), " ",
        h("span", {}, "the ", term("gap"), `, ${account.cost} − ${bracketed(account.bound)}`))),
    ));
  }

  layOut() {
    const { account } = this;
    const em = parseFloat(getComputedStyle(this.canvas).fontSize) || 16;
    this.scene = lossScene(account, this.data.processors, this.view.size, em, (amount) => written(amount, account));
    for (const text of this.bar.querySelectorAll(".piece span")) text.classList.toggle("cramped", text.offsetWidth + 4 > text.parentElement.offsetWidth);
    this.light();
  }

  point(losses) {
    if (losses[0] === this.pointed[0] && losses.length === this.pointed.length) return;
    this.pointed = losses;
    this.light();
  }

  pick(losses) {
    if (losses[0]?.place) return this.emit({ type: "go", ...losses[0].place, note: this.noteOn(losses[0]) });
    this.held = losses[0] === this.held[0] ? [] : losses;
    this.light();
  }

  /** What to say of a loss beside its step. */
  noteOn({ amount, sentence }) {
    return `Here ${written(amount, this.account)} of the gap is lost. ${sentence}`;
  }

  light() {
    const { account } = this;
    const lit = this.pointed.length ? this.pointed : this.held;
    this.view.paint(this.scene(lit));
    for (const { element, losses } of this.marks) element.classList.toggle("lit", lit.includes(losses[0]));
    const [first] = lit.length ? lit : account.losses;
    const opening = lit.length > 1 ? `The largest of its ${lit.length} losses: ` : lit.length || account.count === 1 ? "" : "The largest: ";
    fill(this.sentence, first && [h("span", { class: "muted" }, opening), words(first.sentence)]);
  }

  destroy() {
    this.view.destroy();
  }
}

export function create(root, emit, aside) {
  return new LossPicture(root, emit, aside);
}
