// The board that is clicked on, and small pictures of paths.

/** @import {Point, Scene, Size, Square, View} from "./types.js" */
import { isOn, pointOf, size, squareAt } from "./address.js";
import { byId, element, fill } from "./dom.js";

/** A small picture of a larger path shows neither its grid nor its cells. */
const LARGEST_GRID = 30;
/** @type {Record<string, Point>} */
const KEY_STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Home: [0, -99], End: [0, 99] };

/** The one square that Tab stops at. */
let cursor = "";

/** @type {(count: number) => number[]} */
const upTo = (count) => [...Array(count).keys()];

/** @type {(points: Point[], kind?: string) => Element} */
const line = (points, kind = "") => element("path", { class: `line ${kind}`, d: `M${points.map(([row, column]) => `${column + 0.5} ${row + 0.5}`).join("L")}` });

/** The dot where the move from `a` to `b` crosses that from `c` to `d`. @type {(ends: Point[]) => Element} */
function crossing([a, b, c, d]) {
  /** @type {(p: Point) => number} */
  const side = (p) => (d[0] - c[0]) * (p[1] - c[1]) - (d[1] - c[1]) * (p[0] - c[0]);
  const share = side(a) / (side(a) - side(b));
  return element("circle", { class: "crossing", cx: a[1] + share * (b[1] - a[1]) + 0.5, cy: a[0] + share * (b[0] - a[0]) + 0.5, r: 0.09 });
}

/** @type {(row: number, column: number, board: Size, scene: Scene) => Element} */
function square(row, column, board, { marks }) {
  const name = squareAt(row, column, board);
  const mark = marks.get(name);
  const text = String(mark?.text ?? "");
  const attributes = {
    role: "gridcell",
    class: `square ${(board.rows - row + column) % 2 === 1 ? "dark" : ""} ${mark?.kind ?? ""}`,
    "data-key": name,
    "aria-label": mark ? `${name}, ${mark.words}` : name,
    tabindex: name === cursor ? 0 : -1,
  };
  return element("td", attributes, element("span", { class: text.length > 2 ? "long" : "" }, text));
}

/** @type {(scene: Scene) => void} */
export function showBoard(scene) {
  const board = size();
  if (!isOn(cursor, board)) cursor = "a1";
  byId("frame").style.setProperty("--rows", String(board.rows));
  byId("frame").style.setProperty("--columns", String(board.columns));
  fill("ranks", ...upTo(board.rows).map((row) => element("span", {}, String(board.rows - row))));
  fill("files", ...upTo(board.columns).map((column) => element("span", {}, squareAt(0, column, board)[0])));
  /** @type {(row: number) => Element[]} */
  const squares = (row) => upTo(board.columns).map((column) => square(row, column, board, scene));
  fill("board", ...upTo(board.rows).map((row) => element("tr", { role: "row" }, ...squares(row))));
  /** @type {(squares: Square[]) => Point[]} */
  const points = (names) => names.map((name) => pointOf(name, board));
  const lines = scene.lines.filter((each) => each.squares.length > 1).map((each) => line(points(each.squares), each.kind));
  byId("lines").setAttribute("viewBox", `0 0 ${board.columns} ${board.rows}`);
  fill("lines", ...lines, ...(scene.crossings ?? []).map((ends) => crossing(points(ends))));
}

/** A path whose cells touch the top row and the left column. @type {(cells: Point[], isClosed: boolean) => Element} */
export function sketch(cells, isClosed) {
  const [rows, columns] = [0, 1].map((part) => 1 + cells.reduce((most, cell) => Math.max(most, cell[part]), 0));
  const picture = element("svg", { viewBox: `-0.1 -0.1 ${columns + 0.2} ${rows + 0.2}`, "aria-hidden": "true" });
  if (Math.max(rows, columns) <= LARGEST_GRID) {
    const rules = [...upTo(rows + 1).map((row) => `M0 ${row}H${columns}`), ...upTo(columns + 1).map((column) => `M${column} 0V${rows}`)];
    const dots = cells.map(([row, column], place) => element("circle", { cx: column + 0.5, cy: row + 0.5, r: place === 0 ? 0.22 : 0.11 }));
    picture.append(element("path", { class: "grid", d: rules.join("") }), ...dots);
  }
  if (cells.length > 0) picture.append(line(isClosed ? [...cells, cells[0]] : cells));
  return picture;
}

/** @type {(name: Square) => void} */
function moveCursor(name) {
  cursor = name;
  for (const each of byId("board").querySelectorAll("[tabindex='0']")) each.setAttribute("tabindex", "-1");
  const chosen = /** @type {HTMLElement} */ (byId("board").querySelector(`[data-key="${name}"]`));
  chosen.tabIndex = 0;
  chosen.focus();
}

/** Hands clicks and keys to whichever view is shown. @type {(view: () => View) => void} */
export function listenToBoard(view) {
  /** @type {(event: Event) => Square | null | undefined} */
  const nameIn = (event) => /** @type {Element} */ (event.target).closest(".square")?.getAttribute("data-key");
  byId("board").addEventListener("click", (event) => {
    const name = nameIn(event);
    if (!name) return;
    moveCursor(name);
    view().click(name);
  });
  byId("board").addEventListener("keydown", (event) => {
    const name = nameIn(event);
    if (!name || event.altKey || event.ctrlKey || event.metaKey) return;
    const board = size();
    const step = KEY_STEPS[event.key];
    if (step) {
      const [row, column] = pointOf(name, board);
      /** @type {(place: number, count: number) => number} */
      const within = (place, count) => Math.max(0, Math.min(place, count - 1));
      moveCursor(squareAt(within(row + step[0], board.rows), within(column + step[1], board.columns), board));
    } else if (event.key === "Enter" || event.key === " ") {
      view().click(name);
    } else if (!view().press(event.key, name)) {
      return;
    }
    event.preventDefault();
  });
}
