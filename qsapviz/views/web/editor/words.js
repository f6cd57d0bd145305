// What things are called on each sheet, and how input is refused.

export const WORDS = {
  graph: {
    whole: "graph",
    node: "process",
    arc: "arc",
    value: "flow",
    canvas: "Communication graph",
    list: "Edge list",
    format: "One arc a line: from, to, flow (the data sent).",
    example: "a b 3\nb c 1\nd",
  },
  network: {
    whole: "network",
    node: "processor",
    arc: "link",
    value: "length",
    canvas: "Processor network",
    list: "Link list",
    format: "One link a line: two processors and its length.",
    example: "P0 P1 1\nP1 P2 2",
  },
};

export function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

/** Input that cannot be used; the message says why. */
export class Mistake extends Error {}

/** Run `action`, and return the message of its Mistake, or "" if there was none. */
export function mistakeIn(action) {
  try {
    action();
    return "";
  } catch (error) {
    if (error instanceof Mistake) return error.message;
    throw error;
  }
}
