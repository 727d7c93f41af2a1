// A row for each problem. Every count on the page that is a result comes from a verdict here.

/** @import {Amounts, Problem, Status} from "./types.js" */
import { byId, element, fill } from "./dom.js";
import { listed, percent, runName, sentence, span } from "./words.js";

/** The verdicts that more work alone may bring to a result. */
const UNDER_WAY = ["partial", "unconfirmed"];
/** @type {Record<string, string>} */
const CLASS_HEADINGS = { symmetry: "Symmetry", box: "Bounding box", crossings: "Crossings" };

/** The digits stand in threes, and are copied without gaps. @type {(count: string) => Element} */
const digits = (count) => element("span", { class: "count" }, ...count.split(/(?=(?:\d{3})+$)/).map((three) => element("span", {}, three)));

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
const result = (problem) => columnsOf(problem).map(([column, name]) => element("div", { class: "result" }, digits(problem.verdict[column]), ` ${name}`));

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

/** @type {(problem: Problem, isAtWork: boolean) => Element[]} */
function progress({ words, share, state, seconds_left: left }, isAtWork) {
  const more = state !== "active" ? `, ${state}` : isAtWork && left !== null ? `, about ${span(left)} left` : "";
  return [element("progress", { max: 1, value: share, "aria-label": words }), element("div", {}, `${percent(share)} of the work${more}`)];
}

/** Who agrees, or else who is to. @type {(problem: Problem, planned: string[]) => string[]} */
function methods({ verdict }, planned) {
  /** @type {(names: string[]) => string} */
  const agreement = (names) => `${listed(names)} ${names.length > 1 ? "agree" : "alone"}`;
  if (verdict.state !== "established") return [listed([...new Set(planned)])];
  if (verdict.evidence.every((column) => column.methods.length === verdict.methods.length)) return [agreement(verdict.methods)];
  return verdict.evidence.map(({ column, methods }) => `${column}: ${agreement(methods)}`);
}

/** @type {(status: Status, problem: Problem, isAtWork: boolean) => Element} */
function rowsOf(status, problem, isAtWork) {
  const { verdict } = problem;
  const runs = status.runs.filter(({ run }) => problem.runs.includes(run.fingerprint));
  const tone = verdict.state === "established" ? "good" : UNDER_WAY.includes(verdict.state) ? "plain" : "bad";
  const shown = tone === "good" ? result(problem) : problem.state === "done" ? ["No result"] : progress(problem, isAtWork);
  const needs = status.workers.length > 0 ? runs.map((run) => run.needs && `It needs ${run.needs}`) : [];
  const reasons = new Set([verdict.state === "partial" ? "" : verdict.reason, ...needs].filter(Boolean));
  const below = [...reasons].map((reason) => element("p", { class: "reason" }, sentence(reason)));
  if (problem.problem.by && verdict.classes.length > 0) below.push(breakdown(problem));
  const planned = runs.map(({ run }) => run.method);
  const row = element(
    "tr",
    {},
    element("th", { scope: "row" }, problem.words),
    element("td", {}, element("span", { class: `verdict badge ${tone}` }, verdict.state)),
    element("td", { class: "outcome" }, ...shown),
    element("td", { class: "methods" }, ...methods(problem, planned).map((line) => element("div", {}, line))),
  );
  const more = below.length > 0 && element("tr", {}, element("td", { colspan: 4 }, ...below));
  return element("tbody", { class: "problem", "data-key": `${problem.words} ${problem.runs}` }, row, more);
}

/** @type {(status: Status, isAtWork: boolean) => void} */
export function showCampaign(status, isAtWork) {
  const head = ["Problem", "Verdict", "Result", "Methods"].map((name) => element("th", { scope: "col" }, name));
  fill("problems", element("thead", {}, element("tr", {}, ...head)), ...status.problems.map((problem) => rowsOf(status, problem, isAtWork)));
  byId("problems").hidden = status.problems.length === 0;
  byId("nothing").hidden = status.problems.length > 0;
  byId("overall").hidden = status.problems.length === 0 || status.finished;
  byId("share").setAttribute("value", String(status.share));
  fill("percent", percent(status.share));
  fill("left", isAtWork && status.seconds_left !== null ? span(status.seconds_left) : "unknown");
  fill("established", `${status.problems.filter(({ verdict }) => verdict.state === "established").length} of ${status.problems.length}`);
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
