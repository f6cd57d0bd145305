// Edits on their way to Python (ui/session/inbox.py). They are numbered, go one batch at a time, and are
// sent again until a receipt names them. After a restart of the server they wait until the work on which they
// were made has come back from the browser, and they are kept in the tab's storage in case it is reloaded first.

import { dismissNotices, isConnected, onConnectionChange } from "../connection.js";
import { tabStorage } from "../dom.js";

const FIRST_RETRY = 1500;
const LONGEST_RETRY = 20000;
const LONGEST_HOLD = 15000;
const BETWEEN_CLICKS = 300;
const LONGEST_RESTORE = 60000;
const LOST = "The server restarted and the work did not come back, so the edits that were waiting are lost.";

class Outbox {
  constructor() {
    this.client = Math.random().toString(36).slice(2);
    // The numbers of the last edit made, the last sent, and the last that Python has dealt with.
    Object.assign(this, { last: 0, sent: 0, received: 0 });
    Object.assign(this, { edits: [], port: null, revision: null, returning: true, timer: null, held: null });
    // `base` is { session, kind, key, fingerprint } of the work last received, to which the edits apply.
    Object.assign(this, { base: null, late: false });
    onConnectionChange(() => {
      if (isConnected()) this.send();
      this.show();
    });
    dismissNotices(() => Boolean(this.port));
    addEventListener("click", (event) => this.hold(event), { capture: true });
    addEventListener("beforeunload", (event) => (this.edits.length || this.port?.isHalfTyped?.()) && event.preventDefault());
    addEventListener("pagehide", () => this.port?.flush());
    addEventListener("qsapviz-forget", () => Object.assign(this, { edits: [], port: null }));
  }

  /**
   * Send through this component from now on: `{ root, emit, flush, isHalfTyped, say }`, where `flush()` pushes anything
   * half-typed and `say(text)` tells of waiting edits. While a section is being replaced there are two components, and the newer one counts.
   */
  attach(port) {
    Object.assign(this, { port, sent: 0 });
  }

  detach(port) {
    if (this.port !== port) return;
    clearTimeout(this.timer);
    Object.assign(this, { port: null, returning: true });
    this.release();
  }

  /** `outdates(earlier)` says whether the new edit makes the last one needless. */
  push(edit, outdates) {
    if (this.edits.length && outdates?.(this.edits.at(-1))) this.edits = this.edits.slice(0, -1);
    this.edits = [...this.edits, { ...edit, number: ++this.last }];
    if (!this.sent) this.send();
    this.show();
  }

  send(wait = FIRST_RETRY) {
    clearTimeout(this.timer);
    this.sent = this.edits.at(-1)?.number ?? 0;
    if (!this.sent || !this.port) return;
    this.port.emit({ client: this.client, session: this.base.session, edits: this.edits, sent: Date.now() });
    this.timer = setTimeout(() => {
      this.late = true;
      this.show();
      this.send(Math.min(LONGEST_RETRY, wait * 2));
    }, wait);
  }

  /** Whether this data is from a new session that has yet to get back the work that the edits are for. */
  isPremature({ base }) {
    const same = ["session", "key", "fingerprint"].some((name) => base[name] === this.base?.[name]);
    return this.edits.length > 0 && !same;
  }

  /** Call `take(why)` after giving up the edits, unless their work comes back in time. */
  awaitWork(take) {
    clearTimeout(this.patience);
    this.patience = setTimeout(() => {
      this.edits = [];
      take(LOST);
    }, LONGEST_RESTORE);
  }

  /** Take Python's receipt. Returns why edits were refused, if any were. */
  receive({ receipt, revision, base }) {
    clearTimeout(this.patience);
    if (base.session !== this.base?.session) Object.assign(this, { revision, sent: 0 });
    this.base = base;
    const number = receipt.client === this.client ? receipt.number : 0;
    // Edits left over from an earlier visit must not land on another instance opened since.
    if (this.returning && revision !== this.revision && number <= this.received) this.edits = [];
    const left = !this.last && JSON.parse(tabStorage.read(`edits:${base.kind}`) || "null");
    if (left?.fingerprint === base.fingerprint) Object.assign(this, { edits: left.edits, last: left.edits.at(-1).number });
    const refused = receipt.refusals.filter(([k]) => k <= number && k > this.received);
    this.edits = this.edits.filter((edit) => edit.number > number);
    Object.assign(this, { received: number, revision, returning: false });
    if (number >= this.sent) {
      this.late = false;
      this.send();
    }
    if (!this.edits.length) this.release();
    this.show();
    return refused.map(([, message]) => message).join(" ");
  }

  show() {
    const { edits, base } = this;
    const waiting = edits.length === 1 ? "1 edit is waiting" : `${edits.length} edits are waiting`;
    const away = `The server cannot be reached. ${edits.length ? waiting : "Edits will wait"} until it is back. You can go on editing, but keep this tab open.`;
    this.port?.say(isConnected() ? edits.length > 0 && this.late && `${waiting} for the server.` : away);
    this.port?.root.setAttribute("data-synced", edits.length === 0);
    if (this.last) tabStorage.write(`edits:${base.kind}`, edits.length ? JSON.stringify({ edits, fingerprint: base.fingerprint }) : "");
  }

  /** A page link or a button such as Undo would overtake edits in flight, so its click waits for them. */
  hold(event) {
    const control = event.target.closest?.('a[href], [data-testid^="stBaseButton"]');
    if (!this.port || !control || !event.isTrusted || event.ctrlKey || event.metaKey) return;
    this.port.flush();
    if (!this.edits.length) return;
    event.preventDefault();
    event.stopPropagation();
    this.held ??= { controls: [], timer: setTimeout(() => this.release(), LONGEST_HOLD) };
    this.held.controls.push(control);
  }

  release() {
    if (!this.held) return;
    clearTimeout(this.held.timer);
    this.held.controls.forEach((control, k) => setTimeout(() => control.click(), k * BETWEEN_CLICKS));
    this.held = null;
  }
}

/** It outlives the component, which Streamlit removes whenever the section or the page changes. */
export const outbox = new Outbox();
