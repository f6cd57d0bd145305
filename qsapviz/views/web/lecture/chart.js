// A chart of the Bounds page as a picture. Plotly comes packed among the lecture's runs, so no request is made.

import { h } from "../dom.js";
import { bytesOf } from "../tables.js";

/** The size in pixels that the charts' type and margins were chosen for. A slide scales the picture. */
const WIDTH = 760;
const LEAST_HEIGHT = 430;
const MORE_MARGIN = 12;

let library;

async function load(packed) {
  const source = await new Response(new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  // The page may have a Plotly of its own, which must stay.
  const own = window.Plotly;
  document.head.appendChild(h("script", {}, source)).remove();
  const loaded = window.Plotly;
  window.Plotly = own;
  return loaded;
}

/** The address of an SVG picture, with text and grid in these colours. */
export async function chartPicture(chart, packedLibrary, { text, grid }) {
  const Plotly = await (library ??= load(packedLibrary));
  const { data, layout } = structuredClone(chart);
  const axis = { gridcolor: grid, zerolinecolor: grid, linecolor: grid, ticklabelstandoff: 6 };
  const clear = "rgba(0,0,0,0)";
  layout.template = { layout: { font: { color: text, family: "system-ui, sans-serif" }, xaxis: axis, yaxis: axis, paper_bgcolor: clear, plot_bgcolor: clear } };
  for (const side of "lrtb") layout.margin[side] += MORE_MARGIN;
  return Plotly.toImage({ data, layout }, { format: "svg", width: WIDTH, height: Math.max(LEAST_HEIGHT, layout.height) });
}
