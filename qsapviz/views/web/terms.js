// A term's definition, shown while the term is pointed at, touched or has the focus.
//
// One listener and one tooltip serve the whole document, so a term is any element with `data-term`, in any component.

import { h } from "./dom.js";
import { MARKED, TERMS } from "./glossary.js";

const TIP_ID = "qv-definition";
const TERM_STYLE = "text-decoration: underline dotted; text-underline-offset: 0.2em; cursor: help";
const TIP_STYLE = `position: fixed; inset: auto; margin: 0; max-width: min(21em, 100vw - 40px); padding: 0.5em 0.75em;
  border: 1px solid #8c96a6; border-radius: 0.5em; background: #1d2330; color: #fff; pointer-events: none;
  font: 15px/1.4 system-ui, sans-serif; box-shadow: 0 4px 14px #0004`;
/** In pixels: between the tooltip and its term, and between it and the window's edge. */
const CLEARANCE = 8;
const MARKED_WORD = new RegExp(`\\b(${MARKED.join("|")})(?:e?s|d)?\\b`, "gi");

function place(tip, term) {
  const at = term.getClientRects()[0];
  const { width, height } = tip.getBoundingClientRect();
  const left = Math.min(at.left + at.width / 2 - width / 2, document.documentElement.clientWidth - width - CLEARANCE);
  const above = at.top - height - CLEARANCE;
  tip.style.left = `${Math.max(CLEARANCE, left)}px`;
  tip.style.top = `${above > CLEARANCE ? above : at.bottom + CLEARANCE}px`;
}

/** Start showing definitions. Calling it again does nothing. */
export function watchTerms() {
  if (document.getElementById(TIP_ID)) return;
  const tip = document.body.appendChild(h("div", { id: TIP_ID, role: "tooltip", popover: "manual", style: TIP_STYLE }));
  const hide = () => tip.togglePopover(false);
  const follow = (event) => {
    const term = event.composedPath().find((element) => element.dataset?.term);
    if (!term) return hide();
    const key = term.dataset.term;
    if (tip.matches(":popover-open") && tip.term === term) return;
    tip.term = term;
    term.setAttribute("aria-description", TERMS[key]);
    tip.replaceChildren(h("b", {}, key[0].toUpperCase() + key.slice(1), ". "), TERMS[key]);
    tip.togglePopover(true);
    place(tip, term);
  };
  // Moves within one component do not reach the document as pointerover, so pointermove is followed.
  for (const type of ["pointermove", "pointerdown", "focusin"]) addEventListener(type, follow, { passive: true });
  addEventListener("keyup", (event) => (event.key === "Tab" ? follow(event) : hide()));
  addEventListener("scroll", hide, { capture: true, passive: true });
}

export function term(key, text = key) {
  watchTerms();
  return h("span", { "data-term": key, tabindex: "0", style: TERM_STYLE }, text);
}

/**
 * Children for an element, with the first use of each of the glossary's marked terms made a term. Only the strings
 * among `pieces` are searched, so users' names stay as they are if they come as elements, as from `words`.
 */
export function withTerms(pieces) {
  const seen = new Set();
  const marked = (text) => {
    const children = [];
    let from = 0;
    for (const found of text.matchAll(MARKED_WORD)) {
      const key = MARKED.find((each) => each.toLowerCase() === found[1].toLowerCase());
      if (seen.has(key)) continue;
      seen.add(key);
      children.push(text.slice(from, found.index), term(key, found[0]));
      from = found.index + found[0].length;
    }
    return [...children, text.slice(from)];
  };
  return [pieces].flat(Infinity).flatMap((piece) => (typeof piece === "string" ? marked(piece) : piece));
}
