#!/usr/bin/env python3
"""Kills, freezes and partitions a real standing fleet in network namespaces, while its runs are submitted, paused and
cancelled, and checks every total.

It needs root, iproute2 and nftables. Its hosts are joined to each other and to nothing else.
"""

import argparse
import os
import random
import signal
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from harness import BINARY, Word, Yard, eventually, json_lines, output, require, yard

HEADS, WORKERS = (1, 2), (3, 4, 5, 6)
# One worker has too little memory for any job, and one may be of an older version.
SMALL, OLD = 7, 6
HOSTS = (*HEADS, *WORKERS, SMALL)
REACH = ("--address-file", "address", "--token-file", "token")
EXPECTED = {12: (350286, 64877), 14: (10780549, 1503790), 16: (344680960, 36930111), 18: (11331395194, 943630833)}
# Every worker knows the first two. Only today's know the last, which counts one column.
QUESTIONS = ("--method algorithm2", "--method burnside", "--method doubling --only cycles")
CUT = (
    "add table inet cut; add chain inet cut in { type filter hook input priority 0; policy drop; };"
    "add chain inet cut out { type filter hook output priority 0; policy drop; }"
)


def namespace(host: int) -> str:
    return f"knightloop-drill-{os.getpid()}-{host}"


def on(host: int, *command: Word) -> tuple[Word, ...]:
    return ("ip", "netns", "exec", namespace(host), *command)


@contextmanager
def network() -> Iterator[None]:
    """Host 0 is the switch, and the operator's."""
    with ExitStack() as stack:
        for host in (0, *HOSTS):
            output("ip", "netns", "add", namespace(host))
            stack.callback(output, "ip", "netns", "delete", namespace(host))
        output(*on(0, "ip", "link", "add", "switch", "up", "type", "bridge"))
        output(*on(0, "ip", "address", "add", "192.0.2.254/24", "dev", "switch"))
        for host in HOSTS:
            peer = ("peer", "name", "eth0", "netns", namespace(host))
            output(*on(0, "ip", "link", "add", f"port{host}", "up", "master", "switch", "type", "veth", *peer))
            output(*on(host, "ip", "address", "add", f"192.0.2.{host}/24", "dev", "eth0"))
            output(*on(host, "ip", "link", "set", "eth0", "up"))
        yield


class Fleet:
    """One campaign, and the ways to harm and steer it."""

    def __init__(self, place: Yard, chance: random.Random, replicas: int, length: int, old: str | None) -> None:
        self.place, self.chance, self.replicas, self.length, self.old = place, chance, replicas, length, old
        (place.path / "token").write_text("drill")
        self.coordinator = self.start_coordinator()
        self.workers = {host: self.start_worker(host) for host in (*WORKERS, SMALL)}
        self.repairs: dict[int, tuple[float, Callable[[], object]]] = {}
        self.done = 0
        self.submit()

    def start_coordinator(self) -> "subprocess.Popen[str]":
        host = self.chance.choice(HEADS)
        options = f"--state s --lease 2 --replicas {self.replicas} --stay --listen 192.0.2.{host}:0".split()
        return self.place.start(*on(host, BINARY, "coordinator", *options, *REACH))

    def start_worker(self, host: int) -> "subprocess.Popen[str]":
        options = [*REACH, "--threads", "1", "--name", f"host{host}"]
        if host == OLD and self.old:
            return self.place.start(*on(host, self.old, "worker", *options))
        memory = ["--memory", "1kB"] if host == SMALL else []
        return self.place.start(*on(host, BINARY, "worker", *options, "--stay", *memory))

    def order(self, command: str, *arguments: Word) -> str:
        """Repeats a command until the coordinator has answered it."""

        def attempt() -> list[str]:
            self.repair(time.monotonic())
            return [output(*on(0, BINARY, command, *REACH, *arguments), cwd=self.place.path)]

        return eventually(command, attempt)[0]

    def submit(self) -> None:
        for question in QUESTIONS:
            self.order("submit", self.length, *question.split())

    def steer(self) -> str:
        """Pauses or cancels every run, checks that a restart remembers it, and undoes it."""
        command, state = self.chance.choice([("pause", "paused"), ("cancel", "cancelled")])
        self.order(command)
        self.restart_coordinator()
        states = {run["state"] for run in json_lines(self.order("status", "--format", "json"))}
        require(states <= {state, "done"}, f"a restart keeps the runs {state}: {states}")
        if command == "pause":
            self.order("resume")
        else:
            self.submit()
            # An old worker exits when all is cancelled.
            self.workers[OLD].kill()
            self.workers[OLD] = self.start_worker(OLD)
        return command

    def restart_coordinator(self) -> None:
        self.coordinator.kill()
        self.coordinator.wait()
        self.coordinator = self.start_coordinator()

    def is_complete(self) -> bool:
        runs = self.place.status("--state", "s")
        done = sum(run["done"] for run in runs)
        require(len(runs) == len(QUESTIONS), "no submitted run is lost")
        require(done >= self.done, "no stored result is lost")
        require(self.coordinator.poll() is None, f"the coordinator lives: {self.place.log(self.coordinator)}")
        self.done = done
        return all(run["complete"] for run in runs)

    def repair(self, until: float) -> None:
        for host in [host for host, (due, _) in self.repairs.items() if due <= until]:
            self.repairs.pop(host)[1]()

    def harm(self) -> str | None:
        """Returns what it did, if anything."""
        if self.chance.random() < 0.1:
            return self.steer()
        host, due = self.chance.choice(HEADS + WORKERS), time.monotonic() + self.chance.uniform(0.3, 4)
        kind = self.chance.choice(
            ["partition", "SIGKILL"] if host in HEADS else ["partition", "SIGKILL", "SIGKILL", "SIGTERM", "SIGSTOP"]
        )
        if host in self.repairs:
            return None
        if kind == "partition":
            output(*on(host, "nft", CUT))
            self.repairs[host] = (due, lambda: output(*on(host, "nft", "delete table inet cut")))
        elif host in HEADS:
            self.restart_coordinator()
            return "coordinator SIGKILL"
        else:
            worker = self.workers[host]
            require(not worker.poll(), f"no worker fails: {self.place.log(worker)}")
            worker.send_signal(signal.Signals[kind])
            if kind == "SIGSTOP":
                self.repairs[host] = (due, lambda: worker.send_signal(signal.SIGCONT))
            else:
                self.workers[host] = self.start_worker(host)
        return kind

    def check_result(self) -> None:
        self.repair(float("inf"))
        for host, worker in self.workers.items():
            is_well = worker.poll() in (None, 0) if host == OLD and self.old else worker.poll() is None
            require(is_well, f"every worker stays: {self.place.log(worker)}")
        ledger = output(BINARY, "ledger", "export", "--state", self.place.path / "s")
        require(f'"host{SMALL}"' not in ledger, "a worker gets no job that is too large for it")
        (self.place.path / "ledger").write_text(ledger)
        verified = output(BINARY, "ledger", "verify", self.place.path / "ledger", "--format", "json")
        cycles, uncrossed = EXPECTED[self.length]
        for text in (self.order("status", "--format", "json"), verified):
            totals = {(row["cycles"], row.get("uncrossed", uncrossed)) for row in json_lines(text)}
            require(totals == {(cycles, uncrossed)}, f"the totals are exact: {totals}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=200, help="kills and partitions; the rest are extra")
    parser.add_argument("--length", type=int, default=18, choices=EXPECTED)
    parser.add_argument("--old", type=os.path.abspath, help="an older knightloop, for one of the workers")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance, faults, runs = random.Random(options.seed), Counter[str](), 0

    def wants_more() -> bool:
        return faults["partition"] + faults["SIGKILL"] + faults["coordinator SIGKILL"] < int(options.faults)

    while wants_more():
        with network(), yard() as place:
            fleet, deadline = Fleet(place, chance, 1 + runs % 2, options.length, options.old), time.monotonic() + 900
            while not fleet.is_complete():
                require(time.monotonic() < deadline, "the run ends")
                if wants_more() and (kind := fleet.harm()):
                    faults[kind] += 1
                time.sleep(chance.uniform(0.1, 0.5))
                fleet.repair(time.monotonic())
            fleet.check_result()
        runs += 1
        print(f"campaign {runs} of k={options.length} is exact; so far: {dict(faults)}", flush=True)


if __name__ == "__main__":
    main()
