// Questions to `knightloop explore`. Drawing the page asks for all that it needs and never waits: it is
// drawn again when an answer comes. A question that a drawing no longer asks is withdrawn, which stops its search.

/** @import {Refusal, Reply} from "./types.js" */
import { redraw } from "./address.js";
import { element } from "./dom.js";
import { sentence } from "./words.js";

const MOST_REMEMBERED = 200;
const GONE = "knightloop explore does not answer. Start it again, and reload this page";

/** @type {Map<string, {reply: Reply<any>, stop: AbortController}>} */
const questions = new Map();
/** @type {Set<string>} */
const asked = new Set();

/** @type {<T>(route: string, request: object, take: (response: Response) => Promise<T>, signal?: AbortSignal) => Promise<Reply<T>>} */
export async function post(route, request, take, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`api/${route}`, { method: "POST", headers, body: JSON.stringify(request), signal });
    return response.ok ? { answer: await take(response) } : { refusal: await response.json() };
  } catch {
    return { refusal: { error: GONE } };
  }
}

/** @type {(route: string, request: object) => Reply<any>} */
export function ask(route, request) {
  const key = JSON.stringify([route, request]);
  asked.add(key);
  const known = questions.get(key);
  if (known) return known.reply;
  const question = { reply: {}, stop: new AbortController() };
  questions.set(key, question);
  post(route, request, (response) => response.json(), question.stop.signal).then((reply) => {
    question.reply = reply;
    if (!question.stop.signal.aborted) redraw();
  });
  return question.reply;
}

/** Ends a drawing. Answers are remembered for Undo and Back. Refusals are not, so that asking again tries again. */
export function withdrawTheRest() {
  for (const [key, { reply, stop }] of questions) {
    if (asked.has(key) || (reply.answer && questions.size <= MOST_REMEMBERED)) continue;
    stop.abort();
    questions.delete(key);
  }
  asked.clear();
}

/** @type {(refusal: Refusal) => Element[]} */
export function refused({ error, command }) {
  const why = element("p", { class: "bad" }, sentence(error));
  return command ? [why, element("p", {}, "In a terminal, this command has no such limit:"), element("pre", {}, command)] : [why];
}

/** A reply in words. @type {<T>(reply: Reply<T>, waiting: string, say: (answer: T) => (string | Element | false)[]) => Element[]} */
export function told({ answer, refusal }, waiting, say) {
  if (refusal) return refused(refusal);
  return [answer ? element("p", {}, ...say(answer)) : element("p", { class: "plain" }, waiting)];
}
