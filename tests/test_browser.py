"""The drawings, in headless Chromium."""

import pytest

from harness import BINARY, output


@pytest.mark.parametrize("length", [6, 10])
def test_no_caption_of_a_sheet_runs_into_another(place, page, length):
    (place.path / "paths").write_text(output(BINARY, "list", length, "--limit", 25))
    output(BINARY, "draw", "--file", place.path / "paths", "--output", place.path / "sheet.svg")
    page.goto((place.path / "sheet.svg").as_uri())
    boxes = page.evaluate("[...document.querySelectorAll('.figure')].map(g => g.getBoundingClientRect().toJSON())")
    assert len(boxes) == 25 and boxes[0]["left"] >= 0
    assert all(boxes[i]["right"] <= boxes[i + 1]["left"] for i in range(24) if i % 5 < 4)
    assert all(boxes[i]["bottom"] <= boxes[i + 5]["top"] for i in range(20))
