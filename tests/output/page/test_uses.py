"""The table of actions: searching, sorting, filtering, exporting and scrolling."""

import hashlib

import pytest
from playwright.sync_api import expect

from tests.builder import images
from tests.output.page.conftest import RECENT, lists_of, page_of, used
from tests.support import AUTOMATIC

BY_TIME = ["Zebra.txt", "apple.txt", "apple.txt", "mango.txt"]
BOBS_LIST = f"C/Users/bob/{RECENT}/AutomaticDestinations/{AUTOMATIC}"


def items(report):
    return report.column("#uses", "Target")


def hash_of_bobs_list(office_page):
    content = (office_page.parent / "evidence/laptop" / BOBS_LIST).read_bytes()
    return hashlib.sha256(content).hexdigest()


def test_only_uses_are_shown_at_first(office):
    assert items(office) == BY_TIME


@pytest.mark.parametrize(
    ("box", "item"),
    [
        ("Default entries", "Music"),
        ("Pinned only", "pinned.txt"),
        ("Synced", "synced"),
        ("Suggested", "suggested"),
    ],
)
def test_what_is_no_use_is_shown_when_asked_for(office, box, item):
    office.page.get_by_label(f"{box} 1").check()
    assert sorted(items(office)) == sorted([*BY_TIME, item])


def test_a_search_wants_every_word_in_any_column(office, office_page):
    for query, found in {
        "ZEBRA": ["Zebra.txt"],
        r"hr\mango": ["mango.txt"],
        "kingston bob": ["apple.txt"],
        '"kingston bob"': [],
        hash_of_bobs_list(office_page): ["apple.txt"],
        "(.*": [],
        "": BY_TIME,
    }.items():
        office.page.get_by_label("Search the actions").fill(query)
        assert items(office) == found, query


def test_filters_add_up(office):
    office.page.select_option("[data-filter=placeOfUse]", "Removable")
    assert office.column("#uses", "User") == ["ann", "bob"]
    office.page.select_option("[data-filter=machine]", "laptop")
    assert office.column("#uses", "User") == ["bob"]
    assert office.text("#uses [role=status]") == "1 of 4 actions. Chosen: laptop, Removable."


def test_a_heading_sorts_both_ways_by_keyboard(office):
    heading = office.page.locator("#uses th", has_text="Target").first
    heading.get_by_role("button").press("Enter")
    assert items(office) == ["apple.txt", "apple.txt", "mango.txt", "Zebra.txt"]
    office.page.keyboard.press("Space")
    assert items(office) == ["Zebra.txt", "mango.txt", "apple.txt", "apple.txt"]
    assert heading.get_attribute("aria-sort") == "descending"


def test_the_export_has_the_rows_in_view_with_their_evidence(office, office_page):
    office.page.select_option("[data-filter=user]", "bob")
    (row,) = office.exported()
    assert row.items() >= {
        ("time", "2026-06-28T10:00:00+00:00"),
        ("target", r"F:\plans\apple.txt"),
        ("volume", "KINGSTON 307A-8A81"),
        ("source", "laptop"),
        ("file", BOBS_LIST),
        ("place", "entry 1"),
        ("sha256", hash_of_bobs_list(office_page)),
    }


def test_a_citation_opens_in_full_and_gives_the_focus_back(office, office_page):
    citation = office.rows("#uses").nth(2).locator(".cite")
    citation.press("Enter")
    cited = f"Source laptop File [5] {BOBS_LIST} SHA-256 {hash_of_bobs_list(office_page)}"
    assert f"{cited} Place in the file entry 1" in office.text("#evidence")
    office.page.keyboard.press("Escape")
    expect(citation).to_be_focused()


def page_with(count, folder):
    entries = [
        used(n, rf"C:\{n}.txt", f"01-01 10:{n // 60:02d}:{n % 60:02d}") for n in range(1, count + 1)
    ]
    files = lists_of("Users/ann", {AUTOMATIC: entries})
    return page_of(folder, images.write_files(folder / "evidence", files))


def test_a_table_of_200_rows_is_drawn_whole(open_page, tmp_path):
    assert items(open_page(page_with(200, tmp_path))) == [f"{n}.txt" for n in range(1, 201)]


@pytest.fixture(scope="module")
def long_page(tmp_path_factory):
    return page_with(1100, tmp_path_factory.mktemp("long"))


def test_a_long_table_draws_the_rows_in_view_and_exports_all(open_page, long_page):
    report = open_page(long_page)
    assert items(report)[0] == "1.txt" and len(items(report)) < 50
    scroller = report.page.locator("#uses .scroller")
    scroller.scroll_into_view_if_needed()
    for share, item in ((0.5, "555.txt"), (1, "1100.txt"), (0, "1.txt")):
        scroller.evaluate("(box, share) => { box.scrollTop = box.scrollHeight * share }", share)
        expect(scroller.get_by_role("button", name=item, exact=True)).to_be_in_viewport()
        assert len(items(report)) < 50
    assert len(report.exported()) == 1100


def test_the_tab_key_reaches_rows_that_were_not_drawn(open_page, long_page):
    report = open_page(long_page)
    drawn = len(items(report))
    report.rows("#uses").last.locator(".cite").focus()
    expect(report.page.locator("#uses").get_by_text(f"{drawn + 1}.txt")).to_be_attached()
    report.page.keyboard.press("Tab")
    assert report.page.evaluate("document.activeElement.ariaLabel") == rf"Mark C:\{drawn + 1}.txt"


def test_paper_gets_a_thousand_rows_and_is_told_of_the_rest(open_page, long_page):
    report = open_page(long_page)
    report.page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    assert report.rows("#uses").count() == 1000
    assert "Only 1,000 of these 1,100 are printed" in report.page.text_content(
        "#uses .status.on-paper"
    )
    report.page.evaluate("window.dispatchEvent(new Event('afterprint'))")
    assert report.rows("#uses").count() < 50
