// The optimum and the bounds as curves over one number (views/bounds/varying.py), with a cursor at the slider's value.

import { number, svg } from "../dom.js";

/** The room beside the plot, in pixels: left, right, top and bottom. The slider is laid under it by the same numbers. */
export const MARGINS = [64, 16, 22, 42];
const DASHES = ["2 4", "7 4", "12 4", "none", "10 3 2 3"];

/** The height of a polyline at x; undefined outside it. */
export function heightAt(points, x) {
  const k = points.findIndex(([at]) => at >= x);
  if (k <= 0) return points[k]?.[0] === x ? points[k][1] : undefined;
  const [[x0, y0], [x1, y1]] = [points[k - 1], points[k]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= least * (1 - 1e-9));
}

export const brief = (value) => number(Math.abs(value) >= 10 ? value : Number(value.toPrecision(4)), Math.abs(value) >= 10 ? 2 : 5);

function ticks(low, high, most) {
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

export function sample(colour, k) {
  const line = { d: "M0 6H26", stroke: colour, "stroke-width": k < 0 ? 4 : 2, "stroke-dasharray": DASHES[k] };
  return svg("svg", { viewBox: "0 0 26 12", "aria-hidden": "true" }, svg("path", line));
}

/** The drawing, and `point(x)`, which moves its cursor. */
export function curves(data, [width, height]) {
  const { start, end, ceiling, floor, bounds, pieces, stays, present } = data;
  const [left, right, top, bottom] = [MARGINS[0], width - MARGINS[1], MARGINS[2], height - MARGINS[3]];
  const heights = [ceiling, floor, ...bounds.flatMap((bound) => bound.stretches)].flat().map((point) => point[1]);
  heights.push(...bounds.flatMap((bound) => bound.jumps.map((jump) => jump[2] ?? heights[0])));
  const [least, most] = heights.length ? [Math.min(...heights), Math.max(...heights)] : [0, 0];
  // Equal values get room in proportion to their size, so that rounding error does not look like a slope.
  const room = Math.max(0.04 * (most - least), 1e-3 * Math.abs(most)) || 1;
  const [low, high] = [least - room, most + room];
  const x = (value) => left + ((value - start) / (end - start)) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  const path = (points) => points.map(([a, b], k) => `${k ? "L" : "M"}${x(a).toFixed(1)} ${y(b).toFixed(1)}`).join("");
  const dot = (a, b, look) => svg("circle", { cx: x(a), cy: y(b), r: 4, ...look });
  const cursor = svg("g", { class: "cursor" }, svg("path", { d: `M0 ${top}V${bottom}` }), svg("circle", { r: 6.5 }));

  const element = svg("svg", { class: "curves", width, height, role: "img", "aria-label": `The optimum and the bounds over ${data.label}` },
    stays && svg("rect", { class: "stays", x: x(stays[0]), y: top, width: x(stays[1]) - x(stays[0]), height: bottom - top }),
    ticks(low, high, 6).map((value) => [
      svg("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }),
      svg("text", { x: left - 6, y: y(value), "text-anchor": "end" }, Math.abs(value) >= 1e7 ? value.toExponential() : number(value)),
    ]),
    ticks(start, end, Math.max(3, width / 90)).map((value) => svg("text", { x: x(value), y: bottom + 13 }, number(value))),
    svg("text", { x: (left + right) / 2, y: bottom + 32 }, data.axis),
    svg("text", { x: left - 6, y: 8, "text-anchor": "end" }, "Cost"),
    present !== null && present >= start && present <= end && [
      svg("path", { class: "now", d: `M${x(present)} ${top}V${bottom}` }),
      svg("text", { x: x(present), y: top - 10 }, "now"),
    ],
    ceiling.length > 0 && [
      svg("path", { class: "band", d: `${path([...ceiling, ...floor.toReversed()])}Z` }),
      svg("path", { class: "optimum", d: path(ceiling) }),
    ],
    bounds.map(({ colour, stretches, jumps }, k) => svg("g", { class: "bound", stroke: colour },
      stretches.map((points) => svg("path", { d: path(points), "stroke-dasharray": DASHES[k] })),
      jumps.map(([at, ...values]) => {
        const points = values.filter((value) => value !== null).map((value) => [at, value]);
        return [svg("path", { class: "jump", d: path(points) }), points.map((point) => dot(...point, { class: "jump" }))];
      }),
    )),
    pieces.slice(1).map(({ start: at }) => dot(at, heightAt(ceiling, at), { class: "break" })),
    cursor,
  );
  const point = (value) => {
    cursor.setAttribute("transform", `translate(${x(value)})`);
    cursor.lastChild.setAttribute("cy", y(heightAt(ceiling, value) ?? heightAt(floor, value) ?? low));
  };
  return { element, point };
}
