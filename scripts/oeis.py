#!/usr/bin/env python3
"""Computes the terms of OEIS sequences, compares them with the published ones, and writes results/oeis.tsv."""

import argparse
import csv
import shelve
import subprocess
import tempfile
from collections.abc import MutableMapping
from itertools import groupby
from pathlib import Path

from harness import BINARY, ROOT, json_lines, require
from oeis_boards import BOARDS
from oeis_sequences import CORRECTIONS, SEQUENCES, Sequence
from oeis_terms import Command, Rows, Term

RESULTS = ROOT / "results"
TABLE = RESULTS / "oeis.tsv"
# A check computes this many terms of each sequence, ending at its `quick`. The earliest terms are mostly 0.
CHECKED = 3
# The seconds that an estimate may take. It is left empty after that.
PATIENCE = 30
# What each command printed.
Cache = MutableMapping[str, str]
Row = dict[str, str]


def read(path: Path) -> dict[str, Row]:
    with path.open() as lines:
        return {row["sequence"]: row for row in csv.DictReader(lines, delimiter="\t")}


def run(command: Command, *more: str | Path, seconds: float | None = None) -> subprocess.CompletedProcess[str]:
    board, *sizes = command.board.split() or [""]
    text = BOARDS[board](*map(int, sizes)) if board else ""
    words = [BINARY, *command.arguments.split(), *more, "--format", "json"]
    return subprocess.run(words, input=text, capture_output=True, text=True, timeout=seconds)


def printed(command: Command, *more: str | Path, seconds: float | None = None) -> str:
    ended = run(command, *more, seconds=seconds)
    require(ended.returncode == 0, f"{command}: {ended.stderr}")
    return ended.stdout


def value(term: Term, rows: Rows) -> int:
    exact = term.factor * term.rule.apply(rows)
    require(exact.denominator == 1, f"{term.commands[0]} gives a whole term")
    return int(exact)


def computed(term: Term, cache: Cache) -> int:
    for command in term.commands:
        if str(command) not in cache:
            cache[str(command)] = printed(command)
    return value(term, [row for command in term.commands for row in json_lines(cache[str(command)])])


def stored(term: Term, ledger: str, confirmed: bool) -> int:
    """Resumes the term's count from a copy of a ledger, which must leave it nothing to do."""
    [command] = term.commands
    records = (RESULTS / f"ledgers/{ledger}.jsonl").read_text()
    with tempfile.TemporaryDirectory() as directory:
        copy = Path(directory, "ledger.jsonl")
        copy.write_text(records)
        text = printed(command, "--ledger", copy, *(["--double-check"] if confirmed else []), seconds=120)
        require(copy.read_text() == records, f"the ledger {ledger} holds all of {command}")
    return value(term, json_lines(text))


def terms(sequence: Sequence, first: int, last: int) -> dict[int, Term]:
    stated = ((n, sequence.term(n)) for n in range(max(first, sequence.first), last + 1))
    return {n: term for n, term in stated if term}


def spans(indices: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(indices), lambda pair: pair[1] - pair[0])]
    return ",".join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def estimate(term: Term) -> str:
    """What `knightloop estimate` says of a term: its hours and its memory, or why it refuses."""
    command = term.commands[0]
    if not command.arguments.startswith("count "):
        return "estimate does not time this search"
    try:
        ended = run(command._replace(arguments=command.arguments.replace("count", "estimate", 1)), seconds=PATIENCE)
    except subprocess.TimeoutExpired:
        return ""
    if ended.returncode != 0:
        return f"refused: {ended.stderr.splitlines()[-1].removeprefix('knightloop: ')}"
    return cost(json_lines(ended.stdout))


def cost(rows: Rows) -> str:
    hours = sum(row["core_hours"] for row in rows)
    gigabytes = max(row["memory_bytes"] for row in rows) / 1e9
    return f"{float(f'{hours:.2g}'):g} core-hours, {float(f'{gigabytes:.2g}'):g} GB"


def b_file(name: str) -> Path:
    return RESULTS / f"b{name[1:]}.txt"


def study(name: str, entry: Row, cache: Cache, check: bool) -> tuple[Row, dict[int, int]]:
    """A sequence's row of the table, and the terms that were computed or read from ledgers for it."""
    sequence = SEQUENCES[name]
    first = int(entry["first"])
    last = int(entry["last"])
    published = {n: CORRECTIONS.get((name, n), int(term)) for n, term in enumerate(entry["terms"].split(","), first)}
    reached = terms(sequence, first, sequence.reach)
    quick = [n for n in reached if n <= sequence.quick][-CHECKED:]
    ours = {n: computed(reached[n], cache) for n in (quick if check else reached)}
    confirmed = sequence.confirmed
    for n, term in terms(sequence, sequence.reach + 1, sequence.stored).items():
        ours[n] = stored(term, sequence.ledger, last < n <= confirmed)
    if not sequence.ledger and b_file(name).exists():
        # results.py makes these from the ledgers of the unbounded board, and ends them where two methods do.
        for n, known in (map(int, line.split()) for line in b_file(name).read_text().splitlines()):
            if n >= sequence.first:
                require(ours.setdefault(n, known) == known, f"{name}({n}) is {ours[n]}, as in its b-file")
        confirmed = max(ours)
    for n in ours.keys() & published.keys():
        require(ours[n] == published[n], f"{name}({n}) is {ours[n]} here, and {published[n]} in the OEIS")
    further = sorted(n for n in ours if n > last)
    evidence = {
        "two methods": [n for n in further if n <= confirmed],
        "ONE METHOD": [n for n in further if n > confirmed],
    }
    example = reached[quick[-1]]
    following = max([last, *further]) + 1
    wanted = entry["more"] or further
    row = {
        "sequence": name,
        "counts": entry["counts"],
        "published": f"{first}..{last}",
        "reproduced": spans(sorted((reached.keys() | ours.keys()) & published.keys())),
        "further": " ".join(f"a({n})={ours[n]}" for n in further),
        "evidence": "; ".join(f"{words} for {spans(part)}" for words, part in evidence.items() if part),
        "ledger": f"ledgers/{sequence.ledger}.jsonl" if sequence.ledger else "",
        "example": f"a({quick[-1]}) is {example.words()}",
        "command": str(example.commands[0]),
        "note": sequence.note,
        "next": f"a({following})" if wanted else "",
        "estimate": "",
    }
    return row, ours


def b_file_text(name: str, entry: Row, ours: dict[int, int]) -> str:
    """The published terms, and then ours as far as two methods agree."""
    known = dict(enumerate(map(int, entry["terms"].split(",")), int(entry["first"]))) | ours
    return "".join(f"{n} {known[n]}\n" for n in range(int(entry["first"]), SEQUENCES[name].confirmed + 1))


def table(rows: dict[str, Row]) -> str:
    lines = [list(row.values()) for row in rows.values()]
    header = list(next(iter(rows.values())))
    return "".join("\t".join(line) + "\n" for line in [header, *lines])


def update(cache: Cache, check: bool) -> None:
    entries = read(ROOT / "reference/oeis.tsv")
    require(entries.keys() == SEQUENCES.keys(), "every sequence of reference/oeis.tsv is stated")
    rows = {}
    files = {}
    for name, entry in entries.items():
        rows[name], ours = study(name, entry, cache, check)
        if SEQUENCES[name].confirmed:
            files[b_file(name)] = b_file_text(name, entry, ours)
    # An estimate reads a clock and is never the same twice, so only --estimate renews it.
    for name, row in read(TABLE).items():
        if name in rows and rows[name]["next"] == row["next"]:
            rows[name]["estimate"] = row["estimate"]
    files[TABLE] = table(rows)
    for path, text in files.items():
        if check:
            require(path.read_text() == text, f"results/{path.name} is what this script writes")
        else:
            path.write_text(text)
    print(f"{len(rows)} sequences agree with the OEIS")


def renew_estimates() -> None:
    rows = read(TABLE)
    for name, row in rows.items():
        if row["next"]:
            n = int(row["next"].strip("a()"))
            row["estimate"] = estimate(terms(SEQUENCES[name], n, n)[n])
    TABLE.write_text(table(rows))


def show(name: str, n: int) -> None:
    term = terms(SEQUENCES[name], n, n).get(n)
    if not term:
        raise SystemExit(f"knightloop cannot state {name}({n}). {SEQUENCES[name].note}")
    print(*term.commands, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="change nothing, and compute only some quick terms")
    mode.add_argument("--cache", metavar="FILE", help="keep what each command printed, and do not run it again")
    mode.add_argument("--estimate", action="store_true", help="only renew the estimates; best on an idle machine")
    mode.add_argument("--show", nargs=2, metavar=("SEQUENCE", "N"), help="only print the commands for one term")
    arguments = parser.parse_args()
    if arguments.show:
        name, n = arguments.show
        if name not in SEQUENCES or not n.isdecimal():
            parser.error("--show takes a sequence of results/oeis.tsv and an index, as in A070030 5")
        show(name, int(n))
    elif arguments.estimate:
        renew_estimates()
    elif arguments.cache:
        with shelve.open(arguments.cache) as cache:
            update(cache, check=False)
    else:
        update({}, arguments.check)


if __name__ == "__main__":
    main()
