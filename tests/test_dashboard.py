"""The dashboard in headless Chromium, worked by keyboard alone."""

import re
import signal

from playwright.sync_api import expect
from puppet import Puppet
from screen import HOSTILE, fits_every_screen, press_on

from harness import BINARY, ROOT, json_lines, output


def results(page):
    return page.locator(".result")


def test_without_stay_the_last_thing_shown_is_the_result(place, page):
    coordinator, url = place.coordinator(8, "--state", "s")
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("waiting for a worker")
    output(BINARY, "worker", url)
    assert coordinator.wait() == 0
    expect(page.locator("#connection")).to_have_text("ended")
    expect(results(page)).to_have_text(["480 cycles", "178 uncrossed"])
    expect(page.locator(".bad")).to_have_count(0)
    fits_every_screen(page, "ended")


def test_a_range_has_a_row_for_each_length_with_its_agreement_and_then_no_rate(place, page):
    _, url = place.coordinator("4..8", "--double-check", "--state", "s", "--stay")
    page.goto(url)
    expect(page.locator("#established")).to_have_text("0 of 3")
    expect(page.locator("#join")).to_be_visible()
    output(BINARY, "worker", url)
    expect(page.locator("#connection")).to_have_text("complete")
    expect(page.locator(".result .count")).to_have_text(["3", "3", "25", "13", "480", "178"])
    expect(page.locator(".methods div")).to_have_text(["algorithm2 and burnside agree"] * 3)
    for gone in ("#rate", "#left"):
        expect(page.locator(gone)).to_be_hidden()
    fits_every_screen(page, "range")


def test_the_time_left_is_the_whole_campaigns_and_needs_a_worker(place, page):
    _, url = place.coordinator("16..18", "--method", "algorithm2", "--state", "s", "--lease", 600)
    worker = Puppet(url, "one")
    worker.report(worker.claim())
    worker.claim()
    worker.keep_beating()
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("live")
    expect(page.locator("#left")).to_have_text(re.compile(r"^\d"))
    # The second length is over thirty times the work of the first.
    first, overall = (
        page.evaluate("each => document.querySelector(each).textContent", each) for each in (".outcome", "#left")
    )
    assert "left" in first and overall not in first
    fits_every_screen(page, "live")
    worker.leave()
    expect(page.locator("#connection")).to_have_text("waiting for a worker")
    expect(page.locator("#left")).to_have_text("unknown")
    expect(page.locator("#problems")).not_to_contain_text("left")


def test_an_unfinished_run_shows_no_count_and_a_map_of_all_its_jobs(place, page):
    _, url = place.coordinator(16, "--method", "burnside", "--state", "s")
    worker = Puppet(url, "one")
    worker.report(worker.claim()[:1], 777777)
    page.goto(url)
    expect(page.locator(".verdict")).to_have_text("partial")
    [run] = place.status(url)
    expect(page.locator("#run-progress")).to_contain_text(f"1 of {run['jobs']} jobs")
    tallies = [map(int, text.split(" / ")) for text in page.locator(".tally").all_text_contents()]
    assert [sum(column) for column in zip(*tallies, strict=True)] == [1, run["jobs"]]
    assert "777777" not in page.locator("body").text_content() + output("curl", "-sf", f"{url}/dashboard.json")
    fits_every_screen(page, "burnside")


def test_methods_that_disagree_show_no_number_here_or_in_the_metrics(place, page):
    _, url = place.coordinator(8, "--double-check", "--state", "s", "--stay")
    Puppet(url, "wrong").finish(777777)
    page.goto(url)
    expect(page.locator(".verdict")).to_have_text("partial")
    expect(results(page)).to_have_count(0)
    output(BINARY, "worker", url)
    expect(page.locator(".verdict")).to_have_text("methods disagree")
    expect(page.locator("#connection")).to_have_text("no result")
    expect(page.locator(".reason")).to_contain_text("burnside")
    expect(results(page)).to_have_count(0)
    metrics = output("curl", "-sf", f"{url}/metrics")
    assert re.findall(r"^knightloop_complete\S* (\d)", metrics, re.MULTILINE) == ["0", "0"]
    assert metrics.count('verdict="methods disagree"') == 2
    fits_every_screen(page, "disagree")


def test_a_breakdown_is_a_table_under_the_problem_in_words(place, page):
    problem = [8, "--by", "symmetry"]
    _, url = place.coordinator(*problem, "--state", "s", "--stay")
    output(BINARY, "worker", url)
    page.goto(url)
    expect(page.locator(".problem > tr > th")).to_have_text(re.compile("^Closed knight's paths of 8 cells[^=]*$"))
    rows = json_lines(output(BINARY, "count", *problem, "--format", "json"))
    cells = [str(row[key]) for row in rows for key in ("symmetry", "cycles", "uncrossed")]
    expect(page.locator(".breakdown tbody :is(th, td)")).to_have_text(cells)
    fits_every_screen(page, "breakdown")
    press_on(page, "summary", "Enter")
    expect(page.locator(".breakdown")).to_be_hidden()


def test_a_campaign_shows_each_column_that_was_counted_exactly_and_no_other(place, page):
    _, url = place.coordinator("--state", "s", "--stay")
    page.goto(url)
    expect(page.locator("#submit-command")).to_have_text(f"knightloop submit {url} 16")
    problems = {
        "8 --equivalence cells": "sets of cells",
        "5 --open": "paths",
        "8 --method doubling --only cycles": "cycles",
        "--board 3x100 --equivalence none --method sweep --only cycles": "cycles",
    }
    expected = []
    for problem, name in problems.items():
        output(BINARY, "submit", url, *problem.split())
        [row] = json_lines(output(BINARY, "count", *problem.split(), "--format", "json"))
        expected += [f"{row.get('paths', row.get('cycles'))} {name}"]
        expected += [f"{row['uncrossed']} uncrossed"] if "uncrossed" in row else []
    assert len(expected) == 5 and int(expected[-1].split()[0]) > 2**128
    output(BINARY, "pause", url)
    expect(page.locator("#connection")).to_have_text("paused")
    output(BINARY, "resume", url)
    output(BINARY, "worker", url)
    expect(results(page)).to_have_text(expected)
    expect(page.locator("#terms li").first).to_be_visible()
    expect(page.locator("#events")).to_contain_text("paused")
    fits_every_screen(page, "campaign")


def test_the_worker_command_is_explained_and_copied_and_the_ledger_comes_over_tls(place, page):
    output(ROOT / "deploy/systemd/configure.sh", place.path / "etc", "127.0.0.1")
    tls = ["--tls-cert", "etc/coordinator/cert.pem", "--tls-key", "etc/coordinator/key.pem"]
    _, url = place.coordinator(8, "--state", "s", "--token-file", "token", "--stay", "--replicas", 2, *tls)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.context.grant_permissions(["clipboard-read"])
    page.goto(url)
    expect(page.locator("#command-notes")).to_have_text(
        re.compile("only on this machine.*token is a file.*cert.pem is.*Replace NAME")
    )
    fits_every_screen(page, "command")
    press_on(page, "#copy", "Enter")
    command = page.evaluate("navigator.clipboard.readText()").split()
    (place.path / "cert.pem").symlink_to("etc/worker/cert.pem")
    assert command[0] == "knightloop" and command[-1] == "NAME"
    for name in ("a", "b"):
        place.start(BINARY, *command[1:-1], name)
    expect(results(page).first).to_have_text("480 cycles")
    with page.expect_download() as download:
        press_on(page, "#ledger", "Enter")
    assert output(BINARY, "ledger", "verify", download.value.path()) == "k=8: 480 cycles, 178 uncrossed\n"
    assert all(request.startswith(url) for request in requests)


def test_the_run_menu_names_the_run_shown_survives_a_reload_and_can_follow_again(place, page):
    _, url = place.coordinator("6..8", "--state", "s", "--stay")
    page.goto(url)
    expect(page.locator("#run-name")).to_contain_text("k=6")
    press_on(page, "#runs", "End")
    for _ in ("picked", "reloaded"):
        expect(page.locator("#run-name")).to_contain_text("k=8")
        expect(page.locator("#runs option:checked")).to_contain_text("k=8")
        expect(page.locator("figure")).to_have_count(5)
        page.reload()
    expect(page.locator("#runs")).to_be_visible()
    fits_every_screen(page, "menu")
    press_on(page, "#runs", "Home")
    expect(page.locator("#run-name")).to_contain_text("k=6")
    output(BINARY, "worker", url)
    expect(page.locator("#run-name")).to_contain_text("k=8")
    expect(page.locator("#runs option:checked")).to_have_text("Follow the current run")


def test_a_stopped_coordinator_and_a_changed_token_are_told_apart(place, page):
    arguments = [8, "--state", "s", "--token-file", "token", "--stay"]
    coordinator, url = place.coordinator(*arguments)
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("waiting for a worker")
    coordinator.kill()
    expect(page.locator("#connection")).to_have_text("disconnected")
    press_on(page, "#ledger", "Enter")
    expect(page.locator("#notice")).to_be_focused()
    expect(page.locator("#notice")).to_contain_text("ledger export")
    fits_every_screen(page, "disconnected")

    coordinator, _ = place.coordinator(*arguments, listen=url.removeprefix("http://"))
    output(BINARY, "worker", url, "--token-file", place.path / "token")
    expect(page.locator("#connection")).to_have_class("badge good")
    coordinator.send_signal(signal.SIGTERM)
    coordinator.wait()
    expect(page.locator("#connection")).to_have_class("badge plain")
    (place.path / "token").write_text("changed")
    place.coordinator(*arguments, listen=url.removeprefix("http://"))
    expect(page.locator("#connection")).to_have_text("token refused")


def test_a_lone_worker_under_replicas_is_explained_and_a_selection_survives(place, page):
    _, url = place.coordinator(8, "--state", "s", "--replicas", 2)
    place.start(BINARY, "worker", url, "--name", "lone")
    page.goto(url)
    expect(page.locator("#connection")).to_have_text("waiting for another worker")
    expect(page.locator(".problem")).to_contain_text(re.compile("(different|another) name"))
    fits_every_screen(page, "replicas")
    for number, selector in enumerate(["#workers td", "#events li span", ".problem th"]):
        text = page.locator(selector).first.evaluate(
            "each => (getSelection().selectAllChildren(each), each.textContent)"
        )
        Puppet(url, f"early{number}").beat()
        expect(page.locator("#workers")).to_contain_text(f"early{number}")
        assert page.evaluate("getSelection().toString()") == text


def test_many_workers_and_a_conflict_stay_text(place, page):
    _, url = place.coordinator(8, "--state", "s", "--lease", 600)
    workers = [Puppet(url, f"{HOSTILE}{i:03}") for i in range(150)]
    jobs = workers[0].claim()[:1]
    for worker in workers:
        worker.beat()
    workers[1].report(jobs, 5)
    workers[2].report(jobs, 2**100 + 1)
    page.goto(url)
    expect(page.locator("#fleet")).to_have_text("150 workers, with 300 threads")
    expect(page.locator("#workers tbody tr")).to_have_count(100)
    expect(page.locator(".verdict")).to_have_text("in conflict")
    expect(page.locator("#troubles")).to_contain_text(f"{HOSTILE}002 has {2**100 + 1}")
    expect(page.locator("main img, main b")).to_have_count(0)
    press_on(page, "#filter", *"149")
    expect(page.locator("#workers tbody tr")).to_have_count(1)
    fits_every_screen(page, "conflict")
