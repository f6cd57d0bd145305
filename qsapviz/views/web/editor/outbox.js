// Edits on their way to Python (ui/editor/channel.py). They are numbered, go one batch at a time, and are
// sent again until a receipt names them.

const FIRST_RETRY = 1500;
const LONGEST_RETRY = 20000;
const LONGEST_HOLD = 15000;
const BETWEEN_CLICKS = 300;

class Outbox {
  constructor() {
    this.client = Math.random().toString(36).slice(2);
    // The numbers of the last edit made, the last sent, and the last that Python has dealt with.
    Object.assign(this, { last: 0, sent: 0, received: 0 });
    Object.assign(this, { edits: [], port: null, revision: null, returning: true, timer: null, held: null });
    addEventListener("click", (event) => this.hold(event), { capture: true });
    addEventListener("beforeunload", (event) => this.edits.length && event.preventDefault());
    addEventListener("qsapviz-forget", () => (this.edits = []));
  }

  /**
   * Send through this component from now on: `{ root, emit, flush }`, where `flush()` pushes anything
   * half-typed. While a section is being replaced there are two components, and the newer one counts.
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

  push(edit) {
    this.edits = [...this.edits, { ...edit, number: ++this.last }];
    if (!this.sent) this.send();
    this.show();
  }

  send(wait = FIRST_RETRY) {
    clearTimeout(this.timer);
    this.sent = this.edits.at(-1)?.number ?? 0;
    if (!this.sent || !this.port) return;
    this.port.emit({ client: this.client, edits: this.edits, wait });
    this.timer = setTimeout(() => this.send(Math.min(LONGEST_RETRY, wait * 2)), wait);
  }

  /** Take Python's receipt. Returns why edits were refused, if any were. */
  receive({ receipt, revision }) {
    const number = receipt.client === this.client ? receipt.number : 0;
    // Edits left over from an earlier visit must not land on another instance opened since.
    if (this.returning && revision !== this.revision && number <= this.received) this.edits = [];
    const refused = receipt.refusals.filter(([k]) => k <= number && k > this.received);
    this.edits = this.edits.filter((edit) => edit.number > number);
    Object.assign(this, { received: number, revision, returning: false });
    if (number >= this.sent) this.send();
    if (!this.edits.length) this.release();
    this.show();
    return refused.map(([, message]) => message).join(" ");
  }

  show() {
    this.port?.root.setAttribute("data-synced", this.edits.length === 0);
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
