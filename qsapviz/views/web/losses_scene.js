// An account of losses on its graph: a halo round a process, and a stripe along a dropped arc, in area as the loss.

import { processorFill } from "./dom.js";
import { pointOn } from "./geometry.js";
import { halfWidth, noteWidth } from "./graph.js";
import { arrange, routed } from "./picture.js";

/** Up to so many processes have their processor's name under them. */
const MOST_TAGGED = 14;
/** Up to so many losses are written on the graph, where there is room. */
const MOST_WRITTEN = 14;
/** No halo reaches more than so many radii beyond its process. */
const REACH = 1.4;

/** What is lost on each process or arc, largest first. */
function totals(losses, kind) {
  const sums = new Map();
  for (const loss of losses) {
    if (loss[kind] !== null) sums.set(loss[kind], (sums.get(loss[kind]) ?? 0) + loss.amount);
  }
  return sums;
}

const boxAt = ([x, y], halfX, halfY) => [x - halfX, y - halfY, x + halfX, y + halfY];
const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Give each note, in turn, the first of its `tries` that is clear; one with none is `crowded`. */
function placeNotes(notes, taken, [width, height]) {
  return notes.map(({ tries, ...note }, k) => {
    const boxOf = (at) => boxAt(at, noteWidth(note.text, note.size) / 2 + 1, 0.66 * note.size);
    const inside = tries.filter((at) => boxOf(at).every((edge, side) => edge >= 0 && edge <= (side % 2 ? height : width)));
    const clear = k < MOST_WRITTEN && inside.find((at) => !taken.some((box) => overlap(box, boxOf(at))));
    if (clear) taken.push(boxOf(clear));
    return { ...note, at: clear || (inside[0] ?? tries[0]), crowded: !clear };
  });
}

/** Lays the account out, and returns a function from the losses that are lit to what GraphView paints. */
export function lossScene(account, processors, size, em, written) {
  const listed = account.nodes.map(([id, name, x, y, on]) => ({ id, name, on, point: [x, y] }));
  const few = listed.length <= MOST_TAGGED;
  const margin = few ? 0.9 * em : 0.5 * em;
  const arranged = arrange(listed, size.map((side) => side - 2 * margin), few ? 0.85 * em : em);
  const { radius } = arranged;
  const at = new Map(listed.map(({ id }, k) => [id, arranged.places[k].map((value) => value + margin)]));
  const names = new Map(listed.map(({ id, name }) => [id, radius >= 8 || name.length < 3 ? name : ""]));
  const [onProcess, onArc] = [totals(account.losses, "process"), totals(account.losses, "arc")];
  const amounts = [...onProcess.values(), ...onArc.values()];
  // With the mean counted in, many equal losses are drawn smaller than one that stands out.
  const full = Math.max(...amounts) + amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
  const half = (id) => halfWidth(names.get(id), radius);
  const reach = (id) => 2 + radius * (Math.sqrt(1 + ((1 + REACH) ** 2 - 1) * (onProcess.get(id) / full)) - 1);
  const thin = account.arcs.length > 45;
  const arcs = routed(account.arcs.map(([id, a, b, dropped]) => ({ id, a, b, dropped })), (id) => at.get(id), radius, thin ? [] : [...at.values()]);

  const textSize = few ? em : 0.82 * em;
  const nodeNotes = [...onProcess].filter(([id]) => at.has(id)).map(([id, amount]) => {
    const [x, y] = at.get(id);
    const [dx, dy] = [half(id) + noteWidth(written(amount), textSize) / 2 + 2, radius + 0.75 * textSize];
    return { id: `node ${id}`, amount, tries: [[x, y - dy], [x + dx, y], [x - dx, y], [x, y + dy]] };
  });
  const arcNotes = arcs.filter(({ id }) => onArc.has(id)).map(({ id, curve }) =>
    ({ id: `arc ${id}`, amount: onArc.get(id), tries: [0.5, 0.38, 0.62, 0.27, 0.73].map((t) => pointOn(curve, t)) }));
  const notes = placeNotes(
    [...nodeNotes, ...arcNotes].sort((a, b) => b.amount - a.amount).map((note) => ({ ...note, text: written(note.amount), size: textSize })),
    listed.map(({ id }) => boxAt([at.get(id)[0], at.get(id)[1] + (few ? 0.4 * em : 0)], half(id), radius + (few ? 0.4 * em : 0))),
    size,
  );

  return (lit) => {
    const litIds = new Set(lit.map((loss) => (loss.arc === null ? `node ${loss.process}` : `arc ${loss.arc}`)));
    const state = (id) => (litIds.has(id) ? "pointed" : lit.length ? "faded" : "");
    const arcLook = ({ id, dropped }) => {
      if (!onArc.has(id)) return { look: dropped ? "free" : "counted", width: thin ? 1 : 1.8, dash: dropped && "2 6" };
      const widest = thin ? 0.45 * em : 1.1 * em;
      return { look: `losing ${state(`arc ${id}`)}`, width: 1 + (widest * onArc.get(id)) / full, pickable: true, front: true };
    };
    const fullNames = new Map(listed.map(({ id, name }) => [id, name]));
    return {
      boxes: [...onProcess.keys()].filter((id) => at.has(id)).map((id) =>
        ({ id, box: boxAt(at.get(id), half(id) + reach(id), radius + reach(id)), round: radius + reach(id), look: `halo ${state(`node ${id}`)}` })),
      arcs: arcs.map((arc) => ({
        ...arc,
        ...arcLook(arc),
        title: `Arc ${fullNames.get(arc.a)}–${fullNames.get(arc.b)}${onArc.has(arc.id) ? ` loses ${written(onArc.get(arc.id))}` : ""}`,
      })),
      nodes: listed.map(({ id, name, on }) => ({
        id,
        name: names.get(id),
        at: at.get(id),
        radius,
        fill: processorFill(on),
        tag: few ? processors[on] : undefined,
        pickable: onProcess.has(id),
        look: onProcess.has(id) ? "losing" : "bare",
        title: `${name} on ${processors[on]}${onProcess.has(id) ? ` loses ${written(onProcess.get(id))}` : ""}`,
      })),
      notes: notes
        .filter(({ id, crowded }) => litIds.has(id) || (!crowded && (few || !lit.length)))
        .map((note) => ({ ...note, look: litIds.has(note.id) ? "lit" : "amount" })),
    };
  };
}
