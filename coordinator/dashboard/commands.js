// The commands that the page suggests. Each is written so that it works as it stands.

/** @import {Data} from "./types.js" */
import { element, fill } from "./dom.js";

/** A word as a shell takes it. @type {(word: string) => string} */
const quoted = (word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The coordinator's URL, and the options that it takes to be let in. @type {(data: Data) => string} */
export const access = (data) => `${location.origin}${data.has_token ? " --token-file token" : ""}${location.protocol === "https:" ? " --tls-ca cert.pem" : ""}`;

/** Sets off the commands that `text` has in backquotes, and gives them the coordinator's state directory.
 * @type {(text: string, data: Data | undefined) => (string | Element)[]} */
export function withCommands(text, data) {
  const state = `--state ${data?.directory ? quoted(data.directory) : "DIR"}`;
  /** @type {(command: string) => Element} */
  const code = (command) => element("code", {}, command.split("--state DIR").join(state));
  return text.split("`").map((part, place) => (place % 2 === 0 ? part : code(part)));
}

/** @type {(data: Data) => void} */
export function showCommands(data) {
  const { status } = data;
  const mustAgree = status.replicas > 1 || status.runs.some((run) => run.conflicts.some((conflict) => !conflict.settled));
  const needsName = mustAgree || status.distrusted.length > 0;
  // Without --stay, a worker leaves at once when there is nothing to do.
  const stay = status.finished ? " --stay" : "";
  fill("submit-command", `knightloop submit ${access(data)} 16`);
  fill("command", `knightloop worker ${access(data)}${stay}${needsName ? " --name NAME" : ""}`);
  const notes = [
    /^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname)
      ? "This address works only on this machine. Other machines need the coordinator's host name, and it must listen beyond loopback (--listen)."
      : "Run it on any machine that reaches this address.",
    data.has_token && "token is a file that holds the coordinator's token: this page's password.",
    location.protocol === "https:" && "cert.pem is the coordinator's certificate, or its authority's. Leave the option out if the system trusts that authority.",
    needsName && "Replace NAME with a name for that machine.",
    mustAgree && "Workers of different names must agree on a job.",
    status.distrusted.length > 0 && "A name that gave a wrong result is turned away. Check its machine with knightloop selftest before you give it a new one.",
    !stay && "Add --stay to keep the worker for later problems.",
  ];
  fill("command-notes", ...notes.map((note) => note && element("li", {}, note)));
}
