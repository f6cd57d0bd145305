// A slide's steps, once the length of its run is known. In the slide a negative step counts from the end.

/** The name of the charts' library among the runs. */
export const LIBRARY = "plotly";

/** As Slide.run in views/lecture/slides.py. */
export function runOf(slide) {
  if (!slide?.subject) return slide?.figure && `figure/${slide.figure}`;
  return slide.chart ? `${slide.subject}/chart/${slide.chart}` : `${slide.subject}/${slide.show}`;
}

/** Whether a slide has steps and notes. Any other has a text. */
export const plays = (slide) => Boolean(slide.subject && !slide.chart);

export const titleOf = (slide, index) => slide.title.trim() || `Slide ${index + 1}`;

export const resolve = (step, count) => Math.max(0, Math.min(count - 1, step < 0 ? count + step : step));

/** The notes by step. Those that a shorter run has brought onto one step are joined. */
export function notesOf(slide, count) {
  const notes = new Map();
  for (const [key, note] of Object.entries(slide.notes)) {
    const step = resolve(Number(key), count);
    notes.set(step, notes.has(step) ? `${notes.get(step)}\n${note}` : note);
  }
  return new Map([...notes].sort(([a], [b]) => a - b));
}

export const rangeOf = (slide, count) => slide.steps.map((step) => resolve(step, count)).sort((a, b) => a - b);

/** The steps at which a clicker stops, in order. */
export function stopsOf(slide, count) {
  const [first, last] = rangeOf(slide, count);
  const notes = notesOf(slide, count);
  const all = Array.from({ length: last - first + 1 }, (_, k) => first + k);
  return slide.skip ? all.filter((step) => step === first || step === last || notes.has(step)) : all;
}
