"""Tests of the binary with other people's tools. .ci/run installs them."""

import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))

from harness import yard


@pytest.fixture
def place():
    with yard() as made:
        (made.path / "token").write_text("secret")
        yield made


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    page = browser.new_page(ignore_https_errors=True, http_credentials={"username": "anyone", "password": "secret"})
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("dialog", lambda dialog: errors.append(dialog))
    yield page
    page.close()
    assert errors == []
