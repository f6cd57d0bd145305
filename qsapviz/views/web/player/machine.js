// The processors with the processes inside them, and at the end the traffic along their links.

import { fill, h, number, processorFill, reducedMotion, svg, words } from "../dom.js";
import { shortener } from "../names.js";
import { fit, pointOn, route } from "../geometry.js";

const MOST_WRITTEN_LINKS = 64;

/** The largest box, of at most `most`, that takes no more than this share of the way to any other. */
function boxSize(points, most, share) {
  let scale = 1;
  points.forEach((a, k) => {
    for (const b of points.slice(0, k)) {
      scale = Math.min(scale, Math.max((share[0] * Math.abs(a[0] - b[0])) / most[0], (share[1] * Math.abs(a[1] - b[1])) / most[1]));
    }
  });
  return most.map((side) => Math.max(6, side * scale));
}

/** The names that fit on so many lines of this width, in ems, with any that are `wanted` first. */
function fitting(guests, load, width, lines, wanted) {
  const sorted = [...guests.filter(wanted), ...guests.filter((guest) => !wanted(guest))];
  const letters = Math.max(2, Math.min(12, Math.floor((width - 0.8) / 0.55)));
  const each = Math.max(...sorted.map(({ name }) => Math.min(letters, name.length)), 1) * 0.55 + 0.75;
  const room = Math.floor(width / each) * lines;
  const shown = sorted.slice(0, load <= room ? room : Math.max(0, room - 1));
  return { shown: guests.filter((guest) => shown.includes(guest)), letters };
}

/** Processor r's load against its capacity, where the instance has capacities. */
export function usage({ capacities }, placing, r) {
  if (!capacities) return null;
  const [load, capacity, over] = [placing?.load[r] ?? 0, capacities[r] ?? Infinity, Boolean(placing?.over.includes(r))];
  return {
    over,
    share: load && Math.min(1, load / capacity),
    text: `${over ? "▲" : ""}${number(load, 2)}/${number(capacity, 2)}`,
    words: `load ${number(load)} of ${number(capacity)}${over ? ", overfull" : ""}`,
  };
}

export class Machine {
  constructor() {
    this.title = h("h3");
    this.floor = h("div", { class: "floor" });
    this.reading = h("p", { class: "route", "data-testid": "route" });
    this.element = h("section", { class: "machine card" }, this.title, this.floor, this.reading);
    this.observer = new ResizeObserver(() => this.processors && this.draw());
    this.observer.observe(this.floor);
  }

  /**
   * `placing` is null, or { count, load, over, guests: [{ id, name, on }], traffic?, prices? } as in views/player/mapped.py.
   * `lit` is { text, processes, routes } for what the user points at.
   */
  show(processors, placing, lit) {
    const unchanged = this.processors === processors && !placing && !this.placing;
    Object.assign(this, { processors, placing, lit });
    if (unchanged) return;
    const traffic = placing?.traffic;
    this.title.textContent = (traffic?.title ?? "Processors") + (processors.capacities ? ", with load / capacity" : "");
    this.reading.hidden = !traffic;
    fill(this.reading, traffic && (lit ? h("span", { class: "lit" }, words(lit.text)) : h("span", { class: "muted" }, traffic.routing)));
    this.draw();
  }

  draw() {
    const { processors, placing, lit } = this;
    const size = [this.floor.clientWidth, this.floor.clientHeight];
    if (!size[0]) return;
    const em = parseFloat(getComputedStyle(this.floor).fontSize);
    // Traffic needs longer links, to be written on.
    const share = placing?.traffic ? [0.68, 0.68] : [0.84, 0.84];
    const span = (axis) => Math.max(...processors.points.map((p) => p[axis])) - Math.min(...processors.points.map((p) => p[axis]));
    const most = [14 * em, 7.5 * em].map((side, axis) => Math.min(side, (share[axis] * (size[axis] - 4)) / (span(axis) + share[axis])));
    const points = fit(processors.points, size, [most[0] / 2 + 2, most[1] / 2 + 2], { stretch: 4, most: most[0] * 1.6 });
    const [width, height] = boxSize(points, most, share);
    // Type is large where the fullest processor has room for its heading and all its names, at about this area each.
    const area = (Math.max(...(placing?.count ?? [0])) + 3) * (2 + 0.8 * Math.max(1, ...(placing?.guests ?? []).map(({ name }) => name.length)));
    const type = Math.max(10, Math.min(Math.max(0.85 * em, Math.sqrt((width * height) / (1.6 * area))), 1.2 * em, height / (placing?.prices ? 4.2 : 3.2), width / 5));
    const guests = processors.names.map(() => []);
    placing?.guests.forEach((guest) => guests[guest.on].push(guest));
    const isLit = (guest) => Boolean(lit?.processes.includes(guest.id));
    const all = { processors: processors.names, guests: placing?.guests.map((guest) => guest.name) };
    const cutters = {};
    const cut = (kind, letters) => (cutters[kind + letters] ??= shortener(all[kind], letters));
    const visited = new Set(lit?.routes.flat());

    this.boxes = processors.names.map((name, r) => {
      const count = placing?.count[r] ?? 0;
      const use = usage(processors, placing, r);
      const price = placing?.prices?.[r];
      const inside = placing?.traffic?.inside[r];
      // Lines go first to the load, then to the name, the price and the processes. A wide box has several on one.
      let [lines, room] = [Math.max(1, Math.floor((height - 4 - 2 * Boolean(use)) / type / 1.2)), (width - 4) / type / 0.6];
      const beside = use && room - use.text.length >= Math.min(4, name.length) + 0.5;
      const apart = use && !beside && lines-- > 0;
      const headed = (use ? lines > 0 : lines > 1 || !count) && lines-- > 0;
      const priced = price && lines > 0 && lines--;
      if (beside) room -= use.text.length + 0.5;
      const local = inside && room - inside.length >= 4.5 && (room -= inside.length + 1.5);
      const { shown, letters } = fitting(guests[r], count, (width - 6) / type, lines, isLit);
      const load = use && h("span", { class: "use" }, use.text);
      const place = `left:${points[r][0] - width / 2}px;top:${points[r][1] - height / 2}px;width:${width}px;height:${height}px`;
      const names = guests[r].map((guest) => guest.name).join(", ") || (count && `${count} processes`);
      return h("div", {
        class: `processor ${count ? "busy" : ""} ${use?.over ? "over" : ""} ${lit && !visited.has(r) ? "aside" : ""}`,
        style: `${place};--fill:${processorFill(r)};font-size:${type}px`,
        title: [name, use?.words, price && `price ${price}`, names].filter(Boolean).join(": "),
      }, width > 1.6 * type && height > type && [
        headed && h("small", {}, cut("processors", Math.max(3, Math.floor(room)))(name), beside && [" ", load], local && h("span", {}, ` ↻${inside}`)),
        apart && h("small", {}, load),
        lines > 0 && h("div", { class: "guests" },
          shown.map((guest) => h("b", { class: isLit(guest) && "lit", "data-guest": guest.id }, cut("guests", letters)(guest.name))),
          count > shown.length && h("span", {}, `${shown.length ? "+" : "×"}${count - shown.length}`),
        ),
        priced && h("small", {}, h("span", {}, `π ${price}`)),
      ], use && h("div", { class: "level" }, h("i", { style: `width:${100 * use.share}%` })));
    });
    const [under, over] = this.wires(points, Math.min(width, height) * 0.55, Math.max(10.5, type * 0.92));
    fill(this.floor, svg("svg", { "aria-hidden": "true" }, under), this.boxes, svg("svg", { class: "over", "aria-hidden": "true" }, over));
  }

  /** The links, and what is written over them. One that would pass through a processor bends round it. */
  wires(points, radius, type) {
    const traffic = this.placing?.traffic;
    const links = (traffic?.links ?? this.processors.links).map(([a, b, share = 0, text], id) => ({ id, a, b, share, text }));
    const pair = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
    const hops = new Map(this.lit?.routes.flatMap((stops) => stops.slice(1).map((r, k) => [pair(stops[k], r), [stops[k], r]])));
    const known = new Set(links.map(({ a, b }) => pair(a, b)));
    for (const [name, [a, b]] of hops) if (!known.has(name)) links.push({ id: links.length, a, b, share: 0 });
    const curves = route(links, (r) => points[r], radius, links.length <= 200 ? points : []);
    const thickest = Math.min(13, radius * 0.4);
    const under = links.map(({ id, a, b, share }) => {
      const [x0, y0, ...rest] = curves.get(id);
      const look = hops.has(pair(a, b)) ? "lit" : share ? (this.lit ? "used aside" : "used") : "";
      const width = Math.max(look === "lit" ? 5 : 0, share ? 2 + share * thickest : traffic ? 1 : 2);
      return svg("path", { d: `M${x0} ${y0}Q${rest}`, class: look, "stroke-width": width });
    });
    const over = links.filter(({ text }) => text && links.length <= MOST_WRITTEN_LINKS).map(({ id, a, b, text }) => {
      // Straight lines between any two processors cross in their middles.
      const [x, y] = pointOn(curves.get(id), traffic.direct && points[a][0] !== points[b][0] && points[a][1] !== points[b][1] ? 0.4 : 0.5);
      return svg("text", { x, y, "font-size": type, class: this.lit && !hops.has(pair(a, b)) && "aside" }, text);
    });
    return [under, over];
  }

  /** Fly a process from a point in the window to its processor. */
  land(id, node, from, duration) {
    if (!from || !duration || !this.floor.clientWidth || reducedMotion()) return;
    const floor = this.floor.getBoundingClientRect();
    const box = this.boxes[node.processor].getBoundingClientRect();
    const at = (x, y) => `translate(${x - floor.left}px, ${y - floor.top}px) translate(-50%, -50%)`;
    const [start, end] = [at(...from), at(box.left + box.width / 2, box.top + box.height / 2)];
    const token = h("span", { class: "token chip", style: `background:${processorFill(node.processor)}` }, shortener(this.placing.guests.map(({ name }) => name), 10)(node.name));
    this.floor.append(token);
    const guest = this.floor.querySelector(`[data-guest="${id}"]`);
    guest?.animate([{ opacity: 0.25 }, { opacity: 0.25, offset: 0.9 }, { opacity: 1 }], duration * 1.4);
    const path = [
      { transform: start, opacity: 0 },
      { transform: start, opacity: 0, offset: 0.55 },
      { transform: start, opacity: 1, offset: 0.6, easing: "ease-in-out" },
      { transform: end, opacity: 1, offset: 0.95 },
      { transform: end, opacity: 0 },
    ];
    token.animate(path, duration * 1.4).onfinish = () => token.remove();
  }

  destroy() {
    this.observer.disconnect();
  }
}
