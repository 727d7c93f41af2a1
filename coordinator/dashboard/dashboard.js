// Follows the coordinator, and says how the page stands with it.

/** @import {Data, Link, Status} from "./types.js" */
import { showCampaign, showTroubles } from "./campaign.js";
import { byId, fill } from "./dom.js";
import { showCommands, showEvents, showThroughput, showWorkers } from "./fleet.js";
import { showRun } from "./jobs.js";
import { percent } from "./words.js";

const RETRY_MILLIS = 1000;
/** The coordinator speaks every second, so this much silence means that it is gone. */
const SILENCE_MILLIS = 8000;
const EXPORT = "For the ledger, run knightloop ledger export --state DIR.";

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
const menu = /** @type {HTMLSelectElement} */ (byId("runs"));
/** @type {Data | undefined} */
let data;
/** @type {Link} */
let link = "lost";
let heard = new Date();
let following = new AbortController();

/** The pick is kept in the address, so that a reload and a bookmark keep it. */
const picked = () => new URLSearchParams(location.hash.slice(1)).get("run") ?? "";

/** The badge's words and tone, and what they mean. @type {(status: Status | undefined) => [string, string, string]} */
function standing(status) {
  const since = `This is how it stood at ${heard.toLocaleTimeString()}.`;
  if (link === "refused") return ["token refused", "bad", `The coordinator has another token now. Reload the page to give it. ${since}`];
  if (!status) return ["connecting", "plain", ""];
  if (link === "lost" && status.finished) return ["ended", "plain", `The coordinator has finished its work and stopped. ${EXPORT}`];
  if (link === "lost") return ["disconnected", "bad", `The coordinator has stopped or is out of reach; the page goes on trying. ${since} ${EXPORT}`];
  const states = status.runs.map((run) => run.state);
  if (states.length === 0) return ["idle", "plain", ""];
  if (status.problems.every((problem) => problem.state === "cancelled")) return ["cancelled", "plain", ""];
  if (status.finished) return status.complete ? ["complete", "good", ""] : ["no result", "bad", ""];
  if (!states.includes("active")) return ["paused", "plain", "knightloop resume goes on with the work."];
  if (status.workers.length === 0) return ["waiting for a worker", "warm", "Nothing is computed until a worker joins."];
  return status.waiting_for_worker ? ["waiting for another worker", "warm", ""] : ["live", "good", ""];
}

function draw() {
  const [words, tone, notice] = standing(data?.status);
  fill("connection", words);
  fill("notice", notice);
  byId("connection").className = `badge ${tone}`;
  byId("ledger").setAttribute("aria-disabled", String(link !== "open"));
  if (!data) return;
  const [{ status, detail }, isAtWork] = [data, words === "live"];
  document.title = `${isAtWork ? percent(status.share) : words} · knightloop`;
  byId("main").hidden = false;
  byId("team").hidden = link !== "open" || (status.finished && status.workers.length === 0);
  byId("join").hidden = link !== "open" || status.finished;
  byId("throughput").hidden = !isAtWork;
  showCampaign(status, isAtWork);
  showTroubles(status);
  showWorkers(status.workers, filter.value);
  showCommands(data);
  showEvents(status);
  showRun(data, picked());
  if (detail) showThroughput(status, detail);
}

/** Reads the feed until it ends. A browser slows a hidden tab's timers but not this, so the result always arrives.
 * @type {(stop: AbortController) => Promise<Link>} */
async function listen(stop) {
  // A relative URL would inherit a password from the address bar, which fetch refuses.
  const url = new URL(`dashboard.jsonl?run=${encodeURIComponent(picked())}`, location.origin + location.pathname);
  let silence = setTimeout(() => stop.abort(), SILENCE_MILLIS);
  const response = await fetch(url, { signal: stop.signal, headers: { "X-Requested-With": "fetch" } });
  if (!response.ok || !response.body) return response.status === 401 ? "refused" : "lost";
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    clearTimeout(silence);
    silence = setTimeout(() => stop.abort(), SILENCE_MILLIS);
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    if (lines.length === 0) continue;
    [data, link, heard] = [JSON.parse(lines[lines.length - 1]), "open", new Date()];
    draw();
  }
  return "lost";
}

async function follow() {
  following.abort();
  const own = new AbortController();
  following = own;
  /** @type {Link} */
  const ending = await listen(own).catch(() => "lost");
  if (following !== own) return;
  link = ending;
  setTimeout(() => following === own && follow(), RETRY_MILLIS);
  draw();
}

filter.addEventListener("input", draw);
menu.addEventListener("change", () => {
  location.replace(`#run=${menu.value}`);
  draw();
});
addEventListener("hashchange", () => {
  draw();
  follow();
});
byId("ledger").addEventListener("click", (event) => {
  if (link === "open") return;
  event.preventDefault();
  byId("notice").focus();
});
byId("copy").addEventListener("click", () => {
  getSelection()?.selectAllChildren(byId("command"));
  // The newer clipboard interface is missing from pages that come over plain HTTP.
  fill("copied", document.execCommand("copy") ? "Copied" : "Selected; copy it with the keyboard");
});
follow();
