// The player with no server: every window is in the page, compressed, and is unpacked when asked for.

import { bytesOf } from "../tables.js";
import { present } from "./keys.js";
import { create } from "./player.js";

async function inflate(base64) {
  return new Response(new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** A figure is in view when this share of it is. */
const IN_VIEW = 0.7;

function onceInView(element, signal, action) {
  const observer = new IntersectionObserver((entries) => {
    if (entries.at(-1).intersectionRatio < IN_VIEW) return;
    observer.disconnect();
    action();
  }, { threshold: IN_VIEW });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}

/**
 * Play `packed` (from views/player/export.py) in an element. A page may have any number of players.
 *
 * Options: `step` to open at (-1 is the last); `notes`, texts by step; `keys`, "focus" (only while the player
 * has the focus) "page" or "none"; `large` for
 * Present's type without its full screen; `tools`, as in player.js; `onStep(step, count)`; and `onEdge(direction)`, called
 * when Next (1) or Back (-1) would run off the end. The CSS variable --height sets its height.
 * With `figure` it shows only the picture, its sentence with the sums, and Back and Next over the steps of `range`,
 * [first, last]; it is as high as those need, and acts its first step out when it comes into view.
 * `labels: false` keeps the graph plain, and `picture` is as in player.js.
 * `load` swaps the run and leaves Present on.
 */
export async function mount(root, packed, { keys = "focus", large, figure, tools, onStep, onEdge, ...opening } = {}) {
  let run;
  const deliver = async (from, inner, index) => {
    const window = await inflate(from.windows[`${inner ?? ""}:${index}`]);
    if (from === run) player.update({ ...run.data, window });
  };
  const player = create(root, (event) => event.type === "window" && deliver(run, event.run, event.index));
  const { signal } = player.listening;
  root.addEventListener("qv-step", ({ detail }) => onStep?.(detail.step, detail.count), { signal });
  root.addEventListener("qv-edge", ({ detail }) => onEdge?.(detail.direction), { signal });

  async function load(next, { step, notes, range, picture, labels = figure } = {}) {
    const mine = (run = { windows: next.windows });
    const data = await inflate(next.data);
    const numbered = (wanted) => (wanted < 0 ? Math.max(0, data.count + wanted) : Math.min(wanted, data.count - 1));
    const frame = numbered(step ?? range?.[0]);
    const reply = Number.isNaN(frame) ? undefined : { serial: Math.random(), frame };
    const shown = { figure, embedded: figure, range: range?.map(numbered), labels, picture };
    mine.data = { ...data, ...shown, keys, large, reply, notes: notes ?? data.notes, tools: { ...data.tools, ...tools } };
    await deliver(mine, null, Math.floor((frame || 0) / data.perWindow));
  }

  await load(packed, opening);
  if (figure) onceInView(root, signal, () => player.target === player.first && player.repeat());
  return {
    load,
    go: (step) => player.go(step),
    move: (by) => player.move(by),
    present: (on) => present(player, on),
    destroy: () => player.destroy(),
  };
}
