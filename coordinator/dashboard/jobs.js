// One run's jobs: a bar for each term, and boards for the terms whose jobs are cells.

/** @import {Data, Patch, RunStatus, Status} from "./types.js" */
import { byId, element, fill } from "./dom.js";
import { grouped, listed, percent, several } from "./words.js";

const STATES = ["done", "partial", "running", "waiting", "conflict"];

/** One run may serve a whole range of lengths. @type {(status: Status, progress: RunStatus) => string} */
export function runName(status, { run }) {
  const titles = status.problems.filter((problem) => problem.runs.includes(run.fingerprint)).map((problem) => problem.title);
  return `${titles.length > 2 ? `${titles[0]} to ${titles.at(-1)}` : listed(titles) || `k=${run.length}`} (${run.method})`;
}

/** @type {(patch: Patch) => string} */
const stateOf = ([, , , done, jobs, running, conflict]) =>
  conflict ? "conflict" : running ? "running" : done === jobs ? "done" : done > 0 ? "partial" : "waiting";

/** @type {(patches: Patch[]) => [done: number, jobs: number]} */
const totals = (patches) => [patches.reduce((sum, patch) => sum + patch[3], 0), patches.reduce((sum, patch) => sum + patch[4], 0)];

/** One path for each state. @type {(boxes: [state: string, x: number, y: number, width: number][]) => Element[]} */
function shapes(boxes) {
  return STATES.map((state) => {
    const outlines = boxes.filter((box) => box[0] === state).map(([, x, y, width]) => `M${x} ${y}h${width}v1h${-width}z`);
    return element("path", { class: state, d: outlines.join("") });
  });
}

/** @type {(term: string, patches: Patch[]) => Element} */
function bar(term, patches) {
  const [done, jobs] = totals(patches);
  let x = 0;
  const boxes = patches.flatMap((patch) => {
    const [from, rest] = [x, stateOf(patch).replace("partial", "waiting")];
    x += patch[4];
    /** @type {[string, number, number, number][]} */
    const parts = [
      ["done", from, 0, patch[3]],
      [rest, from + patch[3], 0, patch[4] - patch[3]],
    ];
    return parts.filter((part) => part[3] > 0);
  });
  const picture = element("svg", { viewBox: `0 0 ${jobs} 1`, preserveAspectRatio: "none", "aria-hidden": "true" }, ...shapes(boxes));
  return element("li", {}, element("span", {}, term), picture, element("span", { class: "tally" }, `${done} / ${jobs}`));
}

/** A board for each start. @type {(term: string, patches: Patch[], width: number) => Element[]} */
function boards(term, patches, width) {
  /** @type {(cell: number) => [number, number]} */
  const corner = (cell) => [(cell - 1) % width, Math.floor((cell - 1) / width)];
  const height = corner(patches.reduce((last, [, start, end]) => Math.max(last, start, end), 1))[1] + 1;
  return grouped(patches, (patch) => patch[1]).map(([start, own]) => {
    const [x, y] = corner(start);
    const squares = shapes(own.map((patch) => [stateOf(patch), ...corner(patch[2]), 1]));
    const ring = element("circle", { cx: x + 0.5, cy: y + 0.5, r: 0.35 });
    const picture = element("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" }, ...squares, ring);
    return element("figure", {}, picture, element("figcaption", {}, `${term}, start ${start}: ${totals(own).join(" / ")}`));
  });
}

/** `picked` is a fingerprint, or empty for the run that is being worked on. @type {(data: Data, picked: string) => void} */
export function showRun({ status, shown, detail, widths }, picked) {
  const run = status.runs.find(({ run }) => run.fingerprint === picked) ?? status.runs[shown];
  byId("run").hidden = !run;
  if (!run) return;
  const options = status.runs.map((each) => element("option", { value: each.run.fingerprint }, runName(status, each)));
  fill("runs", element("option", { value: "" }, "Follow the current run"), ...options);
  const menu = /** @type {HTMLSelectElement} */ (byId("runs"));
  const value = run.run.fingerprint === picked ? picked : "";
  if (menu.value !== value) menu.value = value;
  menu.hidden = status.runs.length < 2;
  fill("run-name", `Jobs of ${runName(status, run)}`);
  const state = ["paused", "cancelled"].includes(run.state) ? `, ${run.state}` : "";
  fill("run-progress", `${run.done} of ${several(run.jobs, "job")} done, ${percent(run.share)} of the work${state}. Fingerprint: `);
  fill("fingerprint", run.run.fingerprint);

  // Just after a pick, the map at hand is still another run's.
  const map = run === status.runs[shown] ? (detail?.map ?? []) : [];
  const terms = grouped(map, (patch) => patch[0]);
  const figures = terms.flatMap(([term, own]) => (widths[term] && own.every((patch) => patch[1] * patch[2] > 0) ? boards(term, own, widths[term]) : []));
  fill("terms", ...terms.map(([term, own]) => bar(term, own)));
  fill("map", ...figures);
  fill(
    "map-note",
    terms.length > 0 && "A bar holds the jobs of one term, a part of the method's sum. ",
    figures.length > 0 && "A board holds those that start at its ring, and a square those that end there. ",
    terms.length > 0 && totals(map)[1] < run.jobs && `Only the first ${totals(map)[1]} jobs are drawn.`,
  );
}
