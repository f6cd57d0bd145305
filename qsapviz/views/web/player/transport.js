// The buttons, the status line and the timeline.

import { button, fill, h, icon, inOrder, set, tabStorage } from "../dom.js";

const ICONS = {
  First: "M5 5h3v14H5zM20 5v14L9 12z",
  Back: "M15.5 4l2.1 2.1L11.7 12l5.9 5.9-2.1 2.1-8-8z",
  Play: "M7 4v16l13-8z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  Next: "M8.5 4L6.4 6.1l5.9 5.9-5.9 5.9L8.5 20l8-8z",
  Replay: "M12 5V1L7 6l5 5V7a6 6 0 11-6 6H4a8 8 0 108-8z",
  Last: "M16 5h3v14h-3zM4 5v14l11-7z",
};
const SPEEDS = [0.5, 1, 2, 4, 16];
// Each kind of frame on the timeline: its text where there is room, and its sign where there is not.
const MARKS = {
  start: ["Start", "•"],
  li: ["L-I"],
  peel: ["Take"],
  cut: ["Prune", "✕"],
  choose: ["Place", "•"],
  pop: ["Pop", "↑"],
  result: ["Result", "="],
  end: ["Result", "="],
  skip: ["…"],
  better: ["Better", "★"],
  split: ["Split", "/"],
};

export class Transport {
  /** `player` supplies go(frame), move(by), togglePlay() and the current `target` frame. */
  constructor(player) {
    this.player = player;
    const make = (name, key, action, look) =>
      button([icon(ICONS[name]), look !== "quiet" && h("span", {}, name)], action, {
        class: look,
        "aria-label": name,
        title: `${name} (${key})`,
        // A click leaves the focus on the player, so that Space still means play.
        onmousedown: (event) => event.preventDefault(),
      });
    this.buttons = {
      First: make("First", "Home", () => player.go(player.first), "quiet"),
      Back: make("Back", "←", () => player.move(-1), "back"),
      Next: make("Next", "→", () => player.move(1), "primary"),
      Last: make("Last", "End", () => player.go(player.last), "quiet"),
      Play: make("Play", "Space", () => player.togglePlay(), "play"),
      Replay: set(make("Replay", "this step", () => player.repeat(), "replay-step"), { hidden: "" }),
    };
    const kept = SPEEDS.find((speed) => speed === Number(tabStorage.read("speed"))) ?? 1;
    const speeds = SPEEDS.map((speed) => h("option", { value: speed, selected: speed === kept && "" }, `${speed}×`));
    const onchange = () => {
      tabStorage.write("speed", this.speed.value);
      player.root.focus({ preventScroll: true });
    };
    this.speed = h("select", { class: "quiet", "aria-label": "Speed", title: "Speed", onchange }, speeds);
    this.status = h("p", { class: "status", role: "status", "data-testid": "step-status" });
    this.element = h("div", { class: "transport row" }, Object.values(this.buttons), this.speed);

    const seek = (event) => {
      const box = this.timeline.getBoundingClientRect();
      player.go(this.first + Math.floor(((event.clientX - box.left) / box.width) * (this.last - this.first + 1)));
    };
    this.marks = h("div", { class: "marks", "aria-hidden": "true" });
    this.cursor = h("div", { class: "cursor" });
    this.veil = h("div", { class: "veil" });
    this.timeline = h("div", {
      class: "timeline",
      role: "slider",
      tabindex: "0",
      "aria-label": "Timeline",
      onpointerdown: (event) => {
        this.timeline.setPointerCapture(event.pointerId);
        seek(event);
      },
      onpointermove: (event) => this.timeline.hasPointerCapture(event.pointerId) && seek(event),
    }, this.marks, this.veil, this.cursor);
  }

  /** The timeline of frames `first` to `last`. A long trace has fewer marks than frames. */
  setTimeline({ timeline, count }, first, last) {
    Object.assign(this, { first, last });
    const marks = [...(timeline.length === count ? timeline.slice(first, last + 1) : timeline)];
    this.marks.classList.toggle("dense", marks.length > 70);
    fill(this.marks, marks.map((kind) => {
      const [text, sign = text[0]] = MARKS[kind] ?? [kind[0].toUpperCase() + kind.slice(1)];
      return h("span", { "data-kind": kind, title: text }, marks.length <= 70 && [h("b", {}, text), h("i", {}, sign)]);
    }));
    set(this.timeline, { "aria-valuemin": first, "aria-valuemax": last });
  }

  show(number, text) {
    set(this.status, { title: text }).textContent = inOrder(text);
    const share = 100 / (this.last - this.first + 1);
    const left = (number - this.first) * share;
    set(this.cursor, { style: `left:${left}%;width:${share}%` });
    set(this.veil, { style: `left:${left + share}%` });
    set(this.timeline, { "aria-valuenow": number, "aria-valuetext": text });
    // Dimmed, not disabled: a disabled button would drop the keyboard focus.
    const [atFirst, atLast] = [number === this.first, number === this.last];
    // A step past either end of an inner run leads back out of it.
    const spent = { First: atFirst, Back: atFirst && !this.player.outer, Next: atLast && !this.player.outer, Last: atLast };
    for (const name in spent) this.buttons[name].classList.toggle("spent", spent[name]);
  }

  setPlaying(playing) {
    const name = playing ? "Pause" : "Play";
    fill(set(this.buttons.Play, { "aria-label": name, title: `${name} (Space)` }), icon(ICONS[name]), h("span", {}, name));
  }
}
