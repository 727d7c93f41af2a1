#!/usr/bin/env python3
"""Kills, freezes and partitions a real fleet in network namespaces, and checks every total.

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

from harness import BINARY, Word, Yard, json_lines, output, require, yard

HEADS, WORKERS = (1, 2), (3, 4, 5, 6)
EXPECTED = (11331395194, 943630833)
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
    """Host 0 is the switch."""
    with ExitStack() as stack:
        for host in (0, *HEADS, *WORKERS):
            output("ip", "netns", "add", namespace(host))
            stack.callback(output, "ip", "netns", "delete", namespace(host))
        output(*on(0, "ip", "link", "add", "switch", "up", "type", "bridge"))
        for host in HEADS + WORKERS:
            peer = ("peer", "name", "eth0", "netns", namespace(host))
            output(*on(0, "ip", "link", "add", f"port{host}", "up", "master", "switch", "type", "veth", *peer))
            output(*on(host, "ip", "address", "add", f"192.0.2.{host}/24", "dev", "eth0"))
            output(*on(host, "ip", "link", "set", "eth0", "up"))
        yield


class Fleet:
    """One run, and the ways to harm it."""

    def __init__(self, place: Yard, chance: random.Random, replicas: int) -> None:
        self.place, self.chance, self.replicas = place, chance, replicas
        (place.path / "token").write_text("drill")
        self.coordinator = self.start_coordinator()
        self.workers = {host: self.start_worker(host) for host in WORKERS}
        self.repairs: dict[int, tuple[float, Callable[[], object]]] = {}
        self.done = 0

    def start_coordinator(self) -> "subprocess.Popen[str]":
        host = self.chance.choice(HEADS)
        options = f"--double-check --state s --lease 2 --replicas {self.replicas} --stay --format json".split()
        reach = f"--listen 192.0.2.{host}:0 --address-file address --token-file token".split()
        return self.place.start(*on(host, BINARY, "coordinator", 18, *options, *reach))

    def start_worker(self, host: int) -> "subprocess.Popen[str]":
        options = f"--address-file address --token-file token --threads 1 --name host{host}".split()
        return self.place.start(*on(host, BINARY, "worker", *options))

    def is_complete(self) -> bool:
        runs = self.place.status("--state", "s")
        done = sum(run["done"] for run in runs)
        require(done >= self.done, "no stored result is lost")
        require(self.coordinator.poll() is None, f"the coordinator lives: {self.place.log(self.coordinator)}")
        self.done = done
        return all(run["complete"] for run in runs)

    def repair(self, until: float) -> None:
        for host in [host for host, (due, _) in self.repairs.items() if due <= until]:
            self.repairs.pop(host)[1]()

    def harm(self) -> str | None:
        """Returns what it did, if anything."""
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
            self.coordinator.kill()
            self.coordinator.wait()
            self.coordinator = self.start_coordinator()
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
        require(not any(worker.wait(60) for worker in self.workers.values()), "every worker exits 0")
        self.coordinator.terminate()
        (self.place.path / "ledger").write_text(output(BINARY, "ledger", "export", "--state", self.place.path / "s"))
        verified = output(BINARY, "ledger", "verify", self.place.path / "ledger", "--format", "json")
        for [result] in map(json_lines, [self.coordinator.communicate()[0], verified]):
            require((result["cycles"], result["uncrossed"]) == EXPECTED, f"the total is exact: {result}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=200, help="kills and partitions; other signals are extra")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance, faults, runs = random.Random(options.seed), Counter[str](), 0

    def wants_more() -> bool:
        return faults.total() - faults["SIGTERM"] - faults["SIGSTOP"] < int(options.faults)

    while wants_more():
        with network(), yard() as place:
            fleet, deadline = Fleet(place, chance, replicas=1 + runs % 2), time.monotonic() + 900
            place.url(fleet.coordinator)
            while not fleet.is_complete():
                require(time.monotonic() < deadline, "the run ends")
                if wants_more() and (kind := fleet.harm()):
                    faults[kind] += 1
                time.sleep(chance.uniform(0.1, 0.5))
                fleet.repair(time.monotonic())
            fleet.check_result()
        runs += 1
        print(f"run {runs} of k=18 by both methods is exact; faults so far: {dict(faults)}", flush=True)


if __name__ == "__main__":
    main()
