#!/usr/bin/env python3
"""Rebuilds the tables and the b-files in results/ from its ledgers, or checks that they match."""

import argparse
import csv
from collections.abc import Callable
from itertools import count

from evidence import COLUMNS, KNIGHT, Found, Value, is_confirmed, read
from harness import BINARY, ROOT, output, require

RESULTS = ROOT / "results"
EQUIVALENCES = ["symmetry", "congruence", "translation", "none"]
# Each table's file, the fields that name a row, and the values that belong in it.
TABLES: list[tuple[str, list[str], Callable[[Value], object]]] = [
    ("table", ["leaper", "equivalence", "length"], lambda v: not v.board and v.paths == "closed" and not v.symmetry),
    ("groups", ["leaper", "length", "symmetry"], lambda v: not v.board and v.paths == "closed" and v.symmetry),
    ("open", ["leaper", "equivalence", "length"], lambda v: not v.board and v.paths == "open" and not v.symmetry),
    ("boards", ["leaper", "board", "paths", "magic", "equivalence", "length", "symmetry"], lambda v: v.board),
]
# The OEIS's cycles, with n = k/2: the equivalence, the column, and its conventional term for n=1, if any.
CYCLES = {
    "366778": ("symmetry", "cycles", ""),
    "368499": ("symmetry", "uncrossed", ""),
    "356404": ("congruence", "cycles", "1 1\n"),
    "323134": ("congruence", "uncrossed", "1 0\n"),
}
# Its open paths, with n moves of which the first is fixed: a quarter of the paths up to translation.
OPEN = {"323559": ("cycles", "open-first-move-fixed"), "323131": ("uncrossed", "open-uncrossed-first-move-fixed")}


def table(found: Found, fields: list[str], belongs: Callable[[Value], object]) -> str:
    header = [*fields, *COLUMNS, "methods", "evidence"]
    lines = [header + [f"{column}_{part}" for column in COLUMNS for part in ("methods", "evidence")]]
    rows = {value._replace(column="") for value in found if belongs(value) and value.equivalence in EQUIVALENCES}
    for row in sorted(rows, key=lambda row: (row.leaper != KNIGHT, row[:4], EQUIVALENCES.index(row.equivalence), row)):
        values = [row._replace(column=column) for column in COLUMNS]
        counted = [value for value in values if value in found]
        line = [str(getattr(row, field)) for field in fields]
        line += [str(max(found[value].values())) if value in found else "" for value in values]
        for part in [counted, *([value] if value in found else [] for value in values)]:
            of_each = [{source.method for source in found[value]} for value in part]
            methods = sorted(set.intersection(*of_each)) if part else []
            evidence = "two methods" if all(is_confirmed(found, value) for value in part) else "ONE METHOD"
            line += [",".join(methods), evidence if part else ""]
        lines.append(line)
    return "".join("\t".join(line) + "\n" for line in lines)


def b_files(found: Found) -> dict[str, str]:
    """A b-file can neither mark a term nor skip one, so it ends where the second opinion does."""
    files = {}
    for number, (equivalence, column, text) in CYCLES.items():
        for n in count(2):
            value = Value(KNIGHT, "", "closed", "", equivalence, 2 * n, "", column)
            if not is_confirmed(found, value):
                break
            text += f"{n} {max(found[value].values())}\n"
        files[f"b{number}.txt"] = text
    with (ROOT / "reference/published-boards.tsv").open() as rows:
        published = {(row["what"], row["size"]): row["value"] for row in csv.DictReader(rows, delimiter="\t")}
    for number, (column, name) in OPEN.items():
        text = ""
        for n in count(1):
            value = Value(KNIGHT, "", "open", "", "translation", n + 1, "", column)
            known = published.get((name, f"moves={n}"))
            if value not in found or not (known or is_confirmed(found, value)):
                break
            term, rest = divmod(max(found[value].values()), 4)
            require(rest == 0 and known in (None, str(term)), f"A{number}({n}) is {term}")
            text += f"{n} {term}\n"
        files[f"b{number}.txt"] = text
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing, and recompute some small jobs too")
    check = parser.parse_args().check
    ledgers = sorted(RESULTS.glob("ledgers/*.jsonl"))
    output(BINARY, "ledger", "verify", *ledgers, *(["--recompute", "0.02", "--quicker-than", "0.2"] if check else []))
    found = read(ledgers)
    files = {f"{name}.tsv": table(found, fields, belongs) for name, fields, belongs in TABLES} | b_files(found)
    for name, text in files.items():
        if check:
            require((RESULTS / name).read_text() == text, f"results/{name} matches the ledgers")
        else:
            (RESULTS / name).write_text(text)
    print("results/ matches its ledgers")


if __name__ == "__main__":
    main()
