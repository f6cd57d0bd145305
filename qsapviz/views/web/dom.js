// Building elements. Text always goes in as text nodes, so users' names can never become markup.

const SVG = "http://www.w3.org/2000/svg";

/** Set attributes; null, undefined and false remove one, and `onx` adds a listener. */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === null || value === undefined || value === false) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
  return element;
}

/** Replace the children; nested lists are flattened, and null, undefined and false are skipped. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export function h(tag, attributes = {}, ...children) {
  return fill(set(document.createElement(tag), attributes), children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(set(document.createElementNS(SVG, tag), attributes), children);
}

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

export function icon(path) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: path }));
}

const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

/** A list or a formula whose names keep their order from left to right, even those that are written the other way. */
export function inOrder(text) {
  return RIGHT_TO_LEFT.test(text) ? text.replace(/ ?[,–=:()[\]] ?/g, "\u200e$&\u200e") : text;
}

/** Mathematics from Python: a list of strings and [base, subscript] pairs. */
export function rich(tokens) {
  return tokens.map((token) => (Array.isArray(token) ? [token[0], h("sub", { dir: "ltr" }, inOrder(token[1]))] : inOrder(token)));
}

/** A sentence from Python, where names stand between Unicode isolates. */
export function words(text) {
  return text.split(/[\u2068\u2069]/).map((piece, k) => (k % 2 ? h("bdi", {}, piece) : piece));
}

/** A text that stands alone, such as a title. Names that must be told apart go through names.js. */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** A cost as people read it, with at most this many decimals. */
export function number(value, decimals = 5) {
  if (!Number.isFinite(value)) return "∞";
  const size = Math.abs(value);
  if (size !== 0 && (size < 10 ** -Math.min(3, decimals) || size >= 1e16)) {
    return value.toExponential(Math.min(4, decimals - 1));
  }
  return String(Number(value.toFixed(decimals)));
}

/** Words joined as in a sentence: "a, b and c". */
export function listed(words) {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

export function processorFill(r) {
  return `var(--p${r % 32})`;
}

export function reducedMotion() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export function download(blob, name) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

/** This tab's storage, which survives a reload. It can be full or switched off: then `write` is false. */
export const tabStorage = {
  read(key) {
    try {
      return sessionStorage.getItem(`qsapviz:${key}`);
    } catch {
      return null;
    }
  },
  write(key, value) {
    try {
      sessionStorage.removeItem(`qsapviz:${key}`);
      sessionStorage.setItem(`qsapviz:${key}`, value);
      return true;
    } catch {
      return false;
    }
  },
};
