"""The page on a narrow screen, and on paper."""

import re

import pytest

_WIDER_THAN_ITS_BOX = """boxes => boxes
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.textContent.slice(0, 60))
"""


@pytest.fixture
def narrow(open_page, sample_page):
    """A window of 1,024 pixels has a scroll bar too."""
    return open_page(sample_page, viewport={"width": 1024 - 17, "height": 700})


@pytest.fixture
def on_paper(narrow):
    narrow.page.emulate_media(media="print")
    narrow.page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    return narrow


def test_at_1024_pixels_nothing_scrolls_sideways_or_leaves_its_cell(narrow):
    narrow.page.get_by_label("Find a target").fill("merger")
    narrow.rows("#uses").first.locator(".cite").click()
    boxes = narrow.page.locator("html, .scroller, .diagram, dialog, th, td")
    assert boxes.count() > 500 and boxes.evaluate_all(_WIDER_THAN_ITS_BOX) == []
    assert narrow.page.locator(".bar").bounding_box()["height"] < 60


def test_on_paper_nothing_scrolls(on_paper):
    hidden = "boxes => boxes.filter(box => box.scrollHeight > box.clientHeight + 1).length"
    assert on_paper.page.locator(".scroller").evaluate_all(hidden) == 0


def test_on_paper_every_row_cites_files_that_are_listed_with_their_hashes(on_paper):
    listed = re.findall(r"(\[\d+\]) NTFS:\\Users\\.+? [0-9a-f]{64} ", on_paper.text("#files"))
    cells = on_paper.page.locator("main td:has(.cite)").all_inner_texts()
    cited = [{*re.findall(r"\[\d+\]", cell)} for cell in cells]
    assert len(cited) > 60 and all(cited)
    assert set().union(*cited) == {*listed}


def test_column_headings_are_such_as_chromium_repeats_on_every_page(on_paper):
    """It repeats a table's head, but leaves out any button in it."""
    page = on_paper.page
    assert page.locator("thead button:visible").count() == 0
    titles = page.locator("#uses thead th > span:visible").all_inner_texts()
    assert titles == ["Time", "User", "Target", "Program", "Place", "Target status", "Evidence"]
    styles = "heads => heads.map(head => getComputedStyle(head).display)"
    assert {*page.locator("thead").evaluate_all(styles)} == {"table-header-group"}
