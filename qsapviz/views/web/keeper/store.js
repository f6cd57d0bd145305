// The browser's store of work: IndexedDB "qsapviz", version 1.
//
// "works" holds each work's description, and "texts" its JSON under the same id. The id has the tab's name in it
// and a tab writes only its own, so tabs cannot overwrite each other. Nor do they delete each other's: a version
// that another tab took up is marked `continued`, and one that was removed `removed`. Recent leaves both out, but a
// tab that has one open still gets it back.

import { tabStorage } from "../dom.js";

/** Of each kind, how many are kept that Recent does not list. Listed work is never deleted unasked. */
const MOST_HIDDEN = 100;
const REMOVED_FOR_GOOD_AFTER = 7 * 86_400_000;

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

const isLive = (work) => !work.continued && !work.removed;
const isListed = (work) => work.listed && isLive(work);
const areTwins = (a, b) => ["kind", "digest", "name", "note"].every((field) => a[field] === b[field]);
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

/** Our keys in "sessionStorage" or "localStorage". Storage that is switched off holds nothing. */
function ourKeys(storage) {
  try {
    return Object.keys(window[storage]).filter((key) => key.startsWith("qsapviz:"));
  } catch {
    return [];
  }
}

function clearOurs(storage, mentioning = "") {
  for (const key of ourKeys(storage)) if (window[storage].getItem(key).includes(mentioning)) window[storage].removeItem(key);
}

export class Store {
  constructor() {
    this.isNewTab = tabStorage.read("tab") === null && !tabStorage.read("instance");
    this.isReloaded = Boolean(tabStorage.read("tab"));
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

  /** The rows of Recent. Of identical works the newest stands for all. */
  list() {
    return this.transact("readonly", (all) => {
      const listed = all.filter(isListed);
      return listed.filter((work) => work === listed.find((other) => areTwins(work, other)));
    });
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
      const own = same.find((work) => work.tab === this.tab && !work.removed) ?? same.find((work) => work.id === open);
      return own ?? same.find(isLive);
    });
  }

  /** The other tabs' versions of a work, with their texts, but for those that `isKnown`. */
  others(kind, key, isKnown) {
    return this.transact("readonly", (all, { texts }) => {
      const same = all.filter((work) => work.kind === kind && work.key === key && work.tab !== this.tab);
      const news = same.filter((work) => isLive(work) && !isKnown(work));
      return Promise.all(news.map(async (work) => ({ ...work, text: await done(texts.get(work.id)) })));
    });
  }

  /** `current` says that it is the work of its kind that the tab has open. */
  write({ text, ...description }, current) {
    const { kind, key, digest, bases } = description;
    const id = this.idOf(kind, key);
    return this.transact("readwrite", (all, { works, texts, remove }) => {
      const old = all.find((work) => work.id === id);
      const others = all.filter((work) => work.kind === kind && work !== old);
      const isIn = (named, work) => named?.some(([id, digest]) => id === work.id && digest === work.digest);
      const taken = others.filter((work) => isIn(bases, work) && !isIn(old?.bases, work));
      const mine = { ...description, id, tab: this.tab, time: Date.now() };
      // A reload or a step of Undo writes the same content again, which must not bring a row back.
      if (old?.digest === digest && !taken.length) {
        if (old.removed?.by === this.tab) mine.removed = old.removed;
        if (old.continued && others.some((work) => work.key === key && isListed(work))) mine.continued = true;
      }
      for (const work of taken) works.put(Object.assign(work, { continued: true }));
      works.put(mine);
      texts.put(text, id);

      // Unlisted work is there for a reload, which needs only the tab's latest.
      const passed = (work) => current && work.tab === this.tab && !work.listed && !work.lasting;
      const copied = (work) => work.aside === this.tab && isListed(mine) && areTwins(work, mine);
      const expired = (work) => Date.now() - work.removed?.time > REMOVED_FOR_GOOD_AFTER;
      others.filter((work) => passed(work) || copied(work) || expired(work)).forEach(remove);
      others.filter((work) => !isListed(work)).slice(MOST_HIDDEN).forEach(remove);
    });
  }

  /** Before `chosen` is taken up: move this tab's own, different version of it to an id that no tab writes. */
  setAside(chosen) {
    return this.transact("readwrite", async (all, { works, texts }) => {
      const own = all.find((work) => work.id === this.idOf(chosen.kind, chosen.key));
      if (!own || own.digest === chosen.digest || !isListed(own)) return;
      const id = `${own.id}/${own.time}`;
      texts.put(await done(texts.get(own.id)), id);
      works.put({ ...own, id, tab: null, aside: this.tab });
    });
  }

  /** Make this the work that a reload of this tab brings back. False if the tab has no storage. */
  setOpen(kind, key) {
    return tabStorage.write(`open:${kind}`, this.idOf(kind, key));
  }

  /** The kinds of which this tab has had a work open. */
  openKinds() {
    return ourKeys("sessionStorage").flatMap((key) => key.match(/^qsapviz:open:(.+)/)?.[1] ?? []);
  }

  /** Take a row out of Recent. Returns what `restore` needs to put it back. */
  remove(row) {
    const removed = { by: this.tab, time: Date.now() };
    return this.transact("readwrite", (all, { works }) => {
      const twins = all.filter((work) => isListed(work) && areTwins(work, row));
      twins.forEach((work) => works.put({ ...work, removed }));
      return twins.map((work) => work.id);
    });
  }

  restore(ids) {
    return this.transact("readwrite", (all, { works }) => {
      all.filter((work) => ids.includes(work.id)).forEach((work) => works.put({ ...work, removed: null }));
    });
  }

  /** Delete for good the works that `goes` picks. Returns how many. */
  delete(goes) {
    return this.transact("readwrite", (all, { remove }) => all.filter(goes).map(remove).length);
  }

  /** Empty the tab's own storage, or only of what mentions a text. */
  clearTab(mentioning) {
    clearOurs("sessionStorage", mentioning);
  }

  async clear() {
    clearOurs("localStorage");
    await this.transact("readwrite", (all, { works, texts }) => [works, texts].forEach((store) => store.clear()));
  }
}
