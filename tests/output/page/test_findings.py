"""The overview, a file's history, and the tables of drives and of marked items."""

import re

import pytest

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.tables import all_tables
from tests.output.page.conftest import page_of


@pytest.fixture
def sample_report(open_page, sample_page):
    return open_page(sample_page)


def line_styles(report):
    lines = report.page.locator("#diagram .line")
    return lines.evaluate_all("lines => lines.map(line => getComputedStyle(line).borderTopStyle)")


def test_the_overview_counts_the_case_and_leads_with_the_stick(office):
    assert office.text(".tiles") == (
        "4 actions 8 records 2 users 2 machines "
        "First use 2026-01-10 09:00:00 UTC Latest use 2026-07-01 12:00:00 UTC"
    )
    assert office.text(".headlines li:first-child p") == (
        "The removable drive KINGSTON 307A-8A81 is named in the records of 2 machines: "
        "desk and laptop."
    )


def test_a_stick_of_two_machines_is_one_row_that_stands_out_in_words(office):
    assert office.column("#volumes", "Serial") == ["307A-8A81 In 2 machines", "5E1F-0C42"]
    assert "ann, bob desk, laptop" in office.text("#volumes .stands-out")
    office.page.locator("#volumes").get_by_role("button", name="2 records").click()
    assert office.column("#evidence", "User") == ["ann", "bob"]


def test_a_use_leads_to_the_history_of_its_file_over_machines(office):
    office.page.locator("#uses").get_by_role("button", name="apple.txt").last.press("Enter")
    assert office.page.evaluate("document.activeElement.textContent") == "History of apple.txt"
    assert office.column("#traces", "Time")[-2:] == ["2026-03-20", "2026-06-28"]
    assert office.column("#traces", "User")[-2:] == ["ann", "bob"]


def test_a_likely_copy_looks_different_from_a_proven_move(sample_report):
    sample_report.page.get_by_label("Find a target").fill("merger")
    assert line_styles(sample_report) == ["solid", "solid"]
    assert sample_report.page.locator("#diagram .folder").all_text_contents() == [
        "D:\\deals\\",
        "C:\\Users\\mara\\Documents\\",
        "C:\\Users\\mara\\Documents\\Private\\",
    ]
    sample_report.page.get_by_label("Find a target").fill("budget")
    assert line_styles(sample_report) == ["dashed"]
    assert "Likely copy" in sample_report.text("#diagram")


def test_flagged_recovered_and_gone_items_have_their_reasons(sample_report):
    assert "its command is encoded" in sample_report.column("#flagged", "Reason")[0]
    assert "It lay after the end of its jump list" in sample_report.column("#recovered", "Reason")
    assert sample_report.column("#gone", "Reason") == [
        "The same file is in the recycle bin",
        "Nothing is at this path: the file was deleted, or moved to another volume",
        "The same file is under another path",
    ]


def test_the_usual_questions_are_answered_at_the_top(sample_report):
    answers = sample_report.text(".questions")
    for text in (
        "What starts at logon? 1 Startup shortcut (Invoice.pdf.lnk)",
        "Which shortcuts look deceptive? 1 flagged item (Invoice.pdf.lnk); 1 decoded command",
        "What is gone, or has moved? 3 targets (customers.csv, job-offer.pdf and 1 more)",
        "Was Recent cleared, and what was recovered? No sign of clearing",
    ):
        assert text in answers
    assert sample_report.column("#startup", "Shortcut") == ["Invoice.pdf.lnk"]
    assert sample_report.column("#decoded", "Decoded command") == ["echo hello"]


def test_the_page_has_every_table_of_the_text_report(sample_report):
    of_its_own_making = {"actions", "trails"}
    names = {table.name for table in all_tables(Findings(Case()))} - of_its_own_making
    assert {name for name in names if sample_report.page.locator(f"#{name}").count() != 1} == set()


def test_every_control_has_a_name(sample_report):
    outline = sample_report.page.locator("body").aria_snapshot()
    controls = re.findall(
        r"- '?(?:button|checkbox|combobox|radio|searchbox|textbox|link)(..)", outline
    )
    assert len(controls) > 100 and {*controls} == {' "'}


def test_a_case_with_no_records_says_so(open_page, tmp_path):
    (tmp_path / "empty").mkdir()
    report = open_page(page_of(tmp_path, "empty"))
    assert "This report has no records" in report.text("#overview")
    assert "What was given empty" in report.text("#method")
