// A table too large for numbers, as a map with named axes and a scale. Processors keep their own colours.

import { fill, h, number, processorFill, svg } from "./dom.js";
import { shortener } from "./names.js";

// Greys, since hues are the processors'.
const [LOW, HIGH, FORBIDDEN] = [[236, 238, 242], [44, 52, 66], [200, 16, 46]];
const MOST_TICKS = 8;
const rgb = (colour) => `rgb(${colour})`;

function amounts(table, changed) {
  let [low, high, forbidden] = [Infinity, -Infinity, false];
  for (const value of table.values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    else forbidden = true;
  }
  const image = new ImageData(table.width, table.height);
  const { data } = image;
  table.values.forEach((value, k) => {
    const t = (value - low) / (high - low || 1);
    for (let n = 0; n < 3; n++) data[4 * k + n] = Number.isFinite(value) ? LOW[n] + (HIGH[n] - LOW[n]) * t : FORBIDDEN[n];
    data[4 * k + 3] = changed?.(Math.floor(k / table.width), k % table.width) === false ? 110 : 255;
  });
  const picture = h("canvas", { width: table.width, height: table.height });
  picture.getContext("2d").putImageData(image, 0, 0);
  const swatch = (background, name) => h("i", { class: name, style: `background:${background}` });
  const ramp = low < high
    ? [number(low, 2), swatch(`linear-gradient(to right, ${rgb(LOW)}, ${rgb(HIGH)})`, "ramp"), number(high, 2)]
    : low === high && [swatch(rgb(LOW)), `all ${number(low, 2)}`];
  const range = low <= high ? `from ${number(low, 2)} to ${number(high, 2)}` : "all ∞";
  return { picture, range, scale: [ramp, forbidden && [swatch(rgb(FORBIDDEN)), "∞"]] };
}

/** One path for each processor, so that the style sheet gives its colour. */
function choices(table, processors) {
  const paths = new Map();
  for (let r = 0; r < table.height; r++) {
    for (let c = 0, run; c < table.width; c += run) {
      const value = table.at(r, c);
      for (run = 1; c + run < table.width && table.at(r, c + run) === value; ) run++;
      if (value >= 0) paths.set(value, `${paths.get(value) ?? ""}M${c} ${r}h${run}v1h${-run}z`);
    }
  }
  const box = { viewBox: `0 0 ${table.width} ${table.height}`, preserveAspectRatio: "none", "shape-rendering": "crispEdges" };
  const picture = svg("svg", box, [...paths].map(([r, d]) => svg("path", { d, style: `fill:${processorFill(r)}` })));
  const used = [...paths.keys()].sort((a, b) => a - b);
  const short = shortener(processors, 6);
  const chip = (r) => h("span", { class: "chip", style: `background:${processorFill(r)}` }, short(processors[r]));
  const scale = used.length <= MOST_TICKS ? used.map(chip) : `Each processor in its colour${table.columnNames ? "" : ", as on the axes"}`;
  return { picture, scale, range: "each entry a processor" };
}

/** The names along one side: every one if there is room, and for processors a strip of their colours. */
function ticks(side, names, areProcessors, most) {
  const every = Math.ceil(names.length / most);
  const share = 100 / names.length;
  const [from, towards] = side === "across" ? ["left", "right"] : ["top", "bottom"];
  const stops = areProcessors && names.map((_, r) => `${processorFill(r)} ${r * share}% ${(r + 1) * share}%`);
  const short = shortener(names, 7);
  const longest = Math.max(...names.filter((_, k) => k % every === 0).map((name) => short(name).length));
  const upright = side === "across" && longest > (every > 1 || !areProcessors ? 3 : 2);
  const style = `--letters:${longest};${stops ? `--strip:linear-gradient(to ${towards},${stops})` : ""}`;
  return h("div", { class: `ticks ${side} ${upright ? "upright" : ""}`, style, "aria-hidden": "true" },
    names.map((name, k) => k % every === 0 && h("span", { style: `${from}:${(k + 0.5) * share}%` }, short(name))),
  );
}

export function heatMap(table, processors, { onPoint, changed }) {
  const [rows, columns] = [table.rowNames ?? processors, table.columnNames ?? processors];
  const { picture, scale, range } = table.role === "choice" ? choices(table, processors) : amounts(table, changed);
  const strip = table.rows === null;
  const [marks, reading] = [h("div"), h("div", { class: "reading" })];
  const cursor = [0, 0];
  const moveTo = (r, c) => {
    cursor.splice(0, 2, r, c);
    const value = table.role === "choice" ? (processors[table.at(r, c)] ?? "none") : number(table.at(r, c));
    reading.textContent = `[${strip ? "" : `${rows[r]}, `}${columns[c]}] = ${value}`;
    onPoint?.(r, c);
  };
  const map = h("div", {
    class: "heat",
    tabindex: "0",
    role: "img",
    "aria-label": `Heat map of ${table.title.flat().join(" ")}, ${range}. Arrow keys read its entries.`,
    onfocus: () => moveTo(...cursor),
    onblur: () => fill(reading),
    onpointerleave: ({ pointerType }) => pointerType === "mouse" && fill(reading),
    onpointerdown: (event) => pointAt(event),
    onpointermove: (event) => pointAt(event),
  }, picture, marks, reading);
  const pointAt = (event) => {
    const box = map.getBoundingClientRect();
    const index = (offset, size, count) => Math.max(0, Math.min(count - 1, Math.floor((offset / size) * count)));
    moveTo(index(event.clientY - box.top, box.height, table.height), index(event.clientX - box.left, box.width, table.width));
  };
  const box = (cells, name) => {
    const [first, last] = [cells[0], cells.at(-1)];
    const [height, width] = [100 / table.height, 100 / table.width];
    const size = `height:${(last[0] - first[0] + 1) * height}%;width:${(last[1] - first[1] + 1) * width}%`;
    return h("i", { class: name, style: `top:${first[0] * height}%;left:${first[1] * width}%;${size}` });
  };
  // Lit cells always form one row or one column.
  const light = (cells) => fill(marks, cells.length > 0 && box(cells, "lit"), cells.filter((cell) => cell[2]).map((cell) => box([cell], "wins")));

  const short = shortener([table.rows, table.columns].filter(Boolean), 10);
  const axis = (side, name, own) => h("div", { class: `axis ${side}` }, own || !name ? name || "processor" : ["processor of ", h("bdi", {}, short(name))]);
  const wide = Boolean(table.columnNames);
  const across = wide ? 13 : columns.length > MOST_TICKS ? 4 + (columns.length < 16) : MOST_TICKS;
  const element = h("div", { class: `chart ${strip ? "strip" : ""} ${wide ? "wide" : ""}`, style: `--rows:${table.height}` },
    axis("across", table.columns, table.columnNames),
    ticks("across", columns, !wide, across),
    !strip && [axis("down", table.rows, table.rowNames), ticks("down", rows, !table.rowNames, MOST_TICKS)],
    map,
    h("div", { class: "scale" }, scale),
  );
  return { element, light, keys: { cursor, moveTo } };
}
