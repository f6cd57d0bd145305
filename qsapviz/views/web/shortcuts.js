// Shortcuts on any keyboard. tests/views/test_shortcuts.py has an example of each case.

const NOT_LATIN = /^(?!\p{Script=Latin})[\p{L}\p{M}]+$/u;
const SIGNS = { BracketLeft: "[", BracketRight: "]", Comma: ",", Period: ".", Minus: "-", Equal: "=", Slash: "/" };

/**
 * The key of a keydown event, to compare with a shortcut: a named key as it is ("ArrowLeft"), and a letter in lower
 * case. A key that writes another alphabet counts as the Latin one in its place, so Ctrl+Я is Ctrl+Z.
 */
export function shortcut({ key = "", code = "" }) {
  if (NOT_LATIN.test(key)) return /^(?:Key|Digit)(.)$/.exec(code)?.[1].toLowerCase() ?? SIGNS[code] ?? key;
  return key.length === 1 ? key.toLowerCase() : key;
}
