// Whether the page can reach its server, as Streamlit marks it on the app's root.

const MARK = "data-test-connection-state";
const app = () => document.querySelector(`[${MARK}]`);

export const isConnected = () => (app()?.getAttribute(MARK) ?? "CONNECTED") === "CONNECTED";

export function onConnectionChange(listener) {
  if (app()) new MutationObserver(listener).observe(app(), { attributeFilter: [MARK] });
}

/** Close Streamlit's own notice of a lost connection, which blocks the page, whenever `needless()`. */
export function dismissNotices(needless) {
  const observer = new MutationObserver(() => {
    const notice = [...document.querySelectorAll('[role="dialog"]')].find((dialog) => dialog.textContent.includes("Connection error"));
    if (needless()) notice?.querySelector('[aria-label="Close"]')?.click();
  });
  onConnectionChange(() => (isConnected() ? observer.disconnect() : observer.observe(document.body, { childList: true, subtree: true })));
}
