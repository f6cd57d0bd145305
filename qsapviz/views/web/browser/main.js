// What every page of the app needs of the browser, set up once for the whole document. It shows nothing itself.
// data: { cookie }, the name of the cookie that uploads need, if any.

import { countClicksOnce, sendTypingBeforeClicks } from "./clicks.js";
import { adviseWithoutCookie } from "./cookies.js";
import { leaveComposingAlone, stepNumberBoxes } from "./keys.js";
import { surviveTranslation } from "./translation.js";

const PREPARED = Symbol.for("qsapviz.prepared");

export function create() {
  return {
    update({ cookie }) {
      if (window[PREPARED]) return;
      window[PREPARED] = true;
      countClicksOnce();
      sendTypingBeforeClicks();
      leaveComposingAlone();
      stepNumberBoxes();
      surviveTranslation();
      if (cookie) adviseWithoutCookie(cookie);
    },
  };
}
