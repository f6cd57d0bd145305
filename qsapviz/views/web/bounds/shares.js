// LP's shares: every process as a pie, and for the chosen arc or process the table from which its cost comes.
//
// data: `Shares` of views/bounds/shares.py, and optionally `height`, the drawing's in pixels.

import { fill, h, number, processorFill } from "../dom.js";
import { GraphView } from "../graph.js";
import { shortener } from "../names.js";
import { paintStill } from "../picture.js";
import { pieFills, shareText } from "../pies.js";
import { withTerms } from "../terms.js";

/** What each arc and process pays is written on a graph with at most so many arcs. */
const MOST_WRITTEN = 24;
/** A sum with more terms than this is left to the table. */
const MOST_TERMS = 6;
/** In letters, so that three columns and their margins fit beside the graph. */
const NAME_LENGTH = 10;

const cost = (value) => number(value ?? Infinity, 3);
const named = (process) => h("bdi", {}, process.short);
const isSplit = (process) => Math.max(...process.shares) < 1;

/** The [share, cost] pairs that a process or an arc pays for. */
function terms({ shares, costs }) {
  const values = costs.flat();
  return shares.flat().map((share, k) => [share, values[k]]).filter(([share]) => share > 0);
}

function paid(item) {
  return terms(item).reduce((sum, [share, value]) => sum + share * value, 0);
}

function sumLine(item) {
  const products = terms(item).map(([share, value]) => `${shareText(share)} × ${value < 0 ? `(${cost(value)})` : cost(value)}`);
  const sum = products.length > MOST_TERMS ? "Shares × costs" : products.join(" + ");
  return h("p", { class: "sum" }, `${sum} = `, h("mark", {}, cost(paid(item))));
}

function cell(share, value) {
  return h("td", { class: share > 0 ? "used" : "" }, share > 0 ? h("b", {}, shareText(share)) : "0", " × ", cost(value));
}

function table(label, ...rows) {
  return h("div", { class: "cells", tabindex: "0", role: "region", "aria-label": label }, h("table", {}, rows));
}

function chip(data, r) {
  return h("span", { class: "chip", style: `background:${processorFill(r)}` }, data.processors[r]);
}

function processPanel(data, process) {
  return [
    h("h3", {}, "Process ", named(process), ": share × execution cost"),
    table("The process's shares",
      h("tr", {}, process.on.map((r) => h("th", { scope: "col" }, chip(data, r)))),
      h("tr", {}, process.shares.map((share, k) => cell(share, process.costs[k])))),
    sumLine(process),
    h("p", { class: "muted" }, "A process's shares add up to 1."),
  ];
}

function arcPanel(data, arc) {
  const [from, to] = [data.processes[arc.a], data.processes[arc.b]];
  const margin = (share) => h("td", { class: "margin" }, shareText(share));
  return [
    h("h3", {}, "Arc ", named(from), "–", named(to), ": share × cost"),
    table("The arc's shares",
      h("tr", {}, h("td"), to.on.map((s) => h("th", { scope: "col" }, chip(data, s))), h("th", { scope: "col" }, named(from))),
      from.on.map((r, row) =>
        h("tr", {}, h("th", { scope: "row" }, chip(data, r)),
          arc.shares[row].map((share, column) => cell(share, arc.costs[row][column])), margin(from.shares[row]))),
      h("tr", {}, h("th", { scope: "row" }, named(to)), to.shares.map(margin), h("td"))),
    sumLine(arc),
    h("p", { class: "muted" }, "The rows add up to the shares of ", named(from), ", and the columns to those of ", named(to), "."),
  ];
}

function moral(data) {
  if (!data.split) return "No process is split, so the shares are a mapping, and it is optimal.";
  const howMany = data.split === data.count ? "Every process is" : `${data.split} of the ${data.count} processes ${data.split > 1 ? "are" : "is"}`;
  const full = data.full.length ? ` The shares fit the capacities, and fill ${data.full.length} of the ${data.processors.length} processors.` : "";
  return `${howMany} split. Each arc pairs the shares of its ends as cheaply as it can, whatever the other arcs do.${full}`;
}

function total(data) {
  return [
    h("b", {}, `LP = ${cost(data.value)}`),
    `: the processes pay ${cost(data.execution)} and the arcs ${cost(data.communication)}`,
    data.constant ? `, beside the constant ${cost(data.constant)}.` : ".",
  ];
}

/** At first: the dearest arc between two split processes, as that is where LP differs from a mapping. */
function firstChoice(data) {
  if (!data.arcs.length) return { kind: "node", id: 0 };
  const splitEnds = (arc) => [arc.a, arc.b].filter((i) => isSplit(data.processes[i])).length;
  const [best] = [...data.arcs].sort((x, y) => splitEnds(y) - splitEnds(x) || paid(y) - paid(x));
  return { kind: "arc", id: data.arcs.indexOf(best) };
}

function withShortNames(data) {
  const short = shortener(data.processes.map(({ name }) => name), NAME_LENGTH);
  const processes = data.processes.map((process) => ({ ...process, short: short(process.name) }));
  return { ...data, processes, processors: data.processors.map(shortener(data.processors, NAME_LENGTH)) };
}

export function create(root) {
  let data = null;
  let shown = "";
  let chosen = null;
  const drawing = h("div", { class: "drawing card" });
  const summary = h("div", { class: "summary" });
  const panel = h("div", { class: "panel", "aria-live": "polite" });
  root.append(h("div", { class: "shares" }, h("div", { class: "both" }, drawing, h("div", { class: "beside" }, summary, panel))));
  const view = new GraphView(drawing, { label: "The processes' shares", onPick: choose, onResize: paint });
  const pie = pieFills(view);

  function paint() {
    if (!data) return;
    const written = data.arcs.length <= MOST_WRITTEN;
    const look = (kind, id) => (chosen.kind === kind && chosen.id === id ? "measured" : "");
    paintStill(view, {
      nodes: data.processes.map((process, id) => ({
        id, name: process.name, point: process.point, pickable: true, look: look("node", id),
        fill: pie(process.on.map((r, k) => [r, process.shares[k]])),
        tag: written ? cost(paid(process)) : "",
        title: `Process ${process.name} pays ${cost(paid(process))}`,
      })),
      arcs: data.arcs.map((arc, id) => ({
        id, a: arc.a, b: arc.b, pickable: true, look: look("arc", id), front: Boolean(look("arc", id)),
        width: written ? 2 : 1,
        text: written ? cost(paid(arc)) : "",
        title: `Arc ${data.processes[arc.a].name}–${data.processes[arc.b].name} pays ${cost(paid(arc))}`,
      })),
    });
  }

  function choose(kind, id) {
    chosen = { kind, id };
    fill(panel, kind === "arc" ? arcPanel(data, data.arcs[id]) : processPanel(data, data.processes[id]));
    paint();
  }

  return {
    update(given) {
      const text = JSON.stringify(given);
      if (text === shown) return;
      [data, shown] = [withShortNames(given), text];
      drawing.style.height = `${data.height ?? 320}px`;
      const piece = data.whole_graph ? "" : " The drawing has only the most split processes, and their heaviest arcs.";
      const numbers = data.arcs.length <= MOST_WRITTEN ? "The numbers are what each pays. " : "";
      const hint = `${numbers}Choose an arc or a process to see its table.${piece}`;
      fill(summary, h("p", {}, total(data)), h("p", {}, withTerms([moral(data)])), h("p", { class: "muted" }, hint));
      const { kind, id } = firstChoice(data);
      choose(kind, id);
    },
    destroy: () => view.destroy(),
  };
}
