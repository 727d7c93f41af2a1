#!/usr/bin/env python3
"""Checks the public Rust API against the release's. It needs cargo-semver-checks on the PATH.

It also builds the release's binary for tests/test_release.py, and keeps that in the user's cache.
"""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import ROOT, output, require

RELEASE = "e90a658"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "knightloop-ci"
CRATES = ["shared", "search", "picture", "proto", "coordinator", "worker"]
# Only rustdoc is told that unstable output is wanted, so that no dependency is built again.
RUSTDOC = """#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc -Z unstable-options --output-format json \\
  --document-private-items --document-hidden-items --cap-lints allow "$@"
"""


@contextmanager
def checkout(commit: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        output("git", "archive", "--output", Path(name) / "source.tar", commit, cwd=ROOT)
        output("tar", "--extract", "--touch", "--file", "source.tar", cwd=Path(name))
        yield Path(name)


def released_binary() -> Path:
    """Its search is optimised only a little, since the tests give it small problems."""
    binary = CACHE / f"knightloop-{RELEASE}"
    if not binary.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with checkout(RELEASE) as source:
            quick = "profile.dev.package.knightloop-search.opt-level=1"
            output("cargo", "build", "--locked", "--target-dir", "target", "--config", quick, cwd=source)
            shutil.move(source / "target/debug/knightloop", CACHE / "draft")
        (CACHE / "draft").rename(binary)
    return binary


def describe(source: Path, crates: list[str], into: Path) -> None:
    """Writes the API of some crates, as rustdoc's JSON."""
    into.mkdir(exist_ok=True)
    rustdoc = into / "rustdoc"
    rustdoc.write_text(RUSTDOC)
    rustdoc.chmod(0o755)
    env = os.environ | {"RUSTDOC": str(rustdoc), "CARGO_TARGET_DIR": str(CACHE / "target")}
    output(
        "cargo",
        "doc",
        "--lib",
        "--no-deps",
        *(f"--package=knightloop-{crate}" for crate in crates),
        cwd=source,
        env=env,
    )
    for crate in crates:
        api = json.loads((CACHE / f"target/doc/knightloop_{crate}.json").read_text())
        for item in api["index"].values():
            # Generated messages may gain fields, as in any protobuf crate: their promise is on the wire.
            if "struct" in item["inner"] and item["span"] and item["span"]["filename"].endswith("knightloop.v1.rs"):
                item["attrs"].append("non_exhaustive")
        (into / f"{crate}.json").write_text(json.dumps(api))


def inline_paths(source: Path) -> None:
    """cargo-semver-checks does not follow what `shared` re-exports from `paths`, so this makes that a module."""
    module = source / "shared/src/knightloop_paths"
    shutil.copytree(source / "paths/src", module)
    (module / "lib.rs").rename(module / "mod.rs")
    for file in module.rglob("*.rs"):
        file.write_text(
            file.read_text()
            .replace("crate::", "crate::knightloop_paths::")
            .replace("::knightloop_paths::named", "::named")
        )
    with (source / "shared/src/lib.rs").open("a") as root:
        root.write("mod knightloop_paths;\n")
    needs = "".join(f"{name}.workspace = true\n" for name in ["csv", "foldhash", "serde", "serde_json"])
    manifest = source / "shared/Cargo.toml"
    manifest.write_text(manifest.read_text().replace("knightloop-paths.workspace = true\n", needs))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        old, new = Path(name) / "old", Path(name) / "new"
        with checkout(RELEASE) as source:
            describe(source, CRATES, old)
        with checkout("HEAD") as source:
            describe(source, CRATES, new)
            inline_paths(source)
            describe(source, ["shared"], new)
        broken = []
        for crate in CRATES:
            apis = ["--baseline-rustdoc", f"{old}/{crate}.json", "--current-rustdoc", f"{new}/{crate}.json"]
            if subprocess.run(["cargo", "semver-checks", "--release-type", "minor", *apis]).returncode != 0:
                broken.append(crate)
        require(not broken, f"every crate keeps the API of {RELEASE}, but these do not: {broken}")


if __name__ == "__main__":
    main()
