#!/usr/bin/env python3
"""Prints the licences of the third-party code in the knightloop binary, for a release to carry."""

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


def linked_crates(target: str) -> set[str]:
    """Each as its name and version. Macros and build scripts leave no code of their own in the binary."""
    tree = ["cargo", "tree", "--locked", "--package", "knightloop", "--target", target, "--prefix", "none"]
    lines = output(*tree, "--edges", "normal,no-proc-macro", cwd=ROOT).splitlines()
    return {" ".join(line.split()[:2]) for line in lines}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="as in x86_64-unknown-linux-musl")
    target = parser.parse_args().target
    linked = linked_crates(target)
    metadata = output("cargo", "metadata", "--locked", "--format-version", 1, "--filter-platform", target, cwd=ROOT)
    print("knightloop's binary holds Rust's standard library, under the MIT licence or the Apache License 2.0.")
    print(f"It holds {C_LIBRARIES[target.rpartition('-')[2]]}.\nIt holds these crates:\n")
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
