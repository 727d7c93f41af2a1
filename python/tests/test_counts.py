"""Counts, tables and b-files are the command's."""

import json
import logging
import pickle
from pathlib import Path

import networkx as nx
import pytest

import knightloop as kl


@pytest.mark.parametrize(
    ("k", "keywords", "line"),
    [
        (range(4, 11, 2), {"by": "symmetry"}, "4..10 --by symmetry"),
        (range(3, 9), {"by": "job"}, "3..8 --by job"),
        ("2..6", {"open": True, "leaper": (1, 3)}, "2..6 --open --leaper 1,3"),
        (8, {"double_check": True, "only": "uncrossed"}, "8 --double-check --only uncrossed"),
        (10, {"symmetry": "C2", "method": "orbits", "threads": 1}, "10 --symmetry C2 --method orbits"),
        (None, {"board": "3x8..12"}, "--board 3x8..12"),
        ("all", {"board": (4, 4)}, "all --board 4x4"),
        (None, {"board": "5x5", "without": [(0, 0)]}, "--board 5x5 --without a5"),
        (None, {"board": "5x5", "start": "a1", "end": (0, 4)}, "--board 5x5 --from a1 --to e5"),
    ],
)
def test_a_table_has_the_rows_of_the_command(command, k, keywords, line):
    assert kl.table(k, **keywords) == [json.loads(row) for row in command(f"count {line} --format json").splitlines()]


def test_a_count_is_an_exact_int_of_any_size(command):
    count = kl.count(board="3x100", equivalence="none", only="cycles")
    assert count.cycles > 2**128
    assert f": {count.cycles} cycles" in command("count --board 3x100 --equivalence none --only cycles")
    assert (count.paths, count.uncrossed) == (None, None)


def test_a_count_names_its_methods_and_can_be_kept():
    count = kl.count(8, double_check=True)
    assert (count.cycles, count.uncrossed, count.methods) == (480, 178, ("algorithm2", "burnside"))
    assert {pickle.loads(pickle.dumps(count))} == {count}


def test_open_paths_are_not_cycles():
    count = kl.count(board="5x5", open=True, equivalence="none")
    assert (count.cycles, count.paths) == (None, 864)


def test_a_list_of_lengths_keeps_its_order_and_a_bfile_has_no_gap(command):
    assert [row["cycles"] for row in kl.table([8, 4])] == [480, 3]
    assert kl.bfile(range(4, 11, 2)) == command("count 4..10 --format bfile")
    with pytest.raises(ValueError, match="no gaps"):
        kl.bfile([4, 8])


def test_a_shape_is_its_rows_a_text_or_a_file():
    Path("ring").write_text("...\r\n.x.\r\n...\r\n", encoding="utf-16")
    shapes = [["...", ".x.", "..."], "...\n.x.\n...", "ring", Path("ring")]
    assert [kl.count(shape=shape).cycles for shape in shapes] == [1] * 4


def test_given_moves_are_a_text_or_lists_of_cells():
    ways = ["c3 d5", ["c3 d5"], [["c3", "d5"]], [[(2, 2), (0, 3)]]]
    (paths,) = {kl.count(board="5x5", open=True, through=through).paths for through in ways}
    assert 0 < paths < 864


@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.grid_2d_graph(3, 4), nx.MultiGraph(nx.complete_graph(5))])
def test_a_graph_has_the_cycles_that_networkx_finds(graph):
    assert kl.count("all", graph=graph).cycles == sum(1 for _ in nx.simple_cycles(nx.Graph(graph)))


def test_the_ends_and_moves_of_a_graph_are_its_own_nodes():
    grid = nx.grid_2d_graph(3, 3)
    paths = list(nx.all_simple_paths(grid, (0, 0), (2, 2)))
    assert kl.count("all", graph=grid, start=(0, 0), end=(2, 2)).paths == len(paths)
    through = kl.count("all", graph=grid, start=(0, 0), end=(2, 2), through=[[(0, 1), (0, 0)]]).paths
    assert through == sum(path[1] == (0, 1) for path in paths)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.disjoint_union(nx.cycle_graph(3), nx.empty_graph(1)), "the node 3 has no edge"),
        (nx.DiGraph([(0, 1), (1, 2), (2, 0)]), "directed"),
        ([(1, 2), (2, 3), (3, "1")], "written alike"),
        ([(1, 2, 3)], "not an edge"),
        ([(1, 1)], "loops"),
    ],
)
def test_a_graph_that_would_be_taken_for_another_is_refused(graph, cause):
    with pytest.raises(ValueError, match=cause):
        kl.count(graph=graph)


def test_a_directory_that_one_has_begun_the_other_finishes(command):
    command("count 10 --state theirs --ledger ledger --shard 0/2 --name command")
    assert kl.count(10, state="theirs", name="python").cycles == 12000
    exported = command("ledger export --state theirs")
    assert '"command"' in exported
    assert '"python"' in exported
    kl.count(8, state=Path("ours"), name="python")
    assert command("count 8 --state ours --name command") == "k=8: 480 cycles, 178 uncrossed\n"
    assert '"command"' not in command("ledger export --state ours")


def test_a_new_run_beside_stored_ones_is_logged(caplog):
    kl.count(6, state="state")
    with caplog.at_level(logging.INFO, "knightloop"):
        kl.count(6, open=True, state="state")
    assert "beside what is stored" in caplog.text


def test_work_beyond_the_memory_is_refused_before_it_starts():
    with pytest.raises(MemoryError):
        kl.count(board="8x8", equivalence="none", only="cycles", method="sweep", memory="20MB", state="state")
    with pytest.raises(MemoryError):
        kl.count(board="8x8", equivalence="none", only="cycles", memory="1kB", state="state")
    with pytest.raises(MemoryError):
        kl.longest("12x12", memory=10**7)
    assert not Path("state").exists()


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: kl.count(7), ValueError, "7"),
        (lambda: kl.count(-4), ValueError, "k: "),
        (lambda: kl.count(8.0), TypeError, "k must be"),
        (lambda: kl.count(), ValueError, "board"),
        (lambda: kl.count(range(4, 9)), ValueError, r"table\(\)"),
        (lambda: kl.table(range(0)), ValueError, "no length"),
        (lambda: kl.count(8, bord="8x8"), TypeError, r"count\(\) got an unexpected keyword argument 'bord'"),
        (lambda: kl.count(8, by="box"), TypeError, "'by'"),
        (lambda: kl.count(8, board="8 by"), ValueError, "board: "),
        (lambda: kl.count(8, threads=0), ValueError, "threads: "),
        (lambda: kl.count(8, memory=8000), ValueError, "memory: "),
        (lambda: kl.count(8, open="no"), TypeError, "open must be"),
        (lambda: kl.count(8, state=""), ValueError, "state: "),
        (lambda: kl.count(8, name=""), ValueError, "name"),
        (lambda: kl.count(8, equivalence="none"), ValueError, "equivalence='none'"),
        (lambda: kl.count(8, open=True, method="burnside"), ValueError, "method='"),
        (lambda: kl.count(8, equivalence="cells", double_check=True), ValueError, "double_check"),
        (lambda: kl.count(board="5x5", end="a1"), ValueError, "start"),
        (lambda: kl.count(board="9x8", open=True, memory="8GB"), MemoryError, "To insist, use method="),
        (lambda: kl.paths(8, equivalence="cells", uncrossed=True), ValueError, "uncrossed"),
        (lambda: kl.sample(-1, 8), ValueError, "n: "),
        (lambda: kl.tour("8x8", start="z9"), ValueError, "start"),
        (lambda: kl.tour("2000x2000"), ValueError, "at most"),
        (lambda: kl.read("a1 b3 c5"), ValueError, "line 1.*open=True"),
        (lambda: kl.draw([]), ValueError, "no path"),
        (lambda: kl.draw(kl.paths(16)), ValueError, "limit"),
    ],
)
def test_an_error_names_the_keyword_and_no_flag(call, kind, words):
    with pytest.raises(kind, match=words) as raised:
        call()
    assert "--" not in str(raised.value)
    assert "`" not in str(raised.value)
