// A student's run through one exercise, an answer at a time. data: see views/homework/replay.py.

import { button, fill, h, set } from "../dom.js";
import { Sheet } from "../practice/sheet.js";

const MARKS = { 1: ["good", "✓", "right"], 0.5: ["warn", "½", "right at a later try"], 0: ["bad", "✗", "no point"] };
const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export function create(root) {
  let data;
  let at = 0;
  let chips = [];
  const back = button("Back", () => show(at - 1));
  const next = button("Next", () => show(at + 1), { class: "primary" });
  const strip = h("div", { class: "row", role: "group", "aria-label": "Questions" });
  const onkeydown = (event) => STEPS[event.key] && show(at + STEPS[event.key]);
  root.append(h("div", { class: "row replay", onkeydown }, back, next, strip));
  const sheet = new Sheet(root, () => {});

  function show(wanted) {
    at = Math.max(0, Math.min(data.frames.length - 1, wanted));
    sheet.update(data.frames[at]);
    set(back, { "aria-disabled": String(at === 0) });
    set(next, { "aria-disabled": String(at === data.frames.length - 1) });
    chips.forEach((chip, k) => set(chip, { "aria-current": k + 1 === data.frames[at].number && "step" }));
  }

  return {
    update(fresh) {
      if (fresh.id === data?.id) return;
      data = fresh;
      chips = data.points.map((points, k) => {
        const [tone, sign, meaning] = MARKS[points];
        const go = () => show(data.frames.findIndex((frame) => frame.number === k + 1));
        return button(`${k + 1}: ${sign}`, go, { class: tone, "aria-label": `Question ${k + 1}: ${meaning}` });
      });
      fill(strip, chips);
      show(Math.max(0, data.frames.findIndex((frame) => frame.feedback.tone === "bad")));
    },
    destroy: () => sheet.destroy(),
  };
}
