// Arcs as text, a line each. A line means what it means to Open, or is refused: tests/views/typed_cases.json
// holds the two together. Open also reads forms that take a whole file to recognise.

import { isNumber, marksFor, readValue } from "./numerals.js";
import { Mistake, WORDS, mistakeIn } from "./words.js";

const TABLE = "table";
const WORD = String.raw`[\p{L}\p{M}\p{N}_]+`;
const VALUE = String.raw`[-+−]?[.,]?\d(?:[\d.,']*\d)?(?:[eE][-+]?\d+)?|${TABLE}`;
const BARE = new RegExp(`^${WORD}(?:[-./]${WORD})*$`, "u");
const HYPHENED = new RegExp(`^(${WORD})[-–:](${WORD})$`, "u");
const QUOTED = /"(?:[^"\\]|\\.)*"|(?<![^\s,;([])'[^']+'(?![^\s,;:)\]])/g;
const ARROW = /(<[-=]{1,3}>?|[-=–—]{1,3}>|--|[→←↔⇒⟶—]|(?<=\s)[-–](?=\s))/;
const LABELLED = new RegExp(String.raw`^(.+?) ?-{1,3} ?[(|]?(\d[\d.]*)[)|]? ?-{1,3}> ?(.+)$`);
/** A flow that punctuation sets apart: `: 5`, `= 5`, `(5)`, `[weight=5]`, `{'weight': 5}`. */
const MARKED = new RegExp(String.raw`(?:[\s,;]*\s(?:weight|flow|w) ?=|\s*:\s|\s*=|[\s,;]+[([{](?:\S+ ?[=:])?)\s*(${VALUE})[)\]}]?$`);
const TRAILING = new RegExp(String.raw`[\s,;:]+(${VALUE})$`);
const HEADING = /^(?:from|source|src)\W+(?:to|target|dst|dest|destination)(?:\W+\p{L}+)?$/iu;
const ADVICE = 'Put a name with spaces or signs in "quotes". Open, in the top bar, reads further forms.';

/** `alone` is for a line with nothing else on it, where a-b would be an arc. */
function written(name, alone = false) {
  return BARE.test(name) && name === name.normalize() && !(alone && name.includes("-")) ? name : JSON.stringify(name);
}

export function toText({ nodes, arcs }) {
  const joined = new Set(arcs.flatMap(({ a, b }) => [a, b]));
  return [
    ...arcs.map(({ a, b, value }) => `${written(a)} ${written(b)} ${value ?? TABLE}\n`),
    ...nodes.filter(({ name }) => !joined.has(name)).map(({ name }) => `${written(name, true)}\n`),
  ].join("");
}

/** The line with each quoted name as one private letter, and the function that gives a name back. */
function masked(line) {
  const quoted = [];
  const text = line.replace(QUOTED, (token) => String.fromCodePoint(0xf0000 + quoted.push(token) - 1));
  const name = (field) => {
    const token = [...field].length === 1 && quoted[field.codePointAt(0) - 0xf0000];
    let found = field.normalize();
    try {
      if (token) found = token[0] === "'" ? token.slice(1, -1) : JSON.parse(token);
    } catch {
      found = '"';
    }
    if (found === '"' || (!token && /["\u{f0000}-\u{fffff}]/u.test(field))) {
      throw new Mistake('a quotation mark is not closed, or a \\ or " inside it has no \\ before it.');
    }
    if (!found.trim()) throw new Mistake("a name is missing.");
    if (!token && /\s\d\S*\s|[=|{}]|^[([]|:$/.test(found)) throw new Mistake(`“${found}” does not look like a name. ${ADVICE}`);
    return found;
  };
  return { text: text.replace(/(^\s*%|(^|\s)(#|\/\/)).*/, "").trim(), name };
}

/** The line without what only decorates it: a bullet, a closing semicolon, the brackets of a tuple, an empty {}. */
function undecorated(text) {
  return text
    .replace(/^(?:[-*•]|\d+[.)])\s+(?=\p{L})/u, "")
    .replace(/(?:[\s,;]|\{\})+$/, "")
    .replace(/^\(([^(),]+),([^(),]+)\)/, "$1 ->$2")
    .replace(/^[([]([^()[\]]+,[^()[\]]+)[)\]]$/, "$1")
    .replace(LABELLED, "$1 -> $3 = $2");
}

/** `a -> b -> c 5`, `a <- b`, `a <-> b` and `a -> b, c`, as [from, to] pairs. */
function alongArrows(pieces) {
  const names = (k) => pieces[k].split(",").map((name) => name.trim()).filter((name, _, all) => name || all.length === 1);
  return pieces.flatMap((arrow, k) => {
    if (k % 2 === 0) return [];
    const [back, both] = [/^[<←↔]/.test(arrow), /^<.*>$|↔/.test(arrow)];
    const pairs = names(k - 1).flatMap((a) => names(k + 1).map((b) => [a, b]));
    return pairs.flatMap(([a, b]) => [(both || !back) && [a, b], back && [b, a]].filter(Boolean));
  });
}

/** What one line says: `pairs` of names with a `value` as text, or a `lone` name. */
function readLine(line, sheet, isNumbered) {
  const { text, name } = masked(line);
  let rest = undecorated(text);
  let value;
  const takeValue = (pattern) => (rest = rest.replace(pattern, (_, found) => ((value = found), "")));
  const arcs = (pairs) => ({ pairs: pairs.map((pair) => pair.map(name)), value });
  const [, owner, neighbours] = /^([^\s:]+):\s+([^:]+)$/.exec(rest) ?? [];
  const listed = neighbours?.split(/[\s,]+/);
  if (!ARROW.test(rest) && listed?.every((other) => isNumber(other) === isNumber(owner))) return arcs(listed.map((other) => [owner, other]));
  takeValue(MARKED);
  if (ARROW.test(rest)) {
    const last = rest.split(ARROW).at(-1).trim();
    if (value === undefined && !isNumbered(last) && TRAILING.test(last)) takeValue(TRAILING);
    return arcs(alongArrows(rest.split(ARROW)));
  }
  // The comma of "a b 1,5" is a decimal mark.
  const hasCommas = rest.includes(",") && !/^[^\s,]+ +[^\s,]+ +\S+$|^\S+-\S+ [\d,]+$/.test(rest);
  const hasColons = /^[^\s:]+:[^\s:]+:[^\s:]+$/.test(rest);
  const separator = ["\t", ";", "|"].find((mark) => rest.includes(mark)) ?? (hasCommas ? "," : hasColons ? ":" : / +/);
  const fields = rest ? rest.split(separator === "\t" ? /\t+/ : separator).map((field) => field.trim()) : [];
  const halves = HYPHENED.exec(fields[0] ?? "")?.slice(1);
  if (halves && fields.length === 2 && value === undefined && isNumber(fields[1])) value = fields.pop();
  if (fields.length === 3 && value === undefined) value = fields.pop();
  if (fields.length === 2 && value === undefined && isNumber(fields[1]) && !isNumber(fields[0])) {
    throw new Mistake(`one name and a number. If ${fields[1]} is a ${WORDS[sheet].node}, add a ${WORDS[sheet].value} after it.`);
  }
  if (fields.length === 2) return arcs([fields]);
  if (fields.length === 1 && value === undefined) return { lone: name(fields[0]), halves };
  if (fields.length === 1 && halves) return arcs([halves]);
  if (!fields.length) return null;
  throw new Mistake(`this is not two names and a ${WORDS[sheet].value}. ${ADVICE}`);
}

/** `A-B` alone is an arc if all lines are like it or a half is a name elsewhere; otherwise it is a name. */
function splitHyphened(lines) {
  const namesIn = (line) => line.pairs?.flat() ?? line.halves ?? [line.lone];
  const recurs = (line, name) => lines.some((other) => other !== line && namesIn(other).includes(name));
  const isArc = (line) => !recurs(line, line.lone) && (lines.length === 1 || line.halves.some((half) => recurs(line, half)));
  return lines.map((line) => (line.halves && isArc(line) ? { number: line.number, pairs: [line.halves] } : line));
}

/** Whether the first line only counts the processes and arcs of the others, as in "4 5". */
function startsWithCounts([first, ...others]) {
  const pairs = others.flatMap((line) => line.pairs ?? []);
  const counts = [new Set(pairs.flat()).size, pairs.length];
  return first?.value === undefined && others[0]?.value !== undefined && String(first.pairs) === String(counts);
}

function onLine(number, action) {
  let result;
  const mistake = mistakeIn(() => (result = action()));
  if (mistake) throw new Mistake(`Line ${number}: ${mistake}`);
  return result;
}

/** The names in the text, and its arcs with their line numbers. A null value stands for a cost table. */
export function readEdges(text, sheet) {
  // Beside "Task 1 -> ...", the 2 of "-> Task 2" belongs to the name.
  const stemOf = (name) => /^(.+) \d+$/.exec(name)?.[1];
  const sources = new Set(text.split("\n").flatMap((line) => line.split(ARROW).slice(0, -1)).map((name) => name.trim()));
  const stems = new Set([...sources].map(stemOf).filter((stem) => stem && !sources.has(stem)));
  const isNumbered = (name) => sources.has(name) || stems.has(stemOf(name));
  let lines = [];
  text.split("\n").forEach((line, k) => {
    if (!lines.length && HEADING.test(line.trim()) && !line.trim().endsWith(TABLE)) return;
    const said = onLine(k + 1, () => readLine(line, sheet, isNumbered));
    if (said) lines.push({ ...said, number: k + 1 });
  });
  lines = splitHyphened(lines.slice(startsWithCounts(lines) ? 1 : 0));
  const marks = marksFor(lines.map((line) => line.value ?? "").filter(isNumber));
  const [names, arcs] = [new Set(), []];
  for (const { number, lone, pairs = [], value = "1" } of lines) {
    for (const name of lone ? [lone] : pairs.flat()) names.add(name);
    onLine(number, () => {
      if (sheet === "network" && pairs.some(([a, b]) => a === b)) throw new Mistake("a link must join two different processors.");
      const amount = sheet === "graph" && value === TABLE ? null : readValue(value, sheet, marks.length === 1 ? marks[0] : undefined);
      arcs.push(...pairs.map(([a, b]) => ({ a, b, value: amount, line: number })));
    });
  }
  return { names, arcs };
}
