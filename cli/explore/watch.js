// Plays the steps that Warnsdorff's rule or backtracking takes from the path so far.

/** @import {Reply, Square, Trace} from "./types.js" */
import { go, read, readNumber, readSquares, redraw } from "./address.js";
import { enable, input, on } from "./controls.js";
import { byId, fill } from "./dom.js";
import { stated } from "./moves.js";
import { ask, refused } from "./server.js";

/** Past this many steps a second, nobody could read the ways on. */
const READABLE_SPEED = 5;
const MOST_FRAMES = 20;
/** @type {Record<string, string>} */
const METHODS = {
  "": "Each goes on from your moves, or from a corner if you have made none.",
  warnsdorff: "Warnsdorff's rule always moves to the square with the fewest ways on. It never takes a move back, so it is quick, and it can get stuck.",
  backtrack: "Backtracking tries the moves in turn, and takes one back at each dead end. It finds a tour if there is one, but that can take very long.",
};
/** @type {Record<Trace["ending"], string>} */
const ENDINGS = {
  tour: "That is a tour.",
  stuck: "It ends here, without a tour.",
  cut: "It goes on, but the page shows no more steps. Try a smaller board, or make some moves first.",
};

/** While it plays, the step is here and not in the address, which a browser lets change only so often.
 * @type {{step: number, address: string, timer: number} | undefined} */
let playing;
/** @type {Trace["steps"]} */
let steps = [];

const currentStep = () => Math.min(playing?.step ?? readNumber("step", 0), steps.length);

export function stopPlaying() {
  clearInterval(playing?.timer);
  playing = undefined;
}

/** @type {(step: number) => void} */
function pauseAt(step) {
  stopPlaying();
  go({ step: Math.max(0, Math.min(step, steps.length)) }, "replace");
}

/** @type {(from: number) => void} */
function play(from) {
  stopPlaying();
  const speed = Number(input("speed").value);
  const frames = Math.min(speed, MOST_FRAMES);
  const advance = () => {
    if (playing?.address !== location.hash) return stopPlaying();
    // The steps may not have come yet.
    if (steps.length === 0) return;
    playing.step += speed / frames;
    if (playing.step >= steps.length) pauseAt(steps.length);
    else redraw();
  };
  playing = { step: from, address: location.hash, timer: setInterval(advance, 1000 / frames) };
  redraw();
}

/** @type {(start: Square[], count: number) => {path: Square[], words: string}} */
function replay(start, count) {
  const path = [...start];
  let left;
  for (const square of steps.slice(0, count)) {
    if (square) path.push(square);
    left = square ? undefined : path.pop();
  }
  if (count === 0) return { path, words: "Nothing is done yet" };
  return { path, words: left ? `Back from ${left}, which leads to no tour` : `${path.length === 1 ? "Start at" : "On to"} ${path.at(-1)}` };
}

/** Shows the player, and gives what is being watched, if anything.
 * @type {() => {path: Square[], words: string, isReadable: boolean, isPlaying: boolean} | undefined} */
export function showWatching() {
  const method = read("watch");
  const start = readSquares("path");
  /** @type {Reply<Trace>} */
  const { answer, refusal } = method ? ask("trace", { ...stated(start), method }) : {};
  steps = answer?.steps ?? [];
  if (playing?.address !== location.hash || refusal || answer?.steps.length === 0) stopPlaying();
  for (const button of document.querySelectorAll("[data-watch]")) {
    button.setAttribute("aria-pressed", String(button.getAttribute("data-watch") === method));
  }
  fill("method", METHODS[method] ?? "");
  fill("watched", ...(refusal ? refused(refusal) : []));
  byId("player").hidden = !answer;
  if (!answer) return undefined;
  const step = currentStep();
  input("step").max = String(steps.length);
  input("step").value = String(step);
  fill("play", playing ? "Pause" : "Play");
  enable("back", step > 0);
  enable("forward", step < steps.length);
  const { path, words } = replay(start, step);
  return {
    path,
    words: `Step ${step} of ${steps.length}. ${words}. ${step === steps.length ? ENDINGS[answer.ending] : ""}`,
    isReadable: !playing || Number(input("speed").value) <= READABLE_SPEED,
    isPlaying: playing !== undefined,
  };
}

for (const button of document.querySelectorAll("[data-watch]")) {
  button.addEventListener("click", () => {
    const method = button.getAttribute("data-watch") ?? "";
    const isOver = method === read("watch");
    go({ watch: isOver ? "" : method, step: "", ask: "" });
    if (isOver) return;
    byId("table").scrollIntoView({ block: "nearest" });
    if (!matchMedia("(prefers-reduced-motion)").matches) play(0);
  });
}
on("play", "click", () => (playing ? pauseAt(currentStep()) : play(currentStep() < steps.length ? currentStep() : 0)));
on("back", "click", () => pauseAt(currentStep() - 1));
on("forward", "click", () => pauseAt(currentStep() + 1));
on("speed", "change", () => playing && play(currentStep()));
on("step", "input", () => {
  stopPlaying();
  playing = { step: input("step").valueAsNumber, address: location.hash, timer: 0 };
  redraw();
});
on("step", "change", () => pauseAt(input("step").valueAsNumber));
