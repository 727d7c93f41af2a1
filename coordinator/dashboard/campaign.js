// A row for each problem. Every count on the page that is a result comes from a verdict here.

/** @import {Amounts, Data, Problem, Status, Verdict} from "./types.js" */
import { withCommands } from "./commands.js";
import { byId, digits, element, fill } from "./dom.js";
import { runName } from "./jobs.js";
import { grouped, listed, percent, sentence, span } from "./words.js";

/** The verdicts that more work alone may bring to a result. */
const UNDER_WAY = ["partial", "unconfirmed"];
/** @type {Record<string, string>} */
const CLASS_HEADINGS = { symmetry: "Symmetry", box: "Bounding box", crossings: "Crossings" };

/** The columns that were counted, with their names. @type {(problem: Problem) => [keyof Amounts, string][]} */
function columnsOf({ problem, verdict }) {
  const isOpen = verdict.evidence.some(({ column }) => column === "paths");
  /** @type {[keyof Amounts, string][]} */
  const columns = [
    ["cycles", problem.equivalence === "cells" ? "sets of cells" : isOpen ? "paths" : "cycles"],
    ["uncrossed", "uncrossed"],
  ];
  return columns.filter(([column]) => verdict[column] !== "");
}

/** @type {(problem: Problem) => Element[]} */
function result(problem) {
  return columnsOf(problem).map(([column, name]) => {
    const count = problem.verdict[column];
    return element("div", { class: "result" }, digits(count), ` ${count === "1" ? name.replace(/s\b/, "") : name}`);
  });
}

/** @type {(problem: Problem) => Element} */
function breakdown(problem) {
  const [columns, { classes }] = [columnsOf(problem), problem.verdict];
  const heading = CLASS_HEADINGS[problem.problem.by] ?? "Class";
  const head = element("tr", {}, ...[heading, ...columns.map(([, name]) => name)].map((name) => element("th", { scope: "col" }, name)));
  const rows = classes.map((row) =>
    element("tr", {}, element("th", { scope: "row" }, row.class), ...columns.map(([column]) => element("td", {}, digits(row[column])))),
  );
  const table = element("table", { class: "figures breakdown" }, element("thead", {}, head), element("tbody", {}, ...rows));
  return element("details", { open: "" }, element("summary", {}, `By ${heading.toLowerCase()}`), table);
}

/** @type {(problem: Problem, isAtWork: boolean) => Element} */
function progress({ words, share, state, seconds_left: left }, isAtWork) {
  if (state === "cancelled") return element("div", { class: "progress" }, `Cancelled after ${percent(share)} of the work`);
  const more = state !== "active" ? `, ${state}` : isAtWork && left !== null ? `, about ${span(left)} left` : "";
  const bar = element("progress", { max: 1, value: share, "aria-label": words });
  return element("div", { class: "progress" }, bar, `${percent(share)} of the work${more}`);
}

/** Who agrees on a result. @type {(verdict: Verdict, replicas: number) => string[]} */
function agreements({ methods, evidence }, replicas) {
  // An argument has no jobs to do twice.
  const isReplicated = replicas > 1 && evidence.some((column) => !column.methods.includes("argument"));
  /** @type {(names: string[]) => string} */
  const agreement = (names) => `${listed(names)}${names.length > 1 ? " agree" : isReplicated ? "" : " alone"}`;
  const isAlike = evidence.every((column) => column.methods.length === methods.length);
  const lines = isAlike ? [agreement(methods)] : evidence.map((each) => `${each.column}: ${agreement(each.methods)}`);
  return isReplicated ? [...lines, `${replicas} workers agree on each job`] : lines;
}

/** @type {(problem: Problem) => boolean} */
const isEstablished = (problem) => problem.verdict.state === "established";

/** The questions about each problem, the most telling first. There are several if it was asked of several methods.
 * @type {(status: Status) => Problem[][]} */
function questionsByProblem({ problems }) {
  /** @type {(problem: Problem) => number} */
  const rank = (problem) => (isEstablished(problem) ? 0 : 1 + ["active", "done", "paused", "cancelled"].indexOf(problem.state));
  return grouped(problems, (problem) => problem.title).map(([, questions]) => questions.sort((a, b) => rank(a) - rank(b)));
}

/** A fault outweighs a cancellation, as it says that a stored result is wrong. @type {(problem: Problem) => string} */
const stateOf = ({ state, verdict }) => (state === "cancelled" && UNDER_WAY.includes(verdict.state) ? state : verdict.state);

/** @type {(status: Status) => {established: number, cancelled: number, all: number}} */
export function tallyOfProblems(status) {
  const states = questionsByProblem(status).map(([first]) => stateOf(first));
  /** @type {(wanted: string) => number} */
  const count = (wanted) => states.filter((state) => state === wanted).length;
  return { established: count("established"), cancelled: count("cancelled"), all: states.length };
}

/** @type {(data: Data, questions: Problem[], isAtWork: boolean, isOpen: boolean) => Element} */
function rowsOf(data, questions, isAtWork, isOpen) {
  const [problem, ...others] = questions;
  const { status } = data;
  const { verdict } = problem;
  const state = stateOf(problem);
  const unfinished = others.filter((other) => ["active", "paused"].includes(other.state));
  const runs = status.runs.filter(({ run }) => [problem, ...unfinished].some((question) => question.runs.includes(run.fingerprint)));
  const tone = isEstablished(problem) ? "good" : UNDER_WAY.includes(verdict.state) ? "plain" : "bad";
  const shown = tone === "good" ? result(problem) : problem.state === "done" ? ["No result"] : [progress(problem, isAtWork)];
  const needs = status.workers.length > 0 ? runs.map((run) => run.needs && `It needs ${run.needs}`) : [];
  const reasons = new Set([["partial", "cancelled"].includes(state) ? "" : verdict.reason, ...needs].filter(Boolean));
  const below = [...reasons].map((reason) => element("p", { class: "reason" }, ...withCommands(sentence(reason), data)));
  if (problem.problem.by && verdict.classes.length > 0) below.push(breakdown(problem));
  const planned = listed([...new Set(runs.filter((run) => tone !== "good" || run.state !== "done").map(({ run }) => run.method))]);
  const methods = tone === "good" ? [...agreements(verdict, status.replicas), planned && `${planned} to come`] : [planned];
  const address = `ledger.jsonl?runs=${problem.runs.join(",")}`;
  const ledger = isOpen && element("a", { href: address, download: "", "aria-label": `Ledger of ${problem.title}` }, "Ledger");
  const row = element(
    "tr",
    {},
    element("th", { scope: "row" }, problem.words),
    element("td", {}, element("span", { class: `verdict badge ${tone}` }, state)),
    element("td", { class: "outcome" }, ...shown, ...unfinished.map((other) => progress(other, isAtWork))),
    element("td", { class: "methods" }, ...methods.map((line) => line && element("div", {}, line)), ledger),
  );
  const more = below.length > 0 && element("tr", {}, element("td", { colspan: 4 }, ...below));
  return element("tbody", { class: "problem", "data-key": problem.title }, row, more);
}

/** @type {(data: Data, isAtWork: boolean, isOpen: boolean) => void} */
export function showCampaign(data, isAtWork, isOpen) {
  const { status } = data;
  const { established, all } = tallyOfProblems(status);
  const head = ["Problem", "Verdict", "Result", "Evidence"].map((name) => element("th", { scope: "col" }, name));
  const rows = questionsByProblem(status).map((questions) => rowsOf(data, questions, isAtWork, isOpen));
  fill("problems", element("thead", {}, element("tr", {}, ...head)), ...rows);
  byId("problems").hidden = status.problems.length === 0;
  byId("nothing").hidden = status.problems.length > 0;
  byId("overall").hidden = status.problems.length === 0 || status.finished;
  byId("share").setAttribute("value", String(status.share));
  fill("percent", percent(status.share));
  fill("left", isAtWork && status.seconds_left !== null ? span(status.seconds_left) : "unknown");
  fill("established", `${established} of ${all}`);
}

/** @type {(status: Status) => void} */
export function showTroubles(status) {
  const lines = status.distrusted.map((name) => `${name} gave a wrong result, and gets no more work.`);
  for (const run of status.runs.filter((run) => run.conflict_count + run.troubled.length > 0)) {
    const name = runName(status, run);
    /** @type {(job: import("./types.js").Job) => string} */
    const where = (job) => `${name}, job ${job.term} (${job.start}, ${job.end})${job.slices > 1 ? ` slice ${job.slice}/${job.slices}` : ""}`;
    for (const { job, settled, votes } of run.conflicts) {
      const said = votes.map((vote) => `${vote.name} has ${[vote.cycles, vote.uncrossed].filter(Boolean).join(" / ") || 0}`);
      lines.push(`${settled ? "Settled" : "Open"} conflict in ${where(job)}: ${said.join("; ")}.`);
    }
    if (run.conflict_count > run.conflicts.length) lines.push(`${name} has ${run.conflict_count} conflicts in all.`);
    lines.push(...run.troubled.map((each) => `${where(each.job)} has lost ${each.lost_workers} workers.`));
  }
  byId("trouble").hidden = lines.length === 0;
  fill("troubles", ...lines.map((line) => element("li", { "data-key": line }, line)));
}
