// The arithmetic of one step: the ways that a cell of its result compares, read from the step's tables by role.

/** For way t of cell (r, c): the [role, row, column] of each term, in the formula's order. */
const TERMS = {
  tail: (_r, c, t) => [["own", 0, t], ["first", t, c]],
  series: (r, c, t) => [["first", r, t], ["own", 0, t], ["second", t, c]],
  li: (r, c, t) => [["first", r, t], ["second", t, c]],
};

/** One { t, cells, terms, total, wins } for each processor t of the process that goes. Parallel has none. */
export function waysOf(kind, tables, r, c) {
  if (kind === "parallel") return [];
  return Array.from({ length: tables.result.width }, (_, t) => {
    const cells = TERMS[kind](r, c, t);
    const terms = cells.map(([role, row, column]) => tables[role].at(row, column));
    const total = terms.reduce((a, b) => a + b);
    // Where every way is forbidden, none wins.
    return { t, cells, terms, total, wins: t === tables.choice.at(r, c) && total < Infinity };
  });
}

/** The [cell, way] that an entry [r, c] of the table with this role lies on, as near as can be to the cell `now`. */
export function wayThrough(kind, role, [r, c], now) {
  if (kind === "parallel" || ["result", "choice", "before"].includes(role)) return [[r, c], null];
  if (role === "own") return [now, c];
  if (role === "first" && kind !== "tail") return [[r, now[1]], c];
  return [[now[0], c], r];
}

/** The `most` cheapest ways, the winner among them, in the processors' order. */
export function cheapestOf(ways, most) {
  const ranked = [...ways].sort((a, b) => b.wins - a.wins || a.total - b.total || 0);
  return ranked.slice(0, most).sort((a, b) => a.t - b.t);
}

/** Cells are searched among this many rows and columns. */
const SEARCHED = 4;

/** The cell [r, c] that shows the step best: it is allowed, one way wins outright, and that way visibly bends. */
export function tellingCell(kind, tables) {
  const { result } = tables;
  const merit = (r, c) => {
    if (result.at(r, c) === Infinity) return -1;
    if (kind === "parallel") return (tables.first.at(r, c) !== 0) + (tables.second.at(r, c) !== 0);
    const ways = waysOf(kind, tables, r, c);
    const winner = ways.find((way) => way.wins);
    if (!winner) return -1;
    const outright = ways.every((way) => way.wins || way.total > winner.total);
    const bends = kind === "tail" ? winner.t !== c : 2 * winner.t !== r + c;
    return 2 * outright + 2 * bends + (kind !== "tail" && r !== c);
  };
  let best = { cell: [0, 0], merit: -1 };
  for (let r = 0; r < Math.min(SEARCHED, result.height); r++) {
    for (let c = 0; c < Math.min(SEARCHED, result.width); c++) {
      if (merit(r, c) > best.merit) best = { cell: [r, c], merit: merit(r, c) };
    }
  }
  return best.cell;
}
