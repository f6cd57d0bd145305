// The link to an assignment, with the address that this browser uses. data: { path }, relative to this page.

import { button, fill, h } from "../dom.js";

const OWN_COMPUTER = /^(localhost|127\.|\[::1\])/;

export function create(root) {
  return {
    update({ path }) {
      const address = new URL(path, location.href).href;
      const field = h("input", { readonly: "", value: address, "aria-label": "Link for students", style: "flex:1;min-width:0", onfocus: () => field.select() });
      const copy = button("Copy link", async () => {
        field.select();
        // The clipboard interface is missing on a class server without HTTPS.
        const copied = await navigator.clipboard?.writeText(address).then(() => true, () => false);
        copy.textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
      }, { class: "primary" });
      const local = "This address works only for students who run the app on their own computer.";
      fill(root, h("div", { class: "row" }, field, copy), OWN_COMPUTER.test(location.hostname) && h("small", { class: "muted" }, local));
    },
  };
}
