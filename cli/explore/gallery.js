// All closed paths of a length, a page at a time, and the cards that show a path.

/** @import {Card, Reply} from "./types.js" */
import { addressWith, go, read, readNumber } from "./address.js";
import { sketch } from "./board.js";
import { enable, input, offer, on } from "./controls.js";
import { digits, element, fill } from "./dom.js";
import { ask, refused, told } from "./server.js";
import { several } from "./words.js";

/** As many as the server gives at once. */
const PAGE = 28;
const LENGTHS = [4, 6, 8, 10, 12, 14, 16, 18, 20];
const SIDES = [4, 5, 6, 7, 8];

/** @type {Record<string, string>} */
export const GROUPS = {
  C1: "none",
  C2: "a half turn",
  C4: "quarter turns",
  "D1-axis": "one straight mirror",
  "D1-diagonal": "one diagonal mirror",
  "D2-axis": "two straight mirrors",
  "D2-diagonal": "two diagonal mirrors",
  D4: "all eight symmetries",
};

/** The cards of the page that is shown. @type {Card[]} */
export let cardsShown = [];

/** The fields of the address that put a card's path on the board. @type {(card: Card) => Record<string, string | string[]>} */
export const opening = ({ placed, closed }) => ({ ...placed, closed: closed ? "1" : "" });

/** @type {(card: Card, name: string) => Element} */
export function cardOf(card, name) {
  const parts = [sketch(card.cells, card.closed), element("b", {}, name), ` ${card.symmetry}, ${several(card.crossings, "crossing")}`];
  if (!card.placed) return element("li", {}, element("div", { class: "card" }, ...parts, `, ${card.length} squares in ${card.box}`));
  return element("li", {}, element("a", { class: "card", href: addressWith(opening(card)) }, ...parts));
}

export function showGallery() {
  const page = readNumber("page", 1);
  const filters = {
    length: readNumber("length", 4),
    leaper: read("leaper"),
    symmetry: read("symmetry") || null,
    board: read("fits") || null,
    uncrossed: read("uncrossed") !== "",
  };
  offer("length", LENGTHS.map((length) => [String(length), String(length)]), read("length"));
  offer("symmetry", [["", "any"], ...Object.entries(GROUPS).map(([group, words]) => /** @type {[string, string]} */ ([group, `${group}: ${words}`]))], read("symmetry"));
  offer("fits", [["", "any board"], ...SIDES.map((side) => /** @type {[string, string]} */ ([`${side}x${side}`, `${side}x${side}`]))], read("fits"));
  input("uncrossed").checked = filters.uncrossed;
  const first = (page - 1) * PAGE;
  /** @type {Reply<{count: string}>} */
  const total = ask("cycle-count", filters);
  /** @type {Reply<{cards: Card[], has_more: boolean}>} */
  const listing = ask("cycles", { ...filters, skip: first });
  const counted = told(total, "Counting…", ({ count }) => [
    digits(count),
    ` closed ${count === "1" ? "path" : "paths"} of ${filters.length} squares. Paths that differ only by a slide, a turn or a mirror count as one.`,
  ]);
  const isAnotherRefusal = JSON.stringify(listing.refusal) !== JSON.stringify(total.refusal);
  fill("total", ...counted, ...(listing.refusal && isAnotherRefusal ? refused(listing.refusal) : []));
  cardsShown = listing.answer?.cards ?? [];
  fill("gallery", ...cardsShown.map((card, place) => cardOf(card, `No. ${first + place + 1}`)));
  const range = cardsShown.length > 0 ? `${first + 1} to ${first + cardsShown.length}` : "None";
  fill("page", listing.answer || listing.refusal ? range : "Listing…");
  enable("earlier", page > 1);
  enable("later", listing.answer?.has_more === true);
}

for (const id of ["length", "symmetry", "fits"]) on(id, "change", () => go({ [id]: input(id).value, page: "" }));
on("uncrossed", "change", () => go({ uncrossed: input("uncrossed").checked ? "1" : "", page: "" }));
on("earlier", "click", () => go({ page: readNumber("page", 1) - 1 }));
on("later", "click", () => go({ page: readNumber("page", 1) + 1 }));
