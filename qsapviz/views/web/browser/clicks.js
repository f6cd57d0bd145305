// A click acts once, and on what has been typed.

import { APP, BUTTON, DOWNLOAD, NUMBER_BOX, RUN_STATE, TEXT_BOX } from "./streamlit.js";

/** Where buttons step through something, so that quick clicks are meant one by one. */
const REPEATING = "[data-repeats], .player, .deck, .replay";
const UNDOING = /\b(Undo|Redo)\b/;
/** A box that was typed in and put back asks for no run, so a click waits no longer than this for one to begin. */
const PATIENCE_MS = 2000;

/** A box takes up its new text a moment after the run has ended. */
const DRAWING_MS = 80;

const elementsOf = (event) => event.composedPath().filter((node) => node instanceof Element);

function withhold(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** The second click of a double click is dropped, also if the first has put another button under the pointer. */
export function countClicksOnce() {
  const clicked = (event) => {
    if (event.detail < 2) return;
    const path = elementsOf(event);
    const button = path.find((element) => element.matches("button"));
    if (!button || path.some((element) => element.matches(REPEATING))) return;
    if (!UNDOING.test(button.innerText)) withhold(event);
  };
  addEventListener("click", clicked, { capture: true });
}

/**
 * A box sends its text when the focus leaves it, which is as the button is pressed. The button, drawn in the run
 * before, would still act on the old text. So its click is held until the run with the new text has ended.
 */
export function sendTypingBeforeClicks() {
  const app = document.querySelector(APP);
  /** The box last typed in, with its text `before` and `after`, until a run that began after that has ended. */
  let typing = null;
  let before, held;

  const release = () => {
    const [pressed, typed] = [held, typing];
    held = typing = null;
    if (!pressed || (typed && wasRefused(typed))) return;
    // The run may have replaced the button. A dialog's buttons come last, and cover the others.
    [...document.querySelectorAll(BUTTON)].findLast((button) => isSame(button, pressed))?.click();
  };
  const ran = () => {
    if (!typing) return;
    if (app.getAttribute(RUN_STATE) !== "notRunning") typing.running = true;
    else if (typing.running && held) setTimeout(release, DRAWING_MS);
    else if (typing.running) typing = null;
  };
  const typed = (event) => {
    const [box] = event.composedPath();
    const isOurs = box !== event.target && box.matches("textarea, input:not([type])");
    // Our components send their edits in order with any other click.
    if (isOurs || box.matches(TEXT_BOX)) typing = { box, before, after: box.value, holds: isOurs ? DOWNLOAD : BUTTON };
  };
  const clicked = (event) => {
    const button = typing && event.target.closest?.(typing.holds);
    if (!button) return;
    withhold(event);
    held = button;
    setTimeout(() => held === button && !typing?.running && release(), PATIENCE_MS);
  };
  new MutationObserver(ran).observe(app, { attributeFilter: [RUN_STATE] });
  addEventListener("focusin", (event) => (before = event.target.value), { capture: true });
  addEventListener("input", typed, { capture: true });
  addEventListener("click", clicked, { capture: true });
}

function isSame(button, held) {
  return held.isConnected ? button === held : button.textContent === held.textContent;
}

/** A number box that cannot use its text goes back to the number before. */
function wasRefused({ box, before, after }) {
  return box.matches(NUMBER_BOX) && after !== before && box.value === before;
}
