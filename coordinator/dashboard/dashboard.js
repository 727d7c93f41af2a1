// Follows the coordinator, and says how the page stands with it.

/** @import {Data, Link, Status} from "./types.js" */
import { showCampaign, showTroubles, tallyOfProblems } from "./campaign.js";
import { access, showCommands, withCommands } from "./commands.js";
import { byId, fill } from "./dom.js";
import { showEvents, showThroughput, showWorkers } from "./fleet.js";
import { showRun } from "./jobs.js";
import { percent, several } from "./words.js";

const RETRY_MILLIS = 1000;
/** The coordinator speaks every second, so this much silence means that it is gone. */
const SILENCE_MILLIS = 8000;
/** A worker speaks every second too. */
const WORKER_SILENCE_SECONDS = 5;
const EXPORT = "For the ledger, run `knightloop ledger export --state DIR` on its machine.";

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

/** How a campaign stands when no job is left. @type {(status: Status) => [string, string, string]} */
function outcome(status) {
  const { established, cancelled, all } = tallyOfProblems(status);
  if (established === all) return ["complete", "good", ""];
  if (established + cancelled < all) return ["no result", "bad", ""];
  return [established === 0 ? "cancelled" : `${established} complete, ${cancelled} cancelled`, "plain", ""];
}

/** The badge's words and tone, and what they mean. @type {() => [string, string, string]} */
function standing() {
  const since = `This is how it stood at ${heard.toLocaleTimeString()}.`;
  if (link === "refused") return ["token refused", "bad", `The coordinator has another token now. Reload the page to give it. ${since}`];
  if (!data) return ["connecting", "plain", ""];
  const { status } = data;
  if (link === "lost" && data.is_last) {
    const { established, all } = tallyOfProblems(status);
    if (all > 0 && established === all) return ["ended", "plain", `The coordinator has stopped, and every problem has its result. ${EXPORT}`];
    const lacking = all > 0 ? `, with no result for ${several(all - established, "problem")} of ${all}` : "";
    return ["stopped", status.finished ? outcome(status)[1] : "plain", `The coordinator has stopped${lacking}. ${EXPORT}`];
  }
  if (link === "lost") return ["disconnected", "bad", `The coordinator has stopped or is out of reach; the page goes on trying. ${since} ${EXPORT}`];
  const states = status.runs.map((run) => run.state);
  if (states.length === 0) return ["idle", "plain", ""];
  if (status.finished) return outcome(status);
  if (!states.includes("active")) return ["paused", "plain", `To go on with the work, run \`knightloop resume ${access(data)}\`.`];
  if (status.workers.length === 0) return ["waiting for a worker", "warm", "Nothing is computed until a worker joins."];
  if (status.workers.every((worker) => worker.silent_seconds > WORKER_SILENCE_SECONDS)) {
    return ["workers silent", "warm", "No worker has been heard from lately. Their jobs go to others when their leases run out."];
  }
  return status.waiting_for_worker ? ["waiting for another worker", "warm", ""] : ["live", "good", ""];
}

function draw() {
  const [words, tone, notice] = standing();
  fill("connection", words);
  fill("notice", ...withCommands(notice, data));
  byId("connection").className = `badge ${tone}`;
  byId("ledger").setAttribute("aria-disabled", String(link !== "open"));
  if (!data) return;
  const [{ status, detail }, isAtWork] = [data, words === "live"];
  document.title = `${isAtWork ? percent(status.share) : words} · knightloop`;
  byId("main").hidden = false;
  byId("team").hidden = link !== "open" || (status.finished && status.workers.length === 0);
  byId("join").hidden = link !== "open";
  byId("throughput").hidden = !isAtWork;
  showCampaign(data, isAtWork, link === "open");
  showTroubles(status);
  showWorkers(status.workers, filter.value);
  showCommands(data);
  showEvents(data);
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
