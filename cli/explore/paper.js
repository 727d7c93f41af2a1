// The view of the paper: one closed path with its crossings, images and minimal sequence.

/** @import {Position, Reading, Reply, Square, Study, View} from "./types.js" */
import { go, read, readSquares, redraw, setting } from "./address.js";
import { sketch } from "./board.js";
import { input, on, piece } from "./controls.js";
import { byId, element, fill } from "./dom.js";
import { cardOf, cardsShown, GROUPS, opening, showGallery } from "./gallery.js";
import { checkedPosition, markPath, moveTo, object, objections, undoOnBackspace } from "./moves.js";
import { ask, refused, told } from "./server.js";
import { several } from "./words.js";

/** In the order of the paper's Table 2, which turns counter-clockwise. */
const IMAGES = ["As drawn", "Mirrored", "Turned 90°", "Turned 90°, mirrored", "Turned 180°", "Turned 180°, mirrored", "Turned 270°", "Turned 270°, mirrored"];
const MOST_NUMBERS_SHOWN = 32;

/** The text that was last read, and whether its first path has been put on the board.
 * @type {{text: string, open: boolean, isOpened: boolean} | undefined} */
let pasted;
/** @type {Study | undefined} */
let study;

/** @type {(path: Square[]) => Reply<Study>} */
const studyOf = (path) => (path.length < 2 ? {} : ask("study", { ...setting(), open: !read("closed"), path }));

/** @type {(study: Study) => Element} */
function facts({ length, crossings, symmetry, box, sequence }) {
  /** @type {(name: string, value: string, kind?: string) => Element} */
  const fact = (name, value, kind = "") => element("div", { class: kind }, element("dt", {}, name), element("dd", {}, value));
  return element(
    "dl",
    {},
    fact("Length", String(length)),
    fact("Crossings", String(crossings)),
    fact("Fits in", box),
    fact(`Symmetry: ${GROUPS[symmetry]}`, symmetry),
    fact("Minimal sequence", sequence.join(" "), "sequence"),
  );
}

/** @type {(study: Study | undefined) => void} */
function showImages(study) {
  byId("equivalents").hidden = !study;
  if (!study) return;
  fill(
    "images-note",
    `Slide each image into the top left corner of a board ${study.width} squares wide, and number the squares row by row from 1. `,
    "Write the path down from the square, and in the direction, that give the smallest numbers first. ",
    "The smallest of the eight sequences is the minimal one, which stands for them all.",
  );
  const cards = study.images.map(({ cells, sequence, is_minimal: isMinimal }, place) => {
    const numbers = sequence.slice(0, MOST_NUMBERS_SHOWN).join(" ") + (sequence.length > MOST_NUMBERS_SHOWN ? " …" : "");
    const name = element("b", {}, `${IMAGES[place]}${isMinimal ? " (minimal)" : ""}`);
    return element("li", { class: `card ${isMinimal ? "minimal" : ""}` }, sketch(cells, study.closed), name, " ", element("span", {}, numbers));
  });
  fill("images", ...cards);
}

function showPasted() {
  /** @type {Reply<Reading>} */
  const reply = pasted ? ask("read", { text: pasted.text, open: pasted.open, leaper: read("leaper") }) : {};
  const { cards = [], errors = [] } = reply.answer ?? {};
  const summary = told(reply, "Reading…", ({ paths }) => [
    paths === 0 ? "No path was read." : `${several(paths, "path")} read.`,
    paths > cards.length && ` These are the first ${cards.length}.`,
    cards[0]?.placed === null && " It is too large for this board.",
  ]);
  fill("reading", ...(pasted ? summary : []), ...errors.flatMap((error) => refused({ error })));
  fill("pasted", ...(cards.length > 1 || cards[0]?.placed === null ? cards.map((card, place) => cardOf(card, `Path ${place + 1}`)) : []));
  if (pasted?.isOpened === false && cards[0]?.placed) {
    pasted.isOpened = true;
    queueMicrotask(() => go(opening(cards[0])));
  }
}

/** @type {(path: Square[], position: Position | undefined) => string} */
function standing(path, position) {
  if (path.length === 0) return "Click any square to start, or pick a path from those below.";
  if (read("closed")) return `A closed path of ${path.length} squares.`;
  const moves = position?.moves.map((move) => move.square).join(", ");
  const next = moves === undefined ? "" : moves ? ` Next: ${moves}.` : " No move leads on.";
  return `${several(path.length, "square")}, now on ${path.at(-1)}.${next}${position?.closes ? ` Click ${path[0]} to close the path.` : ""}`;
}

function show() {
  const path = readSquares("path");
  const isClosed = read("closed") !== "";
  const { answer: position, refusal } = checkedPosition();
  const studied = position ? studyOf(path) : {};
  study = studied.answer;
  const marks = new Map();
  markPath(marks, path, isClosed ? undefined : position, false);
  if (position?.closes && !isClosed) marks.set(path[0], { text: 1, kind: "visited first hinted", words: "number 1, closes the path" });
  fill("title", `A closed ${piece()}'s path`);
  fill("rules", "Make moves until you are back at the start, and visit no square twice. A red dot marks two moves that cross.");
  fill("status", ...objections(), ...(refusal ? refused(refusal) : [element("p", {}, standing(path, position))]));
  const waiting = element("p", { class: "note" }, "Its length, crossings and symmetry appear here.");
  const unclosed = !isClosed && element("p", { class: "note" }, "It is not closed, so these are the facts of an open path.");
  fill("facts", ...(study ? [facts(study), unclosed] : studied.refusal ? refused(studied.refusal) : [waiting]));
  showImages(study);
  showPasted();
  showGallery();
  const squares = isClosed ? [...path, ...path.slice(0, 1)] : path;
  return { marks, lines: [{ squares }], crossings: study?.pairs };
}

/** @type {(square: Square) => void} */
function click(square) {
  const path = readSquares("path");
  if (read("closed")) return object("the path is closed. Press Undo to open it, or start again");
  if (square !== path[0] || path.length < 4) return moveTo(path, square);
  if (checkedPosition().answer?.closes === false) return object(`${square} is not a ${piece()}'s move from ${path.at(-1)}`);
  go({ closed: "1" });
}

on("read", "click", () => {
  pasted = { text: input("text").value || input("text").placeholder, open: input("unclosed").checked, isOpened: false };
  redraw();
});
for (const id of ["gallery", "pasted"]) {
  byId(id).addEventListener("click", (event) => /** @type {Element} */ (event.target).closest("a") && byId("table").scrollIntoView());
}

/** @type {View} */
export const paper = {
  defaults: { board: "8x8", leaper: "1,2", length: "6" },
  show,
  click,
  press: undoOnBackspace,
  picture(name) {
    const open = name !== "gallery" && !read("closed");
    if (name === "board") return { board: { ...setting(), open, path: readSquares("path") } };
    const paths = (name === "gallery" ? cardsShown : (study?.images ?? [])).map((each) => each.cells);
    return paths.length > 0 ? { sheet: { leaper: read("leaper"), open, paths } } : undefined;
  },
};
