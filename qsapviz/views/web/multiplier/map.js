// With three processors, L as a map over the plane (λ₁ − λ₀, λ₂ − λ₀), and the line (μ, 2μ) that LD′ must keep to.
//
// Each region is one pair of the two parts' choices. L is flat within it, so its contours are straight there.

import { set, svg } from "../dom.js";
import { mix } from "../geometry.js";
import { Plot, choicesSign, choicesSize, clamp, knob, pathThrough, scale, snapped, ticks } from "./handle.js";
import { patch } from "./patch.js";
import { sum } from "../plan.js";

const CONTOURS = 12;
/** Of the line (μ, 2μ) on the screen, in degrees. */
const LINE_ANGLE = (Math.atan2(-2, 1) * 180) / Math.PI;
/** How the map's two coordinates enter the multiplier of each processor. */
const AXES = [[0, 0], [1, 0], [0, 1]];

/** The part of a convex polygon where a linear function is not negative. */
function clipped(polygon, linear) {
  return polygon.flatMap((point, k) => {
    const next = polygon[(k + 1) % polygon.length];
    const [here, there] = [linear(point), linear(next)];
    const crossing = here < 0 !== there < 0 ? [point.map((value, axis) => value + ((next[axis] - value) * here) / (here - there))] : [];
    return here < 0 ? crossing : [point, ...crossing];
  });
}

function planeOf({ r, s, height }) {
  return ([x, y]) => height + (AXES[r][0] - AXES[s][0]) * x + (AXES[r][1] - AXES[s][1]) * y;
}

/** From a point to the line through two others. */
function distance([x, y], [a, b]) {
  return Math.abs((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / Math.hypot(b[0] - a[0], b[1] - a[1]);
}

function placeOf(lambda) {
  return [lambda[1] - lambda[0], lambda[2] - lambda[0]];
}

export class LevelMap extends Plot {
  constructor(owner) {
    super(owner, "map");
    this.knob = knob();
    const field = this.svg.appendChild(svg("g", { class: "field" }, (this.reach = svg("rect", { class: "reach" })), this.knob));
    set(this.svg, { "aria-label": "The map of L" });
    this.onDrag(field, () => {
      const { x, y, ranges } = this;
      return ([across, down]) => this.moveTo([x.inverse(across), y.inverse(down)].map((value, axis) => clamp(value, ...ranges[axis])));
    }, this.knob);
    this.onArrows(this.knob, (right, up) => {
      const { hand } = owner;
      if (owner.data.prime) hand.slideTo(hand.line.t + right + up);
      else hand.moveTo(hand.lambda.map((value, r) => value + AXES[r][0] * right + AXES[r][1] * up));
    });
  }

  /** To this point, or in LD′ to the nearest on its line. */
  moveTo([x, y]) {
    const { hand, data } = this.owner;
    const [first] = hand.lambda;
    if (data.prime) hand.slideTo(snapped((x + 2 * y) / 5, hand.dragStep));
    else hand.moveTo([0, x, y].map((value) => first + snapped(value, hand.dragStep)));
  }

  /** The map holds the origin, the handle, both peaks and what it can of the regions' corners, at one scale both ways. */
  fit(width, height) {
    const { hand } = this.owner;
    const here = placeOf(hand.lambda);
    const isOff = (value, axis) => value < this.ranges[axis][0] - 1e-6 * hand.span || value > this.ranges[axis][1] + 1e-6 * hand.span;
    if (this.hand === hand && this.fitted === this.size && !here.some(isOff)) return false;
    // Where each part is torn between all three processors, three of its borders meet.
    const torn = hand.costs.map((row, side) => here.map((value, axis) => value + (side ? 1 : -1) * (row[axis + 1] - row[0])));
    const near = (point) => point.every((value, axis) => Math.abs(value - here[axis]) <= 2 * hand.span);
    const peaks = [false, true].map((prime) => hand.peakAt(prime)).filter(Boolean).map(placeOf);
    const points = [[0, 0], here, ...peaks, ...torn.filter(near)];
    const bounds = [0, 1].map((axis) => [Math.min, Math.max].map((extreme) => extreme(...points.map((point) => point[axis]))));
    const perPixel = Math.max(...bounds.map(([low, high], axis) => Math.max(1.75 * (high - low), hand.span) / [width, height][axis]));
    const ranges = bounds.map(([low, high], axis) => [-1, 1].map((side) => (low + high + side * perPixel * [width, height][axis]) / 2));
    Object.assign(this, { hand, ranges, fitted: this.size });
    return true;
  }

  draw() {
    const { hand, words } = this.owner;
    const { size: [width, height], em } = this;
    const [left, right, top, bottom] = [3 * em, width - 0.3 * em, 0.3 * em, height - 2.4 * em];
    if (this.fit(right - left, bottom - top)) {
      [this.x, this.y] = [scale(this.ranges[0], [left, right]), scale(this.ranges[1], [bottom, top])];
      this.signs = svg("g");
      patch(this.ground, this.relief(), this.axes(left, right, top, bottom), this.primeLine(), this.signs);
      set(this.reach, { x: left, y: top, width: right - left, height: bottom - top });
      patch(this.title, words.mapTitle());
    }
    const [r, s] = hand.choices;
    const here = placeOf(hand.lambda);
    const at = this.point(here);
    const uphill = [0, 1].map((axis) => AXES[r][axis] - AXES[s][axis]);
    const angle = (Math.atan2(-uphill[1], uphill[0]) * 180) / Math.PI;
    patch(this.signs,
      this.regions.map((region) => choicesSign(region.centre, [region.r, region.s], words.processors, em, region.r === r && region.s === s)),
      r !== s && svg("path", { class: "subgradient", d: "M14 0H38m-7 -5l7 5l-7 5", transform: `translate(${at[0]} ${at[1]}) rotate(${angle})` }),
    );
    set(this.knob, { transform: `translate(${at[0]} ${at[1]})`, "aria-label": "The multipliers, on the map", "aria-valuenow": here[0], "aria-valuetext": words.spoken(...here) });
  }

  point([x, y]) {
    return [this.x(x), this.y(y)];
  }

  /** The contours, the borders between the regions, and the top. It also notes the `regions` that have room for a sign. */
  relief() {
    const { hand, climb, words } = this.owner;
    const [[x0, x1], [y0, y1]] = this.ranges;
    const whole = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
    const planes = hand.pieces.map(planeOf);
    const above = (level) => planes.reduce((polygon, plane) => clipped(polygon, (point) => plane(point) - level), whole);
    const outline = (polygon) => polygon.length > 0 && pathThrough(polygon.map((point) => this.point(point)), true);
    // Of pieces that coincide, the first has the region.
    const isLower = (k) => (polygon, other, l) => (l === k ? polygon : clipped(polygon, (point) => other(point) - planes[k](point) + (l < k ? -1 : 1) * climb.tolerance));
    const regions = hand.pieces.map((piece, k) => ({ ...piece, polygon: planes.reduce(isLower(k), whole) })).filter(({ polygon }) => polygon.length > 2);
    const heights = regions.flatMap(({ polygon }) => polygon.map(([x, y]) => hand.valueAt([0, x, y])));
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    const summit = above(high - 1e-6 * hand.span - climb.tolerance);
    const clearance = ({ r, s }) => (Math.max(...choicesSize([words.processors[r], words.processors[s]])) / 2) * this.em;
    this.regions = regions.map((region) => ({ ...region, centre: this.signPlace(region.polygon, clearance(region)) })).filter(({ centre }) => centre);
    const levels = Array.from({ length: high > low ? CONTOURS : 0 }, (_, k) => low + ((high - low) * k) / CONTOURS);
    return [
      levels.map((level, k) => svg("path", { class: "contour", d: outline(k ? above(level) : whole), style: `--height:${(100 * k) / CONTOURS}%` })),
      regions.map(({ polygon }) => svg("path", { class: "border", d: outline(polygon) })),
      hand.peakAt(false) && svg("path", { class: "summit", d: outline(summit) }),
    ];
  }

  axes(left, right, top, bottom) {
    const { em, owner: { words } } = this;
    return [
      svg("path", { class: "axes", d: `M${left} ${top}V${bottom}H${right}` }),
      ticks(this.ranges[0], (right - left) / (4 * em)).map((mark) => this.x(mark) < right - em && svg("text", { class: "tick", x: this.x(mark), y: bottom + 0.8 * em }, words.brief(mark))),
      ticks(this.ranges[1], (bottom - top) / (4 * em)).map((mark) => svg("text", { class: "tick end", x: left - 4, y: this.y(mark) }, words.brief(mark))),
      svg("text", { class: "axis", x: (left + right) / 2, y: bottom + 1.8 * em }, words.difference(1)),
      svg("text", { class: "axis", transform: `translate(${0.55 * em} ${(top + bottom) / 2}) rotate(-90)` }, words.difference(2)),
    ];
  }

  /** LD′'s line, and its best point. */
  primeLine() {
    const [across, up] = this.ranges;
    const ends = [Math.max(across[0], up[0] / 2), Math.min(across[1], up[1] / 2)].map((mu) => this.point([mu, 2 * mu]));
    const best = this.owner.hand.peakAt(true);
    const [x, y] = best ? this.point(placeOf(best)) : [];
    // The name goes at the end that is further from the origin.
    const upper = Math.abs(ends[1][1] - this.y(0)) > Math.abs(ends[0][1] - this.y(0));
    const place = `translate(${ends[Number(upper)].join(" ")}) rotate(${LINE_ANGLE}) translate(${(upper ? -1 : 1) * this.em} ${-0.7 * this.em})`;
    return [
      svg("path", { class: "prime", d: pathThrough(ends) }),
      svg("text", { class: `note prime ${upper ? "end" : "start"}`, transform: place }, "LD′: (μ, 2μ)"),
      best && svg("circle", { class: "prime", cx: x, cy: y, r: 5 }),
    ];
  }

  /** Where in a region its sign is clear of the borders and of LD′'s line, or nothing if it has no such place. */
  signPlace(polygon, clearance) {
    const corners = polygon.map((point) => this.point(point));
    const centre = [0, 1].map((axis) => sum(corners.map((corner) => corner[axis])) / corners.length);
    const edges = corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]).filter(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 1);
    const primeLine = [this.point([0, 0]), this.point([1, 2])];
    const room = (point) => Math.min(distance(point, primeLine) - this.em, ...edges.map((edge) => distance(point, edge)));
    const tries = [centre, ...[...corners, ...edges.map(([a, b]) => mix(a, b, 0.5))].flatMap((point) => [0.25, 0.5].map((t) => mix(centre, point, t)))];
    const best = tries.reduce((a, b) => (room(b) > room(a) ? b : a));
    return edges.length > 2 && room(best) >= clearance ? best : null;
  }
}
