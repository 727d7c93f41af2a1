// What the page and `knightloop explore` say to each other. A square is named as in chess. Counts are
// strings, because a number would round them.

export type Square = string;
export type Point = [row: number, column: number];
export type Size = { rows: number; columns: number };
/** A board and a piece, in the words of the command line. */
export type Setting = { board: string; without: Square[]; leaper: string; open: boolean };
/** Why there is no answer, and the command that would give it if the page's limit was the cause. */
export type Refusal = { error: string; command?: string };
/** Neither field is there while the answer is awaited. */
export type Reply<T> = { answer?: T; refusal?: Refusal };

export type Position = {
  /** How many of the path's squares are legal, and what is wrong with the next if not all are. */
  legal: number;
  fault: string | null;
  moves: { square: Square; ways: number }[];
  /** Whether a move back to its start would make it a cycle. */
  closes: boolean;
  is_tour: boolean;
};
export type Completion = { tour: Square[] | null; reason: string };
export type Solution = Completion & { /** Null if the search cannot tell. */ is_unique: boolean | null };
/** A step is the square that is entered, or null for a move that is taken back. */
export type Trace = { steps: (Square | null)[]; ending: "tour" | "stuck" | "cut" };
export type Facts = { length: number; closed: boolean; sequence: number[]; symmetry: string; crossings: number; box: string };
/** A path, and where it lies on the page's board unless it is too large for that. */
export type Card = Facts & { cells: Point[]; placed: { board: string; path: Square[] } | null };
export type Study = Facts & {
  /** Of the board that numbers the cells. */
  width: number;
  /** The four ends of each two moves that cross. */
  pairs: Square[][];
  images: { cells: Point[]; sequence: number[]; is_minimal: boolean }[];
};
export type Reading = { cards: Card[]; paths: number; errors: string[] };

/** How one square looks, and what a screen reader says after its name. */
export type Mark = { text?: string | number; kind: string; words: string };
export type Line = { squares: Square[]; kind?: string };
export type Scene = { marks: Map<Square, Mark>; lines: Line[]; crossings?: Square[][] };
export type View = {
  /** What the address means where it is silent. */
  defaults: Record<string, string>;
  /** Shows all but the board, and says what is on that. */
  show: () => Scene;
  click: (square: Square) => void;
  /** Whether the key meant something. */
  press: (key: string, square: Square) => boolean;
  /** The request for the picture of that name, if there is anything to draw. */
  picture: (name: string) => object | undefined;
};
