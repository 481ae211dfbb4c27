"""Every count of actions on the page is that of `timeline --uses --distinct`."""

import re

import pytest

from linktrail.cli.main import main
from tests.output.page.conftest import page_of
from tests.support import SAMPLE, csv_rows


def total(texts):
    return sum(map(int, texts))


@pytest.mark.parametrize(
    "scope",
    [(), ("--user", "jon"), ("--from", "2026-03-03", "--to", "2026-03-03")],
    ids=["all", "user", "day"],
)
def test_the_counts_agree(open_page, tmp_path, scope):
    table = tmp_path / "distinct.csv"
    assert main(["timeline", str(SAMPLE), "--uses", "--distinct", *scope, "-o", str(table)]) == 0
    rows = csv_rows(table)
    report = open_page(page_of(tmp_path, SAMPLE, *scope))
    lanes = report.page.locator("#chart svg").get_attribute("aria-label")
    counts = {
        "tile": int(report.text(".tiles li:first-child b")),
        "answer": total(re.findall(r"\d+", report.text(".questions li:first-child bdi"))),
        "chart": total(re.findall(r"(\d+) action", lanes)),
        "rows": report.rows("#uses").count(),
        "status": int(report.text("#uses [role=status]").split()[0]),
        "machines": total(report.column("#systems", "Actions")),
        "histories": total(report.column("#files-to-choose", "Actions")),
    }
    assert rows and counts == dict.fromkeys(counts, len(rows))
    shown = sorted((row["time"][:19], row["supporting_records"]) for row in report.exported())
    assert shown == sorted((row["time"][:19], row["supporting_records"]) for row in rows)


def test_an_action_opens_to_the_records_that_support_it(open_page, sample_page):
    report = open_page(sample_page)
    row = report.rows("#uses").filter(has_text="reviews.xlsx").last
    assert "Microsoft Excel" in row.inner_text()
    row.get_by_role("button", name="3 records").click()
    kinds = report.column("#evidence", "Record")
    assert kinds == ["Jump list entry", "Recent shortcut", "Jump list entry"]
    report.page.locator("#evidence").get_by_role("button", name="reviews.xlsx.lnk").click()
    assert r"Recent\reviews.xlsx.lnk SHA-256" in report.text("#evidence-facts")


def test_each_use_gets_a_row_when_asked_for(open_page, sample_page, tmp_path):
    assert main(["timeline", str(SAMPLE), "--uses", "-o", str(tmp_path / "uses.csv")]) == 0
    uses = len(csv_rows(tmp_path / "uses.csv"))
    report = open_page(sample_page)
    actions = report.rows("#uses").count()
    report.page.get_by_role("radio", name="use", exact=True).check()
    assert report.rows("#uses").count() == uses > actions
    assert report.text("#uses [role=status]") == f"{uses} uses."
