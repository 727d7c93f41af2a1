"""The dashboard and the drawings, in headless Chromium. With SCREENSHOTS=DIR it saves what it sees."""

import os
import shutil
import signal
from pathlib import Path

import grpc
import pytest
from playwright.sync_api import expect, sync_playwright

from harness import BINARY, ROOT, output

HOSTILE = "<img src=x onerror=alert(1)><b>bold</b>"
expect.set_options(timeout=60_000)


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        credentials = {"username": "anyone", "password": "secret"}
        page = browser.new_page(ignore_https_errors=True, http_credentials=credentials)
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("dialog", lambda dialog: errors.append(dialog))
        yield page
        assert errors == []


def photograph(page, name):
    if directory := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(directory) / f"{name}.png", full_page=True)


def test_a_live_run_over_tls_through_a_restart(place, page):
    output(ROOT / "deploy/systemd/configure.sh", place.path / "etc", "127.0.0.1", 8)
    tls = ["--tls-cert", "etc/coordinator/cert.pem", "--tls-key", "etc/coordinator/key.pem"]
    arguments = [16, "--state", "s", "--token-file", "token", "--stay", *tls]
    coordinator, url = place.coordinator(*arguments)
    work = [BINARY, "worker", url, "--token-file", "token", "--tls-ca", "etc/worker/cert.pem", "--threads", 1]
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(url)
    expect(page.locator("#command")).to_have_text(f"knightloop worker {url} --token-file token --tls-ca ca.pem")
    expect(page.locator("figure")).to_have_count(9)
    empty_map = page.locator("canvas").nth(1).evaluate("canvas => canvas.toDataURL()")

    slow = place.start(*work, "--kernel", "reference", "--name", HOSTILE)
    expect(page.locator("#workers td").first).to_have_text(HOSTILE)
    expect(page.locator("#workers img, #workers b")).to_have_count(0)
    expect(page.locator("#cycles-label")).to_have_text("Cycles (partial)")
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    coordinator.kill()
    expect(page.locator("#connection")).to_have_text("reconnecting")
    slow.send_signal(signal.SIGKILL)
    place.coordinator(*arguments, listen=url.removeprefix("https://"))
    expect(page.locator("#connection")).to_have_text("live")
    place.start(*work)
    expect(page.locator("#cycles-label")).to_have_text("Cycles")
    expect(page.locator("#cycles")).to_have_text("344680960")
    expect(page.locator("#uncrossed")).to_have_text("36930111")
    assert page.locator("canvas").nth(1).evaluate("canvas => canvas.toDataURL()") != empty_map

    with page.expect_download() as download:
        page.get_by_text("Ledger").click()
    assert "344680960" in output(BINARY, "ledger", "verify", download.value.path())
    assert all(request.startswith(url) for request in requests)


def test_a_thousand_workers_a_conflict_and_a_count_past_64_bits(place, page):
    _, url = place.coordinator(8, "--state", "s", "--lease", 600)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "proto/proto")
        messages, services = grpc.protos_and_services("knightloop/v1/coordinator.proto")
    stub = services.CoordinatorStub(grpc.insecure_channel(url.removeprefix("http://")))
    workers = [
        messages.Worker(process=i, name=f"{HOSTILE}{i:04}", protocol=1, version="1", kernel="none", threads=2)
        for i in range(1000)
    ]
    jobs = stub.Claim(messages.ClaimRequest(worker=workers[0])).jobs
    for worker in workers:
        stub.Heartbeat(messages.HeartbeatRequest(worker=worker))
    for worker, job, cycles in [(0, 0, 2**100 + 1), (1, 1, 5), (2, 1, 6)]:
        result = messages.JobResult(job=jobs[job], tally=[{"class": "total", "cycles": str(cycles), "uncrossed": "0"}])
        stub.Report(messages.ReportRequest(worker=workers[worker], results=[result]))

    page.goto(url)
    expect(page.locator("#fleet")).to_have_text("Workers: 1000, with 2000 threads")
    expect(page.locator("#workers tr")).to_have_count(100)
    expect(page.locator("#cycles")).to_have_text(str(2**100 + 1))
    expect(page.locator("#troubles")).to_contain_text(f"{HOSTILE}0002 has 6")
    page.get_by_role("searchbox").fill("0999")
    expect(page.locator("#workers tr")).to_have_count(1)
    photograph(page, "thousand")


@pytest.mark.parametrize("problem", ["10 --double-check", "8 --equivalence cells", "24 --board 5x5"])
def test_every_kind_of_job_has_a_map(place, page, problem):
    _, url = place.coordinator(*problem.split(), "--state", "s", "--stay")
    output(BINARY, "worker", url)
    page.goto(url)
    expect(page.locator("#percent")).to_have_text("100.0%")
    expect(page.locator("figcaption")).to_have_count(1)
    photograph(page, problem.split()[0])
    if "double" in problem:
        page.get_by_label("Run").select_option(index=0)
        expect(page.locator("figcaption")).to_have_count(6)


@pytest.mark.parametrize("length", [6, 10])
def test_no_caption_of_a_sheet_runs_into_another(place, page, length):
    (place.path / "paths").write_text(output(BINARY, "list", length, "--limit", 25))
    output(BINARY, "draw", "--file", place.path / "paths", "--output", place.path / "sheet.svg")
    page.goto((place.path / "sheet.svg").as_uri())
    boxes = page.evaluate("[...document.querySelectorAll('.figure')].map(g => g.getBoundingClientRect().toJSON())")
    assert len(boxes) == 25 and boxes[0]["left"] >= 0
    assert all(boxes[i]["right"] <= boxes[i + 1]["left"] for i in range(24) if i % 5 < 4)
    assert all(boxes[i]["bottom"] <= boxes[i + 5]["top"] for i in range(20))
