// The edge list's text as a change to a sketch.

import { readEdges, withoutZeroFlows } from "./edgelines.js";
import { freeSpot } from "./sketch.js";
import { Mistake } from "./words.js";

// More new nodes than this at once get the automatic layout.
const MOST_PLACED = 3;

/**
 * Old names by new. A name that has gone lives on in a new one that took over its arcs, whatever else was typed:
 * with "c d 4" before and "c x 4, x e 1" after, d is now x.
 */
function renames(before, names, arcs) {
  const old = new Set(before.nodes.map((node) => node.name));
  const [gone, fresh] = [[...old].filter((name) => !names.has(name)), [...names].filter((name) => !old.has(name))];
  const stays = (name) => old.has(name) && names.has(name);
  // An arc as one of its ends sees it. A neighbour that may have been renamed too is known by the value alone.
  const ties = (name, all) => all.flatMap(({ a, b, value }) =>
    [a === name && ["to", b], b === name && ["from", a]].filter(Boolean).map(([way, other]) => {
      const place = JSON.stringify([way, stays(other) && other]);
      return { place: stays(other) ? place : `${place}${value}`, value };
    }),
  );
  const offers = fresh.map((name) => ({ name, has: ties(name, arcs) }));
  const matches = gone.flatMap((then) => {
    const had = ties(then, before.arcs);
    return offers.map(({ name, has }) => {
      const placed = had.filter(({ place }) => has.some((tie) => tie.place === place));
      const exact = placed.filter(({ place, value }) => has.some((tie) => tie.place === place && tie.value === value));
      const fits = had.length ? 2 * placed.length >= had.length : !has.length || gone.length + fresh.length === 2;
      return fits && { name, then, score: placed.length + exact.length - Math.abs(has.length - had.length) / (1 + arcs.length) };
    }).filter(Boolean);
  });
  const [was, taken] = [new Map(), new Set()];
  for (const { name, then } of matches.sort((x, y) => y.score - x.score)) {
    if (!was.has(name) && !taken.has(then)) taken.add(was.set(name, then).get(name));
  }
  // Where no name stays and only some arcs agree, this is another graph.
  return gone.length === old.size && was.size < gone.length ? new Map() : was;
}

function checkTables(before, arcs, was) {
  const left = new Map();
  for (const { a, b } of before.arcs.filter((arc) => arc.value === null)) {
    left.set(JSON.stringify([a, b]), (left.get(JSON.stringify([a, b])) ?? 0) + 1);
  }
  for (const { a, b, line } of arcs.filter((arc) => arc.value === null)) {
    const key = JSON.stringify([a, b].map((name) => was.get(name) ?? name));
    if (!left.get(key)) {
      throw new Mistake(`Line ${line}: ${a} to ${b} has no cost table. Give a flow, then see Arc tables.`);
    }
    left.set(key, left.get(key) - 1);
  }
}

/**
 * The edit that makes the drawing match the text. `before` is the sketch when the typing began, which
 * names and tables are matched with; `shown` is the one on screen, whose nodes stay where they are.
 * `zeros` counts the lines that make no arc.
 */
export function fromText(text, { sheet, before, shown, centre, gap }) {
  const { names, arcs: listed } = readEdges(text, sheet, shown.arcs);
  const was = renames(before, names, listed);
  const now = new Map([...was].map(([name, old]) => [old, name]));
  const drawn = before.arcs.map(({ a, b }) => ({ a: now.get(a) ?? a, b: now.get(b) ?? b }));
  const arcs = sheet === "graph" ? withoutZeroFlows(listed, drawn) : listed;
  checkTables(before, arcs, was);
  const kept = before.nodes.map(({ name }) => now.get(name) ?? name).filter((name) => names.has(name));
  const points = new Map([...shown.nodes, ...before.nodes].map(({ name, point }) => [name, point]));
  for (const { name, point } of shown.nodes) if (!was.has(name)) points.set(name, point);
  const nodes = [...new Set([...kept, ...names])].map((name) => {
    const old = was.get(name) ?? name;
    return { name, was: old, point: points.get(old) };
  });
  const unplaced = nodes.filter((node) => !node.point);
  const arrange = unplaced.length > MOST_PLACED;
  unplaced.forEach((node, k) => {
    if (arrange) {
      const [angle, radius] = [(2 * Math.PI * k) / unplaced.length, gap * Math.sqrt(nodes.length) * 0.6];
      node.point = [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
    } else {
      const arc = arcs.find(({ a, b }) => a === node.name || b === node.name);
      const near = arc && points.get(arc.a === node.name ? arc.b : arc.a);
      node.point = freeSpot(nodes.filter((other) => other.point), near ?? centre, gap);
      points.set(node.name, node.point);
    }
  });
  return { steps: [["list", nodes, arcs.map(({ a, b, value }) => ({ a, b, value }))]], arrange, zeros: listed.length - arcs.length };
}
