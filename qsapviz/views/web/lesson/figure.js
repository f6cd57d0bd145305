// Drawing any of the Lesson's figures, in a chapter or on a slide.

import { create as shares } from "../bounds/shares.js";
import { h } from "../dom.js";
import { create as map } from "../dominance/map.js";
import { create as losses } from "../losses.js";
import { create as multiplier } from "../multiplier/main.js";
import { create as obstacle } from "../obstacle.js";
import { create as placing } from "../placing.js";
import { mount } from "../player/offline.js";
import { arrows, prices, tables } from "./beyond.js";
import { Kit } from "./kit.js";
import { byHand, choosing, fixing, invariant, wide } from "./labels.js";
import { addArcs, anyOrder } from "./reducing.js";
import { dropping, parts, twoPlaces } from "./relaxing.js";
import { branching, treeSizes } from "./searching.js";

/** A picture that the pages show too. */
const component = (create) => (root, data) => {
  const made = create(root, () => {});
  made.update(data);
  return made;
};

/** A figure of the Lesson's own. */
const built = (build) => (root, data) => {
  root.classList.add("own-figure");
  const kit = new Kit(root);
  build(kit, data);
  kit.draw();
  return kit;
};

const each = (kinds, wrap) => Object.fromEntries(Object.entries(kinds).map(([kind, make]) => [kind, wrap(make)]));

const KINDS = {
  player: (root, { run, range }) => mount(root, run, { figure: true, range }),
  ...each({ losses, map, multiplier, obstacle, placing, shares }, component),
  ...each({ addArcs, anyOrder, arrows, branching, byHand, choosing, dropping, fixing, invariant, parts, prices, tables, treeSizes, twoPlaces, wide }, built),
};

/** Draw what `figure_data` (views/lesson/figures.py) returned. It takes the root's width and its size of type. */
export function mountFigure(root, { kind, data }) {
  const inner = h("div");
  const element = root.appendChild(h("div", { class: "qv lesson-figure" }, inner));
  const ready = Promise.resolve(KINDS[kind](inner, data));
  return {
    ready,
    destroy() {
      ready.then((made) => made.destroy?.());
      element.remove();
    },
  };
}
