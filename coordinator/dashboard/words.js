// Numbers and names, as people read them.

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

/** The k of "k=8" stays small, and so does the a of "a1". @type {(text: string) => string} */
export const sentence = (text) => text.replace(/^.(?![=\d])/, (first) => first.toUpperCase()).replace(/\.?$/, ".");

/** @type {(names: string[]) => string} */
export const listed = (names) => new Intl.ListFormat("en-GB").format(names);

/** In the order in which the keys first come. @type {<T, K>(items: T[], keyOf: (item: T) => K) => [K, T[]][]} */
export function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return [...groups];
}
