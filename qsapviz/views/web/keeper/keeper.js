// Keeps the session's work in the browser and hands it back (ui/session/keeping.py).
//
// data: { session, greeted, serial, address, running: { server, names }, asks: [[kind, key]], works,
//         dropped: [[kind, key, serial, everywhere]], watched: [kind, key], seen: [[id, digest]], choice, offer }
// It emits { greeting, answers, others, choice } until the data shows that they arrived. Each new session gets a greeting,
// { query, open: [work], running }; the rest is sent only when something has been found.

import { writePageAddress } from "../address.js";
import { isConnected, onConnectionChange } from "../connection.js";
import { tabStorage } from "../dom.js";
import { keepFocusThroughDownloads } from "../focus.js";
import { Recent } from "./recent.js";
import { Store } from "./store.js";

// Each try ends the run that the server is busy with, so a slow run must be given ever longer.
const FIRST_RETRY = 2500;
const LONGEST_RETRY = 60000;

const slotOf = (kind, key) => JSON.stringify([kind, key]);

/** The first release kept a drawing, and the one that a link had replaced, as tokens in the tab's storage. */
function firstReleaseDrawing() {
  const [token, earlier] = [tabStorage.read("instance"), tabStorage.read("earlier")];
  const key = Math.random().toString(36).slice(2);
  const text = JSON.stringify({ token, past: earlier ? [[`${key}-earlier`, earlier]] : [], future: [] });
  return token && { kind: "drawing", key, digest: "", text };
}

class Keeper {
  constructor() {
    Object.assign(this, { store: new Store(), queue: Promise.resolve(), answers: new Map(), unsaved: new Map(), others: [], busy: 0, choice: null });
    this.recent = new Recent(this);
    this.tabs = new BroadcastChannel("qsapviz");
    this.tabs.onmessage = ({ data }) => (data === "forget" ? this.leave() : this.enqueue(() => this.hear(data)));
    addEventListener("qsapviz-keep", ({ detail }) => this.enqueue(() => this.update(detail)));
    onConnectionChange(() => isConnected() && this.send());
    addEventListener("beforeunload", (event) => (this.writing || this.atRisk.length) && !this.leaving && event.preventDefault());
    // No other component is on every page.
    keepFocusThroughDownloads();
  }

  get atRisk() {
    return [...this.unsaved.values()].filter((work) => work.listed);
  }

  /** Changes to the store happen in the order in which they were asked for. */
  enqueue(task) {
    this.recent.setBusy(++this.busy);
    this.queue = this.queue
      .then(() => this.leaving || task())
      .finally(() => this.recent.setBusy(--this.busy))
      .catch(reportError);
  }

  async update(data) {
    if (data.session !== this.session) {
      const greeting = await this.greet();
      Object.assign(this, { session: data.session, greeting, looked: new Set(), answers: new Map(), written: new Map(), others: [] });
      this.send();
    } else if (data.serial < this.data.serial) return;
    this.data = data;
    if (data.greeted) {
      this.greeting = null;
      tabStorage.write("running", JSON.stringify(data.running));
    }
    if (data.choice === this.choice?.serial) this.choice = null;
    await this.answer(data.asks);
    for (const [kind, key, serial, everywhere] of data.dropped) {
      this.unsaved.delete(slotOf(kind, key));
      if (this.written.get(slotOf(kind, key)) === serial) continue;
      this.written.set(slotOf(kind, key), serial);
      if (everywhere) await this.erase(kind, key);
      else await this.store.delete(({ id }) => id === this.store.idOf(kind, key)).catch(() => {});
    }
    // What is on its way back must not be overwritten by a session that has not seen it yet.
    const returning = [...this.answers.values(), ...(this.greeting?.open ?? []), this.choice];
    const awaited = (work) => returning.some((other) => other?.kind === work.kind && other.key === work.key);
    const current = new Map(data.works.map((work) => [work.kind, work]));
    for (const work of data.works) if (!awaited(work)) await this.save(work, work === current.get(work.kind));
    await this.lookForOthers();
    this.recent.warn(this.atRisk);
    if (data.offer && this.store.isNewTab && !data.works.some((work) => work.listed)) await this.recent.offer();
    else if (data.greeted) this.recent.withdraw();
  }

  /** What a new session needs before it shows a page: where this tab is, and what it had open or running. */
  async greet() {
    const unsaved = [...this.unsaved.values()].map((work) => work.kind);
    const kinds = new Set([...this.store.openKinds(), ...unsaved]);
    const open = (await Promise.all([...kinds].map((kind) => this.find(kind, null)))).filter(Boolean);
    const earliest = !open.some((work) => work.kind === "drawing") && firstReleaseDrawing();
    // A duplicated tab inherits the storage of one whose runs go on.
    const running = this.session || this.store.isReloaded ? JSON.parse(tabStorage.read("running") || "null") : null;
    return { query: location.search, open: earliest ? [...open, earliest] : open, running };
  }

  /** Remove every trace of a work, in all tabs. */
  async erase(kind, key) {
    await this.store.delete((work) => work.kind === kind && work.key === key).catch(() => {});
    this.store.clearTab(key);
    this.tabs.postMessage({ erased: slotOf(kind, key) });
    await this.recent.refresh();
  }

  /** Another tab has changed the store. If it erased a work that this tab's session holds, that session must go. */
  async hear({ erased }) {
    if (this.data.works.some(({ kind, key }) => slotOf(kind, key) === erased)) {
      this.leaving = true;
      this.store.clearTab(JSON.parse(erased)[1]);
      return location.reload();
    }
    await this.recent.refresh();
    await this.lookForOthers();
  }

  async lookForOthers() {
    const { watched, seen } = this.data;
    const nameOf = ({ id, digest }) => `${id},${digest}`;
    const own = this.data.works.find(({ kind, key }) => String([kind, key]) === String(watched));
    const isKnown = (work) => work.digest === own?.digest || seen.map(String).includes(nameOf(work));
    const before = this.others.map(nameOf);
    this.others = watched ? await this.store.others(...watched, isKnown).catch(() => []) : [];
    if (this.others.some((work) => !before.includes(nameOf(work)))) this.send();
  }

  async answer(asks) {
    const slots = asks.map(([kind, key]) => slotOf(kind, key));
    for (const slot of this.answers.keys()) if (!slots.includes(slot)) this.answers.delete(slot);
    for (const slot of this.looked) if (!slots.includes(slot)) this.looked.delete(slot);
    let news = false;
    for (const [kind, key] of asks) {
      const slot = slotOf(kind, key);
      if (this.looked.has(slot)) continue;
      this.looked.add(slot);
      const found = await this.find(kind, key);
      if (found) this.answers.set(slot, found);
      news ||= Boolean(found);
    }
    if (news) this.send();
  }

  /** What could not be stored is still in this page, and so outlives a restart of the server. */
  async find(kind, key) {
    const held = [...this.unsaved.values()].findLast((work) => work.kind === kind && (key ?? work.key) === work.key);
    if (held?.text && (key !== null || held.current)) return held;
    return this.store.find(kind, key).catch(() => null);
  }

  async save(work, current) {
    const slot = slotOf(work.kind, work.key);
    const version = JSON.stringify({ ...work, text: null, picture: null });
    if (this.written.get(slot) !== version) {
      this.written.set(slot, version);
      this.unsaved.delete(slot);
      try {
        if (work.text === null) throw new RangeError("too large");
        this.writing = true;
        await this.write(work, current);
        this.tabs.postMessage("changed");
        this.recent.refresh();
        if (work.kind === "drawing") ["instance", "earlier"].forEach((key) => tabStorage.write(key, ""));
      } catch (error) {
        if (current || (work.listed && work.text)) this.unsaved.set(slot, { ...work, current, cause: error?.name });
      }
      this.writing = false;
    } else if (this.unsaved.has(slot)) this.unsaved.get(slot).current = current;
    if (current) this.store.setOpen(work.kind, work.key);
  }

  /** When the storage is full, what was removed from Recent goes for good. */
  async write(work, current) {
    try {
      await this.store.write(work, current);
    } catch (error) {
      if (error?.name !== "QuotaExceededError" || !(await this.store.delete((other) => other.removed))) throw error;
      this.recent.removal &&= { ...this.recent.removal, ids: null };
      await this.store.write(work, current);
    }
  }

  send(wait = FIRST_RETRY) {
    clearTimeout(this.timer);
    if (!this.greeting && !this.answers.size && !this.others.length && !this.choice) return;
    this.emit({ greeting: this.greeting, answers: [...this.answers.values()], others: this.others, choice: this.choice, sent: Date.now() });
    this.timer = setTimeout(() => this.send(Math.min(LONGEST_RETRY, 2 * wait)), wait);
  }

  open(id) {
    this.enqueue(async () => {
      const work = await this.store.read((all) => all.find((other) => other.id === id));
      if (!work) return this.recent.refresh();
      // This tab may have its own version of the same work, which the chosen one must not replace.
      await this.store.setAside(work);
      this.written.delete(slotOf(work.kind, work.key));
      this.choice = { ...work, serial: Date.now() };
      this.send();
    });
  }

  remove(work) {
    this.enqueue(async () => {
      this.recent.removal = { name: work.name, ids: await this.store.remove(work) };
      this.tabs.postMessage("changed");
      // There may now be room for what did not fit.
      for (const waiting of [...this.unsaved.values()]) {
        this.written.delete(slotOf(waiting.kind, waiting.key));
        await this.save(waiting, waiting.current);
      }
      this.recent.warn(this.atRisk);
      await this.recent.refresh(".removal button");
    });
  }

  restore(ids) {
    this.enqueue(async () => {
      await this.store.restore(ids);
      this.recent.removal = null;
      this.tabs.postMessage("changed");
      await this.recent.refresh();
    });
  }

  forget() {
    this.enqueue(async () => {
      this.tabs.postMessage("forget");
      await this.leave();
    });
  }

  /** Wipe the browser's copy, and leave for a new session: the old one still holds the work. */
  async leave() {
    this.leaving = true;
    await this.store.clear().catch(() => {});
    this.store.clearTab();
    // Whatever a page writes as it closes goes too, and no warning may keep it open.
    addEventListener("pagehide", () => this.store.clearTab());
    dispatchEvent(new Event("qsapviz-forget"));
    location.replace(new URL(".", location.href));
  }
}

/** It outlives the component, which Streamlit may remove when the page changes. */
let keeper;

export function create(root, emit) {
  keeper ??= new Keeper();
  keeper.emit = emit;
  keeper.recent.attach(root);
  return {
    update(data) {
      writePageAddress(data.address);
      keeper.enqueue(() => keeper.update(data));
    },
  };
}
