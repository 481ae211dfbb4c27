"""An entry is called a use only if nothing else explains it."""

import pytest

from tests.builder.lists import Entry, automatic, entry_for
from tests.builder.properties import NAMED
from tests.timeline.support import entry_rows, times

EXPLORER, QUICK_ACCESS, NOTEPAD = "f01b4d95cf55d32a", "5f7b5f1e01b83767", "9b9cdc69c1c24e2b"
SYNCED, SUGGESTED = "5a2098e080cf7ac4", "5b60ff9d777810f7"
FOLDERS = ("Desktop", "Downloads", "Documents", "Pictures", "Music", "Videos")
SET_UP, LATER = "2026-01-05 10:00:00", "2026-02-01 11:00:00"
ADDRESS = "https://example.sharepoint.com/sites/plans/plan.docx"


def read(entries, app_id, **options):
    return entry_rows(automatic(entries, **options), f"OS:/{app_id}.automaticDestinations-ms")


def evidence(*arguments, **options):
    return [row.get("use_evidence") for row in read(*arguments, **options)]


def default_folders():
    return [
        entry_for(number, rf"C:\Users\ann\{name}", count=3, used=f"2026-01-05 10:00:0{number}")
        for number, name in enumerate(FOLDERS, 1)
    ]


def test_the_folders_that_windows_lists_by_itself_are_no_uses():
    own = entry_for(7, r"C:\Users\ann\Plans\Music", count=3, used=SET_UP)
    found = read([*default_folders(), own], EXPLORER)
    assert [row["use_evidence"] for row in found] == ["default"] * 6 + ["used"]
    message = found[4]["message"]
    assert message.startswith(r"Default entry for C:\Users\ann\Music in Windows Explorer has this")
    assert found[4]["access_count"] == 3 and "times" not in message


def test_a_default_folder_that_was_used_says_how_much_of_its_count_is_preset():
    entries = default_folders()
    entries[0].count, entries[0].used = 5, LATER
    entries[1].used = LATER
    assert evidence(entries, EXPLORER) == ["used"] * 2 + ["default"] * 4
    assert "(5 times, of which Windows presets 3)" in read(entries, EXPLORER)[0]["message"]


def test_the_last_untouched_folder_is_still_a_default():
    entries = default_folders()
    for entry in entries[:5]:
        entry.count, entry.used = 4, LATER
    assert evidence(entries, EXPLORER) == ["used"] * 5 + ["default"]


def test_only_explorer_has_default_entries_and_only_for_known_folders():
    assert evidence(default_folders(), NOTEPAD) == ["used"] * 6
    assert evidence([entry_for(1, r"D:\Plans", count=3)], EXPLORER) == ["used"]


def test_the_libraries_of_windows_7_are_defaults_until_their_score_rises():
    libraries = "::{031E4825-7B94-4DC3-B131-E946B44C8DD5}"
    entries = [
        Entry(1, rf"{libraries}\Documents.library-ms", count=4, used=SET_UP),
        Entry(2, rf"{libraries}\Pictures.library-ms", count=4.9, used=SET_UP),
        Entry(3, rf"{libraries}\Music.library-ms", count=3.8, used=SET_UP),
    ]
    assert evidence(entries, "1b4dd67f29cb1962", version=1) == ["default", "used", "default"]


@pytest.mark.parametrize(
    ("fields", "expected", "message"),
    [
        ({"count": 0, "used": 0, "pin": 0}, "pinned_only", r"Pinned entry for D:\a in Notepad (no"),
        (
            {"count": 0, "pin": 0},
            "pinned_only",
            r"Pinned entry for D:\a in Notepad has this date (no use",
        ),
        ({"count": 0, "used": 0}, None, r"Entry for D:\a in Notepad (no use recorded)"),
        ({"count": 0}, "used", r"An unknown user last used D:\a with Notepad Volume"),
        (
            {"count": 2, "pin": 0},
            "used",
            r"An unknown user last used D:\a with Notepad (2 times, pinned) Volume",
        ),
    ],
)
def test_a_pin_is_no_use(fields, expected, message):
    (row,) = read([entry_for(1, r"D:\a", **fields)], NOTEPAD)
    assert row.get("use_evidence") == expected
    assert row["message"].startswith(message)


def test_quick_access_names_no_program():
    (row,) = read([entry_for(1, r"C:\a.mp4")], QUICK_ACCESS)
    assert row["use_evidence"] == "used"
    assert row["message"].startswith(
        r"An unknown user last used C:\a.mp4 (once) Jump list: Quick Access, which does not record"
    )


def cloud_entry(**changed):
    texts = {
        "title": "plan",
        "app": "Word",
        "file_size": "26452",
        "item_url": ADDRESS,
        "user_id": "ann@example.com",
        "modification_user_display_name": "Bob",
        "creation_timestamp": "2026-01-02T03:04:05.1234567Z",
        "modification_timestamp": "2026-01-06T09:08:09+02:00",
        "last_accessed_timestamp": "2026-01-10T11:12:13Z",
    }
    properties = {(NAMED, name): text for name, text in (texts | changed).items()}
    return Entry(1, ADDRESS, count=0, used="2026-01-10 11:12:13", properties=properties)


@pytest.mark.parametrize(
    ("app_id", "expected"), [(SYNCED, "synced"), (SUGGESTED, "suggested"), ("renamed", "synced")]
)
def test_cloud_entries_show_no_use_on_this_machine(app_id, expected):
    found = read([cloud_entry()], app_id, version=6)
    assert times(found) == {
        "Content Modification Time": "2026-01-10 11:12:13",
        "Property Creation Time": "2026-01-02 03:04:05",
        "Property Modification Time": "2026-01-06 07:08:09",
    }
    for row in found:
        assert (row["use_evidence"], row["title"], row["target_size"]) == (expected, "plan", 26452)
        assert row["message"].startswith(f"{expected.title()} entry for {ADDRESS}")
        assert "Program: Word Account: ann@example.com Last editor: Bob" in row["message"]
        assert "used" not in row["message"] and "0 times" not in row["message"]


@pytest.mark.parametrize(
    "text", ["2026-01-02T03:04:05", "0001-01-01T00:00:00Z", "2026-13-02T03:04:05Z", "9" * 30, "-1"]
)
def test_a_cloud_value_that_is_no_sure_time_or_size_stays_text(text):
    found = read([cloud_entry(creation_timestamp=text, file_size=text)], SYNCED, version=6)
    assert "Property Creation Time" not in times(found)
    assert "target_size" not in found[0]
    assert f"creation_timestamp: {text}" in found[0]["properties"]
