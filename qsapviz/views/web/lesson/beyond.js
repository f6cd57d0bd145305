// Figures for the last two chapters: the paper's tables, a price, and arrows. See views/lesson/beyond.py.

import { h, number, processorFill, svg } from "../dom.js";
import { curve } from "../geometry.js";
import { bold, chip } from "./kit.js";

/** The paper's printed means, as bars. */
export function tables(kit, { names, kinds }) {
  let chosen = 0;
  kit.choices("The kind of cost", kinds.map(({ name }) => name), () => chosen, (k) => (chosen = k));
  const bar = (value, most, k) => [
    h("span", {}, names[k]),
    h("div", { class: "lane" }, h("div", { class: `bar ${value === most ? "" : "lesser"}`, style: `width:${(100 * value) / most}%` })),
    h("span", { class: "muted" }, Math.round(value)),
  ];
  const group = ({ arcs, values }) => h("div", {},
    h("p", { class: "panel-title" }, `${arcs} arcs`),
    h("div", { class: "bars" }, values.map((value, k) => bar(value, Math.max(...values), k))));
  kit.live(h("div", { class: "abreast thirds" }), () => kinds[chosen].rows.map(group));
  kit.says(() => kinds[chosen].recipe);
}

/** The bound as a curve over the price, with the optimum above it and a mark at `states[chosen]`. */
function priceCurve({ states, optimum }, chosen) {
  const [width, height, margin] = [300, 150, 24];
  const low = Math.min(...states.map(({ bound }) => bound)) - 1;
  const x = (price) => margin + (price / states.at(-1).price) * (width - 2 * margin);
  const y = (value) => height - margin - ((value - low) / (optimum - low)) * (height - 2 * margin);
  const { price, bound } = states[chosen];
  return svg("svg", { class: "curve", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The bound at each price" },
    svg("path", { class: "axis", d: `M${margin} ${margin / 2}V${height - margin}H${width - margin}` }),
    svg("path", { class: "level", d: `M${margin} ${y(optimum)}H${width - margin}` }),
    svg("polyline", { points: states.map((state) => `${x(state.price)},${y(state.bound)}`).join(" ") }),
    svg("circle", { cx: x(price), cy: y(bound), r: 6 }),
    svg("text", { x: width - margin, y: y(optimum) - 9, "text-anchor": "end" }, `optimum ${optimum}`),
    svg("text", { x: margin + 6, y: y(optimum) - 9 }, "bound"),
    svg("text", { x: width - margin, y: height - 7, "text-anchor": "end" }, "price"),
    svg("text", { x: margin - 9, y: y(states[0].bound) + 4, "text-anchor": "end" }, states[0].bound),
    [0, 2, 4, 6].map((tick) => svg("text", { x: x(tick), y: height - 7, "text-anchor": "middle" }, tick)));
}

/** One processor's price in the hand. */
export function prices(kit, data) {
  let chosen = 0;
  const state = () => data.states[chosen];
  const row = kit.row();
  const isOverfull = () => state().load > data.capacity;
  const title = () => [chip(data, 0), " holds ", h("b", { class: isOverfull() && "wrong" }, state().load), `, and has room for ${data.capacity}`];
  const picture = () => {
    const processes = data.processes.map((process) => ({ ...process, costs: process.costs.with(0, process.costs[0] + state().price) }));
    return { ...data, processes, chosen: state().mapping };
  };
  kit.dots({ parent: kit.panel(row, title), label: "The best mapping at this price", height: 10, picture });
  kit.live(h("div", { class: "centred" }), () => priceCurve(data, chosen), row);
  kit.slider(() => ["Price of ", chip(data, 0), ": ", bold(state().price)], data.states.length - 1, chosen, (k) => (chosen = k));
  kit.says(() => {
    const { price, value, bound } = state();
    return [`With this price the best mapping costs ${number(value)}. The bound is ${number(value)} − ${data.capacity} × ${number(price)} = `, bold(bound), "."];
  });
}

/** Three processes as arrows: the first points up, and the others `angle` degrees to either side of it. */
export function arrows(kit, { names }) {
  let angle = 180;
  const STEP = 5;
  const directions = () => [0, -angle, angle].map((degrees) => (degrees * Math.PI) / 180);
  const PAIRS = [[0, 1], [0, 2], [1, 2]];
  const together = ([i, j]) => (1 + Math.cos(directions()[i] - directions()[j])) / 2;
  const written = (share) => number(Math.round(1000 * share) / 1000);

  function paint(view, em) {
    const [width, height] = view.size;
    const [middle, reach] = [[width / 2, height / 2], height / 2 - 2.4 * em];
    const at = (turn, length) => [middle[0] + length * Math.sin(turn), middle[1] - length * Math.cos(turn)];
    // Arrows that point the same way have their names side by side.
    const aside = (i) => (i > 0 && (angle > 165 || angle < 25) ? (i === 1 ? -1 : 1) * (angle < 25 ? 1.7 : 0.9) * em : 0);
    const fillOf = (turn) => `color-mix(in srgb, ${processorFill(0)} ${50 + 50 * Math.cos(turn)}%, ${processorFill(1)})`;
    view.paint({
      boxes: [{ id: 0, box: [middle[0] - reach, middle[1] - reach, middle[0] + reach, middle[1] + reach], round: reach, colour: "var(--line)" }],
      arcs: directions().map((turn, i) => ({ id: i, curve: curve(middle, at(turn, reach)), arrow: 1, width: 3, colour: "var(--text)", title: names[i] })),
      nodes: directions().map((turn, i) => {
        const [x, y] = at(turn, reach + 1.2 * em);
        return { id: i, name: names[i], at: [x + aside(i), y], radius: 0.95 * em, fill: fillOf(turn) };
      }),
    });
  }

  kit.drawing({ label: "Three processes as arrows", height: 15, paint });
  kit.slider(() => [`Angle from ${names[0]}: `, bold(`${angle}°`)], 180 / STEP, angle / STEP, (k) => (angle = k * STEP));
  kit.says(() => [
    `The pairs ${PAIRS.map((pair) => pair.map((i) => names[i]).join("–")).join(", ")} are together by `,
    PAIRS.map((pair) => written(together(pair))).join(" + "), " = ", bold(written(PAIRS.reduce((total, pair) => total + together(pair), 0))), ".",
    angle % 180 === 0 && " These arrows are a real mapping.",
  ]);
}
