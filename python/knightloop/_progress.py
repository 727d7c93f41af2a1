"""The progress of long work: a bar in a notebook or on a terminal, and the library's warnings in the log."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from . import _native
from ._keywords import Progress

Report = Callable[[float | None, float | None], object]

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.25
WIDTH = 30


def _span(seconds: float) -> str:
    days = seconds / 86400
    return f"{days:.3g} days" if days > 3 else str(timedelta(seconds=round(seconds)))


class Bar:
    """It appears once the work has taken a second, and vanishes when it is closed."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.began = time.monotonic()
        self.due = self.began + QUIET_SECONDS
        self.columns = 0
        self.output: Any = None

    def __call__(self, share: float | None, seconds_left: float | None) -> None:
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + REDRAW_SECONDS
        words = _span(now - self.began)
        if share is not None:
            words = f"{int(100 * share)}% in {words}"
        if seconds_left is not None:
            words += f", about {_span(seconds_left)} left"
        shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
        if hasattr(shell, "kernel"):
            value = "" if share is None else f' value="{share:.3f}"'
            self._display(f"{self.title} <progress{value}></progress> {words}", f"{self.title}: {words}")
        elif sys.stderr and sys.stderr.isatty():
            self._write(f"{self.title} [{'#' * int(WIDTH * (share or 0)):{WIDTH}}] {words}")

    def _display(self, html: str, text: str) -> None:
        bundle = {"text/html": html, "text/plain": text}
        if self.output is None:
            self.output = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self.output.update(bundle, raw=True)

    def _write(self, line: str) -> None:
        print(f"\r{line:{self.columns}}\r", end="", file=sys.stderr, flush=True)
        self.columns = len(line)

    def close(self) -> None:
        if self.output is not None:
            self._display("", "")
        if self.columns:
            self._write("")


def _log_warnings() -> None:
    for warning in _native.take_warnings():
        logging.getLogger("knightloop").warning("%s", warning)


@contextmanager
def shown(title: str, progress: Progress | None) -> Iterator[Report]:
    """What the native part is to call while it works."""
    bar = Bar(title)

    def report(share: float | None, seconds_left: float | None) -> None:
        _log_warnings()
        if callable(progress):
            progress(share, seconds_left)
        elif progress or progress is None:
            bar(share, seconds_left)

    try:
        yield report
    finally:
        bar.close()
        _log_warnings()
