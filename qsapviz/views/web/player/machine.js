// The processors with the processes inside them, and at the end the traffic along their links.

import { fill, h, processorFill, reducedMotion, shorten, svg, words } from "../dom.js";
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

/** The names that fit in a box of this size, in ems, with any that are `wanted` first. */
function fitting(guests, load, [width, height], wanted) {
  const sorted = [...guests.filter(wanted), ...guests.filter((guest) => !wanted(guest))];
  const letters = Math.max(2, Math.min(12, Math.floor((width - 0.8) / 0.55)));
  const each = Math.max(...sorted.map(({ name }) => Math.min(letters, name.length)), 1) * 0.55 + 0.75;
  const room = Math.floor(width / each) * Math.floor(height / 1.35);
  const shown = sorted.slice(0, load <= room ? room : Math.max(0, room - 1));
  return { shown: guests.filter((guest) => shown.includes(guest)), letters };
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
   * `placing` is null, or { load, guests: [{ id, name, on }], traffic? } with `traffic` as in views/player/traffic.py.
   * `lit` is { text, processes, routes } for what the user points at.
   */
  show(processors, placing, lit) {
    const unchanged = this.processors === processors && !placing && !this.placing;
    Object.assign(this, { processors, placing, lit });
    if (unchanged) return;
    const traffic = placing?.traffic;
    this.title.textContent = traffic?.title ?? "Processors";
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
    const crowd = Math.max(...(placing?.load ?? [0]));
    const type = Math.max(10, Math.min(em * (crowd > 4 ? 0.85 : 1.2), height / 3.2, width / 5));
    const guests = processors.names.map(() => []);
    placing?.guests.forEach((guest) => guests[guest.on].push(guest));
    const isLit = (guest) => Boolean(lit?.processes.includes(guest.id));
    const visited = new Set(lit?.routes.flat());

    this.boxes = processors.names.map((name, r) => {
      const load = placing?.load[r] ?? 0;
      const headed = height > 2.4 * type || !load;
      const { shown, letters } = fitting(guests[r], load, [(width - 6) / type, (height - 4) / type - 1.15 * headed], isLit);
      const inside = placing?.traffic?.inside[r];
      const place = `left:${points[r][0] - width / 2}px;top:${points[r][1] - height / 2}px;width:${width}px;height:${height}px`;
      return h("div", {
        class: `processor ${load ? "busy" : ""} ${lit && !visited.has(r) ? "aside" : ""}`,
        style: `${place};--fill:${processorFill(r)};font-size:${type}px`,
        title: load ? `${name}: ${guests[r].map((guest) => guest.name).join(", ") || `${load} processes`}` : name,
      }, width > 1.6 * type && height > type && [
        headed && h("small", {}, shorten(name, Math.max(3, Math.floor((width / type - (inside && width > 4.4 * type ? 0.55 * inside.length + 1 : 0)) / 0.62))), inside && width > 4.4 * type && h("span", {}, ` ↻${inside}`)),
        h("div", { class: "guests" },
          shown.map((guest) => h("b", { class: isLit(guest) && "lit", "data-guest": guest.id }, shorten(guest.name, letters))),
          load > shown.length && h("span", {}, `${shown.length ? "+" : "×"}${load - shown.length}`),
        ),
      ]);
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
    const token = h("span", { class: "token chip", style: `background:${processorFill(node.processor)}` }, shorten(node.name, 10));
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
