// Do it yourself: the user picks each reduction. The server judges the move and plans the rest.

import { button, fill, h } from "../dom.js";

const PROMPT = "Click a process for Tail or Series, or two arcs for Parallel or L-I.";

export class Chooser {
  constructor(player) {
    Object.assign(this, { player, active: false, marked: [], arc: null });
    this.message = h("p", { role: "status", "data-testid": "move-message" });
    this.undo = button("Undo move", () => player.emit({ type: "undo" }), { class: "small" });
    this.element = h("div", { class: "chooser callout row", hidden: "" },
      this.message,
      this.undo,
      button("Hint", () => this.hint(), { class: "small" }),
      button("Finish automatically", () => this.finish(), { class: "small" }),
    );
    this.switch = button("Do it yourself", () => this.setActive(!this.active), { "aria-pressed": "false" });
  }

  setActive(active) {
    const { player } = this;
    this.active = active;
    this.element.hidden = !active;
    this.switch.setAttribute("aria-pressed", active);
    player.root.classList.toggle("choosing", active);
    player.panels.inspector.toggle();
    if (active) player.go(player.target > player.data.steps ? 0 : player.target);
    player.panels.stage.setChoosing(active);
    if (active) this.reset();
    else this.say("");
  }

  finish() {
    this.setActive(false);
    this.player.togglePlay();
  }

  is(kind, id) {
    return this.marked.some((item) => item[0] === kind && item[1] === id);
  }

  say(text, marked = [], tone = "") {
    this.marked = marked;
    this.element.className = `chooser callout row ${tone}`;
    fill(this.message, text);
    this.player.panels.markPicked();
  }

  /** Forget a half-made choice: the frame has changed. */
  reset() {
    this.arc = null;
    const done = this.player.target >= this.player.data.steps;
    this.say(done ? "No arc is left. Next places the last process and unwinds the stack." : PROMPT, [], done ? "good" : "");
  }

  pick(kind, id) {
    const { player } = this;
    if (player.target >= player.data.steps) return;
    if (kind === "arc" && this.arc === id) return this.reset();
    if (kind === "arc" && this.arc === null) {
      this.arc = id;
      return this.say("Now click the second arc.", [["arc", id]]);
    }
    const move = kind === "node" ? { node: id } : { a: this.arc, b: id };
    this.say("Checking…", kind === "node" ? [["node", id]] : [["arc", this.arc], ["arc", id]]);
    this.arc = null;
    player.emit({ type: "move", done: player.target, ...move });
  }

  hint() {
    const { player } = this;
    if (player.target >= player.data.steps) return;
    player.frames.when(player.target + 1, ({ step, title, number }) => {
      if (number !== player.target + 1) return;
      const onNode = step.kind === "tail" || step.kind === "series";
      this.arc = null;
      this.say(`Try ${title}: click the marked ${onNode ? "process" : "arcs"}.`, onNode ? [["node", step.i]] : [["arc", step.a], ["arc", step.b]]);
    });
  }
}
