// The view of puzzles: some squares hold their numbers in a tour, and the player writes in the rest.

/** @import {Line, Reply, Solution, Square, View} from "./types.js" */
import { BadAddress, checked, go, read, readList, readNumber, readSquares, setting } from "./address.js";
import { area, boardInWords, choose, chosen, enable, holeMarks, input, on, piece, QUESTIONS, toggledHoles } from "./controls.js";
import { element, fill } from "./dom.js";
import { object, objections } from "./moves.js";
import { ask, told } from "./server.js";
import { listed, sentence, several } from "./words.js";

/** The share of the squares that are given. @type {Record<string, number>} */
const LEVELS = { easy: 1 / 2, medium: 1 / 3, hard: 0 };
/** @type {Record<string, string>} */
const TOOLS = {
  clue: "Click a square, or type a number in it, to give a clue. Click a clue to take it away.",
  hole: "Click a square to make it a hole, or to mend it. Then press New puzzle.",
};

/** @typedef {Map<Square, number>} Numbers */

/** The digits that were just typed into one square. */
let typed = { square: "", digits: "" };
/** The clues for which the field with the next number was last set. @type {string | undefined} */
let numberedFor;
/** @type {Square[] | undefined} */
let solutionShown;

/** The address writes them as a1:1,c2:14. @type {(name: string) => Numbers} */
function readNumbers(name) {
  const pairs = readList(name).map((pair) => pair.split(":"));
  checked(pairs.map(([square]) => square));
  if (!pairs.every((pair) => /^[1-9]\d{0,2}$/.test(pair[1] ?? ""))) throw new BadAddress(`its ${name} are not written like a1:1,c2:14`);
  return new Map(pairs.map(([square, number]) => [square, Number(number)]));
}

/** @type {(numbers: Iterable<[Square, number]>) => string[]} */
const written = (numbers) => [...numbers].map((pair) => pair.join(":"));

/** @type {() => Numbers} */
const allNumbers = () => new Map([...readNumbers("entries"), ...readNumbers("clues")]);

/** @type {(numbers: Numbers) => Reply<Solution>} */
const solve = (numbers) => ask("solution", { ...setting(), clues: [...numbers] });

/** Offers the first number after `number` that is not on the board, or else the first of all. @type {(number: number) => void} */
function offerNumberAfter(number) {
  const used = new Set(allNumbers().values());
  const free = Array.from({ length: area() }, (_, place) => place + 1).filter((each) => !used.has(each));
  input("number").value = String(free.find((each) => each > number) ?? free[0] ?? "");
}

/** Asks for a new puzzle if the address has a seed, and puts its clues in the seed's place. @type {() => Element[] | undefined} */
function making() {
  if (!read("seed")) return undefined;
  const fewest = Math.round(area() * (LEVELS[read("level")] ?? 0));
  /** @type {Reply<{clues: [Square, number][]}>} */
  const reply = ask("puzzle", { ...setting(), seed: readNumber("seed", 0), fewest });
  const made = reply.answer;
  if (made) queueMicrotask(() => go({ seed: "", entries: "", clues: written(made.clues) }, "replace"));
  return told(reply, "Making a puzzle…", () => []);
}

/** @type {(reply: Reply<Solution>) => Element[]} */
function solutions(reply) {
  return told(reply, "Solving…", ({ tour, reason, is_unique: isUnique }) => {
    if (!tour) return [element("b", { class: "bad" }, "It has no solution."), ` ${sentence(reason)}`];
    if (isUnique === null) return ["It has a solution. The search cannot tell whether it has others."];
    return [isUnique ? "It has exactly one solution." : "It has several solutions. Give more clues to leave only one."];
  });
}

/** @type {(numbers: Numbers, wrong: Square[]) => Element[]} */
function verdict(numbers, wrong) {
  return told(solve(numbers), "Checking…", ({ tour, reason }) => {
    if (tour && numbers.size === area()) return [element("span", { class: "good" }, "Solved. Well done!")];
    if (tour) return [element("span", { class: "good" }, "All is right so far."), ` ${several(area() - numbers.size, "square")} to go.`];
    if (wrong.length > 0) return [element("span", { class: "bad" }, `The number is wrong on ${listed(wrong)}.`)];
    return [element("span", { class: "bad" }, "These numbers lead to no solution."), ` ${sentence(reason)}`];
  });
}

/** A line for each two numbers that follow each other, once the player has written one of them. @type {(numbers: Numbers, clues: Numbers) => Line[]} */
function linesOf(numbers, clues) {
  const squares = new Map([...numbers].map(([square, number]) => [number, square]));
  return [...numbers].flatMap(([square, number]) => {
    const next = squares.get(number === area() && !setting().open ? 1 : number + 1);
    const isDrawn = next && (numbers.size === area() || !clues.has(square) || !clues.has(next));
    return isDrawn ? [{ squares: [square, next] }] : [];
  });
}

function show() {
  const clues = readNumbers("clues");
  const entered = allNumbers();
  const made = making();
  const solved = made ? {} : solve(clues);
  const { tour, is_unique: isUnique } = solved.answer ?? {};
  solutionShown = (read("ask") === "solution" && tour) || undefined;
  const numbers = solutionShown ? new Map(solutionShown.map((square, place) => [square, place + 1])) : entered;
  const isChecked = !made && !solutionShown && (read("ask") === "check" || entered.size === area());
  const wrong = isChecked && isUnique ? [...entered.keys()].filter((square) => tour?.[(entered.get(square) ?? 0) - 1] !== square) : [];
  const marks = holeMarks();
  for (const [square, number] of numbers) {
    const [kind, words] = clues.has(square) ? ["clue", "clue"] : wrong.includes(square) ? ["visited wrong", "wrong number"] : ["visited", "number"];
    marks.set(square, { text: number, kind, words: `${words} ${number}` });
  }
  if (numberedFor !== read("clues") && chosen("tool") !== "clue") offerNumberAfter(Math.min(...clues.values()));
  numberedFor = read("clues");
  input("number").max = String(area());
  input("level").value = read("level");
  enable("wipe", read("entries") !== "");
  fill("title", `A ${piece()}'s tour puzzle on the ${boardInWords()}`);
  const closing = setting().open ? "" : ` The last must be a ${piece()}'s move from 1.`;
  fill("rules", `Number the squares from 1 to ${area()}, so that each number is a ${piece()}'s move from the one before.${closing}`);
  fill("solutions", ...(made ?? solutions(solved)));
  const playing = `${entered.size} of ${area()} squares have a number. Click a square to write the next number, or a clue to go on from it.`;
  const words = solutionShown ? "This is the solution." : (TOOLS[chosen("tool")] ?? playing);
  fill("status", ...objections(), ...(isChecked ? verdict(entered, wrong) : [element("p", {}, words)]));
  return { marks, lines: linesOf(numbers, clues) };
}

/** Writes a clue or an entry, as the tool says. Without a number it rubs one out.
 * @type {(square: Square, number?: number, how?: "replace") => void} */
function write(square, number, how) {
  const name = chosen("tool") === "clue" ? "clues" : "entries";
  if (readSquares("without").includes(square)) return object(`${square} is a hole`);
  if (name === "entries" && readNumbers("clues").has(square)) return object(`${square} holds a clue, which stays`);
  if (number !== undefined && !(Number.isInteger(number) && number >= 1 && number <= area())) return object(`the numbers go from 1 to ${area()}`);
  const before = readNumbers(name).get(square) ?? 1;
  const others = [...readNumbers(name)].filter((pair) => pair[0] !== square);
  go({ ...QUESTIONS, entries: "", [name]: written(number ? [...others, [square, number]] : others) }, how);
  offerNumberAfter(number ?? before - 1);
}

/** @type {(square: Square) => void} */
function click(square) {
  const tool = chosen("tool");
  const clue = readNumbers("clues").get(square);
  typed.square = "";
  if (tool === "hole") go({ ...QUESTIONS, without: toggledHoles(square), clues: "", entries: "" });
  else if (tool === "move" && clue) offerNumberAfter(clue);
  else write(square, readNumbers(tool === "clue" ? "clues" : "entries").has(square) ? undefined : input("number").valueAsNumber);
}

/** @type {(key: string, square: Square) => boolean} */
function press(key, square) {
  if (key === "Backspace" || key === "Delete") {
    typed.square = "";
    write(square);
    return true;
  }
  if (!/^\d$/.test(key)) return false;
  const goesOn = typed.square === square && Number(typed.digits + key) <= area();
  typed = { square, digits: goesOn ? typed.digits + key : key };
  write(square, Number(typed.digits), goesOn ? "replace" : undefined);
  return true;
}

function makeAnother() {
  choose("tool", "move");
  go({ ...QUESTIONS, clues: "", entries: "", level: input("level").value, seed: 1 + Math.floor(Math.random() * 999_999) });
}

on("make", "click", makeAnother);
on("level", "change", makeAnother);
on("print", "click", () => print());
on("wipe", "click", () => {
  numberedFor = undefined;
  go({ ...QUESTIONS, entries: "" });
});
on("blank", "click", () => {
  choose("tool", "clue");
  go({ ...QUESTIONS, clues: "", entries: "" });
  offerNumberAfter(0);
});

/** @type {View} */
export const puzzles = {
  defaults: { board: "5x5", leaper: "1,2", tour: "open", level: "medium" },
  show,
  click,
  press,
  picture: () => (solutionShown ? { board: { ...setting(), path: solutionShown } } : { puzzle: { ...setting(), clues: [...readNumbers("clues")] } }),
};
