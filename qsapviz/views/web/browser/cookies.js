// Uploads are protected by a cookie. Without it the server refuses them with a bare 403, so say what to do instead.

import { h } from "../dom.js";
import { UPLOADER } from "./streamlit.js";

function hasCookie(name) {
  try {
    return document.cookie.split("; ").some((cookie) => cookie.startsWith(`${name}=`));
  } catch {
    return false; // a sandboxed frame
  }
}

function advice() {
  const note = (...words) => h("p", { class: "without-cookie", role: "alert" }, words);
  if (window.top === window) {
    return note("Files cannot be opened while cookies are blocked. Allow cookies for this site, then reload the page.");
  }
  // The address follows the visitor, so it is read at the click.
  const link = h("a", { href: location.href, target: "_blank", onclick: () => (link.href = location.href) }, "Open qsapviz in its own tab");
  return note("Files cannot be opened while this page is inside another site's page. ", link, " and choose the file there.");
}

export function adviseWithoutCookie(name) {
  if (hasCookie(name)) return;
  const advise = () => {
    for (const uploader of document.querySelectorAll(`${UPLOADER}:not(:has(.without-cookie))`)) {
      if (!hasCookie(name)) uploader.append(advice());
    }
  };
  new MutationObserver(advise).observe(document.body, { childList: true, subtree: true });
  advise();
}
