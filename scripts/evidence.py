"""What the ledgers in results/ prove, and by which methods."""

import json
import tempfile
from collections import defaultdict
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from harness import BINARY, json_lines, output, require

KNIGHT, WAZIR = "1,2", "0,1"
COLUMNS = ("cycles", "uncrossed")
ORDERS = {"C1": 1, "C2": 2, "C4": 4, "D1-axis": 2, "D1-diagonal": 2, "D2-axis": 4, "D2-diagonal": 4, "D4": 8}
# For each kind of symmetry, as Burnside's terms name it, how many of that kind each group holds.
MEMBERS = {
    ("half-turn",): {"C2": 1, "C4": 1, "D2-axis": 1, "D2-diagonal": 1, "D4": 1},
    ("right-turn", "left-turn"): {"C4": 2, "D4": 2},
    ("vertical-mirror", "horizontal-mirror"): {"D1-axis": 1, "D2-axis": 2, "D4": 2},
    ("diagonal-mirror", "antidiagonal-mirror"): {"D1-diagonal": 1, "D2-diagonal": 2, "D4": 2},
}


class Value(NamedTuple):
    """One number. An empty text is an option that is not given."""

    leaper: str
    board: str
    paths: str
    magic: str
    equivalence: str
    length: int
    symmetry: str
    column: str


class Source(NamedTuple):
    """A run's method, and the search code that `ledger verify` says the run rests on."""

    method: str
    code: frozenset[str]


# What each source found for each value.
Found = defaultdict[Value, dict[Source, int]]


def is_confirmed(found: Found, value: Value) -> bool:
    pairs = combinations(found.get(value, ()), 2)
    return any(one.code.isdisjoint(other.code) for one, other in pairs)


def agree(found: Found, value: Value, source: Source, count: int | Fraction) -> None:
    require(count == int(count), f"{source.method} gives a whole number for {value}")
    require(
        all(other == count for other in found[value].values()), f"{value}: {source.method} has {count}, {found[value]}"
    )
    found[value][source] = int(count)


def fixed(records: list[dict[str, Any]], column: str) -> defaultdict[str, Fraction]:
    """The cycles up to translation that each symmetry fixes, from a verified run of Burnside's."""
    tallies = {
        (record["term"], record["start"], record["end"], record["slice"]): record["tally"]
        for record in records
        if record["type"] == "result" and not record.get("overruled")
    }
    sums: defaultdict[str, Fraction] = defaultdict(Fraction)
    for (term, *_), tally in tallies.items():
        symmetry, _, action = term.partition("/")
        roots = 1 if symmetry in ("identity", "right-turn", "left-turn") else 2 if action == "shift" else 4
        sums[symmetry] += Fraction(sum(int(row[column]) for row in tally), roots)
    return sums


def add_total(found: Found, total: Value, source: Source, rows: list[dict[str, Any]], records: list[Any]) -> None:
    """Adds a total, and what follows from its breakdown or its terms."""
    field = "paths" if total.paths == "open" and total.column == "cycles" else total.column
    agree(found, total, source, sum(row[field] for row in rows))
    if total.board or total.equivalence != "symmetry" or total.symmetry:
        return
    translation, chiral = total._replace(equivalence="translation"), total._replace(equivalence="chiral")
    if records[0]["by"] == "symmetry":
        groups = dict.fromkeys(ORDERS, 0) | {row["symmetry"]: row[field] for row in rows}
        for group, count in groups.items():
            agree(found, total._replace(symmetry=group), source, count)
        images = {group: count * 8 // ORDERS[group] for group, count in groups.items()}
        agree(found, translation, source, sum(images.values()))
        agree(found, chiral, source, sum(count for group, count in groups.items() if group.startswith("C")))
        for kind, members in MEMBERS.items():
            count = sum(images[group] * each for group, each in members.items())
            agree(found, total._replace(equivalence=f"fixed by {kind}"), source, count)
    elif source.method == "burnside":
        fixes = fixed(records, total.column)
        agree(found, translation, source, fixes["identity"])
        for kind in MEMBERS:
            agree(found, total._replace(equivalence=f"fixed by {kind}"), source, sum(fixes[each] for each in kind))
        # The classes that have a mirror are a quarter of the cycles that the four mirrors fix.
        mirrored = sum((count for symmetry, count in fixes.items() if "mirror" in symmetry), Fraction()) / 4
        agree(found, chiral, source, found[total][source] - mirrored)


def add_run(found: Found, lines: list[str]) -> None:
    """Adds what one run proves, given its header and its records."""
    with tempfile.NamedTemporaryFile("w") as ledger:
        print(*lines, sep="\n", file=ledger, flush=True)
        rows = json_lines(output(BINARY, "ledger", "verify", ledger.name, "--format", "json"))
    [reported] = next(iter(rows[0]["sources"].values()))["runs"]
    source = Source(reported["method"], frozenset(reported["code"]))
    records = [json.loads(line) for line in lines]
    run = records[0]
    options = dict(option.partition("=")[::2] for option in run.get("options", "").split(","))
    subject = (run["leaper"], run["board"], "open" if "open" in options else "closed", options.get("magic", ""))
    for length in sorted({row["length"] for row in rows} | {run["length"]}):
        for column in [options["only"]] if "only" in options else COLUMNS:
            total = Value(*subject, run["equivalence"], length, options.get("symmetry", ""), column)
            add_total(found, total, source, [row for row in rows if row["length"] == length], records)


def read(ledgers: list[Path]) -> Found:
    runs: defaultdict[str, list[str]] = defaultdict(list)
    for line in (line for ledger in ledgers for line in ledger.read_text().splitlines()):
        record = json.loads(line)
        runs[record["run"]].insert(0 if record["type"] == "run" else len(runs[record["run"]]), line)
    found: Found = defaultdict(dict)
    for lines in runs.values():
        add_run(found, lines)
    # Congruence classes are the board's classes, less the chiral polygons of the square lattice.
    for value, sources in list(found.items()):
        if value[:5] == (KNIGHT, "", "closed", "", "symmetry") and not value.symmetry:
            chiral = value._replace(leaper=WAZIR, equivalence="chiral", column="cycles")
            require(is_confirmed(found, chiral), f"two methods have the chiral polygons of length {value.length}")
            for source, count in sources.items():
                agree(found, value._replace(equivalence="congruence"), source, count - max(found[chiral].values()))
    return found
