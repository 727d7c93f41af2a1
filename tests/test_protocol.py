"""grpcurl, a Python client, curl and promtool against a live coordinator."""

import json
import os
import subprocess
import sys

import grpc
import pytest

from harness import BINARY, ROOT, output


def test_grpcurl_needs_none_of_our_files(place):
    _, url = place.coordinator(8, "--state", "s", "--token-file", "token", "--stay")
    address, grpcurl = url.removeprefix("http://"), ["grpcurl", "-plaintext", "-H", "authorization: Bearer secret"]
    assert {"knightloop.v1.Coordinator", "grpc.health.v1.Health"} <= set(output(*grpcurl, address, "list").split())
    assert "Leases jobs" in output(*grpcurl, address, "describe", "knightloop.v1.Coordinator")
    output(BINARY, "worker", url, "--token-file", place.path / "token")
    for method in ("GetStatus", "WatchStatus"):
        assert (
            json.loads(output(*grpcurl, address, f"knightloop.v1.Coordinator/{method}"))["runs"][0]["cycles"] == "480"
        )


def test_only_the_health_check_needs_no_token(place):
    _, url = place.coordinator(8, "--state", "s", "--token-file", "token")
    channel = grpc.insecure_channel(url.removeprefix("http://"))
    serving = b"\x08\x01"
    assert channel.unary_unary("/grpc.health.v1.Health/Check")(b"") == serving
    methods = ["Claim", "Report", "Heartbeat", "Release", "GetStatus", "WatchStatus"]
    paths = [f"/knightloop.v1.Coordinator/{method}" for method in methods]
    paths += [f"/knightloop.v1.Campaign/{method}" for method in ("Submit", "Pause", "Resume", "Cancel")]
    for path in [*paths, "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"]:
        with pytest.raises(grpc.RpcError) as refusal:
            channel.unary_unary(path)(b"")
        assert refusal.value.code() == grpc.StatusCode.UNAUTHENTICATED
    for path in ("/", "/dashboard.json", "/dashboard.js", "/ledger.jsonl", "/metrics"):
        curl = ["curl", "-s", "-o", os.devnull, "-w", "%{http_code}", url + path]
        offers = [[], ["-u", "me:wrong"], ["-u", "me:secret"], ["-u", "me:secret", "-X", "POST"]]
        assert [output(*curl, *offer) for offer in offers] == ["401", "401", "200", "405"]
    assert output("curl", "-s", "-o", os.devnull, "-w", "%{http_code}", f"{url}/dashboard.jsonl") == "401"


def test_the_python_worker_confirms_ours(place):
    coordinator, url = place.coordinator(8, "--state", "s", "--token-file", "token", "--replicas", 2)
    place.start(BINARY, "worker", url, "--token-file", "token")
    env = os.environ | {"KNIGHTLOOP_TOKEN": "secret"}
    output(sys.executable, ROOT / "examples/worker.py", url.removeprefix("http://"), env=env)
    assert coordinator.communicate(timeout=60)[0] == "k=8: 480 cycles, 178 uncrossed\n"


def test_promtool_accepts_the_metrics(place):
    _, url = place.coordinator("6..8", "--state", "s", "--stay")
    for is_complete in (0, 1):
        metrics = output("curl", "-sf", f"{url}/metrics")
        checked = subprocess.run(["promtool", "check", "metrics"], input=metrics, capture_output=True, text=True)
        assert (checked.returncode, checked.stderr) == (0, "")
        values = [float(line.split()[-1]) for line in metrics.splitlines() if line.startswith("knightloop_complete")]
        assert values == [is_complete] * 2
        output(BINARY, "worker", url)
