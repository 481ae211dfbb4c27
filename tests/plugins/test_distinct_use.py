"""The tags `use` and `distinct_use`, as psort stores them."""

import pytest

from tests.builder.openings import EXCEL, RECORDS_OF_AN_OPENING, WORD, Opening, write_volume
from tests.cli.views import cells, stored, timeline
from tests.support import Timeline, json_lines, labels, run

OPENINGS = [
    Opening("ann", r"C:\Work\plan.docx", WORD, "2026-05-04 09:00"),
    Opening("bob", r"C:\Money\budget.xlsx", EXCEL, "2026-05-04 09:01"),
]
OF_A_ROW = "timestamp", "timestamp_desc", "display_name"


def psort(path, *options):
    run("psort", "--status_view", "none", *options, path, cwd=path.parent)


def analysed_rows(path):
    """Return the rows that a later run of psort finds in the storage file."""
    psort(path, "-o", "null", "--analysis", "linktrail")
    psort(path, "-o", "json_line", "-w", "rows.jsonl")
    return json_lines(path.with_name("rows.jsonl").read_text("utf-8"))


def tagged(rows, label, *names):
    return cells((row for row in rows if label in labels(row)), *names)


def test_an_action_has_one_tag_in_a_file_that_was_filled_twice_and_tagged_before(tmp_path):
    disk = write_volume(tmp_path / "disk.raw", "WS-01", OPENINGS)
    Timeline(tmp_path, disk)
    path = Timeline(tmp_path, disk).path
    (tmp_path / "rules.txt").write_text("use\n  use_kind regexp '.'\n")
    psort(path, "-o", "null", "--analysis", "tagging", "--tagging_file", "rules.txt")
    rows = analysed_rows(path)
    assert tagged(rows, "distinct_use", "target_path", "application_name") == [
        (OPENINGS[0].path, "Microsoft Word"),
        (OPENINGS[1].path, "Microsoft Excel"),
    ]
    assert len(tagged(rows, "use")) == len(OPENINGS) * RECORDS_OF_AN_OPENING
    for source in (disk, path):
        actions = timeline(tmp_path, source, "--distinct")
        assert cells(actions, *OF_A_ROW) == tagged(rows, "distinct_use", *OF_A_ROW)


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_storage_of_an_earlier_release_gets_the_tags_of_the_commands_rows(tmp_path, release):
    path = stored(tmp_path, release, "sample.plaso")
    rows = analysed_rows(path)
    for label, view in (("use", "--uses"), ("distinct_use", "--distinct")):
        theirs = cells(timeline(tmp_path, path, view), "timestamp", "display_name")
        assert sorted(tagged(rows, label, "timestamp", "display_name")) == sorted(theirs) != []
