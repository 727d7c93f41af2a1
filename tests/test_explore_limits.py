"""Whom `knightloop explore` answers, and what it does past its limits."""

import json
import shlex
import signal
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect
from screen import fits_every_screen

from harness import BINARY, eventually, json_lines, output

BOARD = {"board": "6x6", "without": [], "leaper": "1,2", "open": False}


def explore(place, *options):
    server = place.start(BINARY, "explore", "--listen", "127.0.0.1:0", *options)
    return server, place.url(server)


def answer(url, *options):
    text, _, status = output("curl", "--silent", "--write-out", "\n%{http_code}", url, *options).rpartition("\n")
    return int(status), text


def is_searching(server):
    return "explore\n" in [name.read_text() for name in Path(f"/proc/{server.pid}/task").glob("*/comm")]


def test_it_listens_only_on_loopback_and_ends_quietly(place):
    # The address is reserved for documentation, and is refused before any socket is made.
    refused = subprocess.run([BINARY, "explore", "--listen", "192.0.2.1:0"], capture_output=True, text=True, timeout=60)
    assert refused.returncode == 2 and "only on loopback" in refused.stderr
    server, url = explore(place)
    taken = subprocess.run([BINARY, "explore", "--listen", url[7:]], capture_output=True, text=True, timeout=60)
    assert taken.returncode == 2 and "another --listen" in taken.stderr
    server.send_signal(signal.SIGINT)
    assert server.wait() == 0


def test_it_refuses_another_hosts_name_and_another_site(place):
    _, url = explore(place)
    question = [f"{url}/api/position", "--data", json.dumps(BOARD)]
    for request, headers, status in [
        ([url], [], 200),
        ([url], ["Host: localhost:9"], 200),
        ([url], ["Host: [::1]:9"], 200),
        ([url], ["Host: example.org"], 403),
        ([url], ["Host: localhost.example.org"], 403),
        ([url], ["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"], 200),
        ([url], ["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: iframe"], 403),
        (question, [f"Origin: {url}", "Sec-Fetch-Site: same-origin"], 200),
        (question, ["Origin: http://example.org"], 403),
        (question, ["Origin: http://127.0.0.1:9"], 403),
        (question, ["Origin: null"], 403),
        (question, ["Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: document"], 403),
    ]:
        assert answer(*request, *(f"-H{header}" for header in headers))[0] == status, headers


def test_a_question_that_the_page_would_not_ask_is_refused_with_its_cause(place):
    _, url = explore(place)
    sheet = {"sheet": {"leaper": "1,2", "open": True, "paths": [[]]}}
    cycles = {"length": 4000, "leaper": "1,2", "uncrossed": False}
    for route, question, cause in [
        ("position", [], "length"),
        ("position", BOARD | {"board": "200x200"}, "26"),
        ("count", BOARD | {"path": ["a1", "a2"]}, "a2 is not a legal move"),
        ("study", BOARD | {"path": ["z99"]}, "z99"),
        ("cycles", cycles, "32"),
        ("picture", {"subject": sheet, "format": "gif"}, "SVG"),
        ("picture", {"subject": sheet, "format": "png"}, "cell"),
    ]:
        status, text = answer(f"{url}/api/{route}", "--data", json.dumps(question))
        assert status == 422 and cause in json.loads(text)["error"], text


@pytest.mark.parametrize("leaving", ["moves", "closes"])
def test_a_search_stops_when_its_page_moves_on_or_leaves(place, page, leaving):
    server, url = explore(place, "--time-limit", 3600)
    page.goto(f"{url}/#view=paper&length=24")
    expect(page.locator("#total")).to_contain_text("Counting")
    eventually("a search", lambda: is_searching(server))
    page.locator('[data-key="a1"]').click()
    expect(page.locator("#status")).to_contain_text("Next: b3, c2")
    if leaving == "moves":
        page.get_by_role("link", name="Tours").click()
    else:
        page.goto("about:blank")
    eventually("its end", lambda: not is_searching(server))


def test_past_the_time_limit_the_page_gives_the_command_and_the_search_stops(place, page):
    server, url = explore(place, "--time-limit", 1)
    page.goto(f"{url}/#view=paper&length=24&uncrossed=1")
    expect(page.locator("#total pre").first).to_have_text("knightloop count 24 --only uncrossed")
    eventually("its end", lambda: not is_searching(server))


def test_past_the_memory_limit_the_page_gives_a_command_with_the_same_count(place, page):
    address = "#board=5x5&tour=open&without=c3,a2&path=a1,b3&ask=count"
    server, url = explore(place, "--memory", "1MB")
    page.goto(f"{url}/{address}")
    expect(page.locator("#reply")).to_contain_text("memory")
    fits_every_screen(page, "limit")
    _, *arguments = shlex.split(page.locator("#reply pre").text_content())
    [row] = json_lines(output(BINARY, *arguments, "--format", "json"))
    assert row["paths"] > 0
    server.kill()
    page.locator('[data-key="d4"]').click()
    expect(page.locator("#status")).to_contain_text("does not answer")
    page.goto(f"{explore(place)[1]}/{address}")
    expect(page.locator("#reply .count")).to_have_text(str(row["paths"]))


def test_a_list_that_outgrows_the_memory_limit_is_stopped(place):
    server, url = explore(place, "--memory", "5MB", "--time-limit", 3600)
    question = {"length": 20, "leaper": "1,2", "uncrossed": False, "skip": 10**11}
    status, text = answer(f"{url}/api/cycles", "--max-time", 120, "--data", json.dumps(question))
    assert status == 422 and "memory" in json.loads(text)["error"]
    assert json.loads(text)["command"].startswith("knightloop list 20")
    eventually("its end", lambda: not is_searching(server))
