// Figures in which labels are drawn as dots and lines. Their data comes from views/lesson/labels.py.

import { h, number } from "../dom.js";
import { mix } from "../geometry.js";
import { sum } from "../plan.js";
import { bold, chip } from "./kit.js";

/** The costs that a mapping pays: its dots and its lines, in the order of the processes. */
function paid({ processes, arcs }, chosen) {
  return processes.flatMap(({ id, costs }) => [
    ...arcs.filter(({ a, b }) => Math.max(a, b) === id).map((arc) => arc.costs[chosen[arc.a]][chosen[arc.b]]),
    costs[chosen[id]],
  ]);
}

const added = (costs) => [costs.map((cost) => number(cost)).join(" + "), " = ", bold(sum(costs))];

/** Choose a dot in each process, and see what that costs. */
export function choosing(kit, data) {
  const chosen = [...data.start];
  const onDot = (process, processor) => (chosen[process] = processor);
  kit.dots({ label: "The graph as dots and lines", height: data.height, onDot, picture: () => ({ ...data, chosen, written: "all" }) });
  kit.says(() => [
    "The upper dots are ", chip(data, 0), " and the lower ones ", chip(data, 1), ". This mapping costs", h("br"),
    h("span", { "data-lit": "chosen" }, added(paid(data, chosen))),
  ]);
}

/** The reader does the Tails of a path, one dot at a time. Dot number `done` is the one in question. */
export function byHand(kit, data) {
  const { processes, arcs, final, replies, mapping } = data;
  const p = data.processors.length;
  const last = processes.length - 1;
  // The text has done the second process already.
  let [done, remark] = [2 * p, null];
  const inQuestion = () => [Math.floor(done / p), done % p];
  const isSolved = () => done > processes.length * p;
  const way = (i, r, s) => [final[i - 1][s], arcs[i - 1].costs[s][r], processes[i].costs[r]];

  function onDot(_, s) {
    const [i, r] = inQuestion();
    const right = i > last ? s === mapping[last] : s === replies[i - 1][r];
    if (right) remark = i <= last && ["Yes: ", added(way(i, r, s)), ". "];
    else remark = h("span", { class: "wrong" }, i > last ? "The other one is cheaper. " : ["That way costs ", added(way(i, r, s)), "; try the other. "]);
    if (right) done += 1;
  }

  function picture() {
    const [i, r] = inQuestion();
    const isDone = (process, processor) => process * p + processor < done;
    const [dots, lines] = [{}, {}];
    for (const arc of arcs) {
      for (const [from, to] of arc.costs.flatMap((row, s) => row.map((_, t) => [s, t]))) {
        const id = `${arc.id}:${from}:${to}`;
        if (isDone(arc.b, to)) lines[id] = from === replies[arc.a][to] ? "kept" : "hidden";
        else if (arc.b === i && to === r) lines[id] = "candidate";
        if (isSolved() && from === mapping[arc.a] && to === mapping[arc.b]) lines[id] = "lit";
      }
    }
    if (i <= last) dots[`${i}:${r}`] = "lit";
    if (!isSolved()) data.processors.forEach((_, s) => (dots[`${i - 1}:${s}`] = "candidate"));
    const updated = processes.map((process) => ({ ...process, costs: process.costs.map((cost, t) => (isDone(process.id, t) ? final[process.id][t] : cost)) }));
    return { ...data, processes: updated, dots, lines, chosen: isSolved() ? mapping : [], written: "all" };
  }

  function question() {
    const [i, r] = inQuestion();
    if (isSolved()) return ["The optimum is ", bold(final[last][mapping[last]]), ". The kept lines lead back from that dot, and give the mapping."];
    if (i > last) return `Every way now ends at a dot of ${processes[last].name}. Click the cheaper one.`;
    return [`Which dot of ${processes[i - 1].name} is the cheaper way into ${processes[i].name} on `, chip(data, r), "?"];
  }

  kit.dots({ label: "A path, solved dot by dot", height: 12, picture, onDot, pickable: (i) => !isSolved() && i === inQuestion()[0] - 1 });
  const under = kit.row("under");
  kit.says(() => [remark, question()], under);
  kit.button("Start again", () => ([done, remark] = [2 * p, null]), under);
}

/** The sums among which the process `data.replying` chooses, one for each of its dots, with the others `chosen`. */
function replyCosts({ processes, arcs, replying }, chosen) {
  const own = processes.find((process) => process.id === replying);
  const line = ({ a, b, costs }, t) => (a === replying ? costs[t][chosen[b]] : costs[chosen[a]][t]);
  return own.costs.map((cost, t) => [cost, ...arcs.filter(({ a, b }) => a === replying || b === replying).map((arc) => line(arc, t))]);
}

function withReply(data, chosen) {
  const sums = replyCosts(data, chosen).map(sum);
  return chosen.with(data.replying, sums.indexOf(Math.min(...sums)));
}

/** A graph before and after a reduction, under the same choice of the processes that remain. */
export function invariant(kit, { before, ...after }) {
  const chosen = [...after.start];
  const onDot = (process, processor) => (chosen[process] = processor);
  // Both graphs are laid out alike. The tail, which is gone from both, takes no room of its own.
  const between = { name: "", point: mix(...after.processes.map(({ point }) => point), 0.5) };
  const cast = chosen.map((_, i) => before.processes.find(({ id }) => id === i) ?? between);
  const row = kit.row();
  for (const [title, data, mapping] of [["Before", before, () => withReply(before, chosen)], ["After", after, () => chosen]]) {
    const parent = kit.panel(row, () => [`${title}: `, added(paid(data, mapping()))]);
    const pickable = (process) => process !== before.replying;
    kit.dots({ parent, label: `${title} the Series step`, height: 17, onDot, pickable, picture: () => ({ ...data, chosen: mapping(), cast }) });
  }
}

/** One process answers its three neighbours, and each answer is an entry of a label with three indices. */
export function wide(kit, data) {
  const chosen = [...data.start];
  const others = data.processes.filter(({ id }) => id !== data.replying);
  const onDot = (process, processor) => (chosen[process] = processor);
  const row = kit.row();
  const picture = () => ({ ...data, chosen: withReply(data, chosen) });
  kit.dots({ parent: row, label: "A process and its three neighbours", height: 23, onDot, pickable: (i) => i !== data.replying, picture });
  const entry = (places) => {
    const mapping = chosen.map((r, i) => places[others.findIndex(({ id }) => id === i)] ?? r);
    const isChosen = mapping.every((r, i) => r === chosen[i]);
    return h("tr", { class: isChosen && "chosen" }, places.map((r) => h("td", {}, chip(data, r))), h("td", {}, Math.min(...replyCosts(data, mapping).map(sum))));
  };
  const placings = others.reduce((all) => all.flatMap((places) => data.processors.map((_, r) => [...places, r])), [[]]);
  kit.live(h("table", { class: "entries" }), () => [h("tr", {}, others.map(({ name }) => h("th", {}, name)), h("th", {}, "New label")), placings.map(entry)], row);
  kit.says(() => [
    replyCosts(data, chosen).map((costs, t) => [t ? " On " : `${data.processes[data.replying].name} on `, chip(data, t), t ? " it costs " : " costs ", added(costs), "."]),
    " The label keeps the lesser.",
  ]);
}

/** A process is fixed on the chosen processor, and its arcs are folded into its neighbours' labels. */
export function fixing(kit, data) {
  let r = 0;
  const { name, costs } = data.processes[data.fixed];
  kit.choices(`The processor of ${name}`, data.processors.map((processor) => `${name} on ${processor}`), () => r, (k) => (r = k));
  const row = kit.row();
  const linesOf = ({ id, a, b, costs: table }) => table.flatMap((entries, s) => entries.map((_, t) => {
    const own = a === data.fixed ? s : b === data.fixed ? t : null;
    return [`${id}:${s}:${t}`, own === null ? "faded" : own === r ? "candidate" : "hidden"];
  }));
  const dots = () => Object.fromEntries(costs.map((_, t) => [`${data.fixed}:${t}`, t === r ? "lit" : "faded"]));
  const fixed = () => ({ ...data, dots: dots(), lines: Object.fromEntries(data.arcs.flatMap(linesOf)) });
  kit.dots({ parent: row, label: "The fixed process and its lines", height: 25, picture: fixed });
  const label = ({ name: own, costs: before }, k) => h("tr", {}, h("th", {}, own), before.map((cost, t) => (
    h("td", {}, added([cost, data.branches[r].labels[k][t] - cost])))));
  const others = data.processes.filter(({ id }) => id !== data.fixed);
  const head = h("tr", {}, h("th", {}, "New label"), data.processors.map((_, t) => h("th", {}, chip(data, t))));
  kit.live(h("table", { class: "entries" }), () => [head, others.map(label)], row);
  kit.says(() => [
    `With these labels, the triangle's optimum is ${number(data.branches[r].value)}, and ${name} itself pays ${number(costs[r])}. So the best mapping with ${name} on `,
    chip(data, r), " costs ", bold(data.branches[r].value + costs[r]), ".",
  ]);
}
