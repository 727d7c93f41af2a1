// Draws the view that the address names, and saves its pictures.

/** @import {View} from "./types.js" */
import { BadAddress, go, read, setDefaults } from "./address.js";
import { listenToBoard, showBoard } from "./board.js";
import { choose, QUESTIONS, showControls } from "./controls.js";
import { byId, element, fill } from "./dom.js";
import { paper } from "./paper.js";
import { puzzles } from "./puzzles.js";
import { post, withdrawTheRest } from "./server.js";
import { tours } from "./tours.js";
import { sentence } from "./words.js";

/** @type {Map<string, View>} */
const VIEWS = new Map(Object.entries({ tours, paper, puzzles }));
const FORMATS = ["svg", "png", "pdf"];

let name = "";
let view = tours;
/** The address that the notice is about. */
let noticed = "";

/** @type {(wanted: string) => void} */
function enter(wanted) {
  const found = VIEWS.get(wanted);
  if (!found) throw new BadAddress("its view is not tours, paper or puzzles");
  if (wanted === name) return;
  name = wanted;
  view = found;
  setDefaults(view.defaults);
  choose("tool", "move");
  byId("status").removeAttribute("aria-live");
  for (const part of document.querySelectorAll("[data-view]")) part.toggleAttribute("hidden", !part.getAttribute("data-view")?.includes(name));
  for (const each of VIEWS.keys()) byId(`to-${each}`).setAttribute("aria-current", each === name ? "page" : "false");
}

function draw() {
  if (noticed !== location.hash) fill("notice");
  noticed = location.hash;
  try {
    enter(read("view") || "tours");
    showControls();
    showBoard(view.show());
    // A view is found again as it was left.
    byId(`to-${name}`).setAttribute("href", location.hash || "#view=tours");
    document.title = `${byId("title").textContent} · knightloop`;
    byId("main").hidden = false;
  } catch (error) {
    if (!(error instanceof BadAddress)) throw error;
    byId("main").hidden = true;
    fill("notice", `This address cannot be shown: ${error.message}. `, element("a", { href: `#view=${name || "tours"}` }, "Start afresh"));
  }
  withdrawTheRest();
}

/** @type {(picture: string, format: string) => Promise<void>} */
async function save(picture, format) {
  const subject = view.picture(picture);
  const file = `${name}-${picture}.${format}`;
  const { answer, refusal } = subject ? await post("picture", { subject, format }, (response) => response.blob()) : {};
  fill("notice", !answer && sentence(refusal?.error ?? "there is nothing to save yet"));
  if (!answer) return;
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(answer), download: file });
  link.click();
  URL.revokeObjectURL(link.href);
}

for (const bar of document.querySelectorAll(".save")) {
  bar.append("Save as");
  for (const format of FORMATS) {
    const label = `Save ${bar.getAttribute("data-name")} as ${format.toUpperCase()}`;
    const button = element("button", { class: "button", type: "button", "aria-label": label }, format.toUpperCase());
    button.addEventListener("click", () => save(bar.getAttribute("data-picture") ?? "", format));
    bar.append(button);
  }
}
for (const button of document.querySelectorAll("[data-ask]")) {
  const question = button.getAttribute("data-ask") ?? "";
  button.addEventListener("click", () => go({ ...QUESTIONS, ask: read("ask") === question ? "" : question }));
}
listenToBoard(() => view);
addEventListener("redraw", draw);
addEventListener("popstate", draw);
draw();
