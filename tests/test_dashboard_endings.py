"""What the dashboard says when work is cancelled, stops or goes wrong, and that its commands work as they stand."""

import re
import shlex
import signal
import subprocess

from playwright.sync_api import expect
from puppet import Puppet
from screen import fits_every_screen, press_on

from harness import BINARY, eventually, output

K8 = "k=8: 480 cycles, 178 uncrossed\n"


def words_of(locator):
    """The command that the page shows, as a shell would read it."""
    program, *arguments = shlex.split(locator.text_content())
    assert program == "knightloop"
    return [BINARY, *arguments]


def download(page, selector):
    with page.expect_download() as started:
        press_on(page, selector, "Enter")
    return started.value.path()


def test_a_cancelled_problem_is_shown_as_such_and_the_others_ledgers_verify(place, page):
    coordinator, url = place.coordinator(8, "--state", "s", "--stay")
    output(BINARY, "cancel", url, output(BINARY, "submit", url, 20, "--method", "burnside").strip())
    worker = place.start(BINARY, "worker", url)
    assert worker.wait() == 0 and "complete" not in place.log(worker)
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("1 complete, 1 cancelled")
    expect(page.locator(".verdict")).to_have_text(["established", "cancelled"])
    expect(page.locator("#problems progress")).to_have_count(0)
    fits_every_screen(page, "cancelled")
    whole = subprocess.run([BINARY, "ledger", "verify", download(page, "#ledger")], capture_output=True, text=True)
    assert (whole.returncode, whole.stdout) == (1, K8) and "k=20" in whole.stderr
    assert output(BINARY, "ledger", "verify", download(page, "[aria-label='Ledger of k=8']")) == K8
    assert page.request.get(f"{url}/ledger.jsonl?runs=nonsense").status == 400
    coordinator.send_signal(signal.SIGTERM)
    expect(page.locator("#notice")).to_contain_text("has stopped, with no result for 1 problem of 2")


def test_an_idle_fleet_shows_how_to_add_work_and_is_not_called_finished_when_it_is_killed(place, page):
    coordinator, url = place.coordinator(8, "--state", "s", "--stay", "--token-file", "token")
    output(BINARY, "worker", url, "--token-file", place.path / "token")
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("complete")
    expect(page.locator("#join")).to_be_visible()
    fits_every_screen(page, "idle")
    place.start(*words_of(page.locator("#command")))
    expect(page.locator("#fleet")).to_contain_text("1 worker")
    output(*words_of(page.locator("#submit-command"))[:-1], 6, cwd=place.path)
    expect(page.locator(".result .count")).to_have_text(["480", "178", "25", "13"])
    coordinator.kill()
    expect(page.locator("#connection")).to_have_text("disconnected")
    assert '"type":"result"' in output(*words_of(page.locator("#notice code")))


def test_a_paused_fleet_shows_the_command_that_resumes_it(place, page):
    _, url = place.coordinator(8, "--state", "s", "--token-file", "token")
    output(BINARY, "pause", url, "--token-file", place.path / "token")
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("paused")
    output(*words_of(page.locator("#notice code")), cwd=place.path)
    expect(page.locator("#connection")).to_have_text("waiting for a worker")


def test_the_advice_after_a_disagreement_settles_it(place, page):
    arguments = [8, "--double-check", "--state", "it's $here"]
    coordinator, url = place.coordinator(*arguments)
    Puppet(url, "wrong").finish(777777)
    page.goto(url)
    expect(page.locator(".verdict")).to_have_text("partial")
    output(BINARY, "worker", url)
    assert coordinator.wait() == 1
    expect(page.locator("#connection")).to_have_text("stopped")
    expect(page.locator("#notice")).to_contain_text("no result for 1 problem of 1")
    expect(page.locator(".reason")).to_contain_text("stop any coordinator first")
    fits_every_screen(page, "advice")
    output(*words_of(page.locator(".reason code").first))
    place.coordinator(*arguments, "--stay", listen=url.removeprefix("http://"))
    expect(page.locator(".result").first).to_have_text("480 cycles")
    expect(page.locator("#troubles")).to_contain_text("wrong gave a wrong result")
    assert words_of(page.locator("#command"))[-2:] == ["--name", "NAME"]


def test_one_name_of_two_is_half_of_the_work_and_the_result_says_that_two_agree(place, page):
    _, url = place.coordinator(8, "--method", "algorithm2", "--state", "s", "--replicas", 2, "--stay")
    place.start(BINARY, "worker", url, "--name", "one")
    page.goto(url)
    expect(page.locator(".verdict")).to_have_text("unconfirmed")
    expect(page.locator(".outcome")).to_have_text("50.0% of the work")
    expect(page.locator("#percent")).to_have_text("50.0%")
    output(BINARY, "worker", url, "--name", "two")
    expect(page.locator(".methods div")).to_have_text(["algorithm2", "2 workers agree on each job"])


def test_a_dead_worker_leaves_no_time_left_while_its_lease_lasts(place, page):
    _, url = place.coordinator(18, "--method", "algorithm2", "--state", "s", "--lease", 600)
    worker = Puppet(url, "one")
    worker.report(worker.claim())
    worker.claim()
    worker.keep_beating()
    page.goto(url)
    expect(page.locator(".outcome")).to_contain_text("left")
    worker.fall_silent()
    expect(page.locator("#connection")).to_have_text("workers silent")
    expect(page.locator("#left")).to_have_text("unknown")
    eventually("no time left", lambda: place.status(url)[0]["seconds_left"] is None)


def test_one_path_is_singular_and_a_long_count_breaks_only_between_groups_of_digits(place, page):
    _, url = place.coordinator(2, "--open", "--state", "s", "--stay")
    output(BINARY, "submit", url, "--board", "3x100", "--equivalence", "none", "--only", "cycles", "--method", "sweep")
    output(BINARY, "worker", url)
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(url)
    expect(page.locator(".result")).to_have_text(["1 path", "1 uncrossed", re.compile(r"^\d{40,} cycles$")])
    lines = """groups => groups.map(group => {
        const text = document.createRange();
        text.selectNodeContents(group);
        return [...text.getClientRects()].map(box => box.top);
    })"""
    tops = page.locator(".result").last.locator(".count span").evaluate_all(lines)
    assert all(len(group) == 1 for group in tops) and tops[0] != tops[-1]
    copied = page.locator(".count").last.evaluate(
        "each => (getSelection().selectAllChildren(each), `${getSelection()}`)"
    )
    assert copied.isdigit()
    fits_every_screen(page, "long-count")


def test_a_problem_that_is_asked_twice_has_one_row_and_no_two_rows_read_alike(place, page):
    _, url = place.coordinator(8, "--method", "algorithm2", "--state", "s", "--stay")
    output(BINARY, "worker", url)
    output(BINARY, "submit", url, 8, "--method", "algorithm2")
    output(BINARY, "submit", url, 8, "--method", "burnside")
    output(BINARY, "submit", url, 8, "--method", "doubling", "--only", "cycles")
    page.goto(url)
    expect(page.locator(".problem")).to_have_count(2)
    assert len(set(page.locator(".problem > tr > th").all_text_contents())) == 2
    expect(page.locator(".problem").first).to_contain_text(re.compile("480 cycles.*0.0% of the work.*burnside to come"))
    fits_every_screen(page, "twice")
    output(BINARY, "worker", url)
    expect(page.locator("#established")).to_have_text("2 of 2")
