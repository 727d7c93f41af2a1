// The controls that the views share: the board, the piece, the kind of tour, and what a click does.

/** @import {Mark, Square} from "./types.js" */
import { go, isOn, LONGEST_SIDE, read, readSquares, redraw, size } from "./address.js";
import { byId, element, fill } from "./dom.js";
import { several } from "./words.js";

/** @type {Record<string, string>} */
const PIECES = { "1,2": "knight", "1,3": "camel", "2,3": "zebra", "1,4": "giraffe", "0,1": "wazir" };
/** What was asked or being watched, which ends with any change of the board. */
export const QUESTIONS = { ask: "", watch: "", step: "", seed: "" };
const MOVES = { ...QUESTIONS, path: "", closed: "", entries: "" };

/** @type {(id: string) => HTMLInputElement} */
export const input = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(id: string, type: string, listener: () => unknown) => void} */
export function on(id, type, listener) {
  byId(id).addEventListener(type, () => byId(id).getAttribute("aria-disabled") === "true" || listener());
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. @type {(id: string, isEnabled: boolean) => void} */
export const enable = (id, isEnabled) => byId(id).setAttribute("aria-disabled", String(!isEnabled));

/** Fills a menu and picks from it. A value that only the address has is added.
 * @type {(id: string, options: [value: string, words: string][], value: string) => void} */
export function offer(id, options, value) {
  const all = options.some((option) => option[0] === value) ? options : [...options, [value, value.slice(0, 20)]];
  fill(id, ...all.map(([each, words]) => element("option", { value: each }, words)));
  if (input(id).value !== value) input(id).value = value;
}

/** @type {(group: string, value: string) => void} */
export function choose(group, value) {
  for (const each of byId(group).querySelectorAll("input")) each.checked = each.value === value;
}

/** @type {(group: string) => string} */
export const chosen = (group) => /** @type {HTMLInputElement | null} */ (byId(group).querySelector(":checked"))?.value ?? "";

export const piece = () => PIECES[read("leaper")] ?? "leaper";

export const area = () => size().rows * size().columns - new Set(readSquares("without")).size;

/** As in "6x6 board with 2 holes". */
export function boardInWords() {
  const holes = new Set(readSquares("without")).size;
  return `${read("board")} board${holes > 0 ? ` with ${several(holes, "hole")}` : ""}`;
}

/** @type {() => Map<Square, Mark>} */
export const holeMarks = () => new Map(readSquares("without").map((square) => [square, { kind: "hole", words: "hole" }]));

/** The holes after a click on `square`. @type {(square: Square) => Square[]} */
export function toggledHoles(square) {
  const holes = readSquares("without");
  return holes.includes(square) ? holes.filter((hole) => hole !== square) : [...holes, square];
}

/** The board that the fields last showed. They are left alone until it changes, as someone may be typing. */
let shownBoard = "";

export function showControls() {
  if (shownBoard !== read("board")) {
    shownBoard = read("board");
    input("rows").value = String(size().rows);
    input("columns").value = String(size().columns);
  }
  const pieces = Object.entries(PIECES).map(([leaper, name]) => /** @type {[string, string]} */ ([leaper, `${name} (${leaper})`]));
  offer("leaper", pieces, read("leaper"));
  choose("tour", read("tour"));
  for (const button of document.querySelectorAll("[data-ask]")) {
    button.setAttribute("aria-pressed", String(button.getAttribute("data-ask") === read("ask")));
  }
}

/** A puzzle belongs to its board, so another board gets a new one. */
const newPuzzle = () => ({ clues: "", seed: read("view") === "puzzles" && chosen("tool") !== "clue" ? 1 : "" });

function resize() {
  const [rows, columns] = ["rows", "columns"].map((id) => input(id).valueAsNumber);
  if (![rows, columns].every((side) => Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE)) {
    shownBoard = "";
    redraw();
    fill("notice", `A side of the board is a whole number from 1 to ${LONGEST_SIDE}. For larger boards, use knightloop tour in a terminal.`);
    return;
  }
  const without = readSquares("without").filter((hole) => isOn(hole, { rows, columns }));
  go({ ...MOVES, ...newPuzzle(), board: `${rows}x${columns}`, without, to: "" });
}

on("rows", "change", resize);
on("columns", "change", resize);
on("leaper", "change", () => go({ ...MOVES, ...newPuzzle(), leaper: input("leaper").value, page: "" }));
on("tour", "change", () => go({ ...QUESTIONS, ...newPuzzle(), entries: "", tour: chosen("tour"), to: "" }));
on("tool", "change", redraw);
