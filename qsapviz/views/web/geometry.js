// Plane geometry for drawings. A point is [x, y]; a curve is a quadratic Bézier [x0, y0, cx, cy, x1, y1].

export function mix(from, to, t) {
  return from.map((value, k) => value + (to[k] - value) * t);
}

export const ease = (t) => t * t * (3 - 2 * t);

/** How far a movement that lasts from one time to another has come at time t, from 0 to 1. */
export const phase = (t, from, to) => ease(Math.max(0, Math.min(1, (t - from) / (to - from))));

export function pointOn([x0, y0, cx, cy, x1, y1], t) {
  return mix(mix([x0, y0], [cx, cy], t), mix([cx, cy], [x1, y1], t), t);
}

/** Points spread along a curve, its ends left out. */
export function pointsAlong(drawn, count = 19) {
  return Array.from({ length: count }, (_, k) => pointOn(drawn, (k + 1) / (count + 1)));
}

/** The curve from a to b whose middle is `bend` pixels to one side. */
export function curve(a, b, bend = 0) {
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
  const [x, y] = mix(a, b, 0.5);
  return [...a, x - (2 * bend * (b[1] - a[1])) / length, y + (2 * bend * (b[0] - a[0])) / length, ...b];
}

export function reversed([x0, y0, cx, cy, x1, y1]) {
  return [x1, y1, cx, cy, x0, y0];
}

export function halves(whole) {
  const [start, control, end] = [whole.slice(0, 2), whole.slice(2, 4), whole.slice(4)];
  const middle = pointOn(whole, 0.5);
  return [
    [...start, ...mix(start, control, 0.5), ...middle],
    [...middle, ...mix(control, end, 0.5), ...end],
  ];
}

/** The points scaled into a box and centred; one direction may stretch up to `stretch` times the other. */
export function fit(points, [width, height], [marginX, marginY], { stretch = 1.5, most = Infinity } = {}) {
  const axes = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const room = Math.max(1, axis ? height - 2 * marginY : width - 2 * marginX);
    return { middle: (low + high) / 2, scale: high > low ? room / (high - low) : Infinity };
  });
  const least = Math.min(axes[0].scale, axes[1].scale, most, 1e9);
  const [scaleX, scaleY] = axes.map((axis) => Math.min(axis.scale, least * stretch));
  return points.map(([x, y]) => [
    width / 2 + (x - axes[0].middle) * scaleX,
    height / 2 + (y - axes[1].middle) * scaleY,
  ]);
}

/** A node radius, up to `most`, at which these points' nodes stay apart. */
export function radiusFor(points, most) {
  const nearest = points.map((a, k) =>
    points.reduce((best, b, l) => (k === l ? best : Math.min(best, Math.hypot(a[0] - b[0], a[1] - b[1]))), 1e9),
  );
  const typical = nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 8)] ?? Infinity;
  // The arcs of a small graph carry numbers, which need room too.
  return Math.max(7, Math.min(most, typical * (points.length <= 24 ? 0.3 : 0.37)));
}

/**
 * A point at the distance `reach` from a centre, as nearly `towards` another point as keeps it `clear` of the
 * obstacles and inside a box of this size. If there is none, it is the one with the most room.
 */
export function clearSpot(centre, towards, reach, obstacles, clear, size) {
  const wanted = Math.atan2(towards[1] - centre[1], towards[0] - centre[0]);
  const angles = Array.from({ length: 16 }, (_, k) => wanted + ((k % 2 ? 1 : -1) * Math.ceil(k / 2) * Math.PI) / 8);
  const spots = angles.map((angle) => [centre[0] + reach * Math.cos(angle), centre[1] + reach * Math.sin(angle)]);
  const room = (spot) => Math.min(
    ...obstacles.map((other) => Math.hypot(other[0] - spot[0], other[1] - spot[1])),
    ...spot.map((value, axis) => 2 * Math.min(value, size[axis] - value)),
  );
  return spots.find((spot) => room(spot) > clear) ?? spots.reduce((a, b) => (room(b) > room(a) ? b : a));
}

/** How far the arc from a to b must bend to pass clear of the obstacles. */
function clearance(a, b, obstacles, radius) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const length = Math.hypot(dx, dy) || 1;
  const near = obstacles
    .map(([x, y]) => [((x - a[0]) * dx + (y - a[1]) * dy) / length ** 2, ((y - a[1]) * dx - (x - a[0]) * dy) / length])
    .filter(([along]) => along > 0.05 && along < 0.95);
  const clear = (bend) => near.every(([t, off]) => Math.abs(4 * t * (1 - t) * bend - off) > radius * 1.3);
  // Upwards first: below a node stands its processor's name.
  const up = dx > 0 ? -radius : radius;
  return [0, 1, -1, 1.7, -1.7, 2.4, -2.4].map((k) => k * up).find(clear) ?? 0;
}

/**
 * A curve for each arc {id, a, b}, by id. Parallel arcs are drawn apart, and arcs bend round the `obstacles`.
 * `place(node)` is a node's point.
 */
export function route(arcs, place, radius, obstacles = []) {
  const bundles = new Map();
  for (const arc of arcs) {
    const key = [arc.a, arc.b].sort().join(" ");
    bundles.set(key, [...(bundles.get(key) ?? []), arc]);
  }
  const curves = new Map();
  for (const bundle of bundles.values()) {
    const [first, second] = [bundle[0].a, bundle[0].b].sort();
    const [a, b] = [place(first), place(second)];
    const base = clearance(a, b, obstacles, radius);
    const gap = Math.min(Math.max(18, radius * 1.7), (radius * 7) / bundle.length);
    bundle.forEach((arc, k) => {
      // A bundle that has to dodge a node fans out away from it.
      const spread = base ? Math.sign(base) * k : k - (bundle.length - 1) / 2;
      const drawn = curve(a, b, base + spread * gap);
      curves.set(arc.id, arc.a === first ? drawn : reversed(drawn));
    });
  }
  return curves;
}

/** Where along each curve (0 to 1) its text goes, by id, keeping clear of nodes, other texts and, among few curves, crossings. */
export function textPlaces(curves, nodes, gap) {
  const taken = [...nodes];
  const places = new Map();
  const dotted = curves.size > 20 ? [] : [...curves].map(([id, drawn]) => [id, Array.from({ length: 31 }, (_, k) => pointOn(drawn, k / 30))]);
  for (const [id, drawn] of curves) {
    const lines = dotted.flatMap(([other, dots]) => (other === id ? [] : dots));
    const room = (t) => {
      const [x, y] = pointOn(drawn, t);
      const nearest = (points) => Math.min(...points.map((other) => Math.hypot(other[0] - x, other[1] - y)));
      // A line may come nearer than a node or a text, and counts for less.
      return Math.min(nearest(taken), 0.6 * gap + nearest(lines));
    };
    const tries = [0.5, 0.4, 0.6, 0.3, 0.7];
    places.set(id, tries.find((t) => room(t) > gap) ?? tries.reduce((a, b) => (room(b) > room(a) ? b : a)));
    taken.push(pointOn(drawn, places.get(id)));
  }
  return places;
}
