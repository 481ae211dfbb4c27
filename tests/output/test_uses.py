"""`timeline --uses`, `--from` and `--to`, the files' own times, and the closing hints."""

import os
from datetime import datetime, timezone

import pytest

from tests.builder import images
from tests.builder.links import Link, Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.support import AUTOMATIC, csv_rows, json_lines

RECENT = "Users/ann/AppData/Roaming/Microsoft/Windows/Recent"
LISTS = f"{RECENT}/AutomaticDestinations"
QUICK_ACCESS = "5f7b5f1e01b83767.automaticDestinations-ms"
STICK = Volume(serial=0x307A8A81, label="KINGSTON", drive_type=2)
ON_STICK = link_to(r"E:\=plan.txt", volume=STICK, tracker=Tracker("ws-7"))
NOTEPAD = [
    Entry(1, r"E:\=plan.txt", ON_STICK, used="2026-03-03 17:43:10"),
    entry_for(2, r"C:\pinned.txt", used="2026-03-04 08:00:00", count=0, pin=0),
    entry_for(3, r"C:\undated.txt", used=0),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    files = {
        f"{LISTS}/{AUTOMATIC}": automatic(NOTEPAD),
        f"{LISTS}/{QUICK_ACCESS}": automatic(
            [entry_for(1, r"C:\a.txt", used="2026-03-01 23:59:59")]
        ),
        f"{RECENT}/memo.lnk": bytes(link_to(r"C:\memo.txt")),
    }
    made = images.write_files(tmp_path_factory.mktemp("uses"), files)
    modified = datetime(2026, 3, 5, 12, tzinfo=timezone.utc).timestamp()
    for name in files:
        os.utime(made / name, (modified, modified))
    return made


def test_the_csv_is_narrow_and_has_only_uses(linktrail, folder, tmp_path):
    linktrail("timeline", folder, "--uses", "-o", "uses.csv")
    undated, quick_access, on_stick = csv_rows(tmp_path / "uses.csv")
    assert on_stick == {
        "time": "2026-03-03T17:43:10+00:00",
        "kind_of_use": "jump list entry",
        "user": "ann",
        "target": r"E:\=plan.txt",
        "program": "Notepad",
        "volume": "KINGSTON 307A-8A81 removable",
        "machine": "ws-7",
        "fate": "",
        "evidence": f"OS:{folder}/{LISTS}/{AUTOMATIC}, entry 1",
    }
    assert (quick_access["target"], quick_access["program"]) == (r"C:\a.txt", "")
    assert (undated["time"], undated["target"]) == ("", r"C:\undated.txt")


def test_the_jsonl_rows_are_among_the_usual_ones(linktrail, folder):
    every_row = json_lines(linktrail("timeline", folder).stdout)
    uses = json_lines(linktrail("timeline", folder, "--uses").stdout)
    assert len(uses) == 3 and all(row in every_row for row in uses)


def test_a_copy_gives_no_use_and_one_hint_says_why(linktrail, folder):
    result = linktrail("timeline", folder, "--uses")
    assert "memo.txt" not in result.stdout
    (hint,) = (line for line in result.stderr.splitlines() if line.startswith("hint"))
    assert "1 Recent shortcut got no use rows" in hint and "--trust-file-times" in hint


@pytest.mark.parametrize(
    ("options", "targets"),
    [
        (("--from", "2 March 2026"), [r"E:\=plan.txt"]),
        (("--to", "2026-03-01"), [r"C:\a.txt"]),
        (
            ("--from", "2026-03-01 23:59:59", "--to", "2026-03-03 17:43"),
            [r"C:\a.txt", r"E:\=plan.txt"],
        ),
        (("--from", "2026-03-03T18:43:11+01:00"), []),
    ],
)
def test_both_ends_of_a_window_are_included(linktrail, folder, options, targets):
    rows = json_lines(linktrail("timeline", folder, "--uses", *options).stdout)
    assert [row["target_path"] for row in rows] == targets


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--from", "03/04/2026"), "ambiguous"),
        (("--from", "2026-03-02", "--to", "2026-03-01"), "--from is later than --to"),
        (("--uses", "--per-item"), "not allowed with"),
        (("--timezone", "Mars/Olympus"), "no time zone"),
    ],
)
def test_a_wrong_choice_of_rows_is_refused(linktrail, folder, options, cause):
    assert cause in linktrail("timeline", folder, *options, status=2).stderr


def test_an_item_has_its_files_times_and_stays_for_any_time(linktrail, folder, tmp_path):
    linktrail(
        "timeline",
        folder / RECENT / "memo.lnk",
        "--per-item",
        "--from",
        "2026-03-05",
        "-o",
        "i.csv",
    )
    (item,) = csv_rows(tmp_path / "i.csv")
    assert (item["file_created"], item["file_modified"]) == ("", "2026-03-05T12:00:00.0000000Z")
    assert (item["time_source"], item["datetime"][:10]) == ("copy", "2026-03-01")


def test_one_hint_names_the_code_page_that_another_file_proves(linktrail, tmp_path):
    label = Volume(label="软件安装")
    files = {
        "alone.lnk": bytes(Link(local_path=r"D:\a.txt", volume=label, code_page="gbk")),
        "again.lnk": bytes(Link(local_path=r"D:\b.txt", volume=label, code_page="gbk")),
        "proof.lnk": bytes(link_to(r"C:\文件夹\软件安装.txt", code_page="gbk")),
    }
    source = images.write_files(tmp_path / "in", files)
    (hint, _counts) = linktrail("timeline", source).stderr.splitlines()
    assert "2 records" in hint and "--codepage" in hint and hint.endswith(("cp936", "gbk"))
    stated = linktrail("timeline", source, "--codepage", "gbk")
    assert "hint" not in stated.stderr and "软件安装" in stated.stdout
