"""The tag file, as plaso's tagging plugin reads it."""

import pytest
from plaso.containers.events import EventData, EventObject
from plaso.engine.tagging_file import TaggingFile

from linktrail import formatters
from linktrail.files.provenance import FILE_SYSTEM, FileTimes, TargetStatus
from tests.builder.links import link_to
from tests.builder.lists import Entry, automatic, entry_for
from tests.support import AUTOMATIC
from tests.timeline.support import RECENT, entry_rows, link_rows, rows, time

LATER_ATTRIBUTES = ("target_kinds", "use_evidence", "use_kind")


@pytest.fixture(scope="module")
def tags():
    rules = TaggingFile(str(formatters.TAG_RULES)).GetEventTaggingRules()

    def of_row(row):
        data = EventData()
        vars(data).update(row)
        event = EventObject()
        event.timestamp_desc = row["timestamp_desc"]
        return {
            label
            for label, filters in rules.items()
            if any(each.Match(event, data, None, None) for each in filters)
        }

    return of_row


def row_of(entry, **provenance_of):
    (row,) = entry_rows(automatic([entry]), f"OS:/{AUTOMATIC}", **provenance_of)
    return row


def folder(path, attributes):
    return Entry(1, path, link_to(path, attributes=attributes))


def as_first_released(row):
    kept = {name: value for name, value in row.items() if name not in LATER_ATTRIBUTES}
    return kept | {"linktrail_version": "1.0.0"}


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (entry_for(1, r"C:\Tools\Run.EXE"), {"program_started"}),
        (Entry(1, r"C:\DOS\edit.com"), {"program_started"}),
        (entry_for(1, r"\\files\it\setup.msi"), {"program_started", "network_share"}),
        (entry_for(1, r"C:\Users\ann\OneDrive\a.txt"), {"cloud_folder"}),
        (folder(r"C:\inetpub\example.com", 0x10), set()),
        (Entry(1, "mailto:ann@example.com"), set()),
        (Entry(1, "https://www.example.com"), set()),
        (Entry(1, "microsoft-edge:https://www.example.com"), set()),
        (Entry(1, r"\\wsl$\Debian\etc"), set()),
    ],
)
def test_targets_are_tagged_by_their_kind_in_old_storage_too(tags, entry, expected):
    assert tags(row_of(entry)) - {"use"} == tags(as_first_released(row_of(entry))) == expected


@pytest.mark.parametrize(
    "entry",
    [
        entry_for(1, r"C:\Tools\run.exe", count=0, used=0, pin=0),
        folder(r"C:\Sites\example.com", 0x2011),
        Entry(1, r"\\files.example.com"),
        Entry(1, "www.example.com"),
    ],
)
def test_no_program_is_started_by_a_pin_a_folder_or_a_host(tags, entry):
    assert "program_started" not in tags(row_of(entry))


def test_a_shortcut_starts_a_program_only_from_a_recent_folder(tags):
    link = link_to(r"C:\Tools\run.exe")
    assert tags(link_rows(link, f"{RECENT}/a.lnk")[0]) == {"program_started"}
    assert tags(link_rows(link, "NTFS:/Users/ann/Desktop/a.lnk")[0]) == set()


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("present", set()),
        ("replaced", set()),
        ("moved", {"target_moved"}),
        ("recycled", {"target_gone"}),
        ("deleted", {"target_gone"}),
        ("missing", {"target_gone"}),
    ],
)
def test_fates_are_tagged_and_replaced_is_not_gone(tags, status, expected):
    row = row_of(entry_for(1, r"C:\a.txt"), check_target=lambda _: TargetStatus(status))
    assert tags(row) - {"use"} == expected


def recent_rows(created, modified):
    own = FileTimes(FILE_SYSTEM, time(created), time(modified))
    return rows(link_to(r"C:\a.txt"), f"{RECENT}/a.lnk", times=own)


def as_second_release(row):
    kept = {name: value for name, value in row.items() if name != "use_kind"}
    return kept | {"linktrail_version": "1.1.0"}


@pytest.mark.parametrize("stored", [dict, as_second_release])
def test_use_is_on_the_rows_that_date_a_use_and_no_others(tags, stored):
    entries = [
        entry_for(1, r"C:\used.txt"),
        entry_for(2, r"C:\undated.txt", used=0),
        entry_for(3, r"C:\pinned.txt", count=0, pin=0),
    ]
    found = rows(automatic(entries), f"OS:/{AUTOMATIC}")
    found += recent_rows("2026-04-01 08:00:00", "2026-04-02 08:00:00")
    uses = [row for row in map(stored, found) if "use" in tags(row)]
    assert [(row["target_path"], row["timestamp_desc"]) for row in uses] == [
        (r"C:\used.txt", "Content Modification Time"),
        (r"C:\undated.txt", "Not a time"),
        (r"C:\a.txt", "First Use Time"),
        (r"C:\a.txt", "Latest Use Time"),
    ]


def test_a_shortcut_that_was_used_once_has_use_on_one_row(tags):
    found = recent_rows("2026-04-01 08:00:00", "2026-04-01 08:00:02")
    (use,) = (row for row in found if "use" in tags(row))
    assert (use["timestamp_desc"], use["use_kind"]) == ("Latest Use Time", "first and latest use")


def test_only_a_shortcut_in_a_startup_folder_is_tagged_as_one(tags):
    menu = "NTFS:/ProgramData/Microsoft/Windows/Start Menu/Programs"
    link = link_to(r"C:\a.txt")
    assert tags(link_rows(link, f"{menu}/Startup/a.lnk")[0]) == {"startup_shortcut"}
    assert tags(link_rows(link, f"{menu}/a.lnk")[0]) == set()
