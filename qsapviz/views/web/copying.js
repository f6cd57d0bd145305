// A link in a field, with a button that copies it.

import { button, h } from "./dom.js";

/** Streamlit Community Cloud shows the app in a frame under this path. Its own page, which wakes the app, has none. */
const FRAME_PATH = /^([^/]*\/\/[^/]*)\/~\/\+(?=[/?#]|$)/;

export function linkRow(inner, label) {
  const address = inner.replace(FRAME_PATH, "$1");
  const field = h("input", { readonly: "", value: address, "aria-label": label, style: "flex:1;min-width:0", onfocus: () => field.select() });
  const copy = button("Copy link", async () => {
    field.select();
    // The clipboard interface is missing on a class server without HTTPS.
    const copied = await navigator.clipboard?.writeText(address).then(() => true, () => false);
    copy.textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }, { class: "primary" });
  return h("div", { class: "row" }, field, copy);
}
