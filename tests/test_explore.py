"""The three views of `knightloop explore` in headless Chromium."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect
from screen import HOSTILE, fits_every_screen, press_on

from harness import BINARY, ROOT, json_lines, output, yard

TOUR_3X4 = ["a3", "c2", "a1", "b3", "d2", "b1", "c3", "d1", "b2", "d3", "c1", "a2"]
CYCLE = ["e4", "f2", "d1", "e3", "c4", "b6", "c8", "a7", "b5", "c3"]


@pytest.fixture(scope="module")
def url():
    with yard() as place:
        yield place.url(place.start(BINARY, "explore", "--listen", "127.0.0.1:0", "--time-limit", 120))


@pytest.fixture
def site(url, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    yield url
    assert all(request.removeprefix("blob:").startswith(url) for request in requests)


def square(page, name):
    return page.locator(f'#board [data-key="{name}"]')


def click(page, *names):
    for name in names:
        square(page, name).click()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def numbered(page):
    """The squares that hold a number, in its order."""
    pairs = page.locator("#board :is(.visited, .clue, .suggested)").evaluate_all(
        "all => all.map(each => [Number(each.textContent), each.dataset.key])"
    )
    return [name for _, name in sorted(pairs)]


def is_knights_path(names):
    steps = [(abs(ord(a[0]) - ord(b[0])), abs(int(a[1:]) - int(b[1:]))) for a, b in pairwise(names)]
    return len(set(names)) == len(names) and all(sorted(step) == [1, 2] for step in steps)


def saved(page, what, kind):
    with page.expect_download() as download:
        button(page, f"Save {what} as {kind}").click()
    assert download.value.suggested_filename.endswith(kind.lower())
    return download.value.path().read_bytes()


def test_a_tour_is_made_by_hand_with_ways_on_undo_back_and_a_link(site, page):
    page.goto(f"{site}/#board=3x4&tour=open")
    click(page, "a3")
    expect(page.locator(".legal")).to_have_count(2)
    expect(square(page, "b1")).to_have_accessible_name("b1, legal move, 2 ways on")
    click(page, "b2")
    expect(page.locator("#status")).to_contain_text("b2 is not a knight's move from a3")
    click(page, *TOUR_3X4[1:])
    expect(page.locator("#status")).to_contain_text("a tour of all 12 squares")
    page.reload()
    expect(page.locator(".visited")).to_have_count(12)
    button(page, "Undo").click()
    assert numbered(page) == TOUR_3X4[:11]
    page.go_back()
    expect(page.locator(".visited")).to_have_count(12)
    assert saved(page, "the board", "SVG").count(b"</text>") >= 12
    assert saved(page, "the board", "PNG").startswith(b"\x89PNG")
    assert saved(page, "the board", "PDF").startswith(b"%PDF")


def test_the_board_is_played_by_keyboard_alone(site, page):
    page.goto(site)
    expect(page.get_by_role("gridcell")).to_have_count(36)
    press_on(page, ".square", "Enter", "ArrowUp", "ArrowUp", "ArrowRight", " ", "ArrowUp", "ArrowRight", "ArrowRight")
    page.keyboard.press("Enter")
    assert numbered(page) == ["a1", "b3", "d4"]
    expect(page.locator("#status")).to_contain_text("now on d4. Next")
    expect(square(page, "d4")).to_be_focused()
    page.keyboard.press("Backspace")
    press_on(page, "[data-ask=hint]", "Enter")
    expect(page.locator(".hinted")).to_have_count(1)
    assert numbered(page) == ["a1", "b3"]
    fits_every_screen(page, "tours")


def test_hints_lead_to_a_tour_that_avoids_the_holes_and_has_the_chosen_ends(site, page):
    page.goto(f"{site}/#board=4x5")
    for tool, names in [("A hole", ["c3", "c3"]), ("The start", ["a1"])]:
        page.get_by_label(tool).check()
        click(page, *names)
    page.get_by_label("The end").check()
    click(page, "a4")
    expect(page.get_by_label("Need not return")).to_be_checked()
    for _ in range(19):
        button(page, "Hint").click()
        page.locator(".hinted").click()
    expect(page.locator("#status")).to_contain_text("Well done")
    path = numbered(page)
    assert is_knights_path(path) and (path[0], path[-1]) == ("a1", "a4")
    page.goto(f"{site}/#board=5x5")
    page.get_by_label("A hole").check()
    click(page, "a5")
    button(page, "Show a tour").click()
    expect(page.locator(".visited")).to_have_count(24)
    path = numbered(page)
    assert "a5" not in path and is_knights_path(path) and is_knights_path([path[-1], path[0]])
    fits_every_screen(page, "holes")


def test_where_there_is_no_tour_the_page_says_why(site, page):
    page.goto(f"{site}/#board=5x5")
    expect(page.locator("#reply")).to_contain_text(re.compile("There is no such tour.*(colour|odd)"))
    fits_every_screen(page, "no-tour")
    page.goto(f"{site}/#board=6x6&path=b3,c1,e2,d4,c2,e3")
    button(page, "Can it be finished?").click()
    expect(page.locator("#reply")).to_contain_text("Your path cannot be finished")


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("board=6x6", "9862 closed tours"),
        ("board=5x5&tour=open&path=a1", "304 tours that start at a1"),
        ("board=3x4&tour=open&path=a3,c2&to=a2", "1 tour that begins with your moves and ends at a2"),
        ("board=3x3&without=b2", "1 closed tour."),
        ("board=5x5", "0 closed tours"),
    ],
)
def test_tours_are_counted(site, page, address, expected):
    page.goto(f"{site}/#{address}")
    button(page, "Count the tours").click()
    expect(page.locator("#reply")).to_contain_text(expected)


def test_warnsdorffs_rule_and_backtracking_are_watched_step_by_step(site, page):
    page.goto(f"{site}/#board=5x5&tour=open&path=a1&watch=warnsdorff")
    for step in range(1, 4):
        expect(page.locator(".legal").first).to_be_visible()
        ways = page.locator(".legal").evaluate_all("all => all.map(each => [each.dataset.key, +each.textContent])")
        button(page, "Step").click()
        expect(page.locator("#status")).to_contain_text(f"Step {step} of")
        assert dict(ways)[numbered(page)[-1]] == min(count for _, count in ways)
    fits_every_screen(page, "watch")
    page.goto(f"{site}/#board=3x4&tour=open")
    page.locator("[data-watch=backtrack]").click()
    page.get_by_label("Speed").select_option("Very fast")
    expect(page.locator("#status")).to_contain_text("That is a tour")
    assert len(numbered(page)) == 12 and is_knights_path(numbered(page))
    page.goto(f"{site}/#board=4x4&tour=open&path=a1&watch=backtrack&step=999999")
    expect(page.locator("#status")).to_contain_text(re.compile("Back from.*without a tour"))


def test_a_closed_path_shows_what_classify_says_of_it(site, page):
    [row] = json_lines(output(BINARY, "classify", " ".join(CYCLE), "--format", "json"))
    page.goto(f"{site}/#view=paper")
    click(page, *CYCLE)
    expect(page.locator("#status")).to_contain_text("Click e4 to close")
    click(page, "e4")
    facts = [row["length"], row["crossings"], row["box"], row["symmetry"], " ".join(map(str, row["canonical"]))]
    expect(page.locator("#facts dd")).to_have_text([str(fact) for fact in facts])
    expect(page.locator(".crossing")).to_have_count(row["crossings"])
    expect(page.locator("#images .minimal span")).to_have_text(facts[-1])
    expect(page.locator("#gallery li")).to_have_count(25)
    fits_every_screen(page, "paper")
    assert saved(page, "the images", "SVG").count(b'class="figure"') == 8


def test_the_eight_images_are_those_of_table_2_in_its_order(site, page):
    table = [[int(n) - 1 for n in line.split(",")] for line in (ROOT / "reference/samples/table2.txt").open()]
    page.goto(f"{site}/#view=paper")
    page.locator("#text").fill(" ".join(f"({n // 5},{n % 5})" for n in table[0]))
    button(page, "Read it").click()
    # The paper numbers a board 5 wide here, and the page one of k+1.
    expected = [" ".join(str(n // 5 * 9 + n % 5 + 1) for n in image) for image in table]
    expect(page.locator("#images span")).to_have_text(expected)


def test_pasted_text_gives_its_paths_and_names_its_faults(site, page):
    page.goto(f"{site}/#view=paper")
    for text, expected, cards in [
        (output(BINARY, "list", 4) + "a1 b3 c4 d6\n", "3 paths read.*[Ll]ine 4", 3),
        (output(BINARY, "tour", "--board", "30x30"), "1 path read.*too large", 1),
        (HOSTILE, "No path was read", 0),
        ("a1 " * 400_000, "too long", 0),
    ]:
        page.locator("#text").evaluate("(field, text) => { field.value = text }", text)
        button(page, "Read it").click()
        expect(page.locator("#reading")).to_contain_text(re.compile(expected))
        expect(page.locator("#pasted li")).to_have_count(cards)
    expect(page.locator("main img")).to_have_count(0)


def test_the_cycles_of_a_length_are_paged_through_beside_their_count(site, page):
    page.goto(f"{site}/#view=paper")
    page.locator("#length").select_option("8")
    expect(page.locator("#total")).to_contain_text("480 closed paths")
    page.locator("#symmetry").select_option("C2")
    expect(page.locator("#total")).to_contain_text("34 closed paths")
    button(page, "Next").click()
    expect(page.locator("#page")).to_have_text("29 to 34")
    expect(button(page, "Next")).to_be_disabled()
    page.locator("#gallery a").last.click()
    last = output(BINARY, "list", 8, "--symmetry", "C2").splitlines()[-1]
    expect(page.locator("#facts .sequence dd")).to_have_text(last)
    assert saved(page, "this page of paths", "SVG").count(b'class="figure"') == 6
    page.get_by_label("Never crosses itself").check()
    expect(page.locator("#total")).to_contain_text("22 closed paths")
    expect(page.locator("#gallery li")).to_have_count(22)


def test_a_puzzle_is_made_played_checked_and_printed(site, page):
    page.goto(site)
    page.get_by_role("link", name="Puzzles").click()
    expect(page.locator("#solutions")).to_have_text("It has exactly one solution.")
    clues = numbered(page)
    button(page, "Show the solution").click()
    expect(page.locator("#status")).to_have_text("This is the solution.")
    tour = numbered(page)
    assert len(tour) == 25 and is_knights_path(tour)
    page.go_back()
    first, *rest = [name for name in tour if name not in clues]
    square(page, first).press_sequentially(str(tour.index(rest[-1]) + 1))
    square(page, rest[0]).press_sequentially(str(tour.index(rest[0]) + 1))
    button(page, "Check").click()
    expect(page.locator("#status")).to_have_text(f"The number is wrong on {first}.")
    fits_every_screen(page, "puzzle")
    button(page, "Start again").click()
    page.get_by_label("Next number").fill(str(tour.index(first) + 1))
    click(page, first, *rest)
    expect(page.locator("#status")).to_have_text("Solved. Well done!")
    assert saved(page, "the board", "PDF").startswith(b"%PDF")
    page.evaluate("() => { window.print = () => { document.title = 'printed' } }")
    button(page, "Print").click()
    expect(page).to_have_title("printed")
    page.emulate_media(media="print")
    expect(page.locator("#panels")).to_be_hidden()
    expect(page.locator("#rules")).to_be_visible()


def test_a_puzzle_of_ones_own_is_told_to_have_several_solutions_one_or_none(site, page):
    page.goto(f"{site}/#view=puzzles&board=3x4")
    button(page, "Set my own").click()
    click(page, "a3")
    expect(page.locator("#solutions")).to_contain_text("several solutions")
    square(page, "a2").press_sequentially("12")
    expect(page.locator("#solutions")).to_contain_text("exactly one")
    square(page, "b3").press("2")
    expect(page.locator("#solutions")).to_contain_text("no solution")
    square(page, "c1").press("0")
    expect(page.locator("#status")).to_contain_text("from 1 to 12")


def test_a_bad_address_is_explained(site, page):
    for address, place_of, expected in [
        ("view=nothing", "#notice", "its view is not"),
        ("board=27x5", "#notice", "sides from 1 to 26"),
        (f"path=a1,{HOSTILE}", "#notice", "is not a square of the 6x6 board"),
        ("path=a1,b3,b4,c6", "#status", "b4 is not a .*move from b3"),
        ("path=a1,b3,a1", "#status", "a1 .*already"),
        ("without=b3&path=a1,b3", "#status", "b3 is a hole"),
        ("leaper=2,4", "#status", "2,4"),
        ("watch=magic", "#watched", "magic"),
        ("board=1x1&without=a1&ask=count", "#status", "every square is a hole"),
        ("view=paper&path=a1,b3,d4&closed=1", "#facts", "4 cells|short"),
        ("view=paper&length=7", "#total", "7"),
        ("view=paper&symmetry=round", "#total", "round"),
        ("view=paper&page=x", "#notice", "its page is not"),
        ("view=puzzles&clues=a1", "#notice", "its clues are not"),
        ("view=puzzles&clues=a1:99", "#solutions", "99"),
        ("view=puzzles&board=4x4&seed=1", "#solutions", "no .*tour"),
    ]:
        page.goto(f"{site}/#{address}")
        expect(page.locator(place_of), address).to_contain_text(re.compile(expected, re.IGNORECASE))
        expect(page.locator("main img, #notice img")).to_have_count(0)


def test_a_side_out_of_range_is_refused_and_loses_nothing(site, page):
    page.goto(f"{site}/#path=a1,b3")
    page.get_by_label("Rows").fill("99")
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_contain_text("from 1 to 26")
    expect(page.get_by_label("Rows")).to_have_value("6")
    assert numbered(page) == ["a1", "b3"]


def test_a_move_shows_before_the_server_has_answered(site, page):
    page.goto(site)
    page.route("**/api/*", lambda _: None)
    click(page, "a1", "b3", "d4")
    assert numbered(page) == ["a1", "b3", "d4"]
