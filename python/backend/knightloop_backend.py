"""The build backend: maturin's, which first builds the `knightloop` command into the wheel's scripts.

The command stays a program of its own, so its allocator and its signal handlers never enter an interpreter.
Both are built in one target directory with the same features, so the crates that they share are compiled once.
"""

import argparse
import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin  # type: ignore[import-untyped]
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = Mapping[str, Any] | None

SCRIPTS = Path("python/data/scripts")

# Every one of maturin's hooks wants the folder to exist.
SCRIPTS.mkdir(parents=True, exist_ok=True)
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_command(settings: Settings) -> None:
    """It follows the profile and the target that maturin is given."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--profile", default="release")
    parser.add_argument("--target")
    options, _ = parser.parse_known_args(maturin.get_maturin_pep517_args(settings))
    if not shutil.which("cargo"):
        raise SystemExit("building knightloop from its source needs Rust's cargo on the PATH; a wheel does not")
    command = ["cargo", "build", "--message-format=json-render-diagnostics", "--profile", options.profile]
    command += ["--package=knightloop", "--package=knightloop-python", "--features=knightloop-python/wheel"]
    command += ["--bin=knightloop", *(["--target", options.target] if options.target else [])]
    messages = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    (binary,) = filter(None, (json.loads(message).get("executable") for message in messages))
    shutil.copy(binary, SCRIPTS)


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    build_command(config_settings)
    return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    build_command(config_settings)
    return str(maturin.build_editable(wheel_directory, config_settings, metadata_directory))
