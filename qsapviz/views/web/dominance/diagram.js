// The order of the bounds as a graph: an arrow leads to a bound that is never lower.

import { curve } from "../geometry.js";
import { GraphView } from "../graph.js";

/** Each bound's place: across, from 0 to 1, and its height in the order, from 0 to 5. */
const PLACES = {
  tree: [0.27, 0], red: [0, 1], red_p: [0, 2], ld_prime: [0, 3], tree_p: [0.54, 1.25], lp: [0.54, 2.75],
  ld: [0.27, 4], li_red: [1, 3.6], optimum: [0.62, 5],
};
const TOP = 5;
/** In pixels: half of a bound's card, as in diagram.css, and the room around the drawing. */
const [HALF_WIDTH, HALF_HEIGHT, MARGIN] = [42, 22, 5];

/** How far from its middle a line in this direction leaves a card. */
function rim([x0, y0], [x1, y1]) {
  const [dx, dy] = [Math.abs(x1 - x0), Math.abs(y1 - y0)];
  return Math.hypot(dx, dy) * Math.min(HALF_WIDTH / dx, HALF_HEIGHT / dy);
}

/** The drawn arrows, as "lower>upper", that a proof passes along. */
function arrowsOf(laws) {
  return laws.flatMap(({ lower, upper, past }) => (past ? [`${lower}>${past}`, `${past}>${upper}`] : [`${lower}>${upper}`]));
}

export class Diagram {
  constructor(parent, onChoose) {
    this.view = new GraphView(parent, { label: "The order of the bounds", onPick: (_, key) => onChoose(key), onResize: () => this.paint() });
  }

  /** `chosen` are up to two keys, and `proof` the laws that join them. `values` are texts by key, or null. */
  show(state) {
    this.state = state;
    this.paint();
  }

  /** It rises in a tall box, and runs from left to right in a wide one. */
  placeOf(key) {
    const [width, height] = this.view.size;
    const [across, up] = [PLACES[key][0], PLACES[key][1] / TOP];
    const [x, y] = width > 1.5 * height ? [up, across] : [across, 1 - up];
    const [left, top] = [HALF_WIDTH + MARGIN, HALF_HEIGHT + MARGIN];
    return [left + x * (width - 2 * left), top + y * (height - 2 * top)];
  }

  paint() {
    if (!this.state) return;
    const { atlas, values, notes, chosen, proof } = this.state;
    const lit = arrowsOf(proof);
    const comparable = (key) => chosen.some((other) => atlas.proofs[`${key}>${other}`] || atlas.proofs[`${other}>${key}`]);
    const look = (key) => (chosen.includes(key) ? "chosen" : chosen.length === 1 && !comparable(key) ? "rival" : "");
    this.view.svg.classList.toggle("valued", Boolean(values));
    this.view.paint({
      nodes: Object.entries(atlas.names).map(([key, name]) => ({
        id: key, name, at: this.placeOf(key), radius: HALF_HEIGHT, square: true, pickable: true, look: look(key),
        tag: values?.[key], tagSize: values?.[key].length > 8 ? 0.5 : 0.68,
        title: [name, values?.[key], chosen.includes(key) && "(chosen)"].filter(Boolean).join(" "),
      })),
      arcs: atlas.laws.filter((law) => !law.past).map(({ lower, upper }) => {
        const [id, from, to] = [`${lower}>${upper}`, this.placeOf(lower), this.placeOf(upper)];
        return {
          id, curve: curve(from, to), arrow: rim(from, to), title: `${atlas.names[lower]} ≤ ${atlas.names[upper]}`,
          width: lit.includes(id) ? 3.5 : 1.5, colour: lit.includes(id) && "var(--accent)", dash: notes[id] && "3 6",
        };
      }),
    });
  }

  destroy() {
    this.view.destroy();
  }
}
