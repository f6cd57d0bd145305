// The browser's store of work: IndexedDB "qsapviz", version 1.
//
// "works" holds each work's description, and "texts" its JSON under the same id. The id has the tab's name in it
// and a tab writes only its own, so tabs cannot overwrite each other. When a tab takes up another's work, the version
// that it took is marked `continued`: Recent leaves it out, but its own tab still gets it back.

import { tabStorage } from "../dom.js";

/** Of each kind, how many are kept: those that Recent lists, and those that only their own tab can ask for. */
const MOST = { listed: 100, unlisted: 50 };

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

export const isListed = (work) => work.listed && !work.continued;
const newestFirst = (works) => works.sort((a, b) => b.time - a.time);

/** The name is in the tab's storage only between pages, so a duplicated tab does not inherit it. */
function nameTab() {
  const name = tabStorage.read("tab") || Math.random().toString(36).slice(2);
  const take = () => tabStorage.write("tab", "");
  take();
  addEventListener("pageshow", take);
  addEventListener("pagehide", () => tabStorage.write("tab", name));
  return name;
}

function clearOurs(storage) {
  try {
    for (const key of Object.keys(window[storage])) if (key.startsWith("qsapviz:")) window[storage].removeItem(key);
  } catch {
    // Storage that is switched off holds nothing.
  }
}

export class Store {
  constructor() {
    this.isNewTab = tabStorage.read("tab") === null && !tabStorage.read("instance");
    this.tab = nameTab();
  }

  async connect() {
    const request = indexedDB.open("qsapviz", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("works", { keyPath: "id" });
      request.result.createObjectStore("texts");
    };
    const database = await done(request);
    // Clearing the site's data closes the connection.
    database.onclose = database.onversionchange = () => {
      database.close();
      this.database = null;
    };
    return database;
  }

  /** Run `action(every work, newest first; the two stores)` as one transaction. */
  async transact(mode, action) {
    this.database ??= await this.connect();
    const transaction = this.database.transaction(["works", "texts"], mode);
    const [works, texts] = ["works", "texts"].map((name) => transaction.objectStore(name));
    const remove = ({ id }) => [works, texts].forEach((store) => store.delete(id));
    const acting = done(works.getAll()).then((all) => action(newestFirst(all), { works, texts, remove }));
    return (await Promise.all([acting, done(transaction)]))[0];
  }

  idOf(kind, key) {
    return `${this.tab}/${kind}/${key}`;
  }

  async list() {
    return this.transact("readonly", (all) => all.filter(isListed));
  }

  /** The work that `pick` finds among all, with its text. */
  read(pick) {
    return this.transact("readonly", async (all, { texts }) => {
      const work = pick(all);
      return work && { ...work, text: await done(texts.get(work.id)) };
    });
  }

  /** With a key, this tab's work or else the newest; with none, what this tab had open. */
  find(kind, key) {
    const open = tabStorage.read(`open:${kind}`);
    return this.read((all) => {
      if (key === null) return all.find((work) => work.id === open);
      const same = all.filter((work) => work.kind === kind && work.key === key);
      const own = same.find((work) => work.tab === this.tab) ?? same.find((work) => work.id === open);
      return own ?? same.find((work) => !work.continued);
    });
  }

  write({ text, ...description }) {
    const { kind, key, digest, base } = description;
    const id = this.idOf(kind, key);
    return this.transact("readwrite", (all, { works, texts, remove }) => {
      const mine = { ...description, id, tab: this.tab, time: Date.now() };
      const ofKind = all.filter((work) => work.kind === kind && work.id !== id);
      // Unlisted work is there for a reload, which needs only the tab's latest.
      const passed = ofKind.filter((work) => work.tab === this.tab && !work.listed);
      const others = ofKind.filter((work) => !passed.includes(work));
      passed.forEach(remove);
      for (const work of others) {
        if (work.key === key && [digest, base].includes(work.digest)) works.put(Object.assign(work, { continued: true }));
      }
      works.put(mine);
      texts.put(text, id);
      others.filter(isListed).slice(MOST.listed - 1).forEach(remove);
      others.filter((work) => !isListed(work)).slice(MOST.unlisted).forEach(remove);
    });
  }

  /** Before `chosen` is taken up: move this tab's own, different version of it to an id that no tab writes. */
  setAside(chosen) {
    return this.transact("readwrite", async (all, { works, texts }) => {
      const own = all.find((work) => work.id === this.idOf(chosen.kind, chosen.key));
      if (!own || own.digest === chosen.digest || !isListed(own)) return;
      const id = `${own.id}/${own.time}`;
      texts.put(await done(texts.get(own.id)), id);
      works.put({ ...own, id, tab: null });
    });
  }

  /** Make this the work that a reload of this tab brings back. False if the tab has no storage. */
  setOpen(kind, key) {
    return tabStorage.write(`open:${kind}`, this.idOf(kind, key));
  }

  /** Remove a work, with the older versions that were continued. */
  remove({ id, kind, key }) {
    const goes = (work) => work.id === id || (work.continued && work.kind === kind && work.key === key);
    return this.transact("readwrite", (all, { remove }) => all.filter(goes).forEach(remove));
  }

  clearTab() {
    clearOurs("sessionStorage");
  }

  async clear() {
    clearOurs("localStorage");
    await this.transact("readwrite", (all, { works, texts }) => [works, texts].forEach((store) => store.clear()));
  }
}
