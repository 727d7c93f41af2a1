"""No files of a crate import each other in a circle."""

import re
from graphlib import TopologicalSorter

import pytest

from harness import ROOT

CRATES = sorted(path.parent for path in ROOT.glob("*/src") if path.parent.name != "fuzz")
ROOTS = ("mod", "lib", "main")


def paths(text):
    """The paths that a `use` tree names."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", text):
        text = text.replace(group[0], ",".join(group[1] + part for part in group[2].split(",") if part))
    return [path.split("::") for path in text.split(",")]


def imports(crate):
    """For each module, the modules that define what it imports. Re-exports are followed."""
    uses = {}
    for file in (crate / "src").rglob("*.rs"):
        module = tuple(part for part in file.relative_to(crate / "src").with_suffix("").parts if part not in ROOTS)
        code = re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests {")[0])
        trees = re.findall(r"\buse ([^;]+);", code)
        uses[module] = [path for tree in trees for path in paths(re.sub(r" as \w+|\s", "", tree))]

    def resolve(module, path, depth=0):
        if path[0] not in ("crate", "super", "self") and (*module, path[0]) not in uses:
            return None
        for place, name in enumerate(path):
            step = {"crate": (), "super": module[:-1], "self": module}.get(name, (*module, name))
            if step not in uses:
                again = [own for own in uses[module] if own[-1] == name] or [own for own in uses[module] if "*" in own]
                found = [resolve(module, own[:-1] + path[place:], depth + 1) for own in again if depth < 5]
                return next((source for source in found if source is not None), module)
            module = step
        return module

    graph = {module: {resolve(module, path) for path in own} - {None, module} for module, own in uses.items()}
    # A folder's files may take the types that its mod.rs defines, as the methods of one type do.
    return {module: {other for other in others if other != module[: len(other)]} for module, others in graph.items()}


@pytest.mark.parametrize("crate", CRATES, ids=[crate.name for crate in CRATES])
def test_a_crate_has_no_circle_of_imports(crate):
    graph = imports(crate)
    assert any(graph.values()) or len(graph) == 1
    TopologicalSorter(graph).prepare()
