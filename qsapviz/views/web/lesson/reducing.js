// Figures about which graphs reduce. Every state that the reader can reach comes from views/lesson/reducing.py.

import { h, listed } from "../dom.js";
import { bold } from "./kit.js";

/** A set of small numbers as the bits of one, which is how states are filed. */
const bits = (members) => members.reduce((mask, member) => mask | (1 << member), 0);

/** Remove processes in any order. */
export function anyOrder(kit, { nodes, states }) {
  let [removed, remark] = [[], null];
  const pairs = () => states[bits(removed)];
  const neighbours = (i) => pairs().flatMap(([a, b]) => (a === i ? [b] : b === i ? [a] : []));
  const left = () => nodes.filter(({ id }) => !removed.includes(id));
  const isOver = () => left().every(({ id }) => !(bits([...removed, id]) in states));

  function onPick(_, i) {
    const [name, near] = [nodes[i].name, neighbours(i)];
    if (near.length > 2) return (remark = h("span", { class: "wrong" }, `${name} has ${near.length} arcs, so no reduction removes it yet.`));
    const joined = near.length === 2 && neighbours(near[0]).includes(near[1]);
    const names = listed(near.map((j) => nodes[j].name));
    remark = near.length === 1 ? `Tail removed ${name}.` : `Series removed ${name}, and ${joined ? "Parallel merged the two arcs between" : "joined"} ${names}.`;
    removed.push(i);
  }

  function picture() {
    const look = (id) => (removed.includes(id) ? "gone" : "");
    const colour = isOver() && pairs().length ? "var(--loss)" : undefined;
    return {
      nodes: nodes.map((node) => ({ ...node, look: look(node.id), colour, pickable: !removed.includes(node.id) && !isOver(), title: `Remove ${node.name}` })),
      arcs: pairs().map(([a, b]) => ({ id: `${a}-${b}`, a, b, colour, width: 2.5 })),
    };
  }

  kit.graph({ label: "A graph to reduce", height: 13, onPick, picture });
  const under = kit.row("under");
  const ending = () => (pairs().length ? [bold("Stuck"), ` at ${listed(left().map(({ name }) => name))}.`] : [bold("Reduced"), " to one process."]);
  const order = () => ` Your order was ${removed.map((i) => nodes[i].name).join(", ")}.`;
  kit.says(() => (isOver() ? [ending(), order()] : remark ?? "Which processes have only one or two arcs?"), under);
  kit.button("Start again", () => ([removed, remark] = [[], null]), under);
}

/** Add arcs for as long as the graph stays reducible. A refused arc shows the K4 that it would complete. */
export function addArcs(kit, { nodes, arcs, obstacles }) {
  let [kept, refused] = [[], null];
  const obstacleTo = (arc) => obstacles[bits([...kept, arc])];

  function onPick(_, arc) {
    refused = kept.includes(arc) ? null : obstacleTo(arc);
    if (kept.includes(arc)) kept = kept.filter((each) => each !== arc);
    else if (!refused) kept.push(arc);
  }

  function picture() {
    const blamed = (list, id) => (list?.includes(id) ? "var(--loss)" : undefined);
    const drawn = ({ id, a, b, title }) => ({
      id, a, b, title, pickable: true,
      colour: blamed(refused?.arcs, id) ?? (kept.includes(id) ? "var(--text)" : undefined),
      width: kept.includes(id) || refused?.arcs.includes(id) ? 3.5 : 1.5,
      dash: !kept.includes(id) && "2 7",
    });
    return { nodes: nodes.map((node) => ({ ...node, colour: blamed(refused?.corners, node.id) })), arcs: arcs.map(drawn) };
  }

  function remark() {
    if (refused) return h("span", { class: "wrong" }, `That arc would complete a K4, with the corners ${listed(refused.corners.map((i) => nodes[i].name))}.`);
    return arcs.every(({ id }) => kept.includes(id) || obstacleTo(id)) ? "No more fit: each of the others would complete a K4." : "The graph is reducible.";
  }

  kit.graph({ label: "Five processes and the arcs between them", height: 16, onPick, picture });
  const under = kit.row("under");
  kit.says(() => [bold(`${kept.length} ${kept.length === 1 ? "arc" : "arcs"}. `), remark()], under);
  kit.button("Start again", () => ([kept, refused] = [[], null]), under);
}
