// How the run stands: a bar of the values so far, or a chart that grows, against the best mapping known.
//
// frame.gauge: { title, parts: [value or null for ∞] }.  frame.at: how far along outline.chart the run is.
// chart: { title, x, log, best, lines: [{ name, colour, points, thin }], levels: [[name, y]] }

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
      svg("rect", { class: "part", x: from, y: top + inset, width: to - from, height: thick - 2 * inset, style: `fill:var(--part${k % 8})` }),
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

function growing(chart, at, best, [width, height], em) {
  const firm = chart.lines.filter((line) => !line.thin).flatMap((line) => line.points);
  const values = [...firm.map((point) => point[1]), ...chart.levels.map((level) => level[1])];
  let [low, high] = [Math.min(...values), Math.max(...values)];
  if (!values.length) return null;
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
  const level = (name, value, look, above) => [
    svg("path", { class: `level ${look}`, d: `M${left} ${y(value)}H${right}` }),
    svg("text", { class: look, x: above ? left + 4 : right, y: y(value) + (above ? 0.65 : -0.55) * em, "text-anchor": above ? "start" : "end" }, name),
  ];
  const lines = chart.lines.map(({ name, colour, points, thin }, k) => {
    const seen = points.filter((point) => point[0] <= at);
    if (!seen.length) return null;
    const [endX, endY] = [x(thin ? seen.at(-1)[0] : at), y(seen.at(-1)[1])];
    const path = seen.map(([a, b], n) => (!n ? `M${x(a)} ${y(b)}` : thin ? `L${x(a)} ${y(b)}` : `H${x(a)}V${y(b)}`)).join("");
    const early = endX < (left + right) / 2;
    const side = k === chart.lines.length - 1 && endY < bottom - 1.3 * em ? 0.75 : -0.7;
    return svg("g", { style: `--own:var(--${colour})` },
      svg("path", { class: thin ? "line thin" : "line", d: `${path}H${endX}` }),
      svg("circle", { cx: endX, cy: endY, r: thin ? 2.5 : 4 }),
      name && svg("text", { class: "strong", x: endX + (early ? 7 : -3), y: endY + side * em, "text-anchor": early ? "start" : "end" }, `${name} ${brief(seen.at(-1)[1])}`),
    );
  });
  const bottomText = (words, at, anchor) => svg("text", { x: at, y: height - 0.45 * em, "text-anchor": anchor }, words);
  return [
    svg("path", { class: "axes", d: `M${left} ${top}V${bottom}H${right}` }),
    ends.map((end, k) => svg("text", { x: left - 4, y: y(k ? Math.min(...values) : high), "text-anchor": "end" }, end)),
    [bottomText("1", left, "start"), bottomText(chart.x, (left + right) / 2, "middle"), bottomText(last.toLocaleString("en"), right, "end")],
    chart.levels.map(([name, value]) => level(name, value, "", false)),
    showsBest && level(`best mapping ${brief(best)}`, best, "best", true),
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
