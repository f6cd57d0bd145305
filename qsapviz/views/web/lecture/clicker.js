// The keys of a presenter's clicker, while a deck fills the window.

import { shortcut } from "../shortcuts.js";

const FORWARD = ["PageDown", "ArrowRight", "ArrowDown", " "];
const BACKWARD = ["PageUp", "ArrowLeft", "ArrowUp"];

export const KEYS = "Page Down and Page Up step · ] and [ change slide · N hides the notes · B blanks the screen";

function actionFor(event, deck, leave) {
  const key = shortcut(event);
  const { classList } = deck.element;
  const last = deck.lecture.slides.length - 1;
  const step = (by) => () => (classList.contains("blanked") ? classList.remove("blanked") : deck.advance(by));
  if (FORWARD.includes(key)) return step(1);
  if (BACKWARD.includes(key)) return step(-1);
  const actions = {
    "]": () => deck.index < last && deck.go(deck.index + 1),
    "[": () => deck.go(Math.max(0, deck.index - 1)),
    home: () => deck.go(0),
    end: () => deck.go(last),
    n: () => classList.toggle("without-notes"),
    b: () => classList.toggle("blanked"),
    ".": () => classList.toggle("blanked"),
    // A clicker's "start" button, which would otherwise reload the page.
    f5: () => fullScreen(deck),
    escape: leave,
  };
  return actions[key.toLowerCase()];
}

/** Where full screen is refused, the deck still fills the browser's window. */
export function fullScreen(deck) {
  deck.element.requestFullscreen?.().catch(() => {});
  deck.element.focus({ preventScroll: true });
}

/** A control that was reached by keyboard keeps the keys that work it. One that was `clicked` leaves them to the clicker. */
function keepsKey(control, key, clicked) {
  if (!control.matches || /^(Page|Escape)/.test(key)) return false;
  if (control.matches("select, input:not([type=range])")) return true;
  return !clicked && (control.matches("input, .exhibit [tabindex]") || (key === " " && control.matches("button")));
}

/** Listen until `signal` aborts. Esc calls `leave`. */
export function listenToClicker(deck, leave, signal) {
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true), { capture: true, signal });
  const pressed = (event) => {
    const [target] = event.composedPath();
    const altGraph = event.getModifierState?.("AltGraph") || "[]".includes(shortcut(event));
    if (event.metaKey || ((event.ctrlKey || event.altKey) && !altGraph)) return;
    if (event.key === "Tab") clicked = false;
    if (keepsKey(target, event.key, clicked)) return;
    const action = actionFor(event, deck, leave);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", pressed, { capture: true, signal });
}
