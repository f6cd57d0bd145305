// Keys in the page's text boxes.

import { NUMBER_BOX } from "./streamlit.js";

/** What Safari reports for the key that ends a composition, in place of `isComposing`. */
const COMPOSING = 229;
const STEPS = { ArrowUp: 1, ArrowDown: -1 };

/** While an input method composes, Enter, Esc and the arrows are its own: no box or dialog may act on them. */
export function leaveComposingAlone() {
  const pressed = (event) => {
    if (event.isComposing || event.keyCode === COMPOSING) event.stopImmediatePropagation();
  };
  addEventListener("keydown", pressed, { capture: true });
}

/** A number box is a text box (ui/number_box.py), so the arrow keys are given back to it here. */
export function stepNumberBoxes() {
  addEventListener("keydown", (event) => {
    const box = event.target;
    if (!STEPS[event.key] || !box.matches?.(NUMBER_BOX) || !/^-?\d*\.?\d*$/.test(box.value)) return;
    const stepped = Number(box.value) + STEPS[event.key];
    if (Number.isNaN(stepped)) return;
    event.preventDefault();
    // React notices a value only if it is set past its own setter.
    Reflect.set(HTMLInputElement.prototype, "value", String(Number(stepped.toPrecision(15))), box);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }, { capture: true });
  // Sent when the key is let go, so that holding it down asks for one run.
  addEventListener("keyup", ({ key, target }) => {
    if (STEPS[key] && target.matches?.(NUMBER_BOX)) target.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
  });
}
