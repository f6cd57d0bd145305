// What the server has not heard of yet. It is in this tab's storage, so it outlives a reload and a restart.

import { tabStorage } from "../dom.js";

const MOST_DRAFTS = 20;
const RETRY_MS = 3000;

function stored(key) {
  try {
    return JSON.parse(tabStorage.read(key));
  } catch {
    return null;
  }
}

/** What has been typed or picked and not yet sent, by question. */
export const drafts = {
  get: (id) => stored("drafts")?.[id],
  put(id, value) {
    const others = Object.entries(stored("drafts") ?? {}).filter((entry) => entry[0] !== id);
    tabStorage.write("drafts", JSON.stringify(Object.fromEntries(value ? [...others.slice(-MOST_DRAFTS), [id, value]] : others)));
  },
};

/** Repeats an event until the server has heard it, while its question shows. `onLate` hears of each repeat. */
export class Courier {
  constructor(emit, onLate) {
    Object.assign(this, { emit, onLate, pending: stored("unsent") });
  }

  send(event) {
    this.hold({ ...event, serial: Math.random() });
    this.emit(this.pending);
    this.wait();
  }

  /** `heard` is the serial of the last event that the server received. */
  check({ id, heard }) {
    if (this.pending && this.pending.serial === heard) this.hold(null);
    if (this.pending?.id === id) this.wait();
    else this.stop();
  }

  hold(event) {
    this.pending = event;
    tabStorage.write("unsent", JSON.stringify(event));
  }

  wait() {
    this.stop();
    this.timer = setInterval(() => {
      this.onLate();
      this.emit({ ...this.pending, sent: Date.now() });
    }, RETRY_MS);
  }

  stop() {
    clearInterval(this.timer);
  }
}
