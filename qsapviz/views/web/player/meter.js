// How the run stands: a bar of the values so far, or a chart that grows, against the best mapping known.
//
// frame.gauge: { title, parts: [value or null for ∞] }.  frame.at: how far along outline.chart the run is.
// chart: { title, x, log, best, lines: [{ name, colour, points, thin, straight }], levels: [[name, y]] }
// A line rises in steps and is carried on to `at`, unless it is `thin` or `straight`.

import { fill, h, number, svg } from "../dom.js";

const brief = (value) => number(value, Math.abs(value) >= 1000 ? 0 : 2);

function gauge({ parts }, best, [width, height], em) {
  const sums = parts.reduce((list, value) => [...list, list.at(-1) + (value ?? Infinity)], [0]);
  const marks = [...sums, best ?? 0].filter(Number.isFinite);
  const [low, high] = [Math.min(...marks), Math.max(...marks)];
  const x = (value) => 2 + ((Math.min(value, high) - low) / (high - low || 1)) * (width - 4);
  const thick = Math.min(2.4 * em, height - 3 * em);
  const top = (height - thick) / 2;
  const total = sums.at(-1);
  const text = (words, at, y, more) => {
    const half = words.length * 0.26 * em;
    const [along, anchor] = more?.class === "inside" || (at > half && at < width - half) ? [at, "middle"] : at <= half ? [0, "start"] : [width, "end"];
    return svg("text", { x: along, y, "text-anchor": anchor, ...more }, words);
  };
  const segments = parts.map((value, k) => {
    const [from, to] = [x(sums[k]), x(sums[k + 1])].sort((a, b) => a - b);
    // A negative value runs back over what came before, so it is drawn thinner.
    const inset = value < 0 && k > 0 ? thick * 0.25 : 0;
    const label = brief(value ?? Infinity);
    return [
      svg("rect", { class: "part", x: from, y: top + inset, width: to - from, height: thick - 2 * inset }),
      parts.length > 1 && to - from > label.length * 0.55 * em && text(label, (from + to) / 2, top + thick / 2, { class: "inside" }),
    ];
  });
  const gap = best > total && x(best) - x(total) > 5 * em && text(`gap ${brief(best - total)}`, (x(best) + x(total)) / 2, top + thick / 2);
  return [
    svg("rect", { class: "room", x: 2, y: top, width: width - 4, height: thick }),
    segments,
    gap,
    parts.length > 0 && text(`bound ${brief(total)}`, x(total), top + thick + 0.8 * em, { class: "strong" }),
    best !== undefined && [
      svg("path", { class: "best", d: `M${x(best)} ${top - 4}v${thick + 8}` }),
      text(`best mapping ${brief(best)}`, x(best), top - 0.85 * em, { class: "best" }),
    ],
  ];
}

/** Writes each label above or below `y`, at the one of its `places` where it covers least of the paths and earlier labels. */
function labeller([left, top, right, bottom], em, paths) {
  const boxOf = (a, b) => [Math.min(a[0], b[0]) - 2, Math.min(a[1], b[1]) - 2, Math.max(a[0], b[0]) + 2, Math.max(a[1], b[1]) + 2];
  const taken = paths.flatMap((path) => path.slice(1).map((point, k) => boxOf(path[k], point)));
  const shared = (a, b) => Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0])) * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]));
  return (words, look, places, y) => {
    const width = words.length * 0.5 * em;
    const tries = [-0.7, 0.75].flatMap((side) => places.map(([x, anchor]) => {
      const from = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
      const box = [from, y + (side - 0.4) * em, from + width, y + (side + 0.4) * em];
      const outside = shared(box, box) - shared(box, [left, top, right, bottom]);
      return { x, y: y + side * em, anchor, box, cost: Math.round(taken.reduce((sum, other) => sum + shared(box, other), outside)) };
    }));
    const chosen = tries.reduce((a, b) => (b.cost < a.cost ? b : a));
    taken.push(chosen.box);
    return svg("text", { class: look, x: chosen.x, y: chosen.y, "text-anchor": chosen.anchor }, words);
  };
}

function growing(chart, at, best, [width, height], em) {
  const firm = chart.lines.filter((line) => !line.thin).flatMap((line) => line.points);
  const values = [...firm.map((point) => point[1]), ...chart.levels.map((level) => level[1])];
  let [low, high] = [Math.min(...values), Math.max(...values)];
  if (!values.length) return svg("text", { class: "strong", x: width / 2, y: height / 2, "text-anchor": "middle" }, "No mapping is allowed.");
  if (high - low <= 1e-9 * Math.abs(high)) low = high; // only rounding error
  // A best mapping far above the climb would flatten it, so then it is only named.
  const showsBest = chart.best && best !== undefined && best - low <= 5 * (high - low || Infinity);
  if (showsBest) high = Math.max(high, best);
  const ends = [brief(high), brief(low)];
  if (chart.lines.some((line) => line.thin)) low -= 0.12 * (high - low);
  const [left, right, top, bottom] = [Math.max(...ends.map((end) => end.length)) * 0.45 * em + 6, width - 6, (chart.lines.length > 1 && !chart.best ? 1.2 : 0.6) * em, height - 1.15 * em];
  const last = Math.max(2, ...chart.lines.map((line) => line.points.at(-1)?.[0] ?? 0));
  const along = chart.log ? Math.log : (value) => value - 1;
  const x = (value) => left + (along(Math.max(1, value)) / along(last)) * (right - left);
  const y = (value) => bottom - (high > low ? Math.max(0, Math.min(1, (value - low) / (high - low))) : 0.5) * (bottom - top);
  const drawn = chart.lines.map((line) => ({ ...line, seen: line.points.filter((point) => point[0] <= at) })).filter((line) => line.seen.length);
  const corners = ({ seen, thin, straight }) => {
    if (thin || straight) return seen.map(([a, b]) => [x(a), y(b)]);
    const steps = seen.flatMap(([a, b], n) => (n ? [[x(a), y(seen[n - 1][1])], [x(a), y(b)]] : [[x(a), y(b)]]));
    return [...steps, [x(at), y(seen.at(-1)[1])]];
  };
  const levels = [...chart.levels.map(([name, value]) => [name, value, ""]), ...(showsBest ? [[`best mapping ${brief(best)}`, best, "best"]] : [])];
  const label = labeller([left, top - 0.7 * em, right, bottom], em, [
    ...drawn.filter((line) => !line.thin).map(corners),
    ...levels.map(([, value]) => [[left, y(value)], [right, y(value)]]),
  ]);
  const lines = drawn.map((line) => {
    const { name, colour, seen, thin } = line;
    const path = corners(line);
    const [endX, endY] = path.at(-1);
    return svg("g", { style: `--own:var(--${colour})` },
      svg("path", { class: thin ? "line thin" : "line", d: `M${path.join("L")}` }),
      svg("circle", { cx: endX, cy: endY, r: thin ? 2.5 : 4 }),
      name && label(`${name} ${brief(seen.at(-1)[1])}`, "strong", [[endX + 7, "start"], [endX - 3, "end"]], endY),
    );
  });
  const level = ([name, value, look]) => [
    svg("path", { class: `level ${look}`, d: `M${left} ${y(value)}H${right}` }),
    label(name, look, [[right, "end"], [left + 4, "start"], ...[0.5, 0.65, 0.35].map((t) => [left + t * (right - left), "middle"])], y(value)),
  ];
  const bottomText = (words, at, anchor) => svg("text", { x: at, y: height - 0.45 * em, "text-anchor": anchor }, words);
  return [
    svg("path", { class: "axes", d: `M${left} ${top}V${bottom}H${right}` }),
    ends.map((end, k) => svg("text", { x: left - 4, y: y(k ? Math.min(...values) : high), "text-anchor": "end" }, end)),
    [bottomText("1", left, "start"), bottomText(chart.x, (left + right) / 2, "middle"), bottomText(last.toLocaleString("en"), right, "end")],
    levels.map(level),
    lines,
  ];
}

export class Meter {
  constructor() {
    this.title = h("h3");
    this.picture = svg("svg", { role: "img" });
    this.floor = h("div", { class: "floor" }, this.picture);
    this.element = h("section", { class: "meter card", "data-testid": "meter" }, this.title, this.floor);
    this.observer = new ResizeObserver(() => this.frame && this.draw());
    this.observer.observe(this.floor);
  }

  /** `best` is the cost of the best mapping, once one is known. */
  show(frame, chart, best) {
    Object.assign(this, { frame, chart, best });
    this.draw();
  }

  draw() {
    const { frame, chart, best } = this;
    this.title.textContent = (frame.gauge ?? chart).title;
    const size = [this.floor.clientWidth, this.floor.clientHeight];
    if (!size[0]) return;
    const em = parseFloat(getComputedStyle(this.floor).fontSize);
    fill(this.picture, frame.gauge ? gauge(frame.gauge, best, size, em) : growing(chart, frame.at, best, size, em));
    const written = [...this.picture.querySelectorAll(".strong, text.best")].map((text) => text.textContent);
    this.picture.setAttribute("aria-label", [this.title.textContent, ...written].join(", "));
  }

  destroy() {
    this.observer.disconnect();
  }
}
