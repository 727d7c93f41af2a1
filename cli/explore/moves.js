// A path that is made by hand, as the tours and the paper both have it. A move is drawn before it is checked.

/** @import {Mark, Position, Reply, Square} from "./types.js" */
import { go, read, readSquares, redraw, setting } from "./address.js";
import { enable, on, piece, QUESTIONS } from "./controls.js";
import { element } from "./dom.js";
import { ask } from "./server.js";
import { sentence, several } from "./words.js";

/** Why the last click was no move, and the address at which that is still worth saying. */
let objection = { words: "", address: "" };

/** @type {(words: string) => void} */
export function object(words) {
  objection = { words: sentence(words), address: location.hash };
  redraw();
}

export const objections = () => (objection.address === location.hash ? [element("p", { class: "bad" }, objection.words)] : []);

/** The board with its end and this path, as the server takes them. @type {(path: Square[]) => object} */
export const stated = (path) => ({ ...setting(), to: readSquares("to")[0] ?? null, path });

/** @type {(path: Square[]) => Reply<Position>} */
export const positionOf = (path) => ask("position", stated(path));

/** The position after the address's path. If that has a move which is not legal, it is cut there. @type {() => Reply<Position>} */
export function checkedPosition() {
  const path = readSquares("path");
  const reply = positionOf(path);
  const { legal, fault } = reply.answer ?? {};
  const address = location.hash;
  // A drawing is under way, and must end before the next begins.
  queueMicrotask(() => {
    if (!fault || address !== location.hash) return;
    go({ path: path.slice(0, legal), closed: "" }, "replace");
    object(fault);
  });
  enable("undo", path.length > 0);
  enable("clear", path.length > 0);
  return fault ? {} : reply;
}

/** @type {(path: Square[]) => void} */
export function setPath(path) {
  objection.address = "";
  go({ ...QUESTIONS, path, closed: "" });
}

/** Goes on to `square`, or back to it if the path has it. @type {(path: Square[], square: Square) => void} */
export function moveTo(path, square) {
  const last = path.at(-1);
  const moves = positionOf(path).answer?.moves;
  if (square === last) setPath(path.slice(0, -1));
  else if (path.includes(square)) object(`the path has been to ${square} already`);
  else if (readSquares("without").includes(square)) object(`${square} is a hole`);
  else if (last && moves?.every((move) => move.square !== square)) object(`${square} is not a ${piece()}'s move from ${last}`);
  else setPath([...path, square]);
}

const undo = () => setPath(readSquares("path").slice(0, read("closed") ? undefined : -1));

/** Says whether the key was used. @type {(key: string) => boolean} */
export function undoOnBackspace(key) {
  if (key === "Backspace") undo();
  return key === "Backspace";
}

/** @type {(marks: Map<Square, Mark>, path: Square[], position: Position | undefined, showsWays: boolean) => void} */
export function markPath(marks, path, position, showsWays) {
  for (const { square, ways } of position?.moves ?? []) {
    const words = showsWays ? `legal move, ${several(ways, "way")} on` : "legal move";
    marks.set(square, { text: showsWays ? ways : "", kind: "legal", words });
  }
  path.forEach((square, place) => {
    const isLast = place === path.length - 1;
    const kind = `visited ${place === 0 ? "first" : ""} ${isLast ? "last" : ""}`;
    marks.set(square, { text: place + 1, kind, words: `number ${place + 1}${isLast ? ", the last so far" : ""}` });
  });
}

on("undo", "click", undo);
on("clear", "click", () => setPath([]));
