// Polls the coordinator and redraws the page. Its texts only ever become text nodes, and counts
// stay strings, because a number would round them.

/**
 * @typedef {{length: number, leaper: string, board: string, equivalence: string, by: string, method: string}} Run
 * @typedef {{term: string, start: number, end: number, slice: number, slices: number}} Job
 * @typedef {{job: Job, settled: boolean, votes: {name: string, cycles: string, uncrossed: string}[]}} Conflict
 * @typedef {{run: Run, jobs: number, done: number, share: number, seconds_left: number | null, complete: boolean,
 *   cycles: string, uncrossed: string, error: string, conflicts: Conflict[],
 *   troubled: {job: Job, lost_workers: number}[]}} RunStatus
 * @typedef {{name: string, kernel: string, threads: number, leases: number, done: number,
 *   jobs_per_second: number, silent_seconds: number}} WorkerStatus
 * @typedef {{complete: boolean, runs: RunStatus[], workers: WorkerStatus[], waiting_for_worker: boolean,
 *   jobs_per_second: number, distrusted: string[]}} Status
 * @typedef {{seconds: number, weight: number}} Sample
 * @typedef {{term: string, width: number, map: [number, number, string][], partial_cycles: string,
 *   partial_uncrossed: string, weight: number, history: Sample[]}} Detail
 * @typedef {{status: Status, shown: number, detail: Detail, has_token: boolean}} Data
 * @typedef {{caption: string, start: number | null, cells: [number, string][]}} Board
 */

const POLL_MILLIS = 1000;
const MOST_WORKERS_SHOWN = 100;
const CHART_POINTS = 60;
const STATES = ["done", "partial", "running", "waiting", "conflict"];

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const picker = /** @type {HTMLSelectElement} */ (byId("runs"));
const filter = /** @type {HTMLInputElement} */ (byId("filter"));
/** @type {WorkerStatus[]} */
let workers = [];
let query = "";

/** Leaves equal text alone, so that a selection survives. @type {(id: string, text: string) => void} */
function show(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @type {(tag: string, ...children: (string | Node)[]) => HTMLElement} */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {(seconds: number) => string} */
function span(seconds) {
  if (seconds >= 3 * 86400) return `${(seconds / 86400).toFixed(1)} days`;
  if (seconds >= 7200) return `${(seconds / 3600).toFixed(1)} h`;
  return seconds >= 120 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds)} s`;
}

/** @type {(run: Run) => string} */
function runName(run) {
  const parts = [`k = ${run.length}`, run.leaper === "1,2" ? "knight" : `leaper ${run.leaper}`];
  if (run.board) parts.push(`board ${run.board}`);
  if (run.equivalence !== "symmetry") parts.push(`equivalence ${run.equivalence}`);
  if (run.by) parts.push(`by ${run.by}`);
  return [...parts, run.method].join(" · ");
}

/** @type {(job: Job) => string} */
const jobName = (job) => `${job.term} (${job.start}, ${job.end})${job.slices > 1 ? ` slice ${job.slice}/${job.slices}` : ""}`;

/** @type {(data: Data) => void} */
function showProgress({ status, shown, detail }) {
  const run = status.runs[shown];
  const percent = `${(Math.floor(run.share * 1000) / 10).toFixed(1)}%`;
  const [isSets, partial] = [run.run.equivalence === "cells", run.complete ? "" : " (partial)"];
  document.title = `${percent} of k=${run.run.length} · knightloop`;
  document.body.classList.toggle("unfinished", !run.complete);
  byId("share").setAttribute("value", String(run.share));
  show("problem", runName(run.run));
  show("percent", percent);
  show("left", run.complete ? "complete" : run.seconds_left === null ? "–" : span(run.seconds_left));
  show("jobs", `${run.done} / ${run.jobs}`);
  show("cycles-label", (isSets ? "Sets of cells" : "Cycles") + partial);
  show("uncrossed-label", `Uncrossed${partial}`);
  show("cycles", run.complete ? run.cycles : detail.partial_cycles);
  show("uncrossed", isSets ? "–" : run.complete ? run.uncrossed : detail.partial_uncrossed);
  const term = detail.term === "identity" ? "the identity term, which counts up to translation" : "the finished jobs";
  show("caveat", run.complete ? "" : `Partial counts are sums over ${term}. They are not a result.`);

  const names = status.runs.map((each) => runName(each.run));
  if (names.join() !== Array.from(picker.options, (option) => option.text).join()) {
    picker.replaceChildren(...names.map((name) => element("option", name)));
  }
  picker.hidden = names.length < 2;
  if (document.activeElement !== picker) picker.selectedIndex = shown;
}

/** @type {(status: Status) => void} */
function showTroubles(status) {
  const lines = status.distrusted.map((name) => `${name} gave a wrong result, and gets no more work.`);
  if (status.waiting_for_worker && status.workers.length > 0) {
    lines.push("The jobs that are left need a worker with a different name.");
  }
  for (const run of status.runs) {
    const where = `k = ${run.run.length}`;
    if (run.error) lines.push(`${where} has no result: ${run.error}.`);
    for (const { job, settled, votes } of run.conflicts) {
      const said = votes.map((vote) => `${vote.name} has ${vote.cycles} / ${vote.uncrossed}`).join("; ");
      lines.push(`${settled ? "Settled" : "Open"} conflict in ${where}, job ${jobName(job)}: ${said}.`);
    }
    lines.push(...run.troubled.map((each) => `${where}, job ${jobName(each.job)} has lost ${each.lost_workers} workers.`));
  }
  byId("trouble").hidden = lines.length === 0;
  if (byId("troubles").textContent !== lines.join("")) byId("troubles").replaceChildren(...lines.map((line) => element("li", line)));
}

/** The boards to draw, and what they mean. @type {(detail: Detail) => [Board[], string]} */
function boardsOf({ term, width, map }) {
  if (term === "placed") {
    return [[{ caption: "", start: null, cells: map.map(([start, , state]) => [start, state]) }], "A job is a start cell in the top row."];
  }
  if (term === "cell-sets") {
    /** @type {[number, string][]} */
    const cells = map.map(([short, long, state]) => [(short - 1) * width + long, state]);
    return [[{ caption: "", start: null, cells }], "A job is a bounding box, shown at its far corner."];
  }
  /** @type {Map<number, Board>} */
  const boards = new Map();
  for (const [start, end, state] of map) {
    const board = boards.get(start) ?? { caption: `start ${start}`, start, cells: [] };
    board.cells.push([end, state]);
    boards.set(start, board);
  }
  return [[...boards.values()], "Each board has one start cell, the ring. Each square is the job with that endpoint."];
}

/** @type {(detail: Detail) => void} */
function showMap(detail) {
  const [[boards, note], map, { width }] = [boardsOf(detail), byId("map"), detail];
  const style = getComputedStyle(map);
  const colours = new Map([...STATES, "ink"].map((state) => [state, style.getPropertyValue(`--${state}`)]));
  const last = boards.reduce((most, board) => board.cells.reduce((more, [cell]) => Math.max(more, cell), most), 1);
  const unit = Math.ceil((boards.length === 1 ? 1280 : 340) / width);
  /** @type {(cell: number) => [number, number]} */
  const corner = (cell) => [((cell - 1) % width) * unit, Math.floor((cell - 1) / width) * unit];
  if (map.children.length !== boards.length) {
    map.replaceChildren(...boards.map(() => element("figure", element("canvas"), element("figcaption"))));
  }
  map.classList.toggle("single", boards.length === 1);
  boards.forEach((board, place) => {
    const canvas = /** @type {HTMLCanvasElement} */ (map.children[place].children[0]);
    [canvas.width, canvas.height] = [width * unit, Math.ceil(last / width) * unit];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    for (const [cell, state] of board.cells) {
      pen.fillStyle = colours.get(state) ?? "";
      pen.fillRect(...corner(cell), unit, unit);
    }
    if (board.start !== null) {
      const [x, y] = corner(board.start);
      [pen.strokeStyle, pen.lineWidth] = [colours.get("ink") ?? "", unit / 4];
      pen.arc(x + unit / 2, y + unit / 2, unit / 2.8, 0, 2 * Math.PI);
      pen.stroke();
    }
    const done = board.cells.filter(([, state]) => state === "done").length;
    map.children[place].children[1].textContent = [board.caption, `${done}/${board.cells.length}`].filter(Boolean).join(" · ");
  });
  show("map-note", note);
}

/** Jobs differ a thousandfold, so the chart shows work rather than jobs. @type {(detail: Detail) => void} */
function showThroughput({ history, weight }) {
  const step = Math.max(3, Math.ceil(history.length / CHART_POINTS));
  const rates = history.slice(step).map((to, from) => (6000 * Math.max(0, to.weight - history[from].weight)) / weight / (to.seconds - history[from].seconds));
  const peak = Math.max(0, ...rates);
  const points = rates.map((rate, i) => `${(100 * i) / Math.max(1, rates.length - 1)},${40 - (38 * rate) / (peak || 1)}`).join(" ");
  byId("line").setAttribute("points", points);
  byId("area").setAttribute("points", rates.length > 1 ? `0,40 ${points} 100,40` : "");
  show("since", rates.length > 1 ? `${span(history[history.length - 1].seconds - history[step].seconds)} ago` : "");
  const [share, unit] = peak > 100 ? [peak / 60, "a second"] : peak < 1 ? [peak * 60, "an hour"] : [peak, "a minute"];
  show("peak", peak > 0 ? `peak: ${Number(share.toPrecision(2))}% of the work ${unit}` : "");
}

function showWorkers() {
  const matching = workers.filter((worker) => worker.name.toLowerCase().includes(filter.value.toLowerCase()));
  matching.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  const rows = matching.slice(0, MOST_WORKERS_SHOWN).map((worker) => {
    const { name, kernel, threads, leases, done } = worker;
    const values = [name, kernel, threads, leases, done, worker.jobs_per_second.toFixed(2), `${span(worker.silent_seconds)} ago`];
    const cells = values.map((value) => element("td", String(value)));
    for (const extra of [1, 3, 6]) cells[extra].className = "extra";
    return element("tr", ...cells);
  });
  byId("workers").replaceChildren(...rows);
  show("fleet", `Workers: ${workers.length}, with ${workers.reduce((sum, worker) => sum + worker.threads, 0)} threads`);
  show("more", matching.length > rows.length ? `${matching.length - rows.length} more; filter to find one.` : "");
}

/** @type {(hasToken: boolean) => void} */
function showCommand(hasToken) {
  const isTls = location.protocol === "https:";
  show("command", `knightloop worker ${location.origin}${hasToken ? " --token-file token" : ""}${isTls ? " --tls-ca ca.pem" : ""}`);
  show("command-note", "Run it on any machine that reaches this address. A worker may join or leave at any time.");
}

/** @type {(text: string, isLost: boolean) => void} */
function showConnection(text, isLost) {
  show("connection", text);
  byId("connection").classList.toggle("lost", isLost);
  document.querySelector("main")?.classList.toggle("stale", isLost);
}

let isComplete = false;

async function refresh() {
  /** @type {Data} */
  let data;
  try {
    // A relative URL would inherit a password from the address bar, which fetch refuses.
    const response = await fetch(new URL(`dashboard.json${query}`, location.origin + location.pathname), { signal: AbortSignal.timeout(10000) });
    data = await response.json();
  } catch {
    showConnection(isComplete ? "complete" : "reconnecting", !isComplete);
    return;
  }
  [isComplete, workers] = [data.status.complete, data.status.workers];
  showConnection(isComplete ? "complete" : "live", false);
  showProgress(data);
  showTroubles(data.status);
  showMap(data.detail);
  showThroughput(data.detail);
  showWorkers();
  showCommand(data.has_token);
  show("rate", `${data.status.jobs_per_second.toFixed(1)} jobs/s`);
}

for (const state of STATES) {
  const item = element("li", state === "partial" ? "partly done" : state);
  item.style.setProperty("--swatch", `var(--${state})`);
  byId("legend").append(item);
}
filter.addEventListener("input", showWorkers);
picker.addEventListener("change", () => {
  query = `?run=${picker.selectedIndex}`;
  refresh();
});
const poll = () => refresh().finally(() => setTimeout(poll, POLL_MILLIS));
poll();
