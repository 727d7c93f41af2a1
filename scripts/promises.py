#!/usr/bin/env python3
"""Checks the public Rust API against the release, and builds the release's binary for tests/test_release.py.

It needs cargo-semver-checks on the PATH. What it builds of the release is kept in the user's cache.
"""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, output, require

RELEASE = "f1a7da2"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "knightloop-ci"
CRATES = ["shared", "search", "proto", "coordinator", "worker"]
# Only rustdoc is told that unstable output is wanted, so that no dependency is built again.
RUSTDOC = """#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc -Z unstable-options --output-format json \\
  --document-private-items --document-hidden-items --cap-lints allow "$@"
"""


def describe(checkout: Path, into: Path) -> None:
    """Writes each crate's API, as rustdoc's JSON."""
    rustdoc = into / "rustdoc"
    rustdoc.write_text(RUSTDOC)
    rustdoc.chmod(0o755)
    env = os.environ | {"RUSTDOC": str(rustdoc), "CARGO_TARGET_DIR": str(checkout / "target")}
    output("cargo", "doc", "--locked", "--workspace", "--lib", "--no-deps", cwd=checkout, env=env)
    for crate in CRATES:
        api = json.loads((checkout / f"target/doc/knightloop_{crate}.json").read_text())
        for item in api["index"].values():
            # Generated messages may gain fields, as in any protobuf crate: their promise is on the wire.
            if "struct" in item["inner"] and item["span"] and item["span"]["filename"].endswith("knightloop.v1.rs"):
                item["attrs"].append("non_exhaustive")
        (into / f"{crate}.json").write_text(json.dumps(api))


def release() -> Path:
    """The directory that holds the release's binary and API, as this compiler builds them."""
    built = CACHE / f"{RELEASE}-{output('rustc', '--version').split()[1]}"
    if not (built / "knightloop").exists():
        built.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as name:
            checkout = Path(name)
            output("git", "archive", "--output", checkout / "source.tar", RELEASE, cwd=ROOT)
            output("tar", "--extract", "--file", "source.tar", cwd=checkout)
            output("cargo", "build", "--locked", "--target-dir", "target", cwd=checkout)
            describe(checkout, built)
            shutil.move(checkout / "target/debug/knightloop", built / "draft")
            (built / "draft").rename(built / "knightloop")
    return built


def main() -> None:
    released = release()
    with tempfile.TemporaryDirectory() as name:
        describe(ROOT, Path(name))
        for crate in CRATES:
            apis = ["--baseline-rustdoc", f"{released}/{crate}.json", "--current-rustdoc", f"{name}/{crate}.json"]
            checked = subprocess.run(["cargo", "semver-checks", "--release-type", "minor", *apis])
            require(checked.returncode == 0, f"knightloop-{crate} keeps the API of {RELEASE}")


if __name__ == "__main__":
    main()
