// What is on the screen, as a picture to take away: boxes, text and drawings in one SVG that needs no style sheet.
//
// It is always on white. Controls are left out, unless they have `data-saved`, and so is an element with `data-unsaved`. While the picture is
// taken its element has `data-saving`, so that a style sheet can lay it out for paper.

import { button, download, h, set, svg } from "./dom.js";

const MARGIN = 12;
const LEFT_OUT = "[data-unsaved], button:not([data-saved]), input, select, style, title, .hoverlayer, .draglayer";
const PAINT = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin", "paint-order"];
const FONT = ["font-size", "font-weight", "font-style"];

/** Mixed colours are computed as color(srgb …), which drawing programs do not read. */
function portable(value) {
  return value.replace(/color\(srgb (\S+) (\S+) ([^\s)]+)(?: \/ ([^)]+))?\)/, (_, red, green, blue, alpha = 1) =>
    `rgba(${[red, green, blue].map((part) => Math.round(255 * part)).join(", ")}, ${alpha})`);
}

const stylesOf = (style, names) => Object.fromEntries(names.map((name) => [name, portable(style.getPropertyValue(name))]));
const isClear = (colour) => colour === "rgba(0, 0, 0, 0)";
const isShown = (element, style) => style.display !== "none" && style.visibility === "visible" && !element.matches(LEFT_OUT);

/** A part of a drawing, with its styles written out. */
function drawn(node) {
  if (!(node instanceof Element)) return node.cloneNode();
  const style = getComputedStyle(node);
  if (!isShown(node, style) || node.matches("text:empty, path:not([d])")) return "";
  // An arc's wide target for the pointer is seen only where it serves as a glow.
  if (node.matches(".reach") && style.stroke === "none") return "";
  const copy = node.cloneNode();
  for (const { name } of node.attributes) if (/^(class|style|role|tabindex|aria-|data-)/.test(name)) copy.removeAttribute(name);
  if (style.opacity !== "1") set(copy, { opacity: style.opacity });
  if (!node.matches("g, svg, defs")) set(copy, stylesOf(style, node.matches("stop") ? ["stop-color", "stop-opacity"] : PAINT));
  if (node.matches("text, tspan")) set(copy, stylesOf(style, [...FONT, "text-anchor", "dominant-baseline"]));
  // The page's font is not in the file, so text is held to the width that it has on the screen.
  if (node.matches("text") && !node.children.length) set(copy, { textLength: node.getComputedTextLength().toFixed(1), lengthAdjust: "spacingAndGlyphs" });
  copy.append(...[...node.childNodes].map(drawn));
  return copy;
}

/** An underline is drawn through inline children, whose own style says nothing of it. */
function underlined(element) {
  const { textDecorationLine, display } = getComputedStyle(element);
  return textDecorationLine.includes("underline") || (display === "inline" && underlined(element.parentElement));
}

/** A piece of running text, line by line as the browser has broken it. Vertical text is one line, read upwards. */
function written(node) {
  const style = getComputedStyle(node.parentElement);
  const look = { ...stylesOf(style, FONT), fill: portable(style.color), "text-decoration": underlined(node.parentElement) && "underline", "dominant-baseline": "central", lengthAdjust: "spacingAndGlyphs" };
  const [range, lines] = [new Range(), []];
  if (style.writingMode.startsWith("vertical")) {
    range.selectNode(node);
    const { x, width, height, bottom } = range.getBoundingClientRect();
    return svg("text", { transform: `translate(${x + width / 2} ${bottom}) rotate(-90)`, textLength: height.toFixed(1), "xml:space": "preserve", ...look }, node.data);
  }
  for (const { 0: letter, index } of node.data.matchAll(/\S/gu)) {
    range.setStart(node, index);
    range.setEnd(node, index + letter.length);
    const { top, height, left, right } = range.getBoundingClientRect();
    if (!height) continue;
    if (!(Math.abs(lines.at(-1)?.top - top) < height / 2)) lines.push({ top, height, left, right, start: index });
    const line = lines.at(-1);
    Object.assign(line, { left: Math.min(line.left, left), right: Math.max(line.right, right), end: index + letter.length });
  }
  const family = style.fontFamily.includes("monospace") && "monospace";
  return lines.map(({ top, height, left, right, start, end }) =>
    svg("text", { x: left.toFixed(1), y: (top + height / 2).toFixed(1), textLength: (right - left).toFixed(1), "font-family": family, ...look }, node.data.slice(start, end)));
}

/** A background that runs evenly from left to right through its colours, such as a heat map's scale. */
function ramp(style, box) {
  if (!style.backgroundImage.startsWith("linear-gradient(to right") || style.backgroundSize !== "auto") return null;
  const colours = style.backgroundImage.match(/rgba?\([^)]*\)/g);
  const id = `ramp-${Math.round(box.x)}-${Math.round(box.y)}`;
  return [
    svg("linearGradient", { id }, colours.map((colour, k) => svg("stop", { offset: k / (colours.length - 1), "stop-color": colour }))),
    svg("rect", { ...box, fill: `url(#${id})` }),
  ];
}

function frameOf(style, { x, y, width, height }) {
  const sides = ["Top", "Right", "Bottom", "Left"].map((side) => [parseFloat(style[`border${side}Width`]), portable(style[`border${side}Color`])]);
  const all = sides.every((side) => String(side) === String(sides[0])) && sides[0][0] > 0;
  const corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]];
  const fill = isClear(style.backgroundColor) ? "none" : portable(style.backgroundColor);
  const rx = Math.min(parseFloat(style.borderTopLeftRadius), height / 2);
  const outline = style.outlineStyle === "solid" && parseFloat(style.outlineWidth);
  return [
    ramp(style, { x, y, width, height }),
    outline > 0 && svg("rect", { x: x - outline / 2, y: y - outline / 2, width: width + outline, height: height + outline, rx, fill: "none", stroke: portable(style.outlineColor), "stroke-width": outline }),
    (all || fill !== "none") && svg("rect", { x, y, width, height, rx, fill, stroke: all && sides[0][1], "stroke-width": all && sides[0][0] }),
    !all && sides.map(([thick, colour], k) => thick > 0 && svg("path", { d: `M${corners[k]}L${corners[k + 1]}`, stroke: colour, "stroke-width": thick })),
  ];
}

/** A node and all inside it, in the window's coordinates. */
function copied(node) {
  if (node instanceof Text) return written(node);
  if (!(node instanceof Element)) return null;
  const [style, { x, y, width, height }] = [getComputedStyle(node), node.getBoundingClientRect()];
  if (!isShown(node, style)) return null;
  if (node instanceof SVGElement) return set(drawn(node), { x, y, width, height, overflow: "visible" });
  if (node instanceof HTMLCanvasElement) return svg("image", { x, y, width, height, href: node.toDataURL(), preserveAspectRatio: "none", style: "image-rendering:pixelated" });
  const inside = [...node.childNodes].map(copied);
  // An inner svg cuts off what the box cuts off.
  const cut = style.overflow !== "hidden" ? inside : svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, inside);
  const parts = [frameOf(style, { x, y, width, height }), cut];
  return style.opacity === "1" ? parts : svg("g", { opacity: style.opacity }, parts);
}

/** An element of the page as an SVG of its own, with whatever is scrolled out of sight. */
export function snapshot(element, title = "") {
  const scrolled = [element, ...element.querySelectorAll("*")]
    .filter((part) => (part.scrollHeight > part.clientHeight || part.scrollWidth > part.clientWidth) && /auto|scroll/.test(getComputedStyle(part).overflow))
    .map((part) => [part, part.getAttribute("style"), part.scrollLeft, part.scrollTop]);
  set(element, { "data-saving": "" });
  for (const [part] of scrolled) Object.assign(part.style, { overflow: "visible", maxHeight: "none", height: "auto" });
  const { x, y } = element.getBoundingClientRect();
  const [width, height] = [element.scrollWidth + 2 * MARGIN, element.scrollHeight + 2 * MARGIN];
  const parts = copied(element);
  set(element, { "data-saving": null });
  for (const [part, style, ...place] of scrolled) set(part, { style }).scrollTo(...place);
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "'Source Sans 3', 'Source Sans Pro', Helvetica, Arial, sans-serif" },
    title && svg("title", {}, title),
    svg("rect", { width, height, fill: "#ffffff" }),
    svg("g", { transform: `translate(${MARGIN - x} ${MARGIN - y})` }, parts),
  );
}

/** Download an element's picture as "svg", or as "png" at twice its size. */
export async function save(element, name, format) {
  const stem = name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 90) || "qsapviz";
  // XML has no way to write most control characters, so one in a name becomes U+FFFD.
  const text = new XMLSerializer().serializeToString(snapshot(element, name)).replace(/[^\t\n\r\x20-\ufffd]/g, "\ufffd");
  if (format === "svg") return download(new Blob([text], { type: "image/svg+xml" }), `${stem}.svg`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = h("canvas", { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => download(blob, `${stem}.png`));
}

/** The buttons SVG and PNG, which save `element()` under `name()`. */
export function saveButtons(element, name) {
  const saving = (format) => () => element() && save(element(), name(), format.toLowerCase());
  return h("span", { class: "save", "data-unsaved": "" },
    ["SVG", "PNG"].map((format) => button(format, saving(format), { title: `Download this picture as ${format}` })));
}

/** The component that gives those buttons to the Plotly chart beside it (ui/charts.py). data: { name } */
export function create(root) {
  let name = "";
  const chart = () => (root.getRootNode().host ?? root).closest('[class*="st-key-saved-chart"]').querySelector(".js-plotly-plot");
  root.append(saveButtons(chart, () => name));
  return { update: (data) => (name = data.name) };
}
