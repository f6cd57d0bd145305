// Whether the page can reach its server, as Streamlit marks it on the app's root.

const MARK = "data-test-connection-state";
const app = () => document.querySelector(`[${MARK}]`);

export const isConnected = () => (app()?.getAttribute(MARK) ?? "CONNECTED") === "CONNECTED";

export function onConnectionChange(listener) {
  if (app()) new MutationObserver(listener).observe(app(), { attributeFilter: [MARK] });
}
