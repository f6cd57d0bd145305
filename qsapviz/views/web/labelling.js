// Where the texts of a drawing go so that none covers another: processors' names by the nodes, and numbers on the arcs.

import { pointOn, pointsAlong } from "./geometry.js";
import { halfWidth, LONGEST_TAG, tagSize } from "./graph.js";

/** Shares of the way along an arc at which its text is tried, after its own choice. */
const PLACES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73];

/** In pixels. */
const SMALL_TEXT = 11;

const around = ([x, y], across, down) => [x - across, y - down, x + across, y + down];
const textBox = (at, letters, size) => around(at, letters * size * 0.31 + 1, size * 0.55);
const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Places for a smaller text on an arc's middle, and then further and further to either side of it. */
function placesBeside({ curve: [x0, y0, , , x1, y1] }) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const shifted = (by) => [(by * SMALL_TEXT * (y1 - y0)) / length, (by * SMALL_TEXT * (x0 - x1)) / length];
  return [0, 1, -1, 1.6, -1.6].map((by) => ({ textAt: 0.5, textShift: shifted(by), textSize: SMALL_TEXT }));
}

/** How many of the arcs pass through a box. */
function crossings(box, arcs) {
  const passes = ({ curve }) => pointsAlong(curve).some((point) => meet(box, around(point, 2, 2)));
  return arcs.filter(passes).length;
}

/** The nodes and arcs with their texts moved clear. A text with no room is left out; the item's title still has it. */
export function labelled(nodes, arcs) {
  const taken = nodes.map((node) => around(node.at, halfWidth(node.name, node.radius), node.radius));
  const free = (box) => box[1] > 0 && !taken.some((other) => meet(box, other));
  const tagged = nodes.map((node) => {
    if (!node.tag) return node;
    const size = tagSize(node);
    const boxOn = (side) => textBox([node.at[0], node.at[1] + side * (node.radius + 0.8 * size)], Math.min(LONGEST_TAG, node.tag.length), size);
    const [side] = [1, -1].filter((each) => free(boxOn(each))).sort((a, b) => crossings(boxOn(a), arcs) - crossings(boxOn(b), arcs));
    if (!side) return { ...node, tag: undefined };
    taken.push(boxOn(side));
    return { ...node, tagAbove: side < 0 };
  });
  const written = arcs.map((arc) => {
    if (!arc.text) return arc;
    const boxOf = ({ textAt, textShift = [0, 0], textSize = arc.textSize }) =>
      textBox(pointOn(arc.curve, textAt).map((value, axis) => value + textShift[axis]), arc.text.length, textSize);
    const place = [...[arc.textAt ?? 0.5, ...PLACES].map((textAt) => ({ textAt })), ...placesBeside(arc)].find((each) => free(boxOf(each)));
    if (!place) return { ...arc, text: "", title: `${arc.title}: ${arc.text}` };
    taken.push(boxOf(place));
    return { ...arc, ...place };
  });
  return { nodes: tagged, arcs: written };
}
