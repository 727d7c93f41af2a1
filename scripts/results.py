#!/usr/bin/env python3
"""Rebuilds the table and the b-files in results/ from its ledgers, or checks that they match."""

import argparse
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from typing import Any

from harness import BINARY, ROOT, json_lines, output, require

RESULTS = ROOT / "results"
KNIGHT, WAZIR = "1,2", "0,1"
# For each sequence: its equivalence, and whether it counts only uncrossed cycles.
SEQUENCES = {
    "366778": ("symmetry", False),
    "368499": ("symmetry", True),
    "356404": ("congruence", False),
    "323134": ("congruence", True),
}

Counts = tuple[int, int]
# By leaper, equivalence and length, what each method found.
Found = defaultdict[tuple[str, str, int], dict[str, Counts]]


def term_sums(records: list[dict[str, Any]], run: str) -> defaultdict[str, Counts]:
    """Each term's total over its jobs, of which a verified ledger has one tally each."""
    tallies = {
        (record["term"], record["start"], record["end"], record["slice"]): record["tally"]
        for record in records
        if record["type"] == "result" and record["run"] == run and not record.get("overruled")
    }
    sums: defaultdict[str, Counts] = defaultdict(lambda: (0, 0))
    for (term, *_), tally in tallies.items():
        for row in tally:
            sums[term] = (sums[term][0] + int(row["cycles"]), sums[term][1] + int(row["uncrossed"]))
    return sums


def with_a_mirror(terms: dict[str, Counts]) -> int:
    """The classes that have a mirror are a quarter of the cycles that the four mirrors fix."""
    roots = {term: 2 if term.endswith("/shift") else 4 for term in terms if "mirror" in term}
    classes = sum(Fraction(terms[term][0], roots[term]) for term in roots) / Fraction(4)
    require(classes.denominator == 1, "the mirrors' sum divides by 4")
    return int(classes)


def read_ledger(path: Path, found: Found, recompute: bool) -> None:
    """Adds what a ledger proves. Each holds the runs of one method."""
    again = ["--recompute", "0.02", "--quicker-than", "0.2"] if recompute else []
    rows = json_lines(output(BINARY, "ledger", "verify", path, "--format", "json", *again))
    records = json_lines(path.read_text())
    for run in (record for record in records if record["type"] == "run"):
        length, leaper, method = run["length"], run["leaper"], run["method"]
        own = [row for row in rows if row["length"] == length]
        total = (sum(row["cycles"] for row in own), sum(row["uncrossed"] for row in own))
        agree(found, (leaper, run["equivalence"], length), method, total)
        terms = term_sums(records, run["run"])
        if method == "burnside":
            agree(found, (leaper, "translation", length), method, terms["identity"])
        if leaper == WAZIR and (method == "burnside" or run["by"] == "symmetry"):
            if method == "burnside":
                chiral = total[0] - with_a_mirror(terms)
            else:
                chiral = sum(row["cycles"] for row in own if row["symmetry"].startswith("C"))
            agree(found, (WAZIR, "chiral", length), method, (chiral, chiral))


def agree(found: Found, key: tuple[str, str, int], method: str, counts: Counts) -> None:
    require(all(other == counts for other in found[key].values()), f"{method} agrees on {key}: {counts}, {found[key]}")
    found[key][method] = counts


def add_congruence(found: Found) -> None:
    """Congruence classes are the board's classes, less the chiral polygons of the square lattice."""
    for (leaper, equivalence, length), methods in list(found.items()):
        if (leaper, equivalence) == (KNIGHT, "symmetry"):
            for method, (cycles, uncrossed) in methods.items():
                chiral = found[WAZIR, "chiral", length][method][0]
                agree(found, (KNIGHT, "congruence", length), method, (cycles - chiral, uncrossed - chiral))


def files_of(found: Found) -> dict[str, str]:
    rows = ["leaper\tequivalence\tlength\tcycles\tuncrossed\tmethods\tevidence\n"]
    order = ["symmetry", "congruence", "translation"]
    keys = sorted(
        (key for key in found if key[1] in order), key=lambda key: (key[0] != KNIGHT, order.index(key[1]), key)
    )
    values = {key: next(iter(found[key].values())) for key in keys}
    for key in keys:
        evidence = "two methods" if len(found[key]) > 1 else "ONE METHOD"
        rows.append("\t".join(map(str, (*key, *values[key], ",".join(sorted(found[key])), evidence))) + "\n")
    files = {"table.tsv": "".join(rows)}
    for number, (equivalence, uncrossed) in SEQUENCES.items():
        # A b-file cannot mark a term, so it waits for the second method.
        own = [key for key in keys if key[:2] == (KNIGHT, equivalence) and len(found[key]) > 1]
        files[f"b{number}.txt"] = "".join(f"{key[2] // 2} {values[key][uncrossed]}\n" for key in own)
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing, and recompute some small jobs too")
    check = parser.parse_args().check
    found: Found = defaultdict(dict)
    for ledger in sorted(RESULTS.glob("ledgers/*.jsonl")):
        read_ledger(ledger, found, recompute=check)
    add_congruence(found)
    for name, text in files_of(found).items():
        if check:
            require((RESULTS / name).read_text() == text, f"results/{name} matches the ledgers")
        else:
            (RESULTS / name).write_text(text)
    print("results/ matches its ledgers")


if __name__ == "__main__":
    main()
