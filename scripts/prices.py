#!/usr/bin/env python3
"""Checks knightloop's model of time against measured counts, or refits it to them.

`check` fails unless `auto` is within three times of the quickest method on each problem of
reference/priced-problems.txt, and the forecast within three times of the truth. `fit` rewrites the table in
shared/src/price/fitted.rs from the same counts, and from the long ones in results/ledgers. Both go by CPU time.
"""

import argparse
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import timings
from harness import BINARY, ROOT, json_lines, output, require, yard

TABLE = ROOT / "shared/src/price/fitted.rs"
MOST_RATIO = 3.0
# A process takes about this long to start, and no forecast is meant to include that.
START_SECONDS = 0.1
# Quicker searches say more about the timer than about the model.
LEAST_MICROS = 10e3
# The table's unit is a core with this kernel. Other machines' ledgers count only where they used it.
KERNEL = "avx2"
# How firmly a coefficient keeps its plain value where few measurements bear on it.
STIFFNESS = {"scale": 0.01, "power": 30.0, "cycles": 2.0, "uncrossed": 2.0, "four moves": 1.0}
# Prices reach far beyond what was measured, so a power stays this near to 1.
MOST_POWER = 0.1
# Each of these problems must be accepted or refused within the time of PLANNING_UNIT.
PLANNING_UNIT = "count 12 --threads 1 --kernel reference"
PLANNED = [
    "2..256 --board 1x256 --leaper 0,1 --open",
    "2..65536 --board 256x256 --leaper 0,1 --open",
    "2..65536 --board 256x256 --leaper 0,1 --open --method algorithm1",
    "2..65536 --board 256x256 --leaper 0,1 --open --shard 0/2 --ledger unused",
    "2..6144 --board 24x256 --open",
    "2..2048 --board 8x256 --leaper 7,8 --open",
    "2..768 --board 3x256 --open",
    "4..1024 --board 4x256 --double-check",
    "2..256 --board 16x16 --leaper 7,8 --open",
    "2..64 --board 8x8 --open --double-check",
    "4..64 --board 8x8 --leaper 2,3",
    "4..32 --leaper 7,8",
    "4..32 --leaper 7,8 --board 200x256 --by symmetry",
    "2..24 --open --double-check",
    "4..256 --board 16x16 --symmetry D4",
    "--board 8x16 --open --magic both",
]


def prices(*arguments: str) -> list[dict[str, Any]]:
    """For each run of a count, its forecast and the work that the model expects."""
    return json_lines(output(BINARY, "estimate", *arguments, "--work"))


def check_choices(directory: Path) -> list[str]:
    failed = []
    print("| problem | `auto` | seconds | over the quickest | forecast over truth |\n|---|---|---|---|---|")
    for problem in timings.problems():
        race, runs = timings.race(directory, problem), prices(*timings.arguments(problem))
        require("auto" in race and race["auto"].status == 0, f"`auto` counts {problem} in time")
        quickest = min(timing.seconds for timing in race.values() if timing.status == 0)
        seconds = race["auto"].seconds
        forecast = (START_SECONDS + sum(run["forecast_seconds"] for run in runs)) / max(seconds, START_SECONDS)
        methods = ", ".join(sorted({run["method"] for run in runs}))
        print(f"| `{problem}` | {methods} | {seconds:.2f} | {seconds / quickest:.1f} | {forecast:.2f} |", flush=True)
        if max(seconds / quickest, forecast, 1 / forecast) > MOST_RATIO:
            failed.append(problem)
    return failed


def check_planning() -> list[str]:
    unit, failed = timings.run(PLANNING_UNIT.split(), timings.PATIENCE).seconds, []
    print(f"| problem | `--check` | seconds, where `{PLANNING_UNIT}` takes {unit:.2f} |\n|---|---|---|")
    for problem in PLANNED:
        timing = timings.run(["count", *problem.split(), "--check"], unit)
        answer = {0: "accepts", 2: "refuses"}.get(timing.status)
        print(f"| `{problem}` | {answer or 'no answer'} | {timing.seconds:.2f} |", flush=True)
        failed += [] if answer else [problem]
    return failed


@dataclass
class Sample:
    """What one search took in one run, on one machine."""

    search: str
    machine: str
    # What each coefficient is multiplied by, and the logarithm of the time over the work.
    terms: dict[str, float]
    excess: float
    # Long searches count for more, as forecasts are made for those.
    importance: float
    # The weight and the microseconds of each job, before it is sliced.
    jobs: list[tuple[float, float]]


def arguments_of(run: dict[str, Any]) -> list[str]:
    """The command line of a ledger's run."""
    options = dict(option.partition("=")[::2] for option in run.get("options", "").split(",") if option)
    shortest = options.pop("shortest", None)
    if shape := options.pop("shape", None):
        holes, ends, moves = shape.split(":")
        require(not holes and not moves, "a priced shape is a whole board with given ends")
        cells = (divmod(int(number) - 1, int(run["board"].split("x")[1])) for number in ends.split("."))
        options |= {option: f"{row},{column}" for option, (row, column) in zip(("from", "to"), cells, strict=False)}
    options |= {key: run[key] for key in ("leaper", "board", "equivalence", "by", "method") if run[key]}
    words = [word for key, value in options.items() for word in (f"--{key}", value) if word]
    return [f"{shortest}..{run['length']}" if shortest else str(run["length"]), *words]


def samples_of(ledger: Path, is_local: bool) -> list[Sample]:
    # A count that was cut off may have left half a line.
    lines = json_lines(ledger.read_text().rpartition("\n")[0])
    samples = []
    for run in (line for line in lines if line["type"] == "run"):
        results = [line for line in lines if line["type"] == "result" and line["run"] == run["run"]]
        results = [result for result in results if is_local or result["kernel"] == KERNEL]
        micros = {(job["term"], job["start"], job["end"], job["slice"]): job["cpu_micros"] for job in results}
        if sum(micros.values()) < LEAST_MICROS:
            continue
        priced = prices(*arguments_of(run))[0]
        only = re.search(r"only=(\w+)", priced["options"])
        for search in priced["searches"]:
            if not all(tuple(job[:4]) in micros for job in search["jobs"]):
                continue
            wholes: dict[tuple[str, int, int], list[float]] = defaultdict(lambda: [0.0, 0.0])
            for term, start, end, share, weight in search["jobs"]:
                wholes[term, start, end][0] += weight
                wholes[term, start, end][1] += micros[term, start, end, share] / (priced["slowness"] if is_local else 1)
            took = sum(whole[1] for whole in wholes.values())
            terms = {"scale": 1.0, "power": math.log(search["work"] / 1e6)} | ({only[1]: 1.0} if only else {})
            terms["four moves"] = float(run["leaper"] in ("0,1", "1,1"))
            jobs = [(weight, max(time, 1.0)) for weight, time in wholes.values()]
            machine = "" if is_local else results[0]["worker"]
            if took >= LEAST_MICROS:
                excess, importance = math.log(took / search["work"]), math.log10(took / LEAST_MICROS) ** 2
                samples.append(Sample(search["search"], machine, terms, excess, importance, jobs))
    return samples


def least_squares(samples: list[Sample]) -> dict[tuple[str, str], float]:
    """Fits each search's coefficients, and its factor on each other machine, one coefficient at a time."""
    columns: dict[tuple[str, str], list[tuple[int, float]]] = defaultdict(list)
    for row, sample in enumerate(samples):
        for name, value in sample.terms.items():
            columns[sample.search, name].append((row, value))
        if sample.machine:
            # A stored ledger may be from slower code, so it tells how a search grows and not how quick it is.
            columns[f"{sample.search} on {sample.machine}", "scale"].append((row, 1.0))
    residuals, fitted = [sample.excess for sample in samples], dict.fromkeys(columns, 0.0)
    for _ in range(1000):
        for key, column in columns.items():
            pull = sum(samples[row].importance * residuals[row] * value for row, value in column)
            inertia = sum(samples[row].importance * value * value for row, value in column)
            step = (pull - STIFFNESS[key[1]] * fitted[key]) / (inertia + STIFFNESS[key[1]])
            if key[1] == "power":
                step = max(-MOST_POWER, min(fitted[key] + step, MOST_POWER)) - fitted[key]
            fitted[key] += step
            for row, value in column:
                residuals[row] -= step * value
    return fitted


def spread(samples: list[Sample]) -> float:
    """The power of the weights that best shares out each run's time among its jobs."""

    def error(power: float, jobs: list[tuple[float, float]]) -> float:
        efforts, times = sum(weight**power for weight, _ in jobs), sum(time for _, time in jobs)
        return float(sum(abs(weight**power / efforts - time / times) for weight, time in jobs))

    powers = sorted((tenths / 10 for tenths in range(16)), key=lambda power: abs(power - 1))
    return min(
        powers, key=lambda power: round(sum(sample.importance * error(power, sample.jobs) for sample in samples), 1)
    )


def refit(directory: Path) -> None:
    for problem in timings.problems():
        timings.race(directory, problem)
    ledgers = [ledger for ledger in sorted(directory.glob("*.jsonl")) if not ledger.stem.endswith("auto")]
    samples = [sample for ledger in ledgers for sample in samples_of(ledger, True)]
    for ledger in sorted((ROOT / "results/ledgers").glob("*.jsonl")):
        samples += samples_of(ledger, False)
    fitted = least_squares(samples)

    def row(match: re.Match[str]) -> str:
        own = [sample for sample in samples if sample.search == match[1]]
        require(own, f"some count measures {match[1]}")
        scale, power, *factors = (fitted.get((match[1], name), 0.0) for name in STIFFNESS)
        values = [math.exp(scale), 1 + power, *map(math.exp, factors), spread(own)]
        return f"Search::{match[1]} => [{', '.join(f'{value:.2f}' for value in values)}]"

    TABLE.write_text(re.sub(r"Search::(\w+) => \[.*\]", row, TABLE.read_text()))
    print(f"{TABLE} is fitted to {len(samples)} measurements; build again, and then check")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["check", "planning", "fit"], help="`planning` checks only how soon it answers")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the measurements here, and reuse them")
    options = parser.parse_args()
    with yard() as place:
        directory = options.keep or place.path
        directory.mkdir(exist_ok=True)
        if options.task == "fit":
            return refit(directory)
        failed = check_planning() + (check_choices(directory) if options.task == "check" else [])
        require(not failed, f"every row is within its limit, but these are not: {'; '.join(failed)}")


if __name__ == "__main__":
    main()
