// A frame as a picture to hand out: its words, graph and tables in one SVG, always on white.

import { download, h, number, shorten, svg } from "../dom.js";
import { GraphView } from "../graph.js";
import { unpacked } from "../tables.js";
import { changedIn, tablesOf } from "./explain.js";
import { sceneOf } from "./scene.js";

const [WIDTH, MARGIN, GRAPH] = [1200, 24, [560, 440]];
const MOST_PROCESSORS = 12;
const STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin", "paint-order", "font-size", "font-weight", "text-anchor", "dominant-baseline"];

/** The graph with every style written out, since the file has no style sheet. */
function drawnGraph(root, frame, processors) {
  const box = h("div", { class: "qv", style: `color-scheme:light;position:fixed;left:-9999px;width:${GRAPH[0]}px;height:${GRAPH[1]}px` });
  root.append(box);
  const view = new GraphView(box, { label: "" });
  view.paint(sceneOf(frame, { size: GRAPH, em: 16, processors }));
  const copy = (element) => {
    const style = getComputedStyle(element);
    if (style.display === "none" || element.matches("title, .reach, text:empty, path:not([d])")) return null;
    const kept = [...element.attributes].filter(({ name }) => !/^(class|style|role|tabindex|aria-|data-)/.test(name));
    const styles = element.matches("g") ? [] : STYLES.map((name) => [name, style.getPropertyValue(name)]);
    const attributes = Object.fromEntries([...kept.map(({ name, value }) => [name, value]), ...styles]);
    return svg(element.tagName, attributes, element.matches("text") ? element.textContent : [...element.children].map(copy));
  };
  const layers = [...view.svg.children].map(copy);
  view.destroy();
  box.remove();
  return layers;
}

/** Mathematics as SVG text. Subscripts move by `dy`, which more programs understand than baseline-shift. */
function maths(tokens, attributes) {
  const pieces = tokens.flatMap((token) => (Array.isArray(token) ? [[token[0], false], [token[1], true]] : [[token, false]]));
  return svg("text", { "xml:space": "preserve", style: "white-space:pre", ...attributes }, pieces.map(([text, low], k) => {
    const dy = 5 * (low - (k > 0 && pieces[k - 1][1]));
    return svg("tspan", { dy: dy || null, "font-size": low && "75%" }, text);
  }));
}

function drawnTable(table, processors, marked) {
  const columns = table.columnNames ?? processors;
  const text = (r, c) => (table.role === "choice" ? shorten(processors[table.at(r, c)] ?? "", 6) : number(table.at(r, c), 2));
  const cells = Array.from(table.values, (_, k) => [Math.floor(k / table.width), k % table.width]);
  const longest = Math.max(...cells.map((cell) => text(...cell).length), ...columns.map((name) => Math.min(6, name.length)));
  const [width, height, left, top] = [Math.max(32, longest * 9 + 8), 24, 44, 46];
  const label = (name, x, y, more) => svg("text", { x, y, "font-size": 13, "text-anchor": "middle", fill: "#555f70", ...more }, name);
  const title = [...table.title, ` ${table.note}`];
  const parts = [
    maths(title, { y: 14, "font-size": 15 }),
    columns.map((name, c) => label(shorten(name, 6), left + (c + 0.5) * width, top - 7)),
    cells.map(([r, c]) => [
      c === 0 && table.rows !== null && label(shorten((table.rowNames ?? processors)[r], 6), left / 2, top + r * height + 17),
      svg("rect", { x: left + c * width, y: top + r * height, width, height, stroke: "#b9c0cb", fill: marked(r, c) ? "#ffe58a" : "none" }),
      label(text(r, c), left + (c + 0.5) * width, top + r * height + 17, { "font-size": 15, fill: "#1d2330" }),
    ]),
  ];
  return { parts, width: Math.max(left + table.width * width, title.flat().join("").length * 7.5), height: top + table.height * height };
}

function wrapped(text, columns) {
  return text.match(new RegExp(`\\S.{0,${columns}}(?=\\s|$)|\\S{${columns}}`, "gu")) ?? [];
}

export function figure(root, frame, processors, result) {
  const parts = [svg("text", { x: MARGIN, y: 42, "font-size": 26, "font-weight": 700 }, frame.title)];
  let y = 48;
  const words = frame.kind === "result" && result ? [result.verdict] : [frame.sentence, frame.warning ?? "", frame.caption ?? frame.drawing?.caption ?? ""];
  for (const line of words.flatMap((text) => wrapped(text, 118))) parts.push(svg("text", { x: MARGIN, y: (y += 26), "font-size": 18 }, line));
  const formulas = [frame.formula, ...(frame.blocks ?? []).flatMap((block) => block.lines ?? [])].filter(Boolean);
  for (const formula of formulas) parts.push(maths(formula, { x: MARGIN, y: (y += 34), "font-size": 20 }));
  y += 24;
  parts.push(svg("g", { transform: `translate(${MARGIN} ${y})` }, drawnGraph(root, frame, processors)));

  const left = 2 * MARGIN + GRAPH[0];
  let [x, rowHeight, right, bottom] = [left, 0, WIDTH, y + GRAPH[1]];
  const tables = frame.tables.filter((table) => (table.columnNames ?? processors).length <= MOST_PROCESSORS);
  for (const sheet of frame.blocks?.filter((block) => block.type === "sheet") ?? []) {
    for (const row of [sheet.head, ...sheet.rows]) {
      y += 24;
      const weight = row === sheet.head && 700;
      parts.push(row.map((cell, c) => svg("text", { x: left + (c * 580) / row.length, y, "font-size": 14, "font-weight": weight }, cell.text ?? cell)));
    }
    bottom = Math.max(bottom, (y += 24));
  }
  if (tables.length < frame.tables.length) {
    parts.push(svg("text", { x, y: y + 30, "font-size": 16 }, "The tables are too large to print."));
  }
  for (const table of tables) {
    const looked = frame.lookup ?? (table.least === undefined ? [] : [0, table.least]);
    const marked = table.role === "result" ? changedIn(frame, tablesOf(frame, processors)) : (r, c) => r === looked[0] && c === looked[1];
    const drawn = drawnTable(unpacked(table, processors.length), processors, marked);
    if (x > left && (x + drawn.width > WIDTH - MARGIN || table.role === "result")) [x, y, rowHeight] = [left, y + rowHeight + 20, 0];
    parts.push(svg("g", { transform: `translate(${x} ${y})` }, drawn.parts));
    [x, rowHeight] = [x + drawn.width + 16, Math.max(rowHeight, drawn.height)];
    [right, bottom] = [Math.max(right, x), Math.max(bottom, y + drawn.height)];
  }
  const [width, height] = [Math.ceil(right), Math.ceil(bottom + MARGIN)];
  const page = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif", fill: "#1d2330" };
  return svg("svg", page, svg("title", {}, frame.title), svg("rect", { width, height, fill: "#ffffff" }), parts);
}

export async function saveFigure(drawing, name, format) {
  // XML has no way to write most control characters, so one in a name becomes U+FFFD.
  const text = new XMLSerializer().serializeToString(drawing).replace(/[^\t\n\r\x20-\ufffd]/g, "\ufffd");
  if (format === "svg") return download(new Blob([text], { type: "image/svg+xml" }), `${name}.svg`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = h("canvas", { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => download(blob, `${name}.png`));
}
