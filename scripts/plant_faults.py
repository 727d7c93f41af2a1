#!/usr/bin/env python3
"""Plants faults in a copy of the scheduler's source, one at a time, and shows that the simulation catches each."""

import os
import re
import shutil
import subprocess

from harness import ROOT, output, require, yard

# What goes wrong, where, and the edit that does it.
FAULTS = [
    ("one vote confirms a job", "votes.rs", "match replicas.max(", "match 1.max("),
    (
        "a repeated result counts as a replica",
        "mod.rs",
        "own.all(|earlier| earlier.tally != vote.tally)",
        "own.all(|_| true)",
    ),
    ("a liar's vote settles a dispute", "votes.rs", "Verdict::Confirmed(place as u32)", "Verdict::Confirmed(0)"),
    ("stragglers are never copied", "leases.rs", "idle_threads > 0", "idle_threads > 9"),
    ("a job that needs more names is not queued", "mod.rs", "if more > working", "if more > working + 1"),
    ("a restart forgets to judge what is stored", "mod.rs", "schedule.judge(schedule.catalogue.all().collect());", ""),
]


def main() -> None:
    with yard() as place:
        for name in output("git", "ls-files", cwd=ROOT).splitlines():
            (place.path / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, place.path / name)
        command = ["cargo", "test", "-p", "knightloop-coordinator", "--lib", "every_seed"]
        env = os.environ | {"CARGO_TARGET_DIR": str(ROOT / "target/planted")}
        for what, file, right, wrong in FAULTS:
            path = place.path / "coordinator/src/schedule" / file
            source = path.read_text()
            require(right in source, f"{file} still has the code to change for: {what}")
            path.write_text(source.replace(right, wrong))
            ended = subprocess.run(command, cwd=place.path, env=env, capture_output=True, text=True)
            path.write_text(source)
            caught = re.search(r'(seed \d+)\s+left: Err\("(.*)"\)', ended.stdout)
            require(caught, f"the simulation catches: {what}\n{ended.stdout}{ended.stderr}")
            print(f"{what}: caught at {caught[1]} ({caught[2]})" if caught else "", flush=True)


if __name__ == "__main__":
    main()
