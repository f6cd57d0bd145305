// A drawing that Python has described (views/player/drawings.py): one graph, or several side by side.

import { processorFill } from "../dom.js";
import { fit, radiusFor } from "../geometry.js";
import { labelled } from "../labelling.js";
import { arrange, routed } from "../picture.js";

/** The room that the stage's zoom buttons take, in em. */
export const LENS = [2.1, 7];

/** Whether a graph is so busy that all but the step should dim. */
export function isCrowded(nodes, arcs) {
  return nodes > 14 || arcs > 30;
}

/** An arc's width in pixels, from its flow as a `share` of the largest. `thin` suits a crowd. */
export function flowWidth(share, thin) {
  const [least, usual, most] = thin ? [0.7, 1.3, 2.8] : [1.1, 2.4, 6];
  return Number.isFinite(share) ? least + share * (most - least) : usual;
}

/** How an arc is drawn, apart from its width. Arcs that `grow` are traced as the step begins. */
function arcStyle(look, thin, dimmed) {
  if (look.startsWith("part")) return { colour: "var(--part)", opacity: dimmed ? 0.4 : 1 };
  return {
    plain: { opacity: (thin ? 0.55 : 1) * (dimmed ? 0.3 : 1) },
    waiting: { opacity: thin ? (dimmed ? 0.12 : 0.22) : 0.32 },
    dropped: { dash: "1 9", opacity: thin ? (dimmed ? 0.25 : 0.5) : 0.8, colour: "var(--loss)" },
    taken: { colour: "var(--step)", look: "glowing", grows: true },
    refused: { colour: "var(--loss)", look: "glowing", dash: "9 11", grows: true },
    reason: { colour: "var(--lit-line)", look: "glowing" },
    made: { colour: "var(--step)", look: "glowing", grows: true },
    spent: { colour: "var(--step)", dash: "2 9" },
    wider: { colour: "var(--step)", opacity: dimmed ? 0.2 : 0.7 },
  }[look];
}

/** The boxes of `count` panels, in the grid that gives each the most room. */
function cells(count, [width, height]) {
  const side = (columns) => Math.min(width / columns / 1.1, height / Math.ceil(count / columns));
  const columns = Array.from({ length: count }, (_, k) => k + 1).reduce((a, b) => (side(b) > side(a) ? b : a));
  const [across, down] = [width / columns, height / Math.ceil(count / columns)];
  return Array.from({ length: count }, (_, k) => {
    const [x, y] = [(k % columns) * across, Math.floor(k / columns) * down];
    return [x + 4, y + 4, x + across - 2, y + down - 2];
  });
}

function placed(nodes, [x, y, right, bottom], em, framed, inset) {
  const size = [right - x, bottom - y];
  if (inset) {
    const places = fit(nodes.map((node) => node.point), [size[0], size[1] - 0.5 * em], [3 * em, 1.8 * em], { stretch: 3 });
    return { places, radius: radiusFor(places, 1.15 * em) };
  }
  if (!framed) return arrange(nodes, size, em, LENS);
  const margin = em * (nodes.length > 14 ? 0.9 : 1.9);
  const inside = fit(nodes.map((node) => node.point), [size[0], size[1] - 1.2 * em], [margin, margin], { stretch: 2 });
  const places = inside.map((point) => [point[0] + x, point[1] + y + 1.1 * em]);
  return { places, radius: radiusFor(places, em) * (nodes.length > 60 ? 0.7 : 1) };
}

function panelScene(panel, box, prefix, { em, processors, inset }) {
  const listed = panel.nodes.map(([id, name, x, y, more]) => ({ ...more, id, name, point: [x, y] }));
  const { places, radius } = placed(listed, box, em, Boolean(panel.title), inset);
  const at = new Map(listed.map((node, k) => [node.id, places[k]]));
  const names = new Map(listed.map((node) => [node.id, node.name]));
  const thin = panel.arcs.length > 45 || listed.length > 30;
  // Side by side, every node's colour matters, so the one in focus grows instead.
  const dimming = !prefix && panel.focus.length > 0 && isCrowded(listed.length, panel.arcs.length);
  const own = (id) => (prefix ? `${prefix}${id}` : id);

  const nodes = listed.map(({ id, name, on, label, title, look = "", badge, colour, pickable, untabbed }) => {
    const processor = processors[on];
    const dim = dimming && !panel.focus.includes(id);
    const close = { name, tag: listed.length <= 20 ? processor : undefined, badge: dim ? undefined : badge };
    return {
      id: own(id),
      source: id,
      untabbed,
      at: at.get(id),
      scale: prefix && listed.length > 14 && panel.focus.includes(id) ? Math.max(1.4, 11 / radius) : undefined,
      radius: label ? Math.min(radius, 0.8 * em) * (dim ? 0.6 : 1) : radius,
      square: label,
      pickable,
      title: title ?? `Process ${name}${processor === undefined ? "" : ` on ${processor}`}`,
      fill: processor === undefined ? undefined : processorFill(on),
      colour: colour && `var(--${colour})`,
      look: `${look} ${dim ? "dim" : ""} ${radius < 8 ? "bare" : ""} ${prefix && listed.length > 14 && !panel.focus.includes(id) ? "small" : ""}`,
      // What is written on a node waits until the camera is close enough for it.
      ...(radius >= 11 ? close : { name: radius >= 8 || (!prefix && name.length < 3) ? name : "", badge: prefix ? undefined : close.badge, close }),
    };
  });
  const arcs = panel.arcs.map(([id, a, b, text, look], k) => ({
    id: own(id),
    source: id,
    a,
    b,
    text: radius >= 11 || !prefix ? text : "",
    title: `Arc ${names.get(a)}–${names.get(b)}`,
    pickable: panel.pickable,
    ...arcStyle(look, thin, dimming),
    width: flowWidth(panel.shares?.[k], thin || radius < 11),
  }));
  const near = dimming && !prefix ? (1.3 * em) / radius : 1;
  return { ...labelled(nodes, routed(arcs, (id) => at.get(id), radius, thin ? [] : places)), focus: panel.focus.map(own), near };
}

export function drawingScene({ drawing }, room) {
  const { panels, legend = [], caption } = drawing;
  const framed = Boolean(panels[0].title);
  const lines = legend.length || caption ? Math.ceil((legend.reduce((sum, [, text]) => sum + text.length + 7, caption?.length ?? 0) * 0.44 * room.em) / room.size[0]) : 0;
  const crowded = panels.some((panel) => isCrowded(panel.nodes.length, panel.arcs.length));
  const size = [room.size[0] - (framed && crowded && room.lens !== false ? LENS[0] * room.em : 0), room.size[1] - (lines * 1.1 + (framed ? 0.3 : -0.1)) * room.em * (lines > 0)];
  const boxes = framed ? cells(panels.length, size) : [[0, 0, ...size]];
  const scenes = panels.map((panel, k) => panelScene(panel, boxes[k], framed ? `${k}:` : "", room));
  return {
    ...scenes[0],
    crowded,
    nodes: scenes.flatMap((scene) => scene.nodes),
    arcs: scenes.flatMap((scene) => scene.arcs),
    boxes: framed ? panels.map(({ title }, k) => ({ id: k, box: boxes[k], name: title, colour: "var(--stroke)" })) : [],
    legend: legend.map(([look, text]) => ({ text, width: 3, ...(arcStyle(look, false, false) ?? { sign: look, colour: "var(--loss)" }) })),
    caption,
  };
}
