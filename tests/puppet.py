"""A worker that does only what a test tells it to."""

import contextlib
import secrets
import threading

import grpc
import pytest

from harness import ROOT

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "proto/proto/knightloop/v1")
    messages, services = grpc.protos_and_services("coordinator.proto")


class Puppet:
    def __init__(self, url, name):
        self.stub = services.CoordinatorStub(grpc.insecure_channel(url.removeprefix("http://")))
        self.me = messages.Worker(
            process=secrets.randbits(64), name=name, protocol=1, version="1", kernel="none", threads=2
        )
        self.silenced = threading.Event()
        self.heart = threading.Thread(target=self.beat_until_silenced, daemon=True)

    def beat(self):
        self.stub.Heartbeat(messages.HeartbeatRequest(worker=self.me))

    def keep_beating(self):
        self.heart.start()

    def beat_until_silenced(self):
        with contextlib.suppress(grpc.RpcError):
            while not self.silenced.wait(0.3):
                self.beat()

    def fall_silent(self):
        self.silenced.set()
        if self.heart.is_alive():
            self.heart.join()

    def claim(self):
        return list(self.stub.Claim(messages.ClaimRequest(worker=self.me, idle_threads=1)).jobs)

    def report(self, jobs, cycles=0):
        tally = [{"class": "total", "cycles": str(cycles), "uncrossed": "0"}] if cycles else []
        results = [messages.JobResult(job=job, tally=tally, cpu_micros=10**7) for job in jobs]
        return self.stub.Report(messages.ReportRequest(worker=self.me, results=results)).complete

    def finish(self, cycles):
        """Gives the first run this total, all in one job."""
        first, *others = self.claim()
        self.report([first], cycles)
        self.report([job for job in others if job.run == first.run])
        while own := [job for job in self.claim() if job.run == first.run]:
            self.report(own)
        self.leave()

    def leave(self):
        self.fall_silent()
        self.stub.Release(messages.ReleaseRequest(worker=self.me))
