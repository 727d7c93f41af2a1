"""The released binary works with today's: as a worker, an observer, a shard, and the maker of a directory."""

import pytest

from harness import BINARY, eventually, json_lines, output
from promises import released_binary

K14 = "k=14: 10780549 cycles, 1503790 uncrossed"


@pytest.fixture(scope="module")
def released():
    return released_binary()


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


@pytest.mark.parametrize(
    "problem", ["4..30 --board 5x6 --double-check", "9 --open", "12 --method doubling --only cycles"]
)
def test_what_the_release_stored_needs_no_new_work(place, released, problem):
    stored = output(released, "count", *problem.split(), "--state", "s", "--ledger", "l", cwd=place.path)
    ledger = (place.path / "l").read_text()
    assert output(BINARY, "count", *problem.split(), "--state", "s", "--ledger", "l", cwd=place.path) == stored
    assert (place.path / "l").read_text() == ledger


@pytest.mark.parametrize(
    "problem", ["--board 5x5 --open --from a1", "all --board 4x4", "--board 3x9..12 --equivalence none"]
)
def test_a_released_worker_is_never_given_a_new_kind_of_problem(place, released, problem):
    _, url = place.coordinator("--state", "s", "--stay")
    output(BINARY, "submit", url, *problem.split(), "--method", "sweep", "--only", "cycles")
    output(BINARY, "submit", url, 8)
    worker = place.start(released, "worker", url, "--stay")
    eventually("the old problem", lambda: [run for run in place.status(url) if run["length"] == 8 and run["complete"]])
    new = [run for run in place.status(url) if run["plan"] == 2]
    assert new and all(run["done"] == 0 for run in new) and worker.poll() is None


@pytest.mark.parametrize(
    "arguments", ["tour --board 20x21", "list 10 --sample 5 --seed 1", "list --board 5x6 --equivalence none"]
)
def test_tours_lists_and_samples_are_as_released(released, arguments):
    assert output(BINARY, *arguments.split()) == output(released, *arguments.split())


@pytest.mark.parametrize("length", [8, 24])
def test_a_coordinators_first_line_is_its_address_as_released(place, length):
    coordinator, url = place.coordinator(length, "--state", "s")
    assert place.log(coordinator).splitlines()[0] == f"listening on {url}"
