// Names cut to fit, which still differ. formats/shortening.py does the same, and explains it.

import { shorten } from "./dom.js";

function* spellings(group, width) {
  const names = group.map((name) => [...name]);
  const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
  let shared = 0;
  while (names.every((name) => shared < name.length && name[shared] === names[0][shared])) shared++;
  const spelled = (start) => names.map((name) => {
    const room = width - start - 1;
    const rest = name.slice(Math.min(shared, longest - room)).join("");
    return name.length <= width ? name.join("") : `${name.slice(0, start).join("")}…${shorten(rest, room)}`;
  });
  for (let start = Math.ceil(width / 2) - 1; start >= 0; start--) yield spelled(start);
  for (;;) {
    width += 1 + Math.floor(width / 8);
    yield spelled(0);
  }
}

/** A function that writes any of `names` in `most` letters, or in as few more as tell it from the others. */
export function shortener(names, most) {
  const alike = new Map();
  for (const name of new Set(names)) {
    const label = shorten(name, most);
    if (!alike.has(label)) alike.set(label, []);
    alike.get(label).push(name);
  }
  const taken = new Set([...alike.keys()].filter((label) => alike.get(label).length === 1));
  const labels = new Map();
  for (const group of alike.values()) {
    if (group.length === 1) continue;
    for (const chosen of spellings(group, most)) {
      if (new Set(chosen.filter((label) => !taken.has(label))).size < group.length) continue;
      chosen.forEach((label, k) => taken.add(label) && labels.set(group[k], label));
      break;
    }
  }
  return (name) => labels.get(name) ?? shorten(name, most);
}
