// Change one number and watch: the curves, a slider under them, and the mesh with the mapping that is best there.
//
// data: views/bounds/varying.py. The slider needs no server. "Use this value" emits { value }.

import { button, fill, h, number, reducedMotion, set, words } from "../dom.js";
import { Machine } from "../player/machine.js";
import { saveButtons } from "../snapshot.js";
import { MARGINS, brief, curves, heightAt, roundStep, sample } from "./curves.js";

const STOPS = 200;
const GLIDE_MS = 350;

/** Where the slider can rest: round values, the ends, today's value and every breakpoint. */
function stopsOf({ start, end, present, pieces }) {
  const step = roundStep((end - start) / STOPS / 2);
  const round = Array.from({ length: (end - start) / step + 1 }, (_, k) => (Math.ceil(start / step) + k) * step);
  const all = [...round, start, end, present ?? start, ...pieces.map((piece) => piece.start)].map((x) => Number(x.toPrecision(12)));
  return [...new Set(all)].filter((x) => x >= start && x <= end).sort((a, b) => a - b);
}

/** Redraw the mesh, and let each process glide from where it stood. */
function glide(floor, redraw) {
  const chips = () => [...floor.querySelectorAll("[data-guest]")];
  const before = new Map(chips().map((chip) => [chip.dataset.guest, chip.getBoundingClientRect()]));
  redraw();
  for (const chip of reducedMotion() ? [] : chips()) {
    const [from, to] = [before.get(chip.dataset.guest), chip.getBoundingClientRect()];
    if (from) chip.animate({ translate: [`${from.x - to.x}px ${from.y - to.y}px`, "0 0"] }, { duration: GLIDE_MS, easing: "ease-in-out" });
  }
}

function optimumWords(lower, upper, proved) {
  if (upper === undefined) return "no allowed mapping has been found";
  if (lower === undefined && !proved) return `the optimum is at most ${brief(upper)}`;
  return proved || brief(lower) === brief(upper) ? `the optimum is ${brief(upper)}` : `the optimum lies between ${brief(lower)} and ${brief(upper)}`;
}

export function create(root, emit) {
  let [data, stops, drawn, piece, value] = [];
  const nearest = (x) => stops.reduce((a, b) => (Math.abs(b - x) < Math.abs(a - x) ? b : a));
  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    slide(stops[stops.indexOf(value) + step] ?? value);
  };
  const slider = h("input", { type: "range", step: "any", oninput: () => slide(nearest(Number(slider.value))), onkeydown });
  slider.style.margin = `0 ${MARGINS[1] - 8}px 0 ${MARGINS[0] - 8}px`;
  const take = button("", () => emit({ value }), { class: "primary" });
  const [plot, legend, reading, range] = [h("div", { class: "plot" }), h("p", { class: "legend" }), h("b", { "data-testid": "reading" }), h("span", { "data-testid": "stays" })];
  const machine = new Machine();
  const picture = h("div", { class: "varying" },
    h("p", { class: "callout" }, range),
    h("div", { class: "chart" }, legend, plot, slider),
    h("div", { class: "mesh" }, h("p", { class: "row" }, reading, take), machine.element),
  );
  root.append(picture);
  legend.after(saveButtons(() => picture, () => `${data.name} over ${data.label}`));

  function slide(x) {
    value = slider.value = x;
    set(slider, { "aria-valuetext": number(x) });
    drawn.point(x);
    const [upper, lower] = [heightAt(data.ceiling, x), heightAt(data.floor, x)];
    const holding = data.pieces.filter(({ start, end }) => start <= x && x <= end);
    // At a breakpoint two mappings tie, and today's is the one to keep.
    const now = holding.find((each) => !each.moved.length) ?? holding[0];
    reading.textContent = `At ${number(x)} ${optimumWords(lower, upper, now?.proved)}.`;
    take.textContent = `Use ${number(x)}`;
    take.disabled = x === data.present;
    const key = (colour, k, text) => h("span", {}, sample(colour, k), text);
    fill(legend,
      key("var(--optimum)", -1, data.pieces.every((each) => each.proved) ? "Optimum" : "Best found"),
      data.bounds.map(({ name, colour, stretches, jumps }, k) => {
        const height = jumps.find(([at]) => at === x)?.[2] ?? stretches.map((points) => heightAt(points, x)).find((y) => y !== undefined);
        return key(colour, k, `${name} ${height === undefined ? "–" : brief(height)}`);
      }),
      data.bounds.some((bound) => bound.jumps.length) && h("span", { class: "muted" }, "○ a jump: the bound's subgraph changes"),
    );
    if (now === piece) return;
    piece = now;
    const guests = now?.listed.map((on, id) => ({ id, name: data.names[id], on }));
    glide(machine.floor, () => machine.show(data.processors, now && { ...now, guests }, now && { processes: now.moved, routes: data.processors.names.map((_, r) => [r]) }));
    if (now) machine.title.textContent = now.title;
  }

  function draw() {
    if (!data || !plot.clientWidth) return;
    drawn = curves(data, [plot.clientWidth, plot.clientHeight]);
    fill(plot, drawn.element);
    slide(value);
  }

  const observer = new ResizeObserver(draw);
  observer.observe(plot);
  return {
    update(given) {
      const same = given.subject === data?.subject;
      [data, stops, piece] = [given, stopsOf(given), null];
      value = nearest(same ? value : (data.present ?? data.start));
      set(slider, { min: data.start, max: data.end, "aria-label": data.axis });
      picture.style.setProperty("--optimum", data.colour);
      fill(range, words(data.summary));
      draw();
    },
    destroy() {
      observer.disconnect();
      machine.destroy();
    },
  };
}
