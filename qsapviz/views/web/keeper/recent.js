// The Recent button in the header, its list of kept work, and the warning when work cannot be kept.

import { button, fill, h, icon, set, shorten } from "../dom.js";
import { thumbnail } from "../thumbnail.js";

const CLOCK = "M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20zm0 2a8 8 0 1 1 0 16 8 8 0 0 1 0-16zm-1 3v6l5 3 1-1.6-4-2.4V7z";
const OFFERED = 3;
const DAY = 86_400_000;
const UNITS = [["day", DAY], ["hour", 3_600_000], ["minute", 60_000]];

const CAUSES = {
  RangeError: "it is too large.",
  QuotaExceededError: "the browser's storage is full. Remove something under Recent to make room.",
};

function age(time) {
  const gone = Date.now() - time;
  const [unit, size] = UNITS.find(([, size]) => gone >= size) ?? [];
  return unit ? new Intl.RelativeTimeFormat("en").format(-Math.floor(gone / size), unit) : "just now";
}

export class Recent {
  constructor(keeper) {
    Object.assign(this, { keeper, mode: null, offered: false });
    const toggle = () => this.show(this.mode === "all" ? null : "all");
    this.button = button([icon(CLOCK), h("span", {}, "Recent")], toggle, { class: "opener", "aria-label": "Recent", "aria-expanded": "false" });
    this.panel = h("section", { class: "card recent", "aria-label": "Recent work", hidden: "" });
    this.warning = h("div", { role: "alert", class: "risk" });
    addEventListener("pointerdown", (event) => event.composedPath().includes(this.root) || this.show(null));
    addEventListener("keydown", (event) => {
      const inside = event.composedPath().includes(this.root);
      if (event.key === "Escape" && inside) this.button.focus();
      if (event.key === "Escape" || (!inside && event.key.startsWith("Arrow"))) this.show(null);
    });
  }

  attach(root) {
    this.root = fill(set(root, { class: "qv keeper" }), this.button, this.panel, this.warning);
  }

  setBusy(tasks) {
    this.root.dataset.kept = tasks === 0;
  }

  /** A new tab shows the last few unasked, once. */
  async offer() {
    if (this.offered) return;
    this.offered = true;
    if (!this.mode) await this.show("offer");
  }

  withdraw() {
    this.offered = true;
    if (this.mode === "offer") this.show(null);
  }

  show(mode) {
    Object.assign(this, { mode, confirming: false, removal: null });
    set(this.button, { "aria-expanded": String(mode === "all") });
    if (!mode) this.panel.hidden = true;
    return this.refresh();
  }

  async refresh(focus) {
    if (!this.mode) return;
    const works = await this.keeper.store.list().catch(() => null);
    const { mode } = this;
    if (!mode || (mode === "offer" && !works?.length)) return this.show(null);
    const shown = (works ?? []).slice(0, mode === "offer" ? OFFERED : undefined);
    const empty = works ? "Nothing yet. Drawings, exercises and lectures appear here as you work." : "This browser does not let the app store anything.";
    const focused = this.panel.matches(":focus-within");
    fill(this.panel,
      h("header", {},
        h("h2", {}, mode === "offer" ? "Continue where you left off" : "Recent work"),
        button("✕", () => this.show(null), { class: "quiet", "aria-label": "Close" }),
      ),
      this.warned && h("p", { class: "callout warn" }, this.warned),
      shown.length ? h("ul", {}, shown.map((work) => this.row(work, works))) : h("p", { class: "muted" }, empty),
      this.removal && this.undoRemoval(),
      this.footer(shown.length < works?.length && works.length),
    );
    this.panel.hidden = false;
    if (focus || focused) ((focus && this.panel.querySelector(focus)) ?? this.panel.querySelector("button")).focus();
  }

  /** `works` are all that there are, newest first. */
  row(work, works) {
    const open = () => {
      this.show(null);
      this.keeper.open(work.id);
    };
    const kind = work.kind[0].toUpperCase() + work.kind.slice(1);
    const words = h("span", {}, h("strong", {}, work.name), h("small", {}, work.note), h("small", {}, `${kind} · ${this.origin(work, works)}`));
    return h("li", {},
      button([thumbnail(work.picture), words], open, { class: "work", title: work.name }),
      this.mode === "all" && button("✕", () => this.keeper.remove(work), { class: "quiet", "aria-label": `Remove ${work.name}`, title: "Remove" }),
    );
  }

  /** When a work was last kept. Rows that could be mistaken for each other also say to the second, and by which tab. */
  origin(work, works) {
    const alike = works.filter(({ kind, key, name, note }) => kind === work.kind && (key === work.key || (name === work.name && note === work.note)));
    if (alike.length < 2) return age(work.time);
    const { tab } = this.keeper.store;
    const whose = (work.tab ?? work.aside) === tab ? "this tab's version" : work.tab ? "another tab's version" : "an earlier version";
    const when = Date.now() - work.time < DAY ? new Date(work.time).toLocaleTimeString("en-GB") : new Date(work.time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    return `${when} · ${whose}`;
  }

  undoRemoval() {
    const { name, ids } = this.removal;
    return h("p", { class: "callout removal", role: "status" },
      `Removed “${shorten(name, 30)}”${ids ? "" : " for good, to make room"}.`,
      ids && button("Put it back", () => this.keeper.restore(ids)),
    );
  }

  footer(total) {
    const confirm = (confirming) => () => {
      this.confirming = confirming;
      this.refresh("footer button:last-child");
    };
    if (this.confirming) {
      return h("footer", { class: "callout bad" },
        h("p", {}, "This removes all your work from this browser and from its open tabs, and cannot be undone. Files that you saved stay."),
        button("Yes, forget everything", () => this.keeper.forget(), { class: "danger" }),
        button("Cancel", confirm(false)),
      );
    }
    return h("footer", {},
      total ? button(`Show all ${total}`, () => this.show("all")) : h("small", {}, "Kept in this browser only."),
      button("Forget everything", confirm(true), { title: "For a shared computer" }),
    );
  }

  /** `unsaved` are the works that the browser could not store, each with its `cause`. */
  warn(unsaved) {
    const work = unsaved.at(-1);
    const cause = CAUSES[work?.cause] ?? "storage is switched off or refused.";
    const text = work && `This browser cannot keep the ${work.kind} “${shorten(work.name, 40)}”: ${cause} It will be lost when you leave, unless you save it as a file.`;
    this.button.classList.toggle("at-risk", Boolean(work));
    if (text === this.warned) return;
    this.warned = text;
    const dismiss = button("✕", () => fill(this.warning), { class: "quiet", "aria-label": "Hide this warning" });
    fill(this.warning, text && h("p", { class: "callout warn" }, text, dismiss));
  }
}
