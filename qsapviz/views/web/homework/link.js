// The link to an assignment, with the address that this browser uses. data: { path }, relative to this page.

import { linkRow } from "../copying.js";
import { fill, h } from "../dom.js";

const OWN_COMPUTER = /^(localhost|127\.|\[::1\])/;
const LOCAL = "This address works only for students who run the app on their own computer.";

export function create(root) {
  return {
    update({ path }) {
      fill(root,
        linkRow(new URL(path, location.href).href, "Link for students"),
        OWN_COMPUTER.test(location.hostname) && h("small", { class: "muted" }, LOCAL),
      );
    },
  };
}
