"""Tests of the installed package. $KNIGHTLOOP names the command, if it is not the one that came with it."""

import os
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest

COMMAND = os.environ.get("KNIGHTLOOP") or Path(sysconfig.get_path("scripts")) / "knightloop"
# A job that a shell starts in the background ignores interrupts, and the tests of those would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the command with the words of a line, and then any others. It gives what was printed."""

    def run(line, *words):
        return subprocess.run([COMMAND, *line.split(), *words], check=True, stdout=subprocess.PIPE, text=True).stdout

    return run
