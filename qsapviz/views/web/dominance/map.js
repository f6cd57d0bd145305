// The map of the bounds. For any two: why one never loses, or the smallest instances on which each wins.
//
// data: `MapData` of views/dominance/order.py. It emits { type: "pair", keys } when the example on show changes, and
// passes on what example.js emits.

import { button, fill, h, number, shorten } from "../dom.js";
import { withTerms } from "../terms.js";
import { Diagram } from "./diagram.js";
import { createExample } from "./example.js";

const FIRST_PAIR = ["tree", "li_red"];

export function create(root, emit) {
  let data = null;
  let shown = "";
  /** Up to two keys. Of two, the first is the higher in the example on show. */
  let chosen = [];
  let ownValues = true;

  const drawing = h("div", { class: "order-diagram" });
  const legend = h("div", { class: "legend muted" });
  const answer = h("div", { class: "answer", "aria-live": "polite" });
  const exampleBox = h("div");
  root.append(h("div", { class: "order-map" }, h("div", { class: "layout" },
    h("div", { class: "overview" }, drawing, legend), h("div", { class: "detail" }, answer, exampleBox))));
  const diagram = new Diagram(drawing, (key) => choose(chosen.includes(key) ? chosen.filter((x) => x !== key) : [...(chosen.length < 2 ? chosen : []), key]));
  const example = createExample(exampleBox, emit);

  const name = (key) => data.atlas.names[key];
  /** Why `lower` never exceeds `upper`, if that is so. */
  const proofOf = (lower, upper) => data.atlas.proofs[`${lower}>${upper}`];
  const lawsOf = (proof) => proof?.laws.map((k) => data.atlas.laws[k]) ?? [];
  const ordered = (keys) => (keys.length === 2 && proofOf(...keys) ? [...keys].reverse() : keys);

  function choose(keys) {
    chosen = ordered(keys);
    redraw();
    if (chosen.length === 2) emit({ type: "pair", keys: chosen });
  }

  /** Buttons are made anew, so the one that had the focus gets it back by its name. */
  function redraw() {
    const focused = root.getRootNode().activeElement?.dataset?.name;
    draw();
    if (focused) (root.querySelector(`[data-name="${focused}"]`) ?? drawing.querySelector(".chosen"))?.focus();
  }

  function toggle(label, pressed, id, onclick) {
    return button(label, onclick, { "aria-pressed": String(pressed), "data-name": id });
  }

  function oneChosen([key]) {
    const others = Object.keys(data.atlas.names).filter((other) => other !== key);
    const groups = [
      [`${name(key)} is never above`, others.filter((other) => proofOf(key, other))],
      [`${name(key)} is never below`, others.filter((other) => proofOf(other, key))],
      [`${name(key)} wins and loses against`, others.filter((other) => !proofOf(key, other) && !proofOf(other, key))],
    ];
    return [
      h("h2", {}, `${name(key)} and which other?`),
      groups.filter(([, keys]) => keys.length).map(([title, keys]) =>
        [h("h3", {}, title), h("div", { class: "row" }, keys.map((other) => button(name(other), () => choose([key, other]), { "data-name": `other-${other}` })))]),
    ];
  }

  function proved(upper, lower, found) {
    const proof = proofOf(lower, upper);
    const note = data.here?.notes[`${lower}>${upper}`];
    return [
      h("h2", {}, `${name(lower)} ≤ ${name(upper)}`, h("span", { class: "muted when" }, proof.needs ? ` whenever ${proof.needs}` : " on every instance")),
      h("ol", { class: "laws" }, lawsOf(proof).map((law) =>
        h("li", {}, proof.laws.length > 1 && h("b", {}, `${name(law.lower)} ≤ ${name(law.upper)}. `), withTerms([law.reason])))),
      note && h("p", { class: "callout warn", "data-testid": "order-note" }, note),
      h("p", { class: "muted" }, `A smallest instance on which they differ has ${found.size}.`),
    ];
  }

  function unordered(found) {
    const both = Object.keys(data.atlas.names).filter((key) => chosen.includes(key));
    const direction = (keys) => toggle(keys.map(name).join(" > "), keys[0] === chosen[0], `first-${keys[0]}`, () => choose(keys));
    return [
      h("div", { class: "row headline" }, h("h2", {}, "Either can win"), direction(both), direction([...both].reverse())),
      h("p", { class: "muted" }, `A smallest instance on which ${name(chosen[0])} wins has ${found.size}.`),
    ];
  }

  /** Why arrows do not hold for this instance's values, apart from what the answer says already. */
  function dottedNotes() {
    const { notes } = data.here;
    const all = data.atlas.laws.filter((law) => !law.past).map((law) => notes[`${law.lower}>${law.upper}`]);
    return [...new Set(all)].filter((note) => note && note !== notes[`${chosen[1]}>${chosen[0]}`]);
  }

  function legendOf(found) {
    const show = (own) => () => {
      ownValues = own;
      redraw();
    };
    const here = data.here && h("bdi", {}, shorten(data.here.name, 60));
    const own = here && (ownValues || !found);
    return [
      h("p", {}, "An arrow leads to a bound that is never lower. Choose any two."),
      here && found && h("div", { class: "row" }, "Values of", toggle("this instance", ownValues, "own", show(true)), toggle("the example", !ownValues, "example", show(false))),
      own && h("p", {}, "This instance is ", here, "."),
      own && dottedNotes().map((note) => h("p", { class: "callout warn", "data-testid": "order-note" }, h("b", {}, "Dotted: "), note)),
      !here && found && h("p", {}, "The values are those of the example."),
    ];
  }

  function draw() {
    const { atlas, here } = data;
    const found = atlas.examples[atlas.smallest[chosen.join(">")]];
    const proof = found && proofOf(chosen[1], chosen[0]);
    const own = here && (ownValues || !found);
    const exampleValues = found && Object.fromEntries(Object.entries(found.values).map(([key, value]) => [key, number(value, 3)]));
    diagram.show({ atlas, chosen, proof: lawsOf(proof), values: own ? here.values : exampleValues, notes: own ? here.notes : {} });
    fill(legend, legendOf(found));
    if (found) fill(answer, proof ? proved(...chosen, found) : unordered(found));
    else fill(answer, chosen.length ? oneChosen(chosen) : h("h2", {}, "Choose a bound on the map"));
    exampleBox.hidden = !found;
    if (found) example.update({ example: found, keys: chosen, names: atlas.names, opens: data.opens });
  }

  return {
    update(given) {
      // Once it is on show the choice is the visitor's, and what Python knows of it may be older.
      if (!data) {
        data = given;
        chosen = ordered(given.pair ?? FIRST_PAIR);
      }
      data = given;
      const text = JSON.stringify(given.here ?? null);
      if (text !== shown) redraw();
      shown = text;
    },
    destroy() {
      diagram.destroy();
      example.destroy();
    },
  };
}
