// The pictures that a frame or an ending carries (views/player/pictures.py), each a module with handles of its own.
//
// A module's `create(root, emit, aside)` returns { update(data), destroy() }; `aside` is a place for words in the
// explanation. Its data is the outline's `shared` for that module, then the picture's own, and `best`, the least cost
// known or null. It may emit { type: "go", step, run? } to play a step of this run or of an inner one, and
// { type: "bound", value } to move the gauge.
// A key that it handles must have its default prevented, or the player steps as well.

import { button, fill, h } from "../dom.js";
import { create as losses } from "../losses.js";
import { create as multiplier } from "../multiplier/main.js";
import { create as obstacle } from "../obstacle.js";
import { create as placing } from "../placing.js";
import { create as copies } from "./copies.js";

const MODULES = { copies, losses, multiplier, obstacle, placing };

export class Pictures {
  /** `onChange()` hears that the user has opened or closed one. */
  constructor(player, onChange) {
    Object.assign(this, { player, onChange, mounted: null, askedAt: new Map() });
    this.element = h("section", { class: "picture card", hidden: "" });
    this.aside = h("div", { class: "beside-picture" });
  }

  get place() {
    return `${this.player.outline.id} ${this.player.frame.number}`;
  }

  /** The button that is pressed at this frame, or null. A frame remembers it while the user looks at others. */
  get asked() {
    return this.askedAt.has(this.place) ? this.askedAt.get(this.place) : (this.player.data.picture ?? null);
  }

  get offered() {
    const { frame, ending, outer, outline } = this.player;
    const atEnd = !outer && frame.number === outline.count - 1;
    return [...(frame.pictures ?? []), ...((atEnd && ending?.pictures) || [])].filter(({ module }) => module in MODULES);
  }

  /** The picture on show: the one that was asked for at this frame, or else one that needs no asking. */
  get shown() {
    return this.offered.find((picture) => picture.button === this.asked) ?? this.offered.find((picture) => !picture.button);
  }

  /** Close every picture that was asked for. */
  forget() {
    this.askedAt.clear();
  }

  ask(label) {
    this.askedAt.set(this.place, label);
    this.player.pause();
    this.onChange();
    this.player.root.focus({ preventScroll: true });
  }

  toggle(label) {
    this.ask(this.asked === label ? null : label);
  }

  /** A button for each picture that waits to be asked for. That for placing is in the invitation (welcome.js). */
  openers() {
    return this.offered.filter((picture) => picture.button && picture.module !== "placing").map(({ button: label }) =>
      button(label, () => this.toggle(label), { class: "opener small", "aria-pressed": String(this.asked === label) }));
  }

  show() {
    const { outline, ending, root } = this.player;
    const { place } = this;
    const picture = this.shown;
    this.element.hidden = !picture;
    root.dataset.picture = picture ? (picture.wide ? "wide" : "stage") : "none";
    // For the pictures' style sheets. With :has() on the player instead, every step would restyle the whole graph.
    root.dataset.module = picture?.module ?? "none";
    root.classList.toggle("asked", Boolean(picture?.button));
    if (place !== this.mounted?.place || picture?.module !== this.mounted?.module) this.mount(picture);
    if (!picture) return;
    // An ending that is still improving comes again and again, which must not disturb the user's hand.
    const data = { ...outline.shared?.[picture.module], ...picture.data, best: ending?.best ?? null };
    const written = JSON.stringify([picture.data, data.best]);
    if (written !== this.mounted.written) this.mounted.component.update(data);
    this.mounted.written = written;
  }

  mount(picture) {
    this.destroy();
    fill(this.aside);
    if (!picture) return fill(this.element);
    const box = h("div", { class: "held" });
    const back = picture.wide && picture.button && button("↰ Back to the step", () => this.ask(null), { class: "leave" });
    fill(this.element, back, box);
    const emit = (event) => {
      if (event.type === "go") this.player.replay(event);
      if (event.type === "bound") this.raise(event.value);
    };
    this.mounted = { place: this.place, module: picture.module, component: MODULES[picture.module](box, emit, this.aside) };
  }

  raise(value) {
    this.mounted.bound = value;
    this.player.panels.showMeter();
  }

  /** The bound to which the picture has raised the run's own, or null. */
  get bound() {
    return this.mounted?.bound ?? null;
  }

  destroy() {
    this.mounted?.component.destroy();
    this.mounted = null;
  }
}
