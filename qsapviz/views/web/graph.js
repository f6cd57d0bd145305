// The one graph drawing: the player, the editor, the exercises and the still pictures all paint through it.
//
// `paint({ nodes, arcs })` takes pixel coordinates and keeps elements by id, so it can run every frame. Names are
// cut to `letters`, if that is given.
//   node: { id, name, at: [x, y], radius, square?, fill?, colour?, tag?, tagSize?, badge?, scale?, opacity?, look?, title? }
//   arc:  { id, curve, text?, textAt?, textShift?, textSize?, colour?, width?, dash?, arrow?, opacity?, look?, title?, front? }
//   box:  { id, box: [x0, y0, x1, y1], name?, colour?, round?, opacity?, look? }, optional: a frame behind the rest
//   note: { id, at: [x, y], text, size, colour?, opacity?, look? }, optional: a text over the rest
// `tag` is written under a node, or with `tagAbove` over it, and `badge` at its corner. `look` is a class list (see graph.css). With
// `pickable` an item is a button, announced by its `title`. `arrow` is the radius of the node pointed at.
// An arc in `front` lies over the others. Tab passes over a button that is `untabbed`.

import { set, svg } from "./dom.js";
import { pointOn } from "./geometry.js";
import { shortener } from "./names.js";

export const LONGEST_NAME = 11;
export const LONGEST_TAG = 16;

/** Half the width of a node: long names stretch it into a pill. */
export function halfWidth(name, radius, most = LONGEST_NAME) {
  const letters = Math.min(most, [...name].length) + name.includes("→");
  return Math.max(radius, letters * fontSize(name, radius) * 0.28 + radius * 0.3);
}

/** About how wide a note is, with its margins. */
export function noteWidth(text, size) {
  return ([...text].length * 0.6 + 0.55) * size;
}

export function tagSize(node) {
  return Math.max(10, node.radius * (node.tagSize ?? 0.68));
}

function fontSize(name, radius) {
  return Math.max(9, radius * (name.length > 3 ? 0.72 : name.length > 2 ? 0.85 : 1));
}

function write(element, text) {
  const wanted = String(text ?? "");
  if (element.textContent !== wanted) element.textContent = wanted;
}

/** What a button is announced as. Speech input needs that to contain what is written on it. */
function spoken(element, title) {
  const written = [...element.querySelectorAll("text")].map((text) => text.textContent).filter(Boolean).join(" ");
  return title.includes(written) ? title : `${title}: ${written}`;
}

function arrowhead(drawn, radius) {
  let t = 1;
  const away = ([x, y]) => Math.hypot(x - drawn[4], y - drawn[5]);
  while (t > 0.5 && away(pointOn(drawn, t)) < radius + 1) t -= 0.005;
  const [[x, y], [bx, by]] = [pointOn(drawn, t), pointOn(drawn, t - 0.02)];
  const length = Math.hypot(x - bx, y - by) || 1;
  const [dx, dy] = [(x - bx) / length, (y - by) / length];
  return `M${x} ${y}l${-11 * dx - 5 * dy} ${-11 * dy + 5 * dx}l${10 * dy} ${-10 * dx}z`;
}

export class GraphView {
  /**
   * `onPick(kind, id)` hears of a click or Enter on a "node" or "arc"; `onPoint(item)` of the pointer or the focus
   * reaching one, and with no item of its leaving; `onResize()` of a new size.
   */
  constructor(parent, { label, onPick, onPoint, onResize }) {
    this.layers = { box: svg("g"), arc: svg("g"), front: svg("g"), node: svg("g"), note: svg("g") };
    this.items = { box: new Map(), arc: new Map(), node: new Map(), note: new Map() };
    this.svg = svg("svg", { class: "graph", role: "group", "aria-label": label }, Object.values(this.layers));
    parent.append(this.svg);
    const pick = (event) => {
      const item = this.itemAt(event.target);
      if (!onPick || !item?.pickable || (event.key && event.key !== "Enter" && event.key !== " ")) return;
      event.preventDefault();
      event.stopPropagation();
      onPick(item.kind, item.id);
    };
    set(this.svg, { onclick: pick, onkeydown: pick });
    if (onPoint) {
      const [reach, leave] = [(event) => onPoint(this.itemAt(event.target)), () => onPoint()];
      // On the parent, since a focus listener would make the drawing itself a stop for Tab.
      set(parent, { onpointerover: reach, onfocusin: reach, onpointerleave: leave, onfocusout: leave });
    }
    this.observer = new ResizeObserver(() => onResize?.());
    this.observer.observe(parent);
    // A page is laid out afresh for paper with no chance to draw again, so there the drawing is scaled to its box.
    this.listening = new AbortController();
    const { signal } = this.listening;
    addEventListener("beforeprint", () => set(this.svg, { viewBox: `0 0 ${this.size.join(" ")}` }), { signal });
    addEventListener("afterprint", () => set(this.svg, { viewBox: null }), { signal });
  }

  get size() {
    const box = this.svg.getBoundingClientRect();
    return [box.width || 600, box.height || 400];
  }

  /** The { kind, id, pickable } that an event's target belongs to, if any. */
  itemAt(target) {
    return target.closest("[data-node], [data-arc]")?.item;
  }

  paint({ nodes, arcs, boxes = [], notes = [], letters = LONGEST_NAME }) {
    const name = shortener(nodes.map((node) => node.name), letters);
    const tag = shortener(nodes.map((node) => node.tag || ""), LONGEST_TAG);
    const labelled = nodes.map((node) => ({ ...node, label: name(node.name), tag: tag(node.tag || "") }));
    this.sync("box", boxes, this.paintBox, () => [svg("rect"), svg("text")]);
    this.sync("note", notes, this.paintNote, () => [svg("rect", { rx: 4 }), svg("text")]);
    this.sync("arc", arcs, this.paintArc, () => [
      svg("path", { class: "reach" }),
      svg("path", { class: "line" }),
      svg("path", { class: "head" }),
      svg("text"),
    ]);
    this.sync("node", labelled, this.paintNode, () => [
      svg("rect"),
      svg("text", { class: "name" }),
      " ",
      svg("text", { class: "tag" }),
      " ",
      svg("g", { class: "badge" }, svg("circle"), svg("text")),
    ]);
  }

  sync(kind, wanted, paintOne, parts) {
    const items = this.items[kind];
    const ids = new Set(wanted.map((item) => item.id));
    for (const [id, element] of items) {
      if (!ids.has(id)) {
        element.remove();
        items.delete(id);
      }
    }
    for (const item of wanted) {
      if (!items.has(item.id)) items.set(item.id, svg("g", {}, parts(), svg("title")));
      const element = items.get(item.id);
      const layer = this.layers[item.front ? "front" : kind];
      if (element.parentNode !== layer) layer.append(element);
      // Most of a large graph stands still during an animation.
      const painted = JSON.stringify(item);
      if (painted === element.painted) continue;
      element.painted = painted;
      element.item = { kind, id: item.id, pickable: item.pickable };
      set(element, {
        [`data-${kind}`]: item.id,
        class: `${kind} ${item.look ?? ""}`,
        // These two are far cheaper to draw than a group's opacity.
        "fill-opacity": item.opacity,
        "stroke-opacity": item.opacity,
        role: item.pickable && "button",
        tabindex: item.pickable && (item.untabbed ? "-1" : "0"),
        style: `${item.colour ? `--own:${item.colour};` : ""}${item.fill ? `--fill:${item.fill};--on:var(--ink)` : ""}`,
      });
      write(element.lastChild, item.title ?? item.name);
      paintOne(element, item);
      set(element, { "aria-label": item.pickable && spoken(element, item.title ?? item.name) });
    }
  }

  paintBox(element, { box: [x, y, right, bottom], name, round = 8 }) {
    const [shape, text] = element.children;
    set(shape, { x, y, width: right - x, height: bottom - y, rx: round });
    write(set(text, { x: x + 8, y: y + 12 }), name);
  }

  paintNote(element, { at: [x, y], text, size }) {
    const [shape, written] = element.children;
    const half = noteWidth(text, size) / 2;
    set(element, { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` });
    set(shape, { x: -half, y: -0.62 * size, width: 2 * half, height: 1.24 * size });
    write(set(written, { "font-size": size }), text);
  }

  paintArc(element, arc) {
    const [reach, line, head, text] = element.children;
    const [x0, y0, cx, cy, x1, y1] = arc.curve.map((value) => value.toFixed(1));
    const d = `M${x0} ${y0}Q${cx} ${cy} ${x1} ${y1}`;
    set(reach, { d });
    set(line, { d, "stroke-width": arc.width ?? 2, "stroke-dasharray": arc.dash });
    set(head, { d: arc.arrow ? arrowhead(arc.curve, arc.arrow) : null });
    const [x, y] = pointOn(arc.curve, arc.textAt ?? 0.5).map((value, axis) => value + (arc.textShift?.[axis] ?? 0));
    const style = arc.textSize && `font-size:min(1.05em, ${arc.textSize.toFixed(1)}px)`;
    write(set(text, { x: x.toFixed(1), y: y.toFixed(1), style }), arc.text);
  }

  paintNode(element, node) {
    const [shape, name, tag, badge] = element.children;
    const { radius } = node;
    const half = halfWidth(node.label, radius, Infinity);
    const [x, y] = node.at.map((value) => value.toFixed(1));
    set(element, { transform: `translate(${x} ${y}) scale(${node.scale ?? 1})` });
    set(shape, { x: -half, y: -radius, width: 2 * half, height: 2 * radius, rx: node.square ? 5 : radius });
    write(set(name, { "font-size": fontSize(node.name, radius) }), node.label);
    const small = tagSize(node);
    write(set(tag, { y: (node.tagAbove ? -1 : 1) * (radius + small * 0.8), "font-size": small }), node.tag);
    set(badge, {
      display: node.badge === undefined && "none",
      transform: `translate(${half * 0.9} ${-radius * 0.9})`,
    });
    set(badge.firstChild, { r: small * 0.72 });
    write(set(badge.lastChild, { "font-size": small }), node.badge);
  }

  destroy() {
    this.observer.disconnect();
    this.listening.abort();
  }
}
