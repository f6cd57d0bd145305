// How high one process's multipliers can take the sum, and where. `copies` has a row for each copy of the process:
// its part's optimum with the process fixed on each processor. A peak is { gain, shifts }: the rows of `shifts` are
// to be added to the copies' multipliers, and add up to nothing. The gain is ∞ if no processor suits all copies.

import { argmin, least, sum } from "../plan.js";

function totals(rows) {
  return Array.from(rows[0], (_, r) => sum(rows.map((row) => row[r])));
}

/** LD: share each processor's total evenly among the copies, so that they all like the same one best. */
export function freePeak(copies) {
  const glued = totals(copies);
  const gain = least(glued) - sum(copies.map(least));
  if (gain === Infinity) return { gain };
  const best = argmin(glued);
  const shifts = copies.map((row) => glued.map((total, r) => {
    if (total < Infinity) return row[best] + (total - glued[best]) / copies.length - row[r];
    return row[r] < Infinity ? Math.max(0, row[best] - row[r]) : 0;
  }));
  // A copy that forbids a processor can pay whatever keeps the other copies off it.
  totals(shifts).forEach((total, r) => {
    if (glued[r] === Infinity) shifts[copies.findIndex((row) => row[r] === Infinity)][r] -= total;
  });
  // Adding one number to all of a copy's multipliers changes nothing, so the first processor's can stay.
  return { gain, shifts: shifts.map((row) => row.map((shift) => shift - row[0])) };
}

/** The greatest convex function under a row's finite entries, at each processor's number. */
function convexHull(row) {
  const corners = [];
  const slope = (r, s) => (row[s] - row[r]) / (s - r);
  row.forEach((value, r) => {
    if (value === Infinity) return;
    while (corners.length > 1 && slope(corners.at(-2), corners.at(-1)) >= slope(corners.at(-1), r)) corners.pop();
    corners.push(r);
  });
  return Array.from(row, (value, r) => {
    if (corners.includes(r)) return value;
    const [before, after] = [corners.findLast((corner) => corner < r), corners.find((corner) => corner > r)];
    return before === undefined || after === undefined ? Infinity : row[before] + slope(before, after) * (r - before);
  });
}

/** LD′: a copy's multipliers are r·μ, which can only tilt its row. So it is the rows' convex hulls that must agree. */
export function linePeak(copies) {
  const hulls = copies.map(convexHull);
  const glued = totals(hulls);
  const gain = least(glued) - sum(copies.map(least));
  if (gain === Infinity) return { gain };
  const best = argmin(glued);
  // Between these tilts, a copy's hull is lowest at `best`.
  const allowed = hulls.map((hull) => [hull[best] - (hull[best + 1] ?? Infinity), (hull[best - 1] ?? Infinity) - hull[best]]);
  const clamped = (tilt, k) => Math.max(allowed[k][0], Math.min(allowed[k][1], tilt));
  const tilts = allowed.map((_, k) => clamped(0, k));
  tilts.forEach((tilt, k) => (tilts[k] = clamped(tilt - sum(tilts), k)));
  return { gain, shifts: tilts.map((tilt) => glued.map((_, r) => r * tilt)) };
}
