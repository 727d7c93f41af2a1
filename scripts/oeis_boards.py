#!/usr/bin/env python3
"""Prints the edge lists and the shapes that some OEIS sequences count on, for --graph - and --shape -."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

Cell = tuple[int, int]


def leaps(*leapers: Cell) -> list[Cell]:
    """Each leaper's moves, one of every two opposite ones."""
    moves = (move for a, b in leapers for move in [(a, b), (b, a), (a, -b), (b, -a)])
    return sorted({max((down, right), (-down, -right)) for down, right in moves})


KING = leaps((0, 1), (1, 1))


def name(cell: Cell) -> str:
    return f"r{cell[0]}c{cell[1]}"


def rectangle(rows: int, columns: int) -> list[Cell]:
    return list(product(range(rows), range(columns)))


def edges(cells: Iterable[Cell], moves: list[Cell], wrap: Callable[[Cell], Cell] = lambda cell: cell) -> str:
    board = set(cells)
    pairs = ((cell, wrap((cell[0] + down, cell[1] + right))) for cell in sorted(board) for down, right in moves)
    return "".join(f"{name(start)} {name(end)}\n" for start, end in pairs if end in board and end != start)


def piece(moves: list[Cell]) -> Callable[[int, int], str]:
    return lambda rows, columns: edges(rectangle(rows, columns), moves)


def cylinder(rows: int, columns: int) -> str:
    return edges(rectangle(rows, columns), leaps((0, 1)), lambda cell: (cell[0], cell[1] % columns))


def torus(rows: int, columns: int) -> str:
    return edges(rectangle(rows, columns), leaps((0, 1)), lambda cell: (cell[0] % rows, cell[1] % columns))


def king_across(columns: int) -> str:
    """A king's board of three rows, with one more cell at each end of the middle row."""
    return edges([(1, 0), *product(range(3), range(1, columns + 1)), (1, columns + 1)], KING)


def honeycomb(side: int) -> str:
    """A triangle of hexagons. The acute knight goes two cells in a line, turns back by 120 degrees, and goes one."""
    return edges(((row, column) for row in range(side) for column in range(row + 1)), [(1, -1), (1, 2), (2, 1)])


def knuth_type(letter: str, columns: int, column: int) -> str:
    """A knight's board of three rows, and nodes `left` and `right` that lead to where a tour's ends may lie.

    The left end is in the given column. In Knuth's type X the other is too. Otherwise the other is further right,
    and each end has the colour of the corners on its side (F), or neither does (B).
    """
    cells = rectangle(3, columns)
    lefts = rights = [(row, column) for row in range(3)]
    if letter != "x":
        unlike = letter == "b"
        lefts = [(row, at) for row, at in lefts if (row + at) % 2 == unlike]
        rights = [(row, at) for row, at in cells if at > column and (row + columns - 1 - at) % 2 == unlike]
    links = [f"left {name(cell)}\n" for cell in lefts] + [f"right {name(cell)}\n" for cell in rights]
    return edges(cells, leaps((1, 2))) + "".join(links)


def strip(rows: int, cells: int) -> str:
    """The shape of a strip's first cells, taken column by column."""
    return "".join("." * len(range(row, cells, rows)) + "\n" for row in range(rows))


BOARDS: dict[str, Callable[..., str]] = {
    "king": piece(KING),
    "king-knight": piece(KING + leaps((1, 2))),
    "fiveleaper": piece(leaps((0, 5), (3, 4))),
    "triangular": piece([(0, 1), (1, 0), (1, 1)]),
    "cylinder": cylinder,
    "torus": torus,
    "king-across": king_across,
    "honeycomb": honeycomb,
    "strip": strip,
    **{f"type-{letter}": partial(knuth_type, letter) for letter in "xfb"},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="The node r2c0 is in row 2 and column 0, from 0.")
    parser.add_argument("board", choices=BOARDS)
    sizes = (
        "rows and columns; for king-across the columns, for honeycomb the side, for strip the rows and the cells, "
        "and for a type the columns and the left end's column"
    )
    parser.add_argument("size", type=int, nargs="+", help=sizes)
    arguments = parser.parse_args()
    needed = 1 if arguments.board in ("king-across", "honeycomb") else 2
    if len(arguments.size) != needed:
        parser.error(f"{arguments.board} takes {'one size' if needed == 1 else 'two sizes'}")
    print(BOARDS[arguments.board](*arguments.size), end="")


if __name__ == "__main__":
    main()
