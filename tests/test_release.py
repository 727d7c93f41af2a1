"""The released binary works with today's: as a worker, an observer, a shard, and the maker of a directory."""

import pytest

from harness import BINARY, json_lines, output
from promises import release

K14 = "k=14: 10780549 cycles, 1503790 uncrossed"


@pytest.fixture(scope="module")
def released():
    return release() / "knightloop"


def test_a_released_worker_does_all_of_a_run(place, released):
    coordinator, url = place.coordinator(14, "--state", "s", "--double-check", "--token-file", "token")
    output(released, "worker", url, "--token-file", place.path / "token")
    assert coordinator.communicate()[0] == f"{K14} (algorithm2 and burnside agree)\n"
    assert coordinator.returncode == 0


def test_a_coordinator_that_is_given_a_length_chooses_what_released_workers_know(place, released):
    _, url = place.coordinator(24, "--board", "4x7", "--state", "s", "--stay")
    output(released, "worker", url)
    [status] = json_lines(output(released, "status", url, "--format", "json"))
    [expected] = json_lines(output(released, "count", 24, "--board", "4x7", "--format", "json"))
    assert status["complete"] and status["cycles"] == expected["cycles"] > 0


def test_todays_worker_serves_a_released_coordinator(place, released):
    coordinator = place.start(released, "coordinator", 14, "--state", "s", "--listen", "127.0.0.1:0")
    output(BINARY, "worker", place.url(coordinator))
    assert coordinator.communicate()[0] == f"{K14}\n"


@pytest.mark.parametrize("problem", [["14"], ["18", "--leaper", "0,1"], ["26", "--board", "5x6"]])
def test_an_old_shard_fits_a_new_one(place, released, problem):
    for share, binary in enumerate([released, BINARY]):
        output(binary, "count", *problem, "--shard", f"{share}/2", "--ledger", share, cwd=place.path)
    assert output(BINARY, "ledger", "verify", 0, 1, cwd=place.path) == output(released, "count", *problem)


def test_a_released_directory_is_resumed_with_its_method(place, released):
    problem = [24, "--leaper", "0,1"]
    output(released, "count", *problem, "--state", "s", "--shard", "0/2", "--ledger", "half", cwd=place.path)
    assert output(BINARY, "count", *problem, "--state", "s", cwd=place.path) == output(released, "count", *problem)
    assert [run["method"] for run in place.status("--state", "s")] == ["algorithm2"]


@pytest.mark.parametrize("length", [8, 24])
def test_a_coordinators_first_line_is_its_address_as_released(place, length):
    coordinator, url = place.coordinator(length, "--state", "s")
    assert place.log(coordinator).splitlines()[0] == f"listening on {url}"
