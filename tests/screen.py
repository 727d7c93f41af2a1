"""What the tests of both pages do in a browser. With SCREENSHOTS=DIR they save what they see."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

HOSTILE = "<img src=x onerror=alert(1)><b>bold</b>"
SCREENS = {"large-text": (360, "200%"), "phone": (360, "100%"), "desk": (1120, "100%")}
OVERHANGING = """[...document.querySelectorAll("body *:not(option)")]
    .filter(each => each.getBoundingClientRect().right > innerWidth).map(each => each.outerHTML.slice(0, 80))"""
expect.set_options(timeout=30_000)


def fits_every_screen(page, name):
    for screen, (width, text) in SCREENS.items():
        page.set_viewport_size({"width": width, "height": 740})
        page.evaluate("size => document.documentElement.style.fontSize = size", text)
        if directory := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(directory) / f"{name}-{screen}.png", full_page=True)
        assert page.evaluate(OVERHANGING) == [] and page.evaluate("document.documentElement.scrollWidth") <= width


def press_on(page, selector, *keys):
    """Reaches a control with Tab."""
    for _ in range(80):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return [page.keyboard.press(key) for key in keys]
        page.keyboard.press("Tab")
    pytest.fail(f"the keyboard cannot reach {selector}")
