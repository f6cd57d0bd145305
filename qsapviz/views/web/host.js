// The adapter between Streamlit's component interface and ours.
//
// A component module exports `create(root, emit)`, which returns `{ update(data), destroy() }`. Streamlit
// calls the adapter again whenever the data changes; the component is created once and keeps its state.

import { guardAddress } from "./address.js";
import { h } from "./dom.js";
import { watchTerms } from "./terms.js";

/** Large values come as JSON text (`Encoded` in ui/components.py). */
function decoded({ encoded = {}, ...data }) {
  for (const [name, text] of Object.entries(encoded)) data[name] = JSON.parse(text);
  return data;
}

export function host(create) {
  guardAddress();
  watchTerms();
  const mounted = new WeakMap();
  return ({ parentElement, data: { changedAt, ...data }, setTriggerValue }) => {
    if (!mounted.has(parentElement)) {
      const root = h("div", { class: "qv" });
      parentElement.append(root);
      // A dialog lies outside the app's element, from which the light or dark scheme is otherwise inherited.
      const app = document.querySelector('[data-testid="stApp"]');
      if (app && !app.contains(parentElement.host ?? parentElement)) root.style.colorScheme = getComputedStyle(app).colorScheme;
      const entry = { root, setTriggerValue, changedAt };
      entry.component = create(root, (event) => entry.setTriggerValue("event", event));
      mounted.set(parentElement, entry);
    }
    const entry = mounted.get(parentElement);
    entry.setTriggerValue = setTriggerValue;
    const isOvertaken = changedAt < entry.changedAt;
    if (!isOvertaken) {
      entry.changedAt = changedAt;
      entry.component.update(decoded(data));
    }
    // Streamlit also calls this when new data overtakes a call in progress, with the component still on show.
    return () => {
      if (parentElement.isConnected || !mounted.delete(parentElement)) return;
      entry.component.destroy?.();
      entry.root.remove();
    };
  };
}
