// The view of tours: make one by hand, ask about it, or watch one being made.

/** @import {Completion, Position, Reply, Scene, Square, View} from "./types.js" */
import { go, read, readSquares, setting } from "./address.js";
import { area, boardInWords, choose, chosen, holeMarks, piece, QUESTIONS, toggledHoles } from "./controls.js";
import { byId, digits, element, fill } from "./dom.js";
import { checkedPosition, markPath, moveTo, object, objections, positionOf, setPath, stated, undoOnBackspace } from "./moves.js";
import { ask, refused, told } from "./server.js";
import { showWatching } from "./watch.js";
import { listed, sentence, several } from "./words.js";

/** @type {Record<string, string>} */
const TOOLS = {
  hole: "Click a square to make it a hole, or to mend it. The piece leaps over holes.",
  start: "Click the square to start from.",
  end: "Click the square to end on, or the present end to free it.",
};

/** What is on the board now, whether it was made by hand, watched or asked for. */
let shown = { path: /** @type {Square[]} */ ([]), isClosed: false };

/** @type {(path: Square[], position: Position | undefined) => Element} */
function standing(path, position) {
  const last = path.at(-1);
  if (!last) return element("p", {}, "Click any square to start.");
  const visited = `${path.length} of ${several(area(), "square")}, now on ${last}.`;
  if (!position) return element("p", {}, visited);
  if (position.is_tour) return element("p", { class: "good" }, `That is ${setting().open ? "a" : "a closed"} tour of all ${area()} squares. Well done!`);
  const flaw = read("to") ? `the last is not ${read("to")}` : `${last} is not a move from ${path[0]}, so the tour does not close`;
  if (path.length === area()) return element("p", {}, `Every square is visited, but ${flaw}.`);
  if (position.moves.length === 0) return element("p", {}, `${visited} There is no move from here. Undo some moves.`);
  const moves = listed(position.moves.map(({ square, ways }) => `${square} (${ways})`));
  return element("p", {}, `${visited} Next, with the ways on from each: ${moves}.`);
}

/** @type {(path: Square[]) => Element[]} */
function count(path) {
  const { open } = setting();
  /** Each begins with its verb. */
  const conditions = [
    open && path.length === 1 && `start at ${path[0]}`,
    path.length > 1 && "begin with your moves",
    read("to") && `end at ${read("to")}`,
  ].filter((condition) => typeof condition === "string" && condition !== "");
  /** @type {Reply<{count: string}>} */
  const reply = ask("count", stated(path));
  return told(reply, "Counting…", ({ count }) => [
    digits(count),
    ` ${open ? "" : "closed "}${count === "1" ? "tour" : "tours"}`,
    conditions.length > 0 && ` that ${listed(conditions.map((each) => String(each).replace(/^\w+/, count === "1" ? "$&s" : "$&")))}`,
    ". A tour and its reverse count as one. Turned and mirrored tours count separately.",
  ]);
}

/** Answers the question that the address has, in words and on the board. @type {(path: Square[], scene: Scene) => Element[]} */
function answer(path, { marks, lines }) {
  const question = read("ask");
  if (question === "count") return count(path);
  /** @type {Reply<Completion>} */
  const reply = ask("completion", stated(question ? path : path.slice(0, 1)));
  const { tour, reason } = reply.answer ?? {};
  if (tour === null) {
    const verdict = question && path.length > 1 ? "Your path cannot be finished." : "There is no such tour.";
    return [element("p", {}, element("b", { class: "bad" }, verdict), ` ${sentence(reason ?? "")}`)];
  }
  if (!question) return [];
  const next = tour?.[path.length];
  if (next && question === "hint") marks.set(next, { ...marks.get(next), kind: "legal hinted", words: "legal move, the hint" });
  if (tour && question === "solution") {
    const { open } = setting();
    shown = { path: tour, isClosed: !open };
    lines.unshift({ squares: [...tour.slice(Math.max(0, path.length - 1)), ...(open ? [] : [tour[0]])], kind: path.length > 1 ? "suggested" : "" });
    tour.forEach((square, place) => {
      if (place >= path.length) marks.set(square, { text: place + 1, kind: path.length > 1 ? "suggested" : "visited", words: `number ${place + 1} of the tour shown` });
    });
  }
  return told(reply, "Searching…", () => {
    if (!next) return ["It is finished."];
    if (question === "hint") return [`${path.length === 0 ? "Start at" : "Move to"} ${next}. From there the tour can be finished.`];
    return [question === "solution" ? "The board shows one way to finish." : "Yes, it can be finished."];
  });
}

function show() {
  const { open } = setting();
  const own = checkedPosition();
  const watched = showWatching();
  const path = watched?.path ?? readSquares("path");
  const { answer: position, refusal } = watched ? (watched.isReadable ? positionOf(path) : {}) : own;
  shown = { path, isClosed: !open && position?.is_tour === true };
  const scene = { marks: holeMarks(), lines: [{ squares: shown.isClosed ? [...path, path[0]] : path }] };
  markPath(scene.marks, path, position, true);
  fill("title", `${open ? "A" : "A closed"} ${piece()}'s tour of the ${boardInWords()}`);
  const ending = open ? (read("to") ? `, and end on ${read("to")}` : "") : ", and end one move from the start";
  fill("rules", `Visit every square once${ending}. A dashed ring is a legal move, and its number says how many ways lead on from there.`);
  fill("reply", ...(own.refusal ? [] : answer(readSquares("path"), scene)));
  for (const end of readSquares("to").slice(0, 1)) {
    const mark = scene.marks.get(end);
    scene.marks.set(end, { text: mark?.text ?? "end", kind: `${mark?.kind ?? ""} end`, words: mark ? `${mark.words}, the end` : "the end" });
  }
  // A screen reader would fall behind the steps.
  byId("status").setAttribute("aria-live", watched?.isPlaying ? "off" : "polite");
  const words = TOOLS[chosen("tool")] ?? watched?.words;
  fill("status", ...objections(), ...(refusal ? refused(refusal) : [words ? element("p", {}, words) : standing(path, position)]));
  return scene;
}

/** @type {(square: Square) => void} */
function click(square) {
  const tool = chosen("tool");
  const path = readSquares("path");
  /** The path up to where it meets the square. */
  const before = path.includes(square) ? path.slice(0, path.indexOf(square)) : path;
  if (tool === "hole") return go({ ...QUESTIONS, without: toggledHoles(square), path: before, to: read("to") === square ? "" : read("to") });
  if (tool === "move") return moveTo(read("watch") ? shown.path : path, square);
  if (readSquares("without").includes(square)) return object(`${square} is a hole`);
  choose("tool", "move");
  if (tool === "start") setPath([square]);
  else go({ ...QUESTIONS, to: read("to") === square ? "" : square, tour: "open", path: before });
}

/** @type {View} */
export const tours = {
  defaults: { board: "6x6", leaper: "1,2", tour: "closed" },
  show,
  click,
  press: undoOnBackspace,
  picture: () => ({ board: { ...setting(), open: !shown.isClosed, path: shown.path } }),
};
