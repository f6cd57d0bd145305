// A process that is split among processors is filled as a pie, with a slice in each processor's colour.

import { number, processorFill, svg } from "./dom.js";

const SIGNS = { "1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾" };
const LARGEST_DENOMINATOR = 24;
let patterns = 0;

/** A share as a fraction, if it is a simple one. */
export function shareText(share) {
  for (let below = 1; below <= LARGEST_DENOMINATOR; below++) {
    const above = Math.round(share * below);
    if (Math.abs(share * below - above) > 1e-7) continue;
    return below === 1 ? String(above) : (SIGNS[`${above}/${below}`] ?? `${above}/${below}`);
  }
  return number(share, 3);
}

function slice(r, from, to) {
  const rim = (turn) => `${0.5 + Math.sin(2 * Math.PI * turn)} ${0.5 - Math.cos(2 * Math.PI * turn)}`;
  return svg("path", { d: `M.5 .5L${rim(from)}A1 1 0 ${to - from > 0.5 ? 1 : 0} 1 ${rim(to)}z`, style: `fill:${processorFill(r)}` });
}

/** For a GraphView: a function from a process's [processor, share] pairs to its node's `fill`. */
export function pieFills(view) {
  const made = new Map();
  const definitions = view.svg.appendChild(svg("defs"));
  return (pairs) => {
    const slices = pairs.filter(([, share]) => share > 0);
    if (slices.length === 1) return processorFill(slices[0][0]);
    const key = JSON.stringify(slices);
    if (!made.has(key)) {
      const id = `qv-pie-${patterns++}`;
      let turned = 0;
      const paths = slices.map(([r, share]) => slice(r, turned, (turned += share)));
      definitions.append(svg("pattern", { id, width: 1, height: 1, patternContentUnits: "objectBoundingBox" }, paths));
      made.set(key, `url(#${id})`);
    }
    return made.get(key);
  };
}
