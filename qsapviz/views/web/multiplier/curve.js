// L along one multiplier: the lowest of some straight lines, each of which is a pair of the two parts' choices.

import { set, svg } from "../dom.js";
import { Plot, choicesSign, choicesSize, clamp, knob, pathThrough, scale, snapped, textWidth, ticks } from "./handle.js";
import { patch } from "./patch.js";
import { least } from "../plan.js";

/** Corners further off than this many spans are left out of the picture. */
const FARTHEST = 4;
const MOST_FAINT_LINES = 9;

/** The hand's pieces as lines in t. Of parallel lines only the lowest is kept, unless they are few. */
function linesOf(hand) {
  const { base, direction } = hand.line;
  const lines = hand.pieces.map(({ r, s, height }) => ({ r, s, slope: direction[r] - direction[s], height: height + base[r] - base[s] }));
  const [r, s] = hand.choices;
  const preferred = (line) => line.height - (line.r === r && line.s === s ? hand.climb.tolerance : 0);
  lines.sort((a, b) => b.slope - a.slope || preferred(a) - preferred(b));
  const lowest = lines.filter((line, k) => line.slope !== lines[k - 1]?.slope);
  return { lowest, faint: lines.length <= MOST_FAINT_LINES ? lines : lowest };
}

/** Of lines by falling slope, those that are lowest somewhere, each with the t `from` which and `to` which it is. */
function envelope(lines, tolerance) {
  const crossing = (a, b) => (b.height - a.height) / (a.slope - b.slope);
  const kept = [];
  for (const line of lines) {
    while (kept.length > 1 && crossing(kept.at(-1), line) <= crossing(kept.at(-2), kept.at(-1)) + tolerance) kept.pop();
    kept.push(line);
  }
  return kept.map((line, k) => ({ ...line, from: k ? crossing(kept[k - 1], line) : -Infinity, to: kept[k + 1] ? crossing(line, kept[k + 1]) : Infinity }));
}

export class Curve extends Plot {
  constructor(owner) {
    super(owner, "curve");
    this.knob = knob();
    const field = this.svg.appendChild(svg("g", { class: "field" }, (this.reach = svg("rect", { class: "reach" })), this.knob));
    set(this.svg, { "aria-label": "The curve of L" });
    this.onDrag(field, () => {
      const { x, range } = this;
      return ([at]) => owner.hand.slideTo(clamp(snapped(x.inverse(at), owner.hand.dragStep), ...range));
    }, this.knob);
    this.onArrows(this.knob, (right, up) => owner.hand.slideTo(owner.hand.line.t + right + up));
  }

  /** The range of t holds the corners and the handle. During a gesture it only widens, to keep the handle in view. */
  fit(pieces, t) {
    const { hand } = this.owner;
    const corners = pieces.slice(1).map(({ from }) => from).filter((corner) => Math.abs(corner - t) <= FARTHEST * hand.span);
    const isOff = (corner) => corner < this.range[0] || corner > this.range[1];
    if (this.hand !== hand || this.along !== hand.along || (!this.owner.holding && corners.some(isOff))) {
      const [low, high] = [Math.min(t, ...corners), Math.max(t, ...corners)];
      const margin = Math.max(0.5 * (high - low), (0.4 * hand.span) / Math.max(1, Math.abs(pieces[0].slope)));
      const beyond = [Math.floor((low - margin) / hand.dragStep), Math.ceil((high + margin) / hand.dragStep)];
      Object.assign(this, { hand, along: hand.along, range: beyond.map((steps) => snapped(steps * hand.dragStep, hand.dragStep)) });
    }
    this.range = [Math.min(this.range[0], t), Math.max(this.range[1], t)];
  }

  draw() {
    const { hand, words, climb } = this.owner;
    const { size: [width, height], em } = this;
    const { t } = hand.line;
    const { lowest, faint } = linesOf(hand);
    const pieces = envelope(lowest, climb.tolerance);
    this.fit(pieces, t);
    const { range } = this;
    const valueAt = (at) => least(lowest.map((line) => line.height + line.slope * at));
    const seen = pieces.map((piece) => ({ ...piece, from: Math.max(piece.from, range[0]), to: Math.min(piece.to, range[1]) })).filter(({ from, to }) => to > from);
    const corners = [range[0], ...seen.map(({ to }) => to)].map((at) => [at, valueAt(at)]);
    const [low, high] = [Math.min(...corners.map(([, value]) => value)), Math.max(...corners.map(([, value]) => value))];
    const depth = Math.max(high - low, hand.span / 4);
    const levels = [low - 0.12 * depth, high + 0.42 * depth];
    const marks = ticks(levels, height / (3.5 * em));
    const [left, right, top, bottom] = [textWidth(marks.map((mark) => words.brief(mark))) * em + 6, width - 0.8 * em, 0.4 * em, height - 2.4 * em];
    const x = (this.x = scale(range, [left, right]));
    const y = scale(levels, [bottom, top]);
    const point = ([at, value]) => [x(at), y(value)];
    const here = point([t, climb.value]);
    const [r, s] = hand.choices;
    const present = faint.find((line) => line.r === r && line.s === s) ?? seen.find(({ to }) => t <= to);

    // A line, cut to the plot.
    const across = (line) => {
      const within = line.slope ? levels.map((level) => (level - line.height) / line.slope).sort((a, b) => a - b) : range;
      const ends = [Math.max(range[0], within[0]), Math.min(range[1], within[1])];
      const visible = ends[0] < ends[1] && (line.slope !== 0 || line.height < levels[1]);
      return visible && svg("path", { class: line === present ? "piece present" : "piece", d: pathThrough(ends.map((at) => point([at, line.height + line.slope * at]))) });
    };
    const summit = corners.filter(([, value]) => value >= high - climb.tolerance).map(point);
    const peaked = pieces.some(({ slope, to }, k) => slope === 0 ? seen.some((piece) => piece.slope === 0) : slope > 0 && pieces[k + 1]?.slope < 0 && to >= range[0] && to <= range[1]);
    const sign = (piece) => {
      const [wide, tall] = choicesSize([piece.r, piece.s].map((choice) => words.processors[choice]));
      const middle = (piece.from + piece.to) / 2;
      const [at, level] = point([middle, valueAt(middle)]);
      const inwards = Math.sign(piece.slope) * (wide / 2 + 0.2) * em;
      const place = [at + inwards, Math.min(bottom - (tall / 2 + 1.2) * em, level + (tall / 2 + 1.1) * em)];
      return x(piece.to) - x(piece.from) > (wide + 0.6) * em && choicesSign(place, [piece.r, piece.s], words.processors, em, piece.r === r && piece.s === s);
    };
    const peakAt = clamp((summit[0][0] + summit.at(-1)[0]) / 2, left + 5 * em, right - 5 * em);
    // The slope is written outside the curve, or under the handle where there is no room for that.
    const outwards = -Math.sign(present.slope);
    const outside = outwards !== 0 && here[0] + outwards * 5 * em > left && here[0] + outwards * 5 * em < width;
    const slopeAt = outside ? [here[0] + outwards * 3.2 * em, here[1] - 0.6 * em] : [clamp(here[0], left + 2.2 * em, right - 1.5 * em), bottom - 0.6 * em];

    patch(this.title, words.curveTitle());
    patch(this.ground,
      svg("path", { class: "under", d: pathThrough([[left, bottom], ...corners.map(point), [right, bottom]], true) }),
      svg("path", { class: "axes", d: `M${left} ${top}V${bottom}H${right}` }),
      marks.map((mark) => svg("text", { class: "tick end", x: left - 5, y: y(mark) }, words.brief(mark))),
      ticks(range, width / (4 * em)).map((mark) => [
        svg("path", { class: "axes", d: `M${x(mark)} ${bottom}v4` }),
        svg("text", { class: "tick", x: x(mark), y: bottom + 0.8 * em }, words.brief(mark)),
      ]),
      svg("text", { class: "axis", x: (left + right) / 2, y: height - 0.6 * em }, words.curveAxis()),
      svg("g", {}, faint.map(across)),
      peaked && svg("path", { class: "summit", d: pathThrough([summit[0], summit.at(-1)]) }),
      svg("path", { class: "function", d: pathThrough(corners.map(point)) }),
      svg("path", { class: "drop", d: `M${left} ${here[1]}H${here[0]}V${bottom}` }),
      svg("g", {}, seen.map(sign)),
      peaked && svg("text", { class: "note strong", x: peakAt, y: y(high) - 1.6 * em }, `${high < climb.value + hand.gain - words.leastGain ? "best on this line" : "peak"} ${words.brief(high)}`),
      svg("text", { class: "note slope", x: slopeAt[0], y: slopeAt[1] }, `slope ${words.signed(present.slope)}`),
    );
    set(this.reach, { x: left, y: top, width: right - left, height: bottom - top });
    set(this.knob, { transform: `translate(${here[0]} ${here[1]})`, "aria-label": words.curveAxis(), "aria-valuenow": t, "aria-valuemin": range[0], "aria-valuemax": range[1], "aria-valuetext": words.spoken(t) });
  }
}
