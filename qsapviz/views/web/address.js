// The parameters in the page's address, which say where on the page the visitor is (ui/session/address.py).

// Browsers refuse all changes of address for a while after about 100 in ten seconds, as from a held arrow key.
const BURST = 40;
const BURST_MS = 10_000;
const SLOWLY_MS = 400;

let written = [];
let waiting = null;

export function readAddress(name) {
  return new URLSearchParams(location.search).get(name);
}

/** Set these parameters, or remove those that are null. With `entry`, Back returns to the address as it was. */
export function writeAddress(changes, { entry = false } = {}) {
  const { pathname } = location;
  const all = waiting?.pathname === pathname ? { ...waiting.changes, ...changes } : changes;
  written = written.filter((time) => time > performance.now() - BURST_MS);
  if (entry || written.length < BURST) return write(all, entry);
  const timer = waiting?.timer ?? setTimeout(() => write(waiting.pathname === location.pathname ? waiting.changes : {}), SLOWLY_MS);
  waiting = { pathname, changes: all, timer };
}

function write(changes, entry) {
  clearTimeout(waiting?.timer);
  waiting = null;
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null || value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  if (String(url.searchParams) === String(new URLSearchParams(location.search))) return;
  written.push(performance.now());
  try {
    History.prototype[entry ? "pushState" : "replaceState"].call(history, {}, "", url);
    // Streamlit's Community Cloud holds the app in a frame, and shows the address that it is told in this way.
    if (parent !== window) parent.postMessage({ stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: url.search }, "/");
  } catch {
    // A sandboxed frame has no address of its own.
  }
}

const lastOf = (path) => path.split("/").at(-1);

/** Write what Python says of the address, unless Back has overtaken it. The stepper is at "/", under no name. */
export function writePageAddress({ page, query }) {
  if (page === "stepper" || page === lastOf(location.pathname)) writeAddress(query);
}

/** Leave Streamlit only the change of page: on its way out it would give the old page the new one's parameters. */
export function guardAddress() {
  history.pushState = (state, title, address) => {
    if (new URL(address ?? "", location).pathname === location.pathname) return;
    // "/stepper" only leads to "/", and would do so again after Back.
    History.prototype[lastOf(location.pathname) === "stepper" ? "replaceState" : "pushState"].call(history, state, title, address);
  };
}
