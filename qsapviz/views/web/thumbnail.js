// A small picture of a graph, from views/thumbnail.py. With no graph it is a sheet of text.

import { svg } from "./dom.js";

export function thumbnail(picture) {
  const { points = [], arcs = [] } = picture ?? {};
  const radius = Math.max(1.8, Math.min(5.5, 15 / Math.sqrt(points.length)));
  const lines = picture ? arcs.map(([a, b]) => `M${points[a]}L${points[b]}`).join("") : "M25 12h50M25 24h50M25 36h50M25 48h30";
  return svg("svg", { class: "thumbnail", viewBox: "-10 -10 120 80", "aria-hidden": "true" },
    svg("path", { d: lines, "stroke-width": arcs.length > 40 ? 0.5 : 1.6 }),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: radius })),
  );
}
