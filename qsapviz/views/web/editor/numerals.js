// Numbers as people type and paste them. The rules are Open's (formats/files/numerals.py), and
// tests/views/typed_cases.json holds the two together.

import { shorten } from "../dom.js";
import { Mistake } from "./words.js";

const LARGEST = 1e100;
const FORBIDDEN = /^(\+?inf|infinity|∞|forbidden|null)$/i;
const GROUPING = " \u00a0\u202f\u2009'’";

/** What a text is worth under one decimal mark; undefined if it is no number then. */
function spelling(decimal, thousands) {
  const whole = `(?:[1-9]\\d{0,2}(?:[${thousands}${GROUPING}]\\d{3})+|\\d+)`;
  const pattern = new RegExp(`^[-+−]?(?:${whole}(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`, "i");
  const grouping = new RegExp(`[${thousands}${GROUPING}]`, "g");
  return (text) => {
    if (FORBIDDEN.test(text)) return Infinity;
    return pattern.test(text) ? Number(text.replace(grouping, "").replace(decimal, ".").replace("−", "-")) : undefined;
  };
}

const [withPoint, withComma] = [spelling(".", ","), spelling(",", ".")];

export const isNumber = (text) => (withPoint(text) ?? withComma(text)) !== undefined;

/**
 * The decimal marks under which all these texts are numbers, each as a function from text to value. There are two
 * only if they differ in what they give: for the likes of 1,200 and 1.200, with no other text to decide.
 */
function possibleMarks(texts) {
  const marks = [withPoint, withComma].filter((mark) => texts.every((text) => mark(text) !== undefined));
  return texts.some((text) => /[.,]/.test(text)) ? marks : marks.slice(0, 1);
}

/**
 * The same, where the usual mark settles a doubt about itself. That is the point, except among semicolons, which
 * are how spreadsheets save where the comma is the decimal mark.
 */
export function marksFor(texts, separator = "") {
  const marks = possibleMarks(texts);
  const [usual, other] = separator === ";" ? [withComma, "."] : [withPoint, ","];
  return marks.length > 1 && !texts.some((text) => text.includes(other)) ? [usual] : marks;
}

export function ambiguous(text) {
  // With more or fewer than three decimals it can only be read in one way.
  const decimals = text.endsWith("0") ? text.replace(/[.,]?0{1,3}$/, "") : `${text}0`;
  return new Mistake(`“${text}” is ambiguous: write ${text.replace(/[.,]/, "")} or ${decimals.replace(",", ".")}.`);
}

/** A typed number, with the decimal `mark` of its neighbours if that is known. With `forbids`, "inf" gives Infinity. */
export function readNumber(typed, forbids = false, mark = undefined) {
  const text = typed.trim();
  const [marks, quoted] = [mark?.(text) === undefined ? marksFor([text]) : [mark], `“${shorten(text, 30)}”`];
  if (!marks.length) throw new Mistake(text ? `${quoted} is not a number.` : "A number is needed.");
  if (marks.length > 1) throw ambiguous(text);
  const value = marks[0](text);
  if (FORBIDDEN.test(text)) {
    if (!forbids) throw new Mistake("This must be a finite number.");
  } else if (Math.abs(value) > LARGEST) throw new Mistake(`${quoted} is too large: the limit is ${LARGEST}.`);
  return value;
}

/** A flow, or a link's length. */
export function readValue(text, sheet, mark = undefined) {
  const value = readNumber(text, false, mark);
  if (sheet === "network" && value < 0) throw new Mistake("A link's length cannot be negative.");
  return value;
}

/**
 * The ways to read pasted text as a block, each `{ cells, mark }`. "1 200" and "1,2" are each one number or two, so
 * there may be several. If there is none, the result is the likeliest cutting, whose cells will say what is wrong.
 */
export function blockReadings(text) {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  const plain = (cell) => cell.trim().replace(/^"(.*)"$/, "$1");
  const cut = (separator) => lines.map((line) => line.split(separator).map(plain));
  const readingsOf = (cells) => {
    const texts = cells.flat().filter(Boolean);
    // A spreadsheet copies 1.200 as it shows it, whatever it means by that.
    const marks = text.includes(";") ? marksFor(texts, ";") : possibleMarks(texts);
    return marks.map((mark) => ({ cells, mark }));
  };
  const certain = ["\t", ";"].find((separator) => text.includes(separator));
  if (certain) {
    const readings = readingsOf(cut(certain));
    return readings.length ? readings : [{ cells: cut(certain) }];
  }
  const column = lines.map((line) => [plain(line)]);
  // Commas outside quotes, and spaces.
  const splits = [cut(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/), cut(/(?<=\S) +(?=\S)/)].filter((cells) => cells.some((row) => row.length > 1));
  // The last cell of 1,200,000 gives it away as one number.
  const isTable = (cells) => cells.every((row) => row.length === cells[0].length && !row.some((cell) => /^0\d/.test(cell)));
  const readings = [column, ...splits.filter(isTable)].flatMap(readingsOf);
  return readings.length ? readings : [{ cells: column.flat().every(isNumber) ? column : (splits[0] ?? column) }];
}
