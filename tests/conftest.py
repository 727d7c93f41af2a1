"""Tests of the release binary with other people's tools. .ci/run installs them."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))

from harness import yard


@pytest.fixture
def place():
    with yard() as made:
        (made.path / "token").write_text("secret")
        yield made
