// Formulas that views/formulas.py has set. Importing this module also brings their style.

import { h } from "./dom.js";

/** An element for the markup that `mathml` returned. Nothing else may be passed: it is not escaped again. */
export function formula(markup) {
  const holder = h("template");
  // eslint-disable-next-line no-restricted-properties -- Python has escaped every text in it
  holder.innerHTML = markup;
  return holder.content.firstElementChild;
}
