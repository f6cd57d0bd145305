// The adapter between Streamlit's component interface and ours.
//
// A component module exports `create(root, emit)`, which returns `{ update(data), destroy() }`. Streamlit
// calls the adapter again whenever the data changes; the component is created once and keeps its state.

import { h } from "./dom.js";

/** Streamlit adds to the browser's history at every change of the query, so that Back would not leave the page. */
function oneEntryForEachPage() {
  history.pushState = (state, title, address) => {
    const samePage = new URL(address ?? "", location).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, address);
  };
}

/** Large values come as JSON text (`Encoded` in ui/components.py). */
function decoded({ encoded = {}, ...data }) {
  for (const [name, text] of Object.entries(encoded)) data[name] = JSON.parse(text);
  return data;
}

export function host(create) {
  oneEntryForEachPage();
  const mounted = new WeakMap();
  return ({ parentElement, data, setTriggerValue }) => {
    if (!mounted.has(parentElement)) {
      const root = h("div", { class: "qv" });
      parentElement.append(root);
      // A dialog lies outside the app's element, from which the light or dark scheme is otherwise inherited.
      const app = document.querySelector('[data-testid="stApp"]');
      if (app && !app.contains(parentElement.host ?? parentElement)) root.style.colorScheme = getComputedStyle(app).colorScheme;
      const entry = { root, setTriggerValue };
      entry.component = create(root, (event) => entry.setTriggerValue("event", event));
      mounted.set(parentElement, entry);
    }
    const entry = mounted.get(parentElement);
    entry.setTriggerValue = setTriggerValue;
    entry.component.update(decoded(data));
    // Streamlit also calls this when new data overtakes a call in progress, with the component still on show.
    return () => {
      if (parentElement.isConnected || !mounted.delete(parentElement)) return;
      entry.component.destroy?.();
      entry.root.remove();
    };
  };
}
