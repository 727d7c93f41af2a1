"""Starts and watches knightloop processes, for the scripts here and the tests in tests/."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
BINARY = str(Path(os.environ.get("KNIGHTLOOP", ROOT / "target/release/knightloop")).resolve())

T = TypeVar("T")
Word = str | Path | int | float


def output(*command: Word, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Runs a command that must succeed."""
    ended = subprocess.run([str(word) for word in command], cwd=cwd, env=env, capture_output=True, text=True)
    if ended.returncode != 0:
        raise RuntimeError(f"{command} exited {ended.returncode}: {ended.stderr}")
    return ended.stdout


def json_lines(text: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in text.splitlines()]


def require(holds: object, claim: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {claim}")


def eventually(what: str, look: Callable[[], T | None], seconds: float = 120) -> T:
    """Waits until `look` returns something true. A command that fails meanwhile is tried again."""
    deadline, failure = time.monotonic() + seconds, None
    while time.monotonic() < deadline:
        try:
            if found := look():
                return found
        except (RuntimeError, OSError) as error:
            failure = error
        time.sleep(0.05)
    raise TimeoutError(f"waited in vain for {what}") from failure


class Yard:
    """A temporary directory, and the processes started in it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.processes: list[subprocess.Popen[str]] = []

    def start(self, *command: Word, env: Mapping[str, str] | None = None) -> "subprocess.Popen[str]":
        with (self.path / f"{len(self.processes)}.log").open("w") as log:
            words = [str(word) for word in command]
            self.processes.append(
                subprocess.Popen(words, cwd=self.path, env=env, stdout=subprocess.PIPE, stderr=log, text=True)
            )
        return self.processes[-1]

    def log(self, process: "subprocess.Popen[str]") -> str:
        return (self.path / f"{self.processes.index(process)}.log").read_text()

    def url(self, process: "subprocess.Popen[str]") -> str:
        return eventually("a coordinator", lambda: self.log(process).partition("listening on ")[2]).split()[0]

    def coordinator(self, *arguments: Word, listen: str = "127.0.0.1:0") -> tuple["subprocess.Popen[str]", str]:
        process = self.start(BINARY, "coordinator", *arguments, "--listen", listen)
        return process, self.url(process)

    def status(self, *source: Word) -> list[dict[str, Any]]:
        return json_lines(output(BINARY, "status", *source, "--format", "json", cwd=self.path))


@contextmanager
def yard() -> Iterator[Yard]:
    with tempfile.TemporaryDirectory() as path:
        made = Yard(Path(path))
        try:
            yield made
        finally:
            for process in reversed(made.processes):
                process.kill()
                process.wait()
