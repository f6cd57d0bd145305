// Figures in which arcs are dropped or moved, or a process is in two places. See views/lesson/relaxing.py.

import { h, listed, number, processorFill } from "../dom.js";
import { sum } from "../plan.js";
import { bold } from "./kit.js";

const placed = (data, node, r) => ({ ...node, fill: processorFill(r), tag: data.processors[r], tagAbove: node.point[1] === 0, title: `${node.name} on ${data.processors[r]}` });
const has = (mask, arc) => Boolean(mask & (1 << arc));
const STUCK = "the whole K4, which does not reduce";

/** Keep any of the arcs. `splits` has an entry for each set of them, as the bits of its index. */
export function dropping(kit, data) {
  let kept = data.start;
  const part = () => data.splits[kept][0];
  const picture = () => ({
    nodes: data.nodes.map((node, i) => (part() ? placed(data, node, part().mapping[i]) : { ...node, colour: "var(--loss)" })),
    arcs: data.arcs.map((arc) => ({
      ...arc,
      pickable: true,
      ...(has(kept, arc.id) ? { colour: part() ? "var(--part)" : "var(--loss)" } : { dash: "2 7", width: 1.5, opacity: 0.75 }),
    })),
  });
  kit.graph({ label: "The arcs that are kept", height: 16, picture, onPick: (_, arc) => (kept ^= 1 << arc) });
  kit.ruler(0, data.optimum, () => part()?.value ?? null);
  kit.says(() => {
    if (part()) return ["With only the solid arcs, the best mapping is the one shown, and it costs ", bold(part().value), "."];
    return h("span", { class: "wrong" }, `That is ${STUCK}. Drop an arc.`);
  });
}

/** Move arcs between two parts. */
export function parts(kit, data) {
  let [first, refused] = [data.start, false];
  const split = () => data.splits[first];
  const isIn = (k, arc) => has(first, arc.id) === (k === 0);
  const hasCopy = (k, i) => k === 0 || data.arcs.some((arc) => isIn(k, arc) && (arc.a === i || arc.b === i));
  const isDisputed = (i) => hasCopy(1, i) && split()[0].mapping[i] !== split()[1].mapping[i];

  function onPick(_, arc) {
    const moved = first ^ (1 << arc);
    refused = data.splits[moved].includes(null);
    if (!refused) first = moved;
  }

  const row = kit.row();
  ["Part 1, with the execution costs: ", "Part 2: "].forEach((title, k) => {
    const node = (each, i) => (hasCopy(k, i)
      ? { ...placed(data, each, split()[k].mapping[i]), ...(isDisputed(i) && { colour: "var(--loss)", look: "active", badge: "≠" }) }
      : { ...each, look: "gone" });
    const arcs = () => data.arcs.filter((arc) => isIn(k, arc)).map((arc) => ({ ...arc, colour: "var(--part)", pickable: true }));
    const parent = kit.panel(row, () => [title, bold(split()[k].value)]);
    kit.graph({ parent, label: `Part ${k + 1}`, height: 14, onPick, picture: () => ({ nodes: data.nodes.map(node), arcs: arcs() }) });
  });
  const values = () => split().map((part) => part.value);
  kit.ruler(0, data.optimum, () => sum(values()));
  kit.says(() => {
    if (refused) return h("span", { class: "wrong" }, `That would make one part ${STUCK}.`);
    const disputed = data.nodes.filter((_, i) => isDisputed(i)).map(({ name }) => name);
    return [
      `The bound is ${values().map((value) => number(value)).join(" + ")} = `, bold(sum(values())), ". ",
      disputed.length ? `The parts disagree about ${listed(disputed)}.` : "The parts agree everywhere, so this is a real mapping, and an optimal one.",
    ];
  });
}

/** Place the processes of a graph in which one has a copy. */
export function twoPlaces(kit, data) {
  const { original, copy, labels } = data;
  const mapping = [...data.start];
  const isApart = () => mapping[original] !== mapping[copy];
  const costOf = ({ a, b, costs }) => costs[mapping[a]][mapping[b]];
  const picture = () => ({
    nodes: data.nodes.map((node, i) => ({
      ...placed(data, node, mapping[i]),
      tag: `${labels.processes[i].costs[mapping[i]]} on ${data.processors[mapping[i]]}`,
      pickable: true,
      ...((i === original || i === copy) && isApart() && { colour: "var(--loss)", look: "active", badge: "≠" }),
    })),
    arcs: data.arcs.map((arc, k) => ({ ...arc, text: `${arc.text}×${costOf(labels.arcs[k]) / Number(arc.text)}` })),
  });
  kit.graph({ label: "The K4 with a copy", height: 19, picture, onPick: (_, i) => (mapping[i] = (mapping[i] + 1) % data.processors.length) });
  kit.says(() => {
    const [execution, arcs] = [sum(labels.processes.map(({ costs }, i) => costs[mapping[i]])), sum(labels.arcs.map(costOf))];
    const [name, total] = [data.nodes[original].name, execution + arcs];
    const below = total < data.optimum ? `, and the total is below the optimum of ${data.optimum}.` : ".";
    return [`Execution ${execution} + arcs ${arcs} = `, bold(total), ". ", isApart() ? `Now ${name} is in two places${below}` : `The copy is with ${name}, so this is a real mapping.`];
  });
}
