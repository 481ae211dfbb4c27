"""`timeline` on a .plaso file or a JSONL timeline."""

import json

import pytest

from linktrail.output.columns import ITEM_TIMES
from tests.builder import images
from tests.cli.views import as_a_set, cells, stored, timeline
from tests.support import SAMPLE, essence, json_lines


def saved(folder, rows):
    path = folder / "saved.jsonl"
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


@pytest.mark.parametrize("view", [(), ("--uses",), ("--distinct",), ("--uses", "--user", "jon")])
def test_our_jsonl_gives_the_rows_that_its_evidence_gives(expected, tmp_path, view):
    from_saved = timeline(tmp_path, saved(tmp_path, expected), *view)
    assert as_a_set(from_saved) == as_a_set(timeline(tmp_path, SAMPLE, *view)) != set()


def test_the_shortcuts_of_a_table_and_a_journal_stay_apart(journalled, tmp_path):
    files = {name: data for name, data in journalled.kape().items() if "$" in name}
    collection = images.write_files(tmp_path / "in", files)
    source = saved(tmp_path, timeline(tmp_path, collection))
    for view in ("--uses", "--distinct", "--per-item"):
        rows = timeline(tmp_path, collection, view)
        assert as_a_set(timeline(tmp_path, source, view)) == as_a_set(rows) != set()


def test_an_item_has_the_times_of_its_rows(expected, tmp_path):
    from_saved = timeline(tmp_path, saved(tmp_path, expected), "--per-item")
    items = timeline(tmp_path, SAMPLE, "--per-item")
    of_the_file = "file_created", "file_modified"
    assert as_a_set(from_saved, *of_the_file) == as_a_set(items, *of_the_file)
    of_recent = (
        sorted(cells((row for row in rows if row.get("found_in") == "recent"), *of_the_file))
        for rows in (from_saved, items)
    )
    assert next(of_recent) == next(of_recent) != []


def test_a_timeline_of_uses_gives_the_same_uses_and_actions(tmp_path):
    uses = timeline(tmp_path, SAMPLE, "--uses")
    assert "first and latest use" in {row["use_kind"] for row in uses}
    assert as_a_set(timeline(tmp_path, saved(tmp_path, uses), "--uses")) == as_a_set(uses)
    actions = timeline(tmp_path, SAMPLE, "--distinct", suffix="csv")
    assert timeline(tmp_path, saved(tmp_path, uses), SAMPLE, "--distinct", suffix="csv") == actions


def test_a_timeline_of_items_gives_the_same_actions(tmp_path):
    items = saved(tmp_path, timeline(tmp_path, SAMPLE, "--per-item"))
    actions = timeline(tmp_path, SAMPLE, "--distinct", suffix="csv")
    assert timeline(tmp_path, items, "--distinct", suffix="csv") == actions


def test_a_storage_file_and_psorts_jsonl_give_psorts_rows(sample, sample_rows, tmp_path):
    ours = [row for row in sample_rows if "linktrail_version" in row]
    for source in (sample.path, saved(tmp_path, sample_rows)):
        assert essence(timeline(tmp_path, source)) == essence(ours)


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
@pytest.mark.parametrize("name", ["sample.plaso", "sample.jsonl"])
def test_what_earlier_releases_stored_gives_every_view(tmp_path, release, name):
    source = stored(tmp_path, release, name)
    actions = timeline(tmp_path, source, "--distinct", "--user", "mara", suffix="csv")
    (on_share,) = (row for row in actions if row["program"] == "Microsoft Excel")
    dates_shortcuts = (release, name) != ("1.0.0", "sample.jsonl")
    assert cells([on_share], "time", "user", "target", "supporting_records") == [
        ("2026-03-03T10:05:44+00:00", "mara", r"\\files\hr\reviews.xlsx", str(2 + dates_shortcuts))
    ]
    uses = cells(timeline(tmp_path, source, "--uses", suffix="csv"), "time", "kind_of_use")
    assert (("2026-03-02T15:40:02+00:00", "first and latest use") in uses) is dates_shortcuts
    (pinned,) = (row for row in timeline(tmp_path, source, "--per-item") if "pin_position" in row)
    assert cells([pinned], *ITEM_TIMES[:2]) == [
        ("2026-03-03T17:43:10.4820000Z", "2026-03-03T17:41:26.3700000Z")
    ]


def test_an_earlier_releases_jsonl_loses_no_row(tmp_path):
    source = stored(tmp_path, "1.1.0", "sample.jsonl")
    rows = json_lines(source.read_text("utf-8"))
    assert as_a_set(timeline(tmp_path, source), "message", "use_kind") == as_a_set(rows, "message")


def test_a_bad_row_costs_only_itself_and_edited_text_stays_on_its_line(expected, tmp_path, capsys):
    use = next(row for row in expected if row.get("use_kind") == "jump list entry")
    rows = [
        {**use, "entry_number": "one"},
        {**use, "timestamp_desc": "Lunch Time"},
        {**use, "linktrail_version": None},
        {**use, "target_path": "a\nb\ud800", "display_name": "c\td\n"},
    ]
    (row,) = timeline(tmp_path, saved(tmp_path, rows), "--distinct", suffix="csv", status=1)
    assert row["target"].startswith(r"a\x0ab\U0000d800") and r"c\x09d\x0a" in row["evidence"]
    said = capsys.readouterr().err
    assert all(cause in said for cause in ("line 1", "timestamp_desc", "without linktrail"))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cut.plaso", b"SQLite format 3\0", "cannot be read"),
        ("uses.csv", b"time,kind_of_use,user\r\n", "not as CSV"),
    ],
)
def test_a_timeline_that_cannot_be_read_is_named(tmp_path, capsys, name, content, cause):
    (tmp_path / name).write_bytes(content)
    timeline(tmp_path, tmp_path / name, "--uses", status=2)
    assert cause in capsys.readouterr().err
    assert timeline(tmp_path, tmp_path / name, SAMPLE, "--uses", status=1)
