#!/usr/bin/env python3
"""Plants faults in a copy of the coordinator's source, and shows that a seeded test catches each.

All are compiled in at once, each behind a switch, and then switched on one at a time.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from harness import ROOT, output, require, yard

SIMULATION = ["--lib", "every_seed"]
HISTORIES = ["--test", "history"]
SWITCH = """
fn is_planted(fault: usize) -> bool {
    static CHOSEN: std::sync::LazyLock<Option<usize>> =
        std::sync::LazyLock::new(|| std::env::var("PLANTED").ok()?.parse().ok());
    *CHOSEN == Some(fault)
}
"""

# The test, what goes wrong, where, the code, and what it becomes: @ is that code, and ON the switch.
FAULTS = [
    (
        SIMULATION,
        "one vote confirms a job",
        "evidence/votes.rs",
        "self.quorum(names, replicas)",
        "(if ON { 1 } else { @ })",
    ),
    (
        SIMULATION,
        "a repeated result counts as a replica",
        "evidence/votes.rs",
        "earlier.tally != vote.tally",
        "ON || @",
    ),
    (
        SIMULATION,
        "a liar's vote settles a dispute",
        "evidence/votes.rs",
        "Some(place as u32)",
        "if ON { Some(0) } else { @ }",
    ),
    (SIMULATION, "stragglers are never copied", "schedule/claims.rs", "claimed.is_empty()", "!ON && @"),
    (
        SIMULATION,
        "a job that needs more names is not queued",
        "schedule/work.rs",
        "lacks > working",
        "@ + u32::from(ON)",
    ),
    (SIMULATION, "a restart forgets to count the votes", "evidence/mod.rs", "evidence.count_all();", "if !ON { @ }"),
    (
        HISTORIES,
        "a distrusted name still counts where nobody contradicts it",
        "evidence/votes.rs",
        "enumerate().filter(|(_, vote)| names.trusts(vote.name)",
        "@ || (ON && self.votes.len() == 1)",
    ),
    (
        HISTORIES,
        "an import drops overruled records",
        "import.rs",
        "!held.holds(line)",
        "@ && !matches!(line, Line::Result(record) if record.overruled && ON)",
    ),
    (
        HISTORIES,
        "a disagreement is forgotten when one method is asked for",
        "verdict.rs",
        "Finding::Unconfirmed(total) | Finding::Confirmed(total) => {",
        "Finding::Confirmed(_) if ON && required.len() == 1 => {} @",
    ),
    (HISTORIES, "methods that disagree are both complete", "verdict.rs", "one.0 != other.0", "!ON && @"),
    (HISTORIES, "unconfirmed records count as results", "evidence/mod.rs", "record.unconfirmed", "(@ && !ON)"),
    (
        HISTORIES,
        "a settled conflict never verifies",
        "audit.rs",
        "&dossier.open",
        "if ON { &dossier.disputed } else { @ }",
    ),
    (
        HISTORIES,
        "the default policy lowers a directory's replicas",
        "hub/mod.rs",
        "policy.may_lower_replicas",
        "ON || @",
    ),
]


def plant(source: Path) -> None:
    for number, (_, what, file, right, wrong) in enumerate(FAULTS):
        code = (source / file).read_text()
        require(code.count(right) == 1, f"{file} still has the code to change for: {what}")
        switched = wrong.replace("ON", f"crate::is_planted({number})").replace("@", right)
        (source / file).write_text(code.replace(right, switched))
    (source / "lib.rs").write_text((source / "lib.rs").read_text() + SWITCH)


def main() -> None:
    with yard() as place:
        for name in output("git", "ls-files", cwd=ROOT).splitlines():
            (place.path / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, place.path / name)
        plant(place.path / "coordinator/src")
        env = os.environ | {"CARGO_TARGET_DIR": str(ROOT / "target/planted")}
        env |= {"KNIGHTLOOP_SEEDS": "1000", "KNIGHTLOOP_HISTORIES": "200"}
        for number, (test, what, *_) in enumerate(FAULTS):
            command, chosen = ["cargo", "test", "-p", "knightloop-coordinator", *test], {"PLANTED": str(number)}
            ended = subprocess.run(command, cwd=place.path, env=env | chosen, capture_output=True, text=True)
            caught = re.search(r'(seed \d+)\s+left: Err\("(.*)"\)', ended.stdout)
            require(caught, f"a test catches: {what}\n{ended.stdout}{ended.stderr}")
            print(f"{what}: caught at {caught[1]} ({caught[2]})" if caught else "", flush=True)


if __name__ == "__main__":
    main()
