// One reduction as dots and lines (dots.js): on the left the ways that it compares, on the right what it leaves.
//
// step: { kind, tables, processors, cell: [r, c], way }, where `way` is the processor of the way pointed at, if any.
// At a time t from 0 to 1 the processes open, the ways light up, the cheapest stays, and it travels to the right.

import { column, costText, lineOf, longestOf, MOST_OPENED, opened } from "./dots.js";
import { curve, halves, mix, phase, pointOn } from "./geometry.js";
import { noteWidth } from "./graph.js";
import { shortener } from "./names.js";
import { cheapestOf, waysOf } from "./ways.js";

const TIMES = { open: [0, 0.17], compare: [0.2, 0.5], decide: 0.56, travel: [0.68, 0.97] };
/** Where the columns stand, as shares of the width: those before the step, the arrow, and those after it. */
const COLUMNS = {
  tail: { before: [0.1, 0.55], arrow: 0.7, after: [0.85] },
  series: { before: [0, 0.31, 0.62], arrow: 0.705, after: [0.79, 1] },
  parallel: { before: [0, 0.52], arrow: 0.62, after: [0.72, 1] },
};
/** A way's costs are written this share of the way from the processes that stay. */
const COST_AT = 0.6;
const MOST_WAYS = 8;
/** Up to so many processors, every line has its cost on it, if a bundle is this many ems wide. */
const [MOST_WRITTEN, WRITTEN_WIDTH] = [3, 8.5];
/** In ems: the height of a dot with its sum, and the most from one dot to the next. */
const [LEAST_GAP, MOST_GAP] = [2.5, 5.2];

/** In pixels. */
const LEAST_SIZE = 10;

/** How many letters of a process's name a drawing of this width has room for. */
const lettersFor = (width, em) => (width < 30 * em ? 5 : 8);

/** The names of the step's processes: `j` and `k` stay, and `i` goes. */
export function namesOf({ kind, tables: { first, result } }) {
  if (kind === "tail") return { i: first.rows, j: first.columns };
  return { j: result.rows, k: result.columns, i: kind === "li" ? `${first.columns}′` : first.columns };
}

function layout(step, [width, height], em) {
  const { kind, tables, processors, cell } = step;
  const whole = processors.length <= MOST_OPENED;
  const room = height - 2.4 * em;
  const ways = cheapestOf(waysOf(kind, tables, ...cell), whole ? MOST_OPENED : Math.max(2, Math.min(MOST_WAYS, Math.floor(room / (LEAST_GAP * em)))));
  const rows = whole ? processors.length : Math.max(2, ways.length);
  const radius = Math.min(1.08 * em, width / 27, room / rows / 3.5);
  const gap = Math.min(MOST_GAP * em, (room - 3.6 * radius) / Math.max(1, rows - 1));
  const short = shortener(processors, width < 30 * em ? 3 : 4);
  const margin = Math.max(2 * radius, noteWidth(longestOf(Object.values(namesOf(step))).slice(0, lettersFor(width, em)), 1.15 * Math.min(em, radius)) / 2);
  const middle = 2.2 * em + (room - 0.9 * radius) / 2;
  const across = (share) => margin + share * (width - 2 * margin);
  const shares = COLUMNS[kind === "li" ? "series" : kind];
  const bundle = across(shares.before[1]) - across(shares.before[0]);
  // Long numbers are set smaller, and leave no room for the costs of the other lines.
  const longest = longestOf([...ways.flatMap((way) => way.terms), tables.result.at(...cell)].map(costText));
  const size = Math.max(LEAST_SIZE, Math.min(em, radius, (0.36 * bundle) / noteWidth(longest, 1)));
  const written = processors.length <= MOST_WRITTEN && bundle >= Math.max(WRITTEN_WIDTH, 3.2 * longest.length) * em;
  return { whole, ways, radius, gap, size, short, middle, across, shares, written };
}

/** A process as a column of the dots of these `processors`, each described by `dotOf(processor)`. */
function columnOf(plan, id, name, share, processors, dotOf, look) {
  const points = column([plan.across(share), plan.middle], processors.length, plan.gap);
  return { id, name, look, dots: processors.map((processor, k) => ({ processor, at: points[k], ...dotOf(processor) })) };
}

/** A process that stays. Its own costs play no part, unless `costs` has them, so its dots bear the processors' names. */
function staying(step, plan, id, name, share, chosen, costs) {
  const dotOf = (r) => ({
    ...(costs ? { cost: costs.at(0, r) } : { text: plan.short(step.processors[r]) }),
    look: r === chosen ? "lit" : "faded",
    pickable: plan.whole && !id.startsWith("new"),
    title: `${name} on ${step.processors[r]}`,
  });
  return columnOf(plan, id, name, share, plan.whole ? [...step.processors.keys()] : [chosen], dotOf);
}

/** Every line between two columns. `describe(r, s)` gives its cost, look and where its cost is written. */
function bundleOf(id, from, to, describe) {
  return from.dots.flatMap((a) => to.dots.map((b) => ({ id: `${id}:${a.processor}:${b.processor}`, from: a.at, to: b.at, ...describe(a.processor, b.processor) })));
}

/** Tail, Series and L-I: the process that goes, with a way through each of its dots. */
function comparing(step, plan, t) {
  const { kind, tables, cell: [r, c] } = step;
  const { before } = plan.shares;
  const names = namesOf(step);
  const lookOf = (processor) => {
    const k = plan.ways.findIndex((way) => way.t === processor);
    const [first, last] = TIMES.compare;
    if (t < first + ((last - first) * k) / plan.ways.length) return "plain";
    if (t < TIMES.decide) return "candidate";
    return plan.ways[k].wins ? "lit" : processor === step.way ? "candidate" : "beaten";
  };
  const dotOf = (processor) => ({
    cost: tables.own?.at(0, processor) ?? 0,
    look: lookOf(processor),
    pickable: true,
    title: `The way through ${names.i} on ${step.processors[processor]}`,
  });
  const going = columnOf(plan, "i", names.i, before[kind === "tail" ? 0 : 1], plan.ways.map((way) => way.t), dotOf, kind === "li" ? "copy" : "active");
  // `towards` turns a share of the way from the process that stays into one along the line.
  const line = (cost, way, chosen, towards, rest = "faded") => {
    if (chosen) return { cost, look: lookOf(way), textAt: lookOf(way) === "plain" ? undefined : towards(COST_AT) };
    // One in p + 1 of the way along, the lines of a bundle are evenly spaced.
    return { cost, look: rest, textAt: plan.written ? towards(1 / (step.processors.length + 1)) : undefined };
  };
  const [rightwards, leftwards] = [(share) => share, (share) => 1 - share];
  const sums = going.dots.flatMap(({ processor, at }, k) => {
    const { total, wins } = plan.ways[k];
    const won = wins && t >= TIMES.decide;
    const text = `${plan.whole ? "sum" : `${plan.short(step.processors[processor])}:`} ${costText(total)}${won ? " ✓" : ""}`;
    return lookOf(processor) === "plain" ? [] : { id: `sum:${processor}`, at: [at[0], at[1] + plan.radius + 0.72 * plan.size], text, size: 0.82 * plan.size, look: won ? "lit" : "plate sum" };
  });
  if (kind === "tail") {
    const j = staying(step, plan, "k", names.j, before[1], c, tables.before);
    const kept = (s, each) => (t >= TIMES.travel[1] && tables.choice.at(0, each) === s && tables.first.at(s, each) < Infinity ? "kept" : "faded");
    return { processes: [going, j], sums, lines: bundleOf("second", going, j, (s, each) => line(tables.first.at(s, each), s, each === c, leftwards, kept(s, each))) };
  }
  const [j, k] = [staying(step, plan, "j", names.j, before[0], r), staying(step, plan, "k", names.k, before[2], c)];
  const lines = [
    ...bundleOf("first", j, going, (each, way) => line(tables.first.at(each, way), way, each === r, rightwards)),
    ...bundleOf("second", going, k, (way, each) => line(tables.second.at(way, each), way, each === c, leftwards)),
  ];
  return { processes: [j, going, k], lines, sums };
}

/** Parallel: two lines between each pair of dots. */
function doubled(step, plan, t) {
  const { tables, cell: [r, c] } = step;
  const names = namesOf(step);
  const [j, k] = [staying(step, plan, "j", names.j, plan.shares.before[0], r), staying(step, plan, "k", names.k, plan.shares.before[1], c)];
  const lines = [["first", -1], ["second", 1]].flatMap(([role, side]) => bundleOf(role, j, k, (a, b) => {
    const lit = a === r && b === c && t >= TIMES.compare[0];
    return { cost: tables[role].at(a, b), bend: side * 1.25 * plan.radius, look: lit ? "lit" : "faded", textAt: lit ? 0.5 : undefined };
  }));
  return { processes: [j, k], lines, sums: [] };
}

/** What the step leaves: a new arc, or for Tail a new label. */
function left(step, plan, t) {
  const { kind, tables, cell: [r, c] } = step;
  const names = namesOf(step);
  const { after } = plan.shares;
  const arrived = t >= TIMES.travel[1];
  if (kind === "tail") return { processes: [staying(step, plan, "new-k", names.j, after[0], c, arrived ? tables.result : tables.before)], lines: [] };
  const [j, k] = [staying(step, plan, "new-j", names.j, after[0], r), staying(step, plan, "new-k", names.k, after[1], c)];
  const lines = bundleOf("result", j, k, (a, b) => {
    const chosen = a === r && b === c;
    return { cost: tables.result.at(a, b), look: !arrived ? "hidden" : chosen ? "made" : "new", textAt: chosen ? 0.5 : plan.written && step.processors.length === 2 ? 0.3 : undefined };
  });
  return { processes: [j, k], lines };
}

/** The lit lines on their way to the right, where they straighten into one, or shrink into a dot. */
function travelling(step, plan, lines, after, t) {
  const share = phase(t, ...TIMES.travel);
  if (share === 0 || share === 1) return { arcs: [], notes: [] };
  const ends = after.processes.map((process) => process.dots.find((dot) => dot.look === "lit").at);
  const whole = curve(ends[0], ends.at(-1));
  const lit = lines.filter((line) => line.look === "lit");
  const goals = lit.length === 2 && step.kind !== "parallel" ? halves(whole) : [whole, whole];
  const arcs = lit.map((line, k) => ({ ...lineOf(`moving:${k}`, line.from, line.to, "made"), curve: mix(curve(line.from, line.to, line.bend), goals[k], share) }));
  const winner = plan.ways.find((way) => way.wins);
  const at = step.kind === "parallel" ? pointOn(arcs[0]?.curve ?? whole, 0.5) : arcs.at(-1)?.curve.slice(0, 2);
  const text = winner ? `${step.kind === "tail" ? "+" : ""}${costText(winner.total)}` : costText(step.tables.result.at(...step.cell));
  return { arcs, notes: arcs.length ? [{ id: "moving", at, text, size: plan.size, look: "lit" }] : [] };
}

/** Under Tail's new dot, how it came about. */
function absorbed(step, plan, after, t) {
  const winner = plan.ways.find((way) => way.wins);
  if (step.kind !== "tail" || !winner || t < TIMES.travel[1]) return [];
  const [x, y] = after.processes[0].dots.find((dot) => dot.look === "lit").at;
  const added = winner.total < 0 ? `(${costText(winner.total)})` : costText(winner.total);
  return [{ id: "absorbed", at: [x, y + plan.radius + 0.72 * plan.size], text: `${costText(step.tables.before.at(0, step.cell[1]))} + ${added}`, size: 0.82 * plan.size, look: "lit" }];
}

/** The drawing at time t, and how many ways it `shows`. `origins` are the points, by "i", "j" and "k", from which the processes open. */
export function cheapestDrawing(step, size, em, t = 1, origins = {}) {
  const plan = layout(step, size, em);
  const before = (step.kind === "parallel" ? doubled : comparing)(step, plan, t);
  const after = left(step, plan, t);
  const open = phase(t, ...TIMES.open);
  const moving = travelling(step, plan, before.lines, after, t);
  const opening = before.processes.map((process) => {
    const origin = origins[process.id] ?? [process.dots[0].at[0], plan.middle];
    return { ...process, dots: process.dots.map((dot) => ({ ...dot, at: mix(origin, dot.at, open) })) };
  });
  const short = shortener([...opening, ...after.processes].map((process) => process.name), lettersFor(size[0], em));
  const shown = [...opening, ...(t >= TIMES.decide ? after.processes : [])].map((process) => ({ ...process, name: short(process.name) }));
  const drawing = opened(shown, open < 1 ? [] : [...before.lines, ...after.lines], plan);
  const arrow = { id: "arrow", at: [plan.across(plan.shares.arrow), plan.middle], text: "→", size: 1.4 * plan.size, look: "minor" };
  return {
    ...drawing,
    arcs: [...drawing.arcs, ...moving.arcs],
    notes: [...drawing.notes, ...before.sums, ...moving.notes, ...absorbed(step, plan, after, t), ...(t >= TIMES.decide ? [arrow] : [])],
    shows: plan.ways.length,
  };
}
