"""The counts agree with the OEIS, and results/oeis.tsv says what was compared."""

import os
import sys
from pathlib import Path

import pytest

import oeis
from harness import BINARY, ROOT, output


def test_the_quick_terms_equal_the_published_ones_and_the_table_is_current():
    assert "88 sequences agree" in output(sys.executable, ROOT / "scripts/oeis.py", "--check")


def test_a_wrong_term_is_noticed():
    entry = oeis.read(ROOT / "reference/oeis.tsv")["A234622"]
    doubled = ",".join(str(2 * int(term)) for term in entry["terms"].split(","))
    with pytest.raises(SystemExit, match=r"A234622.* in the OEIS"):
        oeis.study("A234622", entry | {"terms": doubled}, {}, check=True)


def test_the_command_shown_for_a_term_gives_it_in_a_shell():
    command = output(sys.executable, ROOT / "scripts/oeis.py", "--show", "A140519", "4")
    path = f"{Path(BINARY).parent}:{os.environ['PATH']}"
    assert " 2830 cycles" in output("sh", "-c", command, cwd=ROOT, env={"PATH": path})
