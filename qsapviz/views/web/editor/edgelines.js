// Arcs as text, a line each. A line means what it means to Open, or is refused: tests/views/typed_cases.json
// holds the two together. Open also reads forms that take a whole file to recognise.

import { ambiguous, isNumber, marksFor, readValue } from "./numerals.js";
import { Mistake, WORDS, mistakeIn } from "./words.js";

const TABLE = "table";
const WORD = String.raw`[\p{L}\p{M}\p{N}_]+`;
const VALUE = String.raw`[-+−]?[.,]?\d(?:[\d.,']*\d)?(?:[eE][-+]?\d+)?|${TABLE}`;
const BARE = new RegExp(`^${WORD}(?:[-./]${WORD})*$`, "u");
const HYPHENED = new RegExp(`^(${WORD})[-–:](${WORD})$`, "u");
/** A quote inside a name is doubled, as spreadsheets do it, or else has a backslash before it. */
const DOUBLING = /"(?:[^"]|"")*"(?![\p{L}\p{N}"\\])/u;
const QUOTED = new RegExp(String.raw`${DOUBLING.source}|"(?:\\"|[^"])*"|(?<![^\s,;(\[])'[^']+'(?![^\s,;:)\]])`, "gu");
/** A whole number as a program writes it that knows only decimals: 3.0 or 3.000000e+00. */
const DECIMAL_INDEX = /^(?:\d{1,15}[.,]0+|\d\.\d{6,20}e\+\d\d|\d(?:\.\d{1,20})?E\+\d\d)$/;
const ARROW = /(<[-=]{1,3}>?|[-=–—]{1,3}>|--|[→←↔⇒⟶—]|(?<=\s)[-–](?=\s))/;
const LABELLED = new RegExp(String.raw`^(.+?) ?-{1,3} ?[(|]?(\d[\d.]*)[)|]? ?-{1,3}> ?(.+)$`);
/** A flow that punctuation sets apart: `: 5`, `= 5`, `(5)`, `[weight=5]`, `{'weight': 5}`. */
const MARKED = new RegExp(String.raw`(?:[\s,;]*\s(?:weight|flow|w) ?=|\s*:\s|\s*=|[\s,;]+[([{](?:\S+ ?[=:])?)\s*(${VALUE})[)\]}]?$`);
const TRAILING = new RegExp(String.raw`[\s,;:]+(${VALUE})$`);
const HEADING = /^(?:from|source|src)\W+(?:to|target|dst|dest|destination)(?:\W+\p{L}+)?$/iu;
const ADVICE = 'Put a name with spaces or signs in "quotes". Open, in the top bar, reads further forms.';

/** `alone` is for a line with nothing else on it, where a-b would be an arc. A line break becomes its sign. */
function written(name, alone = false) {
  const isPlain = BARE.test(name) && name === name.normalize() && !DECIMAL_INDEX.test(name) && !(alone && name.includes("-"));
  return isPlain ? name : `"${name.replaceAll('"', '""').replaceAll("\n", "␊").replaceAll("\r", "␍")}"`;
}

function unquoted(token) {
  if (token[0] === "'") return token.slice(1, -1);
  const quote = DOUBLING.exec(token)?.[0] === token ? '""' : '\\"';
  return token.slice(1, -1).replaceAll(quote, '"').replaceAll("␊", "\n").replaceAll("␍", "\r");
}

export function toText({ nodes, arcs }) {
  const joined = new Set(arcs.flatMap(({ a, b }) => [a, b]));
  return [
    ...arcs.map(({ a, b, value }) => `${written(a)} ${written(b)} ${value ?? TABLE}\n`),
    ...nodes.filter(({ name }) => !joined.has(name)).map(({ name }) => `${written(name, true)}\n`),
  ].join("");
}

/** A flow of 0 makes no arc, as in Open, unless the drawing has that arc already. */
export function withoutZeroFlows(arcs, drawn = []) {
  return arcs.filter(({ a, b, value }) => value !== 0 || drawn.some((arc) => arc.a === a && arc.b === b));
}

/** The line with each quoted name as one private letter, and the function that gives a name back. */
function masked(line) {
  const quoted = [];
  const text = line.replace(QUOTED, (token) => String.fromCodePoint(0xf0000 + quoted.push(token) - 1));
  const name = (field) => {
    const token = [...field].length === 1 && quoted[field.codePointAt(0) - 0xf0000];
    const found = token ? unquoted(token) : field.normalize();
    if (!token && /["\u{f0000}-\u{fffff}]/u.test(field)) {
      throw new Mistake('a quotation mark is not closed. One inside a name is written twice, as in "5"" disk".');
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

/** What one line says: `pairs` of names with a `value` as text, or a `lone` name. A table's row has a `separator`. */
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
  if (fields.length === 2) return { ...arcs([fields]), separator };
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

/** In a table whose names are all whole numbers, 1.0 is 1. */
function withWholeNames(lines) {
  const whole = (name) => (DECIMAL_INDEX.test(name) ? String(Number(name.replace(",", "."))) : name);
  const isNumbered = lines.every(({ separator, pairs }) => separator && pairs[0].every((name) => /^\d+$/.test(whole(name))));
  return isNumbered ? lines.map((line) => ({ ...line, pairs: [line.pairs[0].map(whole)] })) : lines;
}

/** Three rows of three numbers are three arcs here, unless they look like a matrix: symmetric, or 0 on the diagonal. */
function checkNoMatrix(rows, sheet) {
  const cells = rows.map(({ pairs, value = "" }) => [...pairs[0], value]);
  if (cells.length !== 3 || !cells.flat().every(isNumber)) return;
  const isSymmetric = cells.every((row, r) => row.every((cell, c) => cell === cells[c][r]));
  if (isSymmetric || cells.every((row, r) => Number(row[r]) === 0)) {
    const [a, b, value] = cells[0];
    throw new Mistake(`This could be a 3 × 3 matrix: Open, in the top bar, reads those. For ${WORDS[sheet].arc}s, write ${a} -> ${b} ${value}.`);
  }
}

/** Where other rows have a value, one without has more likely lost it than means 1. */
function checkNoneMissing(rows, sheet) {
  const bare = rows.find(({ value }) => value === undefined);
  if (bare && rows.some(({ value }) => value !== undefined)) {
    throw new Mistake(`Line ${bare.number}: the ${WORDS[sheet].value} is missing, where other lines have one.`);
  }
}

function onLine(number, action) {
  let result;
  const mistake = mistakeIn(() => (result = action()));
  if (mistake) throw new Mistake(`Line ${number}: ${mistake}`);
  return result;
}

/**
 * The names in the text, and its arcs with their line numbers. A null value stands for a cost table.
 * Lines that say what is `drawn` already raise no doubt, so a list can be typed line by line.
 */
export function readEdges(text, sheet, drawn = []) {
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
  if (!text.includes('"')) lines = withWholeNames(lines);
  const known = new Set(drawn.map(({ a, b, value }) => JSON.stringify([a, b, String(value ?? TABLE)])));
  const rows = lines.filter(({ separator, pairs, value = "1" }) => separator && !known.has(JSON.stringify([...pairs[0], value])));
  if (rows.length === lines.length) checkNoMatrix(rows, sheet);
  checkNoneMissing(rows, sheet);
  const hasSemicolons = (line) => line.separator === ";";
  const marks = marksFor(lines.map((line) => line.value ?? "").filter(isNumber), lines.every(hasSemicolons) ? ";" : "");
  const [names, arcs] = [new Set(), []];
  for (const { number, lone, pairs = [], value = "1", separator } of lines) {
    for (const name of lone ? [lone] : pairs.flat()) names.add(name);
    onLine(number, () => {
      if (sheet === "network" && pairs.some(([a, b]) => a === b)) throw new Mistake("a link must join two different processors.");
      if (separator === ";" && marks.length > 1 && value.includes(".")) throw ambiguous(value);
      const amount = sheet === "graph" && value === TABLE ? null : readValue(value, sheet, marks.length === 1 ? marks[0] : undefined);
      arcs.push(...pairs.map(([a, b]) => ({ a, b, value: amount, line: number })));
    });
  }
  return { names, arcs };
}
