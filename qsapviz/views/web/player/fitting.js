// A panel whose content would have to be scrolled to is set smaller instead, as far as stays legible.

const SMALLEST = 0.74;
const NOTCH = 0.04;

/** Sets the panel's `--fit`, which its style sheet applies to the content. */
export function fitContent(panel) {
  const overflows = () => panel.scrollHeight > panel.clientHeight + 1;
  panel.style.removeProperty("--fit");
  if (!overflows()) return;
  // Text rewraps as it shrinks, so its height falls about with the square of the scale.
  let scale = Math.max(SMALLEST, Math.sqrt(panel.clientHeight / panel.scrollHeight));
  panel.style.setProperty("--fit", scale.toFixed(3));
  while (overflows() && scale > SMALLEST) {
    scale = Math.max(SMALLEST, scale - NOTCH);
    panel.style.setProperty("--fit", scale.toFixed(3));
  }
}
