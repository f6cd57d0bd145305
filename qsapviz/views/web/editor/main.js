// The Build page's component: a board to draw on, tables, or nothing but the outbox.

import { fill, h } from "../dom.js";
import { shortcut } from "../shortcuts.js";
import { Board } from "./board.js";
import { Grids } from "./grid.js";
import { outbox } from "./outbox.js";

const VIEWS = { board: Board, grids: Grids };

/** "undo" or "redo" for their keys, unless a text box wants them for what is being typed. */
function travelKey(event) {
  const [target] = event.composedPath();
  const typing = target.matches?.("textarea, input") && target.dirty !== false;
  if (typing || !(event.ctrlKey || event.metaKey) || event.altKey) return null;
  return { z: event.shiftKey ? "redo" : "undo", y: "redo" }[shortcut(event)];
}

export function create(root, emit) {
  let [view, showing] = [null, null];
  const [body, waiting] = [h("div"), h("p", { role: "status", class: "waiting", "data-testid": "waiting" })];
  const say = (text) => waiting.textContent !== (text || "") && fill(waiting, text);
  const port = { root, emit, say, flush: () => view?.flush(), isHalfTyped: () => view?.isHalfTyped };
  fill(root, body, waiting);
  outbox.attach(port);
  const onKey = (event) => {
    const travel = travelKey(event);
    if (!travel || outbox.port !== port) return;
    event.preventDefault();
    view?.flush();
    outbox.push({ travel });
  };
  const close = () => {
    view?.flush();
    view?.destroy?.();
  };
  root.classList.add("editor");
  addEventListener("keydown", onKey, { capture: true });
  // Streamlit cannot see that a text box in here has the focus, and would take R and C as its own shortcuts.
  root.addEventListener("keydown", (event) => event.stopPropagation());
  const take = (data, loss) => {
    const refusal = outbox.receive(data) || loss;
    const wanted = `${data.view} ${data.sheet ?? data.grids?.map((grid) => grid.table[0])}`;
    if (wanted !== showing) {
      close();
      fill(body);
      showing = wanted;
      view = data.view && new VIEWS[data.view](body, outbox, data);
    }
    view?.update(data, refusal);
  };
  return {
    update(data) {
      if (outbox.isPremature(data)) outbox.awaitWork((loss) => take(data, loss));
      else take(data);
    },
    destroy() {
      close();
      outbox.detach(port);
      removeEventListener("keydown", onKey, { capture: true });
    },
  };
}
