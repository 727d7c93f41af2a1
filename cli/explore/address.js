// The page's whole state is in its address, so a link can be shared, and Back undoes the last change.

/** @import {Setting, Size, Square} from "./types.js" */

export const LONGEST_SIDE = 26;

/** What is wrong with an address that was typed or cut short. */
export class BadAddress extends Error {}

/** @type {Record<string, string>} */
let defaults = {};

const fields = () => new URLSearchParams(location.hash.slice(1));

/** @type {(values: Record<string, string>) => void} */
export function setDefaults(values) {
  defaults = values;
}

/** @type {(name: string) => string} */
export const read = (name) => fields().get(name) ?? defaults[name] ?? "";

/** @type {(name: string) => string[]} */
export const readList = (name) => read(name).split(",").filter(Boolean);

/** @type {(name: string, least: number) => number} */
export function readNumber(name, least) {
  const text = read(name) || String(least);
  if (!/^\d{1,9}$/.test(text) || Number(text) < least) throw new BadAddress(`its ${name} is not a whole number from ${least}`);
  return Number(text);
}

/** @type {() => Size} */
export function size() {
  const [rows, columns] = (/^(\d+)x(\d+)$/.exec(read("board")) ?? []).slice(1).map(Number);
  if (![rows, columns].every((side) => side >= 1 && side <= LONGEST_SIDE)) {
    throw new BadAddress(`its board is not written like 6x8, with sides from 1 to ${LONGEST_SIDE}`);
  }
  return { rows, columns };
}

/** Counted from the top left. @type {(square: Square, size: Size) => [row: number, column: number]} */
export const pointOf = (square, { rows }) => [rows - Number(square.slice(1)), square.charCodeAt(0) - "a".charCodeAt(0)];

/** @type {(row: number, column: number, size: Size) => Square} */
export const squareAt = (row, column, { rows }) => `${String.fromCharCode("a".charCodeAt(0) + column)}${rows - row}`;

/** @type {(square: Square, size: Size) => boolean} */
export function isOn(square, size) {
  const [row, column] = pointOf(square, size);
  return /^[a-z][1-9]\d?$/.test(square) && row >= 0 && column < size.columns;
}

/** @type {(squares: string[]) => Square[]} */
export function checked(squares) {
  const board = size();
  const stray = squares.find((square) => !isOn(square, board));
  if (stray !== undefined) throw new BadAddress(`"${stray.slice(0, 20)}" is not a square of the ${read("board")} board`);
  return squares;
}

/** @type {(name: string) => Square[]} */
export const readSquares = (name) => checked(readList(name));

/** @type {() => Setting} */
export const setting = () => ({ board: read("board"), without: [...new Set(readSquares("without"))], leaper: read("leaper"), open: read("tour") === "open" || read("to") !== "" });

/** @typedef {Record<string, string | number | string[] | undefined>} Changes */

/** The address with some fields changed. An empty value takes its field out. @type {(changes: Changes) => string} */
export function addressWith(changes) {
  const changed = fields();
  for (const [name, value] of Object.entries(changes)) {
    if (String(value ?? "") === "") changed.delete(name);
    else changed.set(name, String(value));
  }
  return `#${String(changed).replaceAll("%2C", ",").replaceAll("%3A", ":")}`;
}

/** Has the page drawn again, at once. */
export const redraw = () => dispatchEvent(new Event("redraw"));

/** With `how` as "replace", Back will not return to the present state. @type {(changes: Changes, how?: "replace") => void} */
export function go(changes, how) {
  const address = addressWith(changes);
  if (how) history.replaceState(null, "", address);
  else if (address !== location.hash) history.pushState(null, "", address);
  redraw();
}
