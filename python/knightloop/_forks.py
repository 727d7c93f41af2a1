"""Counts with a state directory in a forked process, as `multiprocessing` makes them.

The store starts threads once in a process's life. A fork inherits the belief that they run, and would wait for
them for ever. So a fork of a process that has used the store has a new interpreter do the count.
"""

import os
import pickle
import subprocess
import sys
import threading
from typing import Any

from . import _native
from ._progress import Report

Answers = list[tuple[str, list[tuple[str, list[str]]]]]

_first_user: int | None = None


def count(lengths: list[str], keywords: dict[str, Any], format: str, report: Report | None) -> Answers:
    global _first_user
    if keywords.get("state") is not None:
        _first_user = _first_user or os.getpid()
        if _first_user != os.getpid():
            return _count_afresh(lengths, keywords, format)
    return _native.count(lengths, keywords, format, report)


def _count_afresh(*arguments: object) -> Answers:
    code = f"import sys; sys.path[:] = {list(map(str, sys.path))!r}; import {__name__}; {__name__}.serve()"
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdin
        assert child.stdout
        pickle.dump(arguments, child.stdin)
        child.stdin.flush()
        reply = child.stdout.read()
    if not reply:
        raise _native.NoResult(f"the process that counted has ended with the status {child.returncode}")
    outcome: Answers | Exception = pickle.loads(reply)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def serve() -> None:
    """Does the count that comes on stdin, and ends at once if stdin does, since its caller is then gone."""
    lengths, keywords, format = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_stdin, daemon=True).start()
    outcome: Answers | Exception
    try:
        outcome = _native.count(lengths, keywords, format, None)
    except Exception as error:
        outcome = error
    pickle.dump(outcome, sys.stdout.buffer)


def _end_with_stdin() -> None:
    os.read(0, 1)
    os._exit(1)
