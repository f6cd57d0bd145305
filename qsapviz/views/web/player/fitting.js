// A panel whose content would have to be scrolled to is set smaller instead, as far as stays legible.

const SMALLEST = 0.74;
/** The range of scales is halved so many times. Each try lays the panel out. */
const HALVINGS = 3;

/** Sets the panel's `--fit`, which its style sheet applies to the content. */
export function fitContent(panel) {
  const fitsAt = (scale) => {
    panel.style.setProperty("--fit", scale.toFixed(3));
    return panel.scrollHeight <= panel.clientHeight + 1;
  };
  if (fitsAt(1)) return;
  let [low, high] = [SMALLEST, 1];
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (low + high) / 2;
    if (fitsAt(middle)) low = middle;
    else high = middle;
  }
  panel.style.setProperty("--fit", low.toFixed(3));
}
