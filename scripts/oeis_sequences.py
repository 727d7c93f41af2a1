"""How knightloop states each sequence of reference/oeis.tsv, and how far it is taken."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import oeis_terms as t
from oeis_terms import CYCLES, PATHS, Term, array, by_length, corners, count, graph, strip, tours, triangle


class Sequence(NamedTuple):
    """`term` gives None for a term that knightloop cannot state, and `note` then says why.

    The terms up to `quick` are computed at every check, and those up to `reach` when the table is written.
    Those from there to `stored` are read from `ledger`, and up to `confirmed` it holds two methods for each.
    The next term is estimated if we have further ones, or if the entry asks for more.
    """

    term: Callable[[int], Term | None]
    quick: int
    reach: int
    note: str = ""
    first: int = 0
    ledger: str = ""
    confirmed: int = 0
    stored: int = 0


ONE_CELL = "A path of one cell is the entry's convention; a path here has at least two."
NO_MOVE = "The smaller boards have no move, and so no edge list."
NO_PATH = "On the smaller boards there is no such path, and the entry has 0."
LONGEST = f"{NO_PATH} longest.tsv has the paths to n=10."
EACH_COLUMN = "There is a count for each column that can hold the left end."
ONE_METHOD = "table.tsv has a(14) by one method."
WAZIR = "--leaper 0,1"
HALF = Fraction(1, 2)
# Published terms that are wrong, with the values that results/README.md argues for.
CORRECTIONS = {("A366778", 6): 350286}

SEQUENCES = {
    # Knight's tours of rectangles
    "A001230": Sequence(lambda n: tours(2 * n, 2 * n, CYCLES), 3, 3, ledger="knight-8x8-tours-sweep", stored=4),
    "A070030": Sequence(lambda n: tours(3, 2 * n, CYCLES), 23, 23),
    "A158074": Sequence(lambda n: tours(3, 2 * n, CYCLES, 2), 23, 23),
    "A175881": Sequence(lambda n: tours(6, n, CYCLES), 5, 12),
    "A193054": Sequence(lambda n: tours(7, 2 * n, CYCLES), 3, 4),
    "A193055": Sequence(lambda n: tours(8, n, CYCLES), 6, 7, ledger="knight-8x8-tours-sweep", stored=8),
    "A391999": Sequence(lambda n: tours(9, 2 * n, CYCLES), 3, 3),
    "A392000": Sequence(lambda n: tours(*array(n), CYCLES), 61, 78, ONE_CELL),
    "A165134": Sequence(lambda n: tours(n, n, PATHS, 2), 5, 6, ONE_CELL),
    "A118067": Sequence(lambda n: tours(3, n, PATHS, 2), 27, 28),
    "A079137": Sequence(lambda n: tours(4, n, PATHS), 8, 24),
    "A123935": Sequence(lambda n: tours(4, n, PATHS, 2), 8, 24),
    "A079312": Sequence(lambda n: tours(4, n, PATHS, 4), 8, 21),
    "A389760": Sequence(lambda n: tours(8, n, PATHS), 4, 5),
    "A391009": Sequence(lambda n: tours(9, n, PATHS), 3, 5),
    "A390833": Sequence(lambda n: tours(*array(n), PATHS), 59, 64, ONE_CELL),
    "A306282": Sequence(
        lambda n: tours(*triangle(n), PATHS, 2), 24, 27, f"{ONE_CELL} A389760 gives the rest of row 8."
    ),
    "A328341": Sequence(lambda n: tours(4, n, "--open --only paths"), 3, 24),
    "A328340": Sequence(lambda n: tours(4, 2 * n - 1, "--open --only paths --symmetry C2"), 3, 22),
    "A169768": Sequence(lambda n: count(f"--board 3x{n} --only cycles --by symmetry", rule=t.SYMMETRIC), 50, 50),
    "A169765": Sequence(lambda n: tours(3, n, "--only cycles --symmetry D1-axis", 2), 58, 58),
    "A309271": Sequence(lambda n: count(f"--board 4x{2 * n} {PATHS} --magic both", HALF), 7, 9),
    "A328872": Sequence(
        lambda n: count(f"--board 6x{n} {PATHS} --magic {'columns' if n >= 6 else 'rows'}", HALF),
        6,
        6,
        "Below n=6 the short lines are the rows.",
    ),
    # Knight's paths of other lengths
    "A234623": Sequence(lambda n: count(f"all --board {n}x{n} {CYCLES}"), 5, 7, ledger="oeis/A234623", stored=8),
    "A289204": Sequence(
        lambda n: count(f"all --board {n}x{n} {PATHS}"), 4, 6, ONE_CELL, 2, ledger="oeis/A289204", stored=7
    ),
    "A186441": Sequence(
        lambda n: count(f"{n} --board 8x8 {PATHS}", 2),
        7,
        12,
        ONE_CELL,
        2,
        ledger="oeis/A186441",
        stored=25,
        confirmed=16,
    ),
    "A186852": Sequence(lambda n: count(f"3 --board {n + 2}x{n + 2} {PATHS}", 2), 40, 40),
    "A186853": Sequence(lambda n: count(f"4 --board {n + 2}x{n + 2} {PATHS}", 2), 33, 33),
    "A366778": Sequence(lambda n: count(f"{2 * n} --only cycles"), 6, 8, "a(6) is 350286, not 350256."),
    "A368499": Sequence(lambda n: count(f"{2 * n} --only uncrossed"), 5, 8, ONE_METHOD),
    "A356404": Sequence(
        lambda n: count(f"{2 * n} --equivalence congruence --only cycles"), 6, 7, "a(1) is a move there and back.", 2
    ),
    "A323134": Sequence(
        lambda n: count(f"{2 * n} --equivalence congruence --only uncrossed"),
        5,
        6,
        f"No cycle has two cells. {ONE_METHOD}",
        2,
    ),
    "A323131": Sequence(lambda n: count(f"{n + 1} --open --equivalence translation --only uncrossed", HALF / 2), 8, 10),
    "A003192": Sequence(lambda n: t.uncrossed(n, "--open", t.MOVES), 6, 7, LONGEST, 3),
    "A157416": Sequence(lambda n: t.uncrossed(n, "", t.CELLS), 7, 8, LONGEST, 4),
    # Knight's paths with given ends, and on shapes
    "A212715": Sequence(lambda n: corners(n, "all"), 5, 6, ONE_CELL, 2, ledger="oeis/A212715", stored=7, confirmed=7),
    "A272568": Sequence(
        lambda n: count(f"{n + 1} --board {n}x{n} --open --from 0,0 --only paths"),
        12,
        18,
        NO_PATH,
        2,
        ledger="oeis/A272568",
        stored=22,
    ),
    "A169770": Sequence(lambda n: t.knuth_type(n, "x"), 4, 12, EACH_COLUMN),
    "A169771": Sequence(lambda n: t.knuth_type(n, "f"), 4, 12, EACH_COLUMN),
    "A169772": Sequence(lambda n: t.knuth_type(n, "b"), 4, 12, EACH_COLUMN),
    "A383660": Sequence(lambda n: strip(3, 2 * n, "--only cycles"), 45, 45),
    "A383662": Sequence(lambda n: strip(6, 2 * n, "--only cycles"), 19, 31),
    "A383664": Sequence(lambda n: strip(8, 2 * n, "--only cycles"), 20, 22),
    "A389759": Sequence(lambda n: strip(3, n, "--open --only paths"), 53, 53, ONE_CELL, 2),
    "A389754": Sequence(lambda n: strip(4, n, "--open --only paths"), 55, 55, ONE_CELL, 2),
    "A389756": Sequence(lambda n: strip(6, n, "--open --only paths"), 32, 38, ONE_CELL, 2),
    "A389757": Sequence(lambda n: strip(7, n, "--open --only paths"), 32, 37, ONE_CELL, 2),
    "A389758": Sequence(lambda n: strip(8, n, "--open --only paths"), 33, 38, ONE_CELL, 2),
    # The antelope, the giraffe and the ferz
    "A307670": Sequence(
        lambda n: count(f"all --leaper 3,4 --board {n}x{n} {CYCLES}"),
        8,
        9,
        NO_PATH,
        2,
        ledger="oeis/A307670",
        stored=10,
        confirmed=10,
    ),
    "A307916": Sequence(
        lambda n: count(f"all --leaper 3,4 --board {n}x{n} {PATHS}"),
        8,
        8,
        NO_PATH,
        2,
        ledger="oeis/A307916",
        stored=10,
        confirmed=9,
    ),
    "A301575": Sequence(
        lambda n: by_length("3,4", n, CYCLES, t.LONGEST_CELLS), 8, 9, ledger="oeis/A301575", stored=10, confirmed=10
    ),
    "A301576": Sequence(
        lambda n: by_length("3,4", n, CYCLES, t.LONGEST_COUNT),
        7,
        9,
        NO_PATH,
        2,
        ledger="oeis/A301575",
        stored=10,
        confirmed=10,
    ),
    "A307459": Sequence(
        lambda n: by_length("3,4", n, PATHS, t.LONGEST_MOVES), 7, 9, NO_PATH, 2, ledger="oeis/A307459", stored=10
    ),
    "A307552": Sequence(
        lambda n: by_length("3,4", n, PATHS, t.LONGEST_COUNT), 7, 9, NO_PATH, 2, ledger="oeis/A307459", stored=10
    ),
    "A357264": Sequence(lambda n: by_length("1,4", n, CYCLES, t.LONGEST_CELLS), 6, 8),
    "A038496": Sequence(lambda n: corners(n, "all --leaper 1,1"), 14, 18, ONE_CELL, 2),
    # The wazir
    "A003763": Sequence(lambda n: tours(2 * n, 2 * n, f"{WAZIR} {CYCLES}"), 5, 7),
    "A222200": Sequence(lambda n: tours(n, n + 1, f"{WAZIR} {CYCLES}"), 11, 15),
    "A321172": Sequence(lambda n: tours(*triangle(n, 2), f"{WAZIR} {CYCLES}"), 46, 46),
    "A209077": Sequence(lambda n: tours(2 * n, 2 * n, f"{WAZIR} --only cycles"), 5, 7),
    "A120443": Sequence(lambda n: tours(n, n, f"{WAZIR} {PATHS}"), 3, 12, ONE_CELL),
    "A265914": Sequence(lambda n: tours(n, n, f"{WAZIR} --open --only paths"), 3, 12, ONE_CELL),
    "A140517": Sequence(lambda n: count(f"all {WAZIR} --board {n + 1}x{n + 1} {CYCLES}"), 8, 12, NO_PATH, 1),
    "A288032": Sequence(
        lambda n: count(f"all {WAZIR} --board {n}x{n} {PATHS}"), 8, 13, NO_PATH, 2, ledger="oeis/A288032", stored=16
    ),
    "A266549": Sequence(lambda n: count(f"{2 * n} {WAZIR} --only cycles"), 13, 16, "No cycle has two cells.", 2),
    "A037245": Sequence(lambda n: count(f"{n + 1} {WAZIR} --open --only paths"), 22, 27),
    "A007764": Sequence(lambda n: corners(n, f"all {WAZIR}"), 9, 13, ONE_CELL, 2),
    "A001184": Sequence(lambda n: corners(2 * n + 1, WAZIR), 5, 6, ONE_CELL, 1),
    "A145157": Sequence(lambda n: tours(n, n, f"{WAZIR} --open --from 0,0 --only paths"), 9, 13, ONE_CELL),
    # Graphs
    "A140518": Sequence(lambda n: graph(f"king {n} {n}", f"all --from r0c0 --to r{n - 1}c{n - 1}"), 6, 9, ONE_CELL, 2),
    "A272445": Sequence(lambda n: graph(f"king {n} {n}", f"--from r0c0 --to r{n - 1}c{n - 1}"), 6, 9, ONE_CELL, 2),
    "A272469": Sequence(lambda n: graph(f"king {n} {n}", f"{n + 1} --open --from r0c0"), 8, 10, NO_MOVE, 2),
    "A338426": Sequence(lambda n: graph(f"king-across {n}", f"--from r1c0 --to r1c{n + 1}"), 21, 21),
    "A140519": Sequence(lambda n: graph(f"king {n} {n}"), 6, 9, ONE_CELL, 2),
    "A339200": Sequence(lambda n: graph(f"king {n} 3"), 25, 25),
    "A158651": Sequence(lambda n: graph(f"king {n} {n}", "--open", 2), 5, 8, ONE_CELL, 2),
    "A234622": Sequence(lambda n: graph(f"king {n} {n}", "all"), 6, 9),
    "A339098": Sequence(lambda n: graph("king {} {}".format(*array(n, 2)), "all"), 37, 37),
    "A186861": Sequence(lambda n: t.walks("king", *array(n)), 57, 57, "Paths and boards of one cell are left out."),
    "A187850": Sequence(
        lambda n: t.walks("king-knight", *array(n)), 34, 35, "Paths and boards of one cell are left out."
    ),
    "A187852": Sequence(lambda n: t.walks("king-knight", 4, n), 6, 7, NO_MOVE),
    "A307944": Sequence(lambda n: graph(f"fiveleaper {n} {n}", "all --open"), 7, 7, NO_MOVE, 5),
    "A339849": Sequence(lambda n: graph("triangular {} {}".format(*array(n, 2))), 56, 56),
    "A289901": Sequence(
        lambda n: graph(f"honeycomb {n}", "all"), 14, 14, NO_MOVE, 3, ledger="oeis/A289901", stored=26, confirmed=26
    ),
    "A290331": Sequence(
        lambda n: graph(f"honeycomb {n}", "all --open"),
        12,
        12,
        NO_MOVE,
        3,
        ledger="oeis/A290331",
        stored=23,
        confirmed=23,
    ),
    "A222199": Sequence(lambda n: graph(f"torus {n} {n}"), 6, 7),
    "A268838": Sequence(lambda n: graph(f"torus {n} {n}", "--open"), 5, 7, ONE_CELL, 2),
    "A222197": Sequence(lambda n: graph(f"cylinder {n} {n}"), 9, 13),
}
