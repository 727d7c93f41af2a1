"""How a term of an OEIS sequence follows from what knightloop prints."""

from collections.abc import Callable
from fractions import Fraction
from math import isqrt
from typing import Any, NamedTuple

Rows = list[dict[str, Any]]
CYCLES = "--equivalence none --only cycles"
PATHS = "--open --equivalence none --only paths"


class Command(NamedTuple):
    """The arguments of knightloop, and those of oeis_boards.py if that writes its input."""

    arguments: str
    board: str = ""

    def __str__(self) -> str:
        return (f"scripts/oeis_boards.py {self.board} | " if self.board else "") + f"knightloop {self.arguments}"


class Rule(NamedTuple):
    """Takes the rows that a term's commands print to one number."""

    words: str
    apply: Callable[[Rows], int]


def number(row: dict[str, Any]) -> int:
    [column] = row.keys() & {"cycles", "paths", "uncrossed"}
    return int(row[column])


def longest(rows: Rows) -> dict[str, Any]:
    return max((row for row in rows if number(row)), key=lambda row: row["length"], default={"length": 0, "paths": 0})


TOTAL = Rule("the count", lambda rows: sum(map(number, rows)))
SYMMETRIC = Rule("the sum of all groups but C1", lambda rows: sum(number(r) for r in rows if r["symmetry"] != "C1"))
LONGEST_CELLS = Rule("the last k whose count is not 0", lambda rows: longest(rows)["length"])
LONGEST_MOVES = Rule("the last k whose count is not 0, less 1", lambda rows: max(longest(rows)["length"] - 1, 0))
LONGEST_COUNT = Rule("the last count that is not 0", lambda rows: number(longest(rows)))
CELLS = Rule("the number of cells", lambda rows: len(rows[0]["cells"]))
MOVES = Rule("the number of cells, less 1", lambda rows: len(rows[0]["cells"]) - 1)


class Term(NamedTuple):
    commands: list[Command]
    rule: Rule = TOTAL
    factor: Fraction = Fraction(1)

    def words(self) -> str:
        rule = self.rule.words if len(self.commands) == 1 else f"the sum of {len(self.commands)} counts like this one"
        return rule if self.factor == 1 else f"{self.factor} times {rule}"


def count(arguments: str, times: Fraction | int = 1, rule: Rule = TOTAL) -> Term:
    return Term([Command(f"count {arguments}")], rule, Fraction(times))


def graph(board: str, arguments: str = "", times: int = 1) -> Term:
    return Term([Command(" ".join(["count", *arguments.split(), "--graph -"]), board)], TOTAL, Fraction(times))


def strip(rows: int, cells: int, arguments: str) -> Term:
    return Term([Command(f"count --shape - {arguments}", f"strip {rows} {cells}")])


def uncrossed(side: int, arguments: str, rule: Rule) -> Term:
    return Term([Command(f"longest --board {side}x{side} {arguments}".strip())], rule)


def tours(rows: int, columns: int, arguments: str, times: int = 1) -> Term | None:
    """A board of one cell has no path, and knightloop refuses it."""
    return count(f"--board {rows}x{columns} {arguments}", times) if rows * columns > 1 else None


def corners(side: int, arguments: str) -> Term:
    return count(f"{arguments} --board {side}x{side} --from 0,0 --to {side - 1},{side - 1} --only paths".strip())


def by_length(leaper: str, side: int, arguments: str, rule: Rule) -> Term:
    shortest = 2 if arguments == PATHS else 4
    return count(f"{shortest}..{side * side} --leaper {leaper} --board {side}x{side} {arguments}", rule=rule)


def walks(piece: str, cells: int, side: int) -> Term | None:
    """Directed paths. A path has two cells at least, and a graph an edge."""
    return graph(f"{piece} {side} {side}", f"{cells} --open", 2) if cells > 1 and side > 1 else None


def knuth_type(columns: int, letter: str) -> Term:
    """One count for each column in which the left end may lie. Type X finds a tour from both of its ends."""
    lefts = range(columns if letter == "x" else columns - 1)
    commands = [Command("count --from left --to right --graph -", f"type-{letter} {columns} {at}") for at in lefts]
    return Term(commands, TOTAL, Fraction(1, 2 if letter == "x" else 1))


def triangle(n: int, least: int = 1) -> tuple[int, int]:
    """The row and the column of term n in a triangle that is read by rows. All three start at `least`."""
    row = (isqrt(8 * (n - least) + 1) - 1) // 2
    return row + least, n - row * (row + 1) // 2


def array(n: int, least: int = 1) -> tuple[int, int]:
    """The same for a square array that is read by antidiagonals, each from the top row down."""
    diagonal, row = triangle(n, least)
    return row, diagonal + least - row
