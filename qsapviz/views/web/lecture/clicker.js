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

/** Listen until `signal` aborts. Esc calls `leave`. */
export function listenToClicker(deck, leave, signal) {
  const pressed = (event) => {
    const [target] = event.composedPath();
    const altGraph = event.getModifierState?.("AltGraph") || "[]".includes(shortcut(event));
    if (event.metaKey || ((event.ctrlKey || event.altKey) && !altGraph)) return;
    // A control that has the focus keeps the keys that work it; a clicker's keys always go to the lecture.
    if (event.key === " " && target.matches?.("button:focus-visible")) return;
    if (target.matches?.("select, input, .exhibit [tabindex]") && !/^(Page|Escape)/.test(event.key)) return;
    const action = actionFor(event, deck, leave);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", pressed, { capture: true, signal });
}
