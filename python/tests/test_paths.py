"""Lists, single paths and pictures are the command's, and paths behave as Python's values do."""

import copy
import json
import pickle
from pathlib import Path

import networkx as nx
import pytest

import knightloop as kl


def squares(paths):
    return "".join(f"{path}\n" for path in paths)


@pytest.mark.parametrize(
    ("k", "keywords", "line"),
    [
        (8, {}, "8"),
        (10, {"uncrossed": True, "symmetry": "C2"}, "10 --uncrossed --symmetry C2"),
        (4, {"open": True, "leaper": "2,3"}, "4 --open --leaper 2,3"),
        (6, {"board": "4x5", "equivalence": "none"}, "6 --board 4x5 --equivalence none"),
        (20, {"limit": 3}, "20 --limit 3"),
        (None, {"board": "5x5"}, "--board 5x5"),
        (None, {"board": "5x5", "without": "a1"}, "--board 5x5 --without a1"),
        (None, {"board": "3x4", "start": "d1", "end": "a1"}, "--board 3x4 --from d1 --to a1"),
        ("all", {"board": "3x4"}, "all --board 3x4"),
    ],
)
def test_a_list_is_the_commands(command, k, keywords, line):
    assert squares(kl.paths(k, **keywords)) == command(f"list {line} --format algebraic")


def test_a_seed_draws_the_commands_sample(command):
    assert squares(kl.sample(5, 10, seed=7)) == command("list 10 --sample 5 --seed 7 --format algebraic")
    assert kl.sample(5, 10) != kl.sample(5, 10)
    assert (kl.sample(0, 10), len(kl.sample(99, 6))) == ([], 25)


def test_the_paths_of_a_graph_are_tuples_of_its_nodes():
    grid = nx.grid_2d_graph(3, 3)
    listed = {
        path if path[0] == (0, 0) else path[::-1] for path in kl.paths("all", graph=grid, start=(0, 0), end=(2, 2))
    }
    assert listed == set(map(tuple, nx.all_simple_paths(grid, (0, 0), (2, 2))))


def test_tours_and_longest_paths_are_the_commands(command):
    assert kl.tour("8x8", seed=3).text() + "\n" == command("tour --board 8x8 --seed 3")
    holed = kl.tour("8x8", without="d4 e4", start="a1", end="h1")
    assert squares([holed]) == command("tour --board 8x8 --without d4,e4 --from a1 --to h1 --format algebraic")
    assert (holed.tour, holed.open, holed.holes) == (True, True, ((4, 3), (4, 4)))
    assert squares([kl.longest((5, 6))]) == command("longest --board 5x6 --format algebraic")


@pytest.mark.parametrize("find", [lambda: kl.tour("4x8"), lambda: kl.longest("2x9"), lambda: kl.solve("a1 b3", "5x5")])
def test_no_path_comes_with_its_reason(find):
    with pytest.raises(kl.NoPath, match=r"\w+ \w+") as raised:
        find()
    assert pickle.loads(pickle.dumps(raised.value)).args == raised.value.args


def test_a_puzzle_is_the_commands_and_has_one_solution(command):
    puzzle = kl.puzzle("6x6", seed=2)
    assert f"{puzzle}\n" == command("puzzle --board 6x6 --seed 2")
    assert (kl.count_solutions(puzzle), kl.solve(str(puzzle))) == (1, puzzle.answer)
    assert kl.solve(kl.Path(puzzle.answer[:9], board="6x6", open=True))[:9] == puzzle.answer[:9]
    assert kl.draw(puzzle).render("pdf").startswith(b"%PDF")
    assert "<svg" in puzzle._repr_svg_()


@pytest.mark.parametrize("open", [False, True])
def test_paths_are_classified_as_by_the_command(command, open):
    Path("paths").write_text(command("list 6") + command("tour --board 6x6 --format algebraic"))
    rows = map(json.loads, command(f"classify --file paths --format json {'--open' * open}").splitlines())
    expected = [{name: value for name, value in row.items() if name != "line"} for row in rows]
    assert kl.classify(kl.read(file="paths", open=open)) == expected


@pytest.mark.parametrize(
    "path",
    [
        kl.Path("e4 f2 d1 e3 c4 b6 c8 a7 b5 c3", board="8x8"),
        kl.Path([(1, 1), (2, 4)], leaper=(1, 3), open=True),
        kl.tour("3x3", without="b2"),
        next(kl.paths(8)),
    ],
    ids=repr,
)
def test_a_path_is_the_same_after_pickle_copy_repr_and_each_format(path):
    for again in [pickle.loads(pickle.dumps(path)), copy.deepcopy(path), eval(repr(path), vars(kl))]:
        assert ({again}, again.grid, again.holes) == ({path}, path.grid, path.holes)
    for format in ["grid", "algebraic", "coordinates", "json"]:
        assert kl.read(path.text(format), board=path.board, leaper=path.leaper, open=path.open) == [path]


def test_a_path_is_a_sequence_of_cells():
    path = kl.Path("a1 b3 c1", open=True)
    assert list(path) == [path[0], path[1], path[-1]] == list(reversed(path))[::-1] == [(2, 0), (0, 1), (2, 2)]
    assert (path.grid, path.closed, (0, 1) in path) == (((0, 2, 0), (0, 0, 0), (1, 0, 3)), False, True)
    assert path != path.cells
    assert len(repr(kl.tour("100x100"))) < 100


@pytest.mark.parametrize(
    ("cells", "keywords"),
    [
        ([(0, 0), (1, 1)], {"open": True}),
        ([(0, 0), (1, 2), (2, 4)], {}),
        ([(-1, 0), (0, 2)], {"open": True}),
        ([(0, 0), (1, 2)], {"open": True, "board": "2x2"}),
        ("a1 b3", {"open": True, "board": "3x3", "without": "b3"}),
        ([], {}),
    ],
)
def test_what_is_no_path_is_refused(cells, keywords):
    with pytest.raises(ValueError, match="cells: "):
        kl.Path(cells, **keywords)


def test_a_few_cells_on_a_huge_board_take_no_memory():
    far = kl.Path([(10**9, 10**9), (10**9 - 1, 10**9 - 2)], open=True)
    assert (far.crossings, far.tour, far.box) == (0, False, "2x3")
    with pytest.raises(ValueError, match="too large"):
        far.text()


def test_a_picture_is_the_commands(command):
    tour = kl.tour("6x6")
    assert tour._repr_svg_() == command("draw", str(tour))
    Path("paths").write_text(command("list 6"))
    sheet = kl.draw(kl.paths(6), title="<Six>", labels="moves", paper="letter")
    for extension in ["svg", "png", "pdf"]:
        sheet.save(f"ours.{extension}")
        command(f"draw --file paths --title <Six> --labels moves --paper letter --output theirs.{extension}")
        assert Path(f"ours.{extension}").read_bytes() == Path(f"theirs.{extension}").read_bytes()
    assert kl.draw(board="5x5", without="c3")._repr_svg_() == command("draw --empty --board 5x5 --without c3")
