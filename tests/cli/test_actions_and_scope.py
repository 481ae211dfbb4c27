"""`timeline --distinct`, its scope and time zone, and `--columns`."""

import shutil
from datetime import datetime

import pytest

from linktrail.output import sorting
from tests.builder import images
from tests.builder.links import Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.builder.ntfs import Ntfs
from tests.builder.openings import EXCEL, RECORDS_OF_AN_OPENING, WORD, Opening, write_volume
from tests.cli.views import as_a_set, cells, timeline
from tests.support import AUTOMATIC

PRIVATE = Opening("ann", r"C:\Private\diagnosis.docx", WORD, "2026-05-03 10:00")
PLAN = Opening("ann", r"C:\Work\plan.docx", WORD, "2026-05-04 22:30")
BUDGET = Opening("bob", r"C:\Money\budget.xlsx", EXCEL, "2026-05-04 22:30")
ELSEWHERE = PLAN._replace(path=r"C:\Laptop\notes.docx")
VIEWS = [(), ("--uses",), ("--distinct",), ("--per-item",)]
LISTS = "Users/ann/AppData/Roaming/Microsoft/Windows/Recent/AutomaticDestinations"


@pytest.fixture(scope="module")
def disks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("disks")
    return (
        write_volume(folder / "one.raw", "WS-01", [PRIVATE, PLAN, BUDGET]),
        write_volume(folder / "other.raw", "WS-02", [PLAN, ELSEWHERE]),
    )


def test_each_opening_is_one_row_that_names_its_program(disks, tmp_path):
    rows = timeline(tmp_path, *disks, "--uses", "--distinct")
    assert sorted(
        cells(rows, "source_host", "user_profile", "target_path", "application_name")
    ) == [
        ("WS-01", "ann", PRIVATE.path, "Microsoft Word"),
        ("WS-01", "ann", PLAN.path, "Microsoft Word"),
        ("WS-01", "bob", BUDGET.path, "Microsoft Excel"),
        ("WS-02", "ann", ELSEWHERE.path, "Microsoft Word"),
        ("WS-02", "ann", PLAN.path, "Microsoft Word"),
    ]
    uses = timeline(tmp_path, *disks, "--uses")
    assert len(uses) == len(rows) * RECORDS_OF_AN_OPENING
    for row in rows:
        added = row.pop("supporting_records"), row.pop("tag")
        assert row in uses and added == (RECORDS_OF_AN_OPENING, ["distinct_use"])


def test_the_csv_has_the_same_actions_whatever_the_order(disks, tmp_path, monkeypatch):
    rows = timeline(tmp_path, *disks, "--distinct")
    narrow = timeline(tmp_path, *disks, "--distinct", suffix="csv")
    assert cells(narrow, "user", "target") == cells(rows, "user_profile", "target_path")
    assert {[*row.items()][-1] for row in narrow} == {("supporting_records", "6")}
    monkeypatch.setattr(sorting, "RUN_BYTES", 500)
    assert timeline(tmp_path, *reversed(disks), "--distinct", suffix="csv") == narrow


def test_a_second_copy_of_the_evidence_adds_no_action_and_no_support(tmp_path):
    files = {f"{LISTS}/{AUTOMATIC}": automatic([entry_for(1, r"C:\a.txt")])}
    first = images.write_files(tmp_path / "first", files)
    rows = timeline(tmp_path, first, shutil.copytree(first, tmp_path / "again"), "--distinct")
    assert cells(rows, "target_path", "supporting_records") == [(r"C:\a.txt", 1)]


def test_a_use_without_a_time_is_no_action_and_a_note_says_so(tmp_path, capsys):
    (tmp_path / AUTOMATIC).write_bytes(automatic([entry_for(1, r"C:\a.txt", used=0)]))
    assert timeline(tmp_path, tmp_path / AUTOMATIC, "--distinct") == []
    assert "1 use without a time" in capsys.readouterr().err


def test_a_refreshed_links_path_and_volume_are_not_shown_as_those_of_the_use(tmp_path):
    stick = Volume(0x0D0D0D0D, "STICK", drive_type=2)
    moved = link_to(r"E:\a.txt", volume=stick, tracker=Tracker("ws"), created="2026-04-01 08:00:00")
    source = tmp_path / "5f7b5f1e01b83767.automaticDestinations-ms"
    source.write_bytes(automatic([Entry(1, r"E:\a.txt", moved, "2026-03-02 09:15:00")]))
    assert cells(timeline(tmp_path, source, "--uses", suffix="csv"), "target", "volume") == [
        (r"E:\a.txt (perhaps a later path)", "STICK 0D0D-0D0D removable (perhaps a later volume)")
    ]


def test_a_journal_use_names_its_shortcut_and_says_what_is_not_certain(journalled, tmp_path):
    day = "--distinct", "--from", "2026-05-05", "--to", "2026-05-05"
    of_kim = timeline(tmp_path, journalled.image, *day, "--user", "kim", suffix="csv")
    with_notepad, _, wiped = of_kim
    assert cells([with_notepad, wiped], "kind_of_use", "program") == [
        ("journal use", "probably Notepad"),
        ("journal use", ""),
    ]
    assert with_notepad["evidence"].endswith(r"\memo.txt.lnk, the folder may have been another")
    assert wiped["evidence"].endswith(r"\Recent\wiped.pdf.lnk, folder unknown")
    of_deleted_profile = timeline(tmp_path, journalled.image, *day, "--user", "lee")
    assert cells(of_deleted_profile, "target_path") == [("secret.docx",)]


@pytest.mark.parametrize("suffix", ["jsonl", "csv"])
@pytest.mark.parametrize("view", VIEWS)
def test_what_is_out_of_scope_is_not_in_the_bytes(disks, tmp_path, view, suffix):
    scope = "--user", "ANN", "--machine", "ws-01", "--from", "2026-05-04", "--to", "2026-05-04"
    assert timeline(tmp_path, *disks, *view, *scope, suffix=suffix)
    text = (tmp_path / f"out.{suffix}").read_text("utf-8").lower()
    assert "plan.docx" in text
    others = "private", "diagnosis", "bob", "money", "budget", "ws-02", "laptop", "other.raw"
    assert [word for word in others if word in text] == []


def test_users_add_up_and_leave_their_rows_unchanged(disks, tmp_path):
    every_row = timeline(tmp_path, disks[0])
    assert as_a_set(timeline(tmp_path, disks[0], "--user", "ann", "--user", "bob")) == as_a_set(
        every_row
    )
    of_bob = [row for row in every_row if row["user_profile"] == "bob"]
    assert as_a_set(timeline(tmp_path, disks[0], "--user", "bob")) == as_a_set(of_bob) != set()


def test_a_volume_without_a_registry_is_of_its_disks_machine(disks, tmp_path):
    with Ntfs(tmp_path / "data.raw", serial=7) as data:
        data.create(f"{LISTS}/{AUTOMATIC}", automatic([entry_for(1, r"D:\data.txt")]))
    disk = images.partitioned([disks[0], data.image], tmp_path / "disk.raw")
    rows = timeline(tmp_path, disk, disks[1], "--uses", "--machine", "WS-01")
    assert {r"D:\data.txt", PLAN.path} < {row["target_path"] for row in rows}


def test_a_name_that_matches_nothing_gets_a_hint(disks, tmp_path, capsys):
    assert timeline(tmp_path, *disks, "--machine", "WS-3") == []
    assert "the machines in the evidence are: WS-01, WS-02" in capsys.readouterr().err


def test_an_action_is_in_the_period_of_the_row_that_stands_for_it(disks, tmp_path):
    second = "2026-05-03 10:00:01"
    later = "--from", second, "--to", "2026-05-03"
    assert timeline(tmp_path, disks[0], "--uses", *later)
    assert timeline(tmp_path, disks[0], "--distinct", *later) == []
    (row,) = timeline(tmp_path, disks[0], "--distinct", "--to", second)
    assert row["supporting_records"] == RECORDS_OF_AN_OPENING


def test_times_and_whole_days_are_in_the_outputs_zone(disks, tmp_path):
    in_oslo = "--user", "bob", "--from", "2026-05-05", "--output-time-zone", "Europe/Oslo"
    (row,) = timeline(tmp_path, disks[0], "--distinct", *in_oslo)
    assert row["datetime"] == "2026-05-05T00:30:00.500000+02:00"
    assert datetime.fromisoformat(row["datetime"]).timestamp() * 1e6 == row["timestamp"]
    (narrow,) = timeline(tmp_path, disks[0], "--distinct", *in_oslo, suffix="csv")
    assert narrow["time"] == "2026-05-05T00:30:00+02:00"
    items = timeline(tmp_path, disks[0], "--per-item", *in_oslo, suffix="csv")
    assert "2026-05-05T00:30:00.5000000+02:00" in {item["last_used"] for item in items}
    assert timeline(tmp_path, disks[0], "--distinct", *in_oslo[:4]) == []


@pytest.mark.parametrize(
    ("view", "names"),
    [
        ((), ["target_path", "timestamp_desc", "user_profile", "datetime"]),
        (("--per-item",), ["last_used", "target_path"]),
        (("--distinct",), ["supporting_records", "target", "time"]),
    ],
)
def test_columns_are_picked_and_ordered(disks, tmp_path, view, names):
    whole = timeline(tmp_path, disks[0], *view, suffix="csv")
    picked = timeline(
        tmp_path, disks[0], *view, "--columns", ", ".join(names).upper(), suffix="csv"
    )
    assert [*picked[0]] == names and sorted(cells(picked, *names)) == sorted(cells(whole, *names))


def test_a_use_has_the_columns_of_its_event_too(disks, tmp_path):
    names = "target", "datetime", "message", "sha256_hash"
    picked = timeline(tmp_path, disks[0], "--uses", "--columns", ",".join(names), suffix="csv")
    rows = timeline(tmp_path, disks[0], "--uses")
    assert sorted(cells(picked, *names)) == sorted(cells(rows, "target_path", *names[1:]))


@pytest.mark.parametrize(
    ("options", "suffix", "cause"),
    [
        (("--columns", "message,targt_path"), "csv", "'targt_path'; the nearest are target_path"),
        (("--columns", "serial"), "csv", "volume_serial"),
        (("--columns", "last_used"), "csv", "without --per-item"),
        (("--columns", " ,"), "csv", "names no column"),
        (("--columns", "message"), "jsonl", "this output is JSONL"),
        (("--distinct", "--per-item"), "csv", "not with --per-item"),
    ],
)
def test_a_wrong_choice_is_refused_with_its_cause(disks, tmp_path, capsys, options, suffix, cause):
    timeline(tmp_path, disks[0], *options, suffix=suffix, status=2)
    assert cause in capsys.readouterr().err and not [*tmp_path.iterdir()]
