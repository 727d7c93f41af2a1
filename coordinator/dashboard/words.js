// Numbers and names, as people read them.

/** @import {RunStatus, Status} from "./types.js" */

/** @type {(seconds: number) => string} */
export function span(seconds) {
  if (seconds >= 3 * 86400) return `${(seconds / 86400).toFixed(1)} days`;
  if (seconds >= 7200) return `${(seconds / 3600).toFixed(1)} h`;
  return seconds >= 120 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds)} s`;
}

/** Rounding down keeps 100% for the end. @type {(share: number) => string} */
export const percent = (share) => `${(Math.floor(share * 1000) / 10).toFixed(1)}%`;

/** @type {(count: number, noun: string) => string} */
export const several = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The k of "k=8" stays small. @type {(text: string) => string} */
export const sentence = (text) => text.replace(/^.(?!=)/, (first) => first.toUpperCase()).replace(/\.?$/, ".");

/** @type {(names: string[]) => string} */
export const listed = (names) => new Intl.ListFormat("en-GB").format(names);

/** One run may serve a whole range of lengths. @type {(status: Status, progress: RunStatus) => string} */
export function runName(status, { run }) {
  const titles = status.problems.filter((problem) => problem.runs.includes(run.fingerprint)).map((problem) => problem.title);
  return `${titles.length > 2 ? `${titles[0]} to ${titles.at(-1)}` : listed(titles) || `k=${run.length}`} (${run.method})`;
}
