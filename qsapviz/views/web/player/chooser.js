// Do it yourself: the user picks each reduction. The server judges the move and plans the rest.

import { button, fill, h } from "../dom.js";
import { stuckDegrees } from "./scene.js";

/** What can be done at a frame of a run with so many steps, and the tone to say it in. */
function promptAt(frame, steps) {
  if (frame.number > steps) return ["The graph is reduced. Go back to any reduction to choose another from there.", "good"];
  if (frame.number === steps) return ["No arc is left. Next places the last process and unwinds the stack.", "good"];
  if (stuckDegrees(frame)) return ["Stuck: every degree is 3 or more. Click two arcs of one process for L-I.", "warn"];
  return ["Click a process for Tail or Series, or two arcs for Parallel or L-I.", ""];
}

export class Chooser {
  constructor(player) {
    Object.assign(this, { player, active: false, marked: [], arc: null });
    this.message = h("p", { role: "status", "data-testid": "move-message" });
    this.undo = button("Undo move", () => player.emit({ type: "undo" }), { class: "small" });
    this.ahead = [button("Hint", () => this.hint(), { class: "small" }), button("Finish automatically", () => this.finish(), { class: "small" })];
    this.element = h("div", { class: "chooser callout row", hidden: "" }, this.message, this.undo, this.ahead);
    this.switch = button("Do it yourself", () => this.setActive(!this.active), { "aria-pressed": "false" });
  }

  setActive(active) {
    const { player } = this;
    this.active = active;
    this.element.hidden = !active;
    this.switch.setAttribute("aria-pressed", active);
    player.root.classList.toggle("choosing", active);
    player.panels.inspector.toggle();
    player.panels.pictures.forget();
    if (active) player.go(player.target > player.data.steps ? 0 : player.target);
    player.panels.stage.setChoosing(active);
    if (player.frame) player.panels.show(0, false);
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
    const { frame, data } = this.player;
    if (!frame) return;
    const [prompt, tone] = promptAt(frame, data.steps);
    this.ahead.forEach((each) => (each.hidden = frame.number >= data.steps));
    this.say(prompt, [], tone);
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
