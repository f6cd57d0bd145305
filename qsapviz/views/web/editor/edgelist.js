// The text beside the canvas. Typing changes the drawing after a short pause; drawing rewrites the text.

import { button, fill, h, set, tabStorage } from "../dom.js";
import { toText } from "./edgelines.js";
import { fromText } from "./edgetext.js";
import { WORDS, mistakeIn } from "./words.js";

const PAUSE = 350;

const some = (names) => names.slice(0, 6).join(", ") + (names.length > 6 ? ` and ${names.length - 6} more` : "");

export class EdgeList {
  constructor(canvas) {
    const words = WORDS[canvas.sheet];
    // `agreed` is the last text that matched the drawing, and `drawn` the drawing's own text at that time.
    Object.assign(this, { canvas, agreed: "", drawn: null, spell: null, timer: null, mistake: "" });
    this.area = h("textarea", {
      id: "edge-list",
      spellcheck: "false",
      autocapitalize: "off",
      wrap: "off",
      placeholder: words.example,
      "aria-describedby": "edge-format edge-mistake",
      oninput: () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.flush(), PAUSE);
      },
      onblur: () => this.flush(),
    });
    this.message = h("div", { id: "edge-mistake", role: "alert", "data-testid": "list-mistake" });
    this.element = h(
      "div",
      { class: "edge-list" },
      h("label", { for: "edge-list" }, words.list),
      h("p", { id: "edge-format", class: "muted small" }, words.format),
      this.area,
      this.message,
    );
  }

  /** Apply what has been typed. */
  flush() {
    if (this.timer === null) return;
    clearTimeout(this.timer);
    this.timer = null;
    const { canvas, area } = this;
    this.spell ??= { id: Math.random(), before: canvas.sketch };
    const [sheet, shown, { before, id }] = [canvas.sheet, canvas.sketch, this.spell];
    const mistake = mistakeIn(() => {
      const { zeros, ...edit } = fromText(area.value, { sheet, before, shown, centre: canvas.centre, gap: canvas.camera.gap });
      const [, nodes, arcs] = edit.steps[0];
      Object.assign(this, { agreed: area.value, drawn: toText({ nodes, arcs }) });
      this.complain("");
      canvas.retype({ ...edit, spell: id });
      const kept = new Set(nodes.map((node) => node.was));
      const gone = before.nodes.map((node) => node.name).filter((name) => !kept.has(name));
      const renamed = nodes.filter((node) => node.was !== node.name).map((node) => `${node.was} to ${node.name}`);
      const told = [
        renamed.length && `Renamed, with their costs: ${some(renamed)}.`,
        gone.length && `Removed with their costs: ${some(gone)}. Undo brings them back.`,
        zeros && "A flow of 0 makes no arc.",
      ];
      if (told.some(Boolean)) canvas.say(told.filter(Boolean).join(" "));
    });
    this.complain(mistake);
  }

  /** The drawing changed by other means, so further typing is a new step of the history. */
  endSpell() {
    this.flush();
    this.spell = null;
  }

  show(sketch) {
    const text = toText(sketch);
    if (text === this.drawn || this.timer !== null) return;
    // Lines that could not be applied stay at the end, for the user to correct: after a reload too.
    const left = JSON.parse(tabStorage.read(`lines:${this.canvas.sheet}`) || "null");
    const unapplied = this.mistake ? this.unapplied : left?.drawn === text ? left.lines : [];
    Object.assign(this, { agreed: text, drawn: text, spell: null });
    this.area.value = text + unapplied.join("\n");
    this.complain(unapplied.length ? "The lines at the end are not in the drawing yet." : "");
  }

  get unapplied() {
    const agreed = new Set(this.agreed.split("\n"));
    return this.area.value.split("\n").filter((line) => !agreed.has(line));
  }

  complain(mistake) {
    if (mistake || this.mistake) {
      tabStorage.write(`lines:${this.canvas.sheet}`, mistake && JSON.stringify({ drawn: this.drawn, lines: this.unapplied }));
    }
    this.mistake = mistake;
    set(this.area, { "aria-invalid": mistake !== "" && "true" });
    const discard = () => {
      this.complain("");
      this.drawn = null;
      this.show(this.canvas.sketch);
    };
    fill(this.message, mistake && h("p", { class: "callout bad small" }, mistake, " ", button("Discard", discard)));
  }
}
