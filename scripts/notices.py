#!/usr/bin/env python3
"""Prints the licences of the third-party code in the knightloop binary or its wheel, for a release to carry."""

import argparse
import json
import re
from collections import defaultdict
from pathlib import Path

from harness import ROOT, output

NOTICE = re.compile(r"licen[sc]e|copying|copyright|notice", re.IGNORECASE)
C_LIBRARIES = {
    "gnu": "the GNU C Library, under the LGPL 2.1 or later. Its source is at https://sourceware.org/glibc/, and "
    "knightloop's own source lets you link it with another version",
    "musl": "musl, under the MIT licence, copyright Rich Felker and others: https://musl.libc.org/",
}


def linked_crates(target: str, is_wheel: bool) -> set[str]:
    """Each as its name and version. Macros and build scripts leave no code of their own in the binary."""
    package = ["knightloop-python", "--features", "wheel"] if is_wheel else ["knightloop"]
    tree = ["cargo", "tree", "--locked", "--package", "knightloop", "--package", *package, "--target", target]
    lines = output(*tree, "--prefix", "none", "--edges", "normal,no-proc-macro", cwd=ROOT).splitlines()
    return {" ".join(line.split()[:2]) for line in lines}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="as in x86_64-unknown-linux-musl")
    parser.add_argument("--wheel", action="store_true", help="for the Python wheel, which holds no C library")
    options = parser.parse_args()
    target = options.target
    linked = linked_crates(target, options.wheel)
    everything = ["--locked", "--all-features", "--filter-platform", target]
    metadata = output("cargo", "metadata", "--format-version", 1, *everything, cwd=ROOT)
    print("knightloop's binary holds Rust's standard library, under the MIT licence or the Apache License 2.0.")
    if not options.wheel:
        print(f"It holds {C_LIBRARIES[target.rpartition('-')[2]]}.")
    print("It holds these crates:\n")
    users: defaultdict[str, list[str]] = defaultdict(list)
    for package in json.loads(metadata)["packages"]:
        name = f"{package['name']} v{package['version']}"
        if package["source"] is None or name not in linked:
            continue
        print(name, f"({package['license']})", *package["authors"], package["repository"] or "")
        # Code and fonts that a crate bundles have their licences further down.
        files = Path(package["manifest_path"]).parent.rglob("*")
        for file in sorted(file for file in files if NOTICE.match(file.name) and file.suffix != ".rs"):
            if file.is_file():
                users[file.read_text(errors="replace").strip()].append(name)
    for text, names in users.items():
        print("", "=" * 78, ", ".join(dict.fromkeys(names)), "=" * 78, text, sep="\n")


if __name__ == "__main__":
    main()
