// A lecture in an exported file. The address ends in #slide.step, so a reload and a bookmark keep the place.

import { button, fill } from "../dom.js";
import { KEYS, fullScreen, listenToClicker } from "./clicker.js";
import { Deck } from "./deck.js";
import { Printer } from "./printing.js";

export function start(root, { lecture, runs, formulas }) {
  const wanted = () => location.hash.match(/^#([1-9]\d*)(?:\.(\d+))?$/) ?? [];
  const follow = ([, slide, step]) => slide <= lecture.slides.length && deck.go(slide - 1, step && Number(step));
  const opening = wanted();
  const deck = new Deck(new Map(Object.entries(runs)), () => {
    try {
      history.replaceState(null, "", `#${deck.index + 1}${deck.run ? `.${deck.step}` : ""}`);
    } catch {
      // Some browsers limit how often the address may change; the lecture goes on without it.
    }
  });
  const toggle = () => (document.fullscreenElement ? document.exitFullscreen() : fullScreen(deck));
  const printer = new Printer(deck, alert.bind(window));
  fill(deck.buttons, printer.button, button("Full screen", toggle, { title: KEYS }));
  deck.element.classList.add("whole");
  fill(root, deck.element);
  deck.formulas = formulas;
  deck.update(lecture);
  follow(opening);
  addEventListener("hashchange", () => follow(wanted()));
  listenToClicker(deck, undefined);
  printer.prepareUnasked();
}
