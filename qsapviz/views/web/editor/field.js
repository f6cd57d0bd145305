// The box in which a name, flow or length is edited in place.

import { h, set } from "../dom.js";
import { mistakeIn } from "./words.js";

export class Field {
  /** `onMistake(message)` hears why a text was not taken, and `onClose(refocus)` that the box has gone. */
  constructor(parent, { onMistake, onClose }) {
    Object.assign(this, { onMistake, onClose, accept: null });
    this.input = h("input", {
      class: "field",
      hidden: "",
      spellcheck: "false",
      autocapitalize: "off",
      onblur: () => this.finish(false) || this.close(false),
      onkeydown: (event) => {
        if (event.key === "Enter") this.finish();
        else if (event.key === "Escape") this.close(true);
      },
    });
    parent.append(this.input);
  }

  get isOpen() {
    return this.accept !== null;
  }

  /** `accept(text)` takes the result, or throws a Mistake. With `typed`, that replaces the text at once. */
  open({ at, label, text, typed, accept }) {
    const { input } = this;
    this.accept = accept;
    set(input, { hidden: null, "aria-label": label, "aria-invalid": null });
    const { clientWidth, clientHeight } = input.parentElement;
    const within = (value, half, size) => `${Math.max(half, Math.min(size - half, value))}px`;
    input.style.left = within(at[0], input.offsetWidth / 2, clientWidth);
    input.style.top = within(at[1], input.offsetHeight / 2, clientHeight);
    input.value = typed ?? text;
    input.focus({ preventScroll: true });
    if (typed === undefined) input.select();
  }

  /** Take the text and close. False if the text cannot be used; then the box stays. */
  finish(refocus = true) {
    const { accept } = this;
    if (!accept) return true;
    this.accept = null;
    const mistake = mistakeIn(() => accept(this.input.value));
    if (mistake) {
      this.accept = accept;
      set(this.input, { "aria-invalid": "true" });
      this.onMistake(mistake);
    } else this.close(refocus);
    return !mistake;
  }

  close(refocus) {
    this.accept = null;
    this.onClose(refocus);
    this.input.hidden = true;
  }
}
