// The workers, their pace, and what has happened.

/** @import {Data, Detail, Status, Worker} from "./types.js" */
import { withCommands } from "./commands.js";
import { byId, element, fill } from "./dom.js";
import { several, span } from "./words.js";

const MOST_WORKERS_SHOWN = 100;
const CHART_POINTS = 60;

/** @type {(bytes: number) => string} */
const size = (bytes) => (bytes === 0 ? "–" : bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`);

/** Heading, whether a phone has room for it, and value. @type {[string, boolean, (worker: Worker) => string | number][]} */
const COLUMNS = [
  ["Name", true, (worker) => worker.name],
  ["Kernel", false, (worker) => worker.kernel],
  ["Threads", true, (worker) => worker.threads],
  ["Memory", false, (worker) => size(worker.memory)],
  ["Held", false, (worker) => worker.leases],
  ["Done", true, (worker) => worker.done],
  ["Jobs/s", false, (worker) => worker.jobs_per_second.toFixed(2)],
  ["Heard", false, (worker) => `${span(worker.silent_seconds)} ago`],
];

/** @type {(workers: Worker[], filter: string) => void} */
export function showWorkers(workers, filter) {
  const matching = workers.filter((worker) => worker.name.toLowerCase().includes(filter.toLowerCase()));
  matching.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  const head = COLUMNS.map(([heading, fits]) => element("th", { scope: "col", class: fits ? "" : "extra" }, heading));
  const rows = matching.slice(0, MOST_WORKERS_SHOWN).map((worker) => {
    const cells = COLUMNS.map(([, fits, value]) => element("td", { class: fits ? "" : "extra" }, String(value(worker))));
    return element("tr", { "data-key": `${worker.process} ${worker.name}` }, ...cells);
  });
  const threads = workers.reduce((sum, worker) => sum + worker.threads, 0);
  fill("workers", element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...rows));
  fill("fleet", workers.length > 0 ? `${several(workers.length, "worker")}, with ${several(threads, "thread")}` : "No workers");
  fill("more", matching.length > rows.length && `${matching.length - rows.length} more; filter to find one.`);
  byId("workers").hidden = byId("filter").hidden = workers.length === 0;
}

/** Jobs differ a thousandfold, so the chart shows work rather than jobs. @type {(status: Status, detail: Detail) => void} */
export function showThroughput(status, { history, weight }) {
  const step = Math.max(3, Math.ceil(history.length / CHART_POINTS));
  const rates = history.slice(step).map((to, from) => (6000 * Math.max(0, to.weight - history[from].weight)) / weight / (to.seconds - history[from].seconds));
  const peak = Math.max(0, ...rates);
  const points = rates.map((rate, i) => `${(100 * i) / Math.max(1, rates.length - 1)},${40 - (38 * rate) / (peak || 1)}`).join(" ");
  const [share, unit] = peak > 100 ? [peak / 60, "a second"] : peak < 1 ? [peak * 60, "an hour"] : [peak, "a minute"];
  byId("line").setAttribute("points", points);
  byId("area").setAttribute("points", rates.length > 1 ? `0,40 ${points} 100,40` : "");
  fill("since", rates.length > 1 && `${span(history[history.length - 1].seconds - history[step].seconds)} ago`);
  fill("peak", peak > 0 && `peak: ${Number(share.toPrecision(2))}% of the work ${unit}`);
  fill("rate", `${status.jobs_per_second.toFixed(1)} jobs/s`);
}

/** @type {(data: Data) => void} */
export function showEvents(data) {
  const { events } = data.status;
  const items = events.map(({ date, kind, text }) => {
    const when = new Date(date).toLocaleString(undefined, { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit", hour12: false });
    // Other events hold workers' names, which must not pass for commands.
    const words = text.startsWith("k=") ? withCommands(text, data) : [text];
    return element("li", { class: kind, "data-key": date + text }, element("time", { datetime: date }, when), " ", element("span", {}, ...words));
  });
  fill("events", ...items.reverse());
  byId("history").hidden = events.length === 0;
}
