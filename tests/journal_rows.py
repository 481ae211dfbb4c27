"""The rows of the volume with a journal, in forms that its builder states them in."""

from linktrail.formats.times import iso_seconds
from tests.builder import journal_story as story
from tests.support import base_name


def when(row):
    return iso_seconds(row["timestamp"])[:19].replace("T", " ")


def described(rows, description):
    return [row for row in rows if row["timestamp_desc"] == description]


def times(rows, description):
    return sorted(
        (base_name(row["target_path"]), when(row)) for row in described(rows, description)
    )


def journal_uses(rows):
    found = [
        (row.get("user_profile"), row["target_path"], when(row), row.get("application_name"))
        for row in described(rows, "Journal Use Time")
    ]
    assert len(found) == len({*found})
    return {*found}


def statuses(rows):
    return {
        base_name(row["target_path"]): row["target_status"]
        for row in rows
        if "target_status" in row
    }


def check_own_times(rows):
    for at, description in enumerate(("First Use Time", "Latest Use Time")):
        assert times(rows, description) == sorted(
            (name, own[at]) for name, own in story.OWN_TIMES.items()
        )


def check_whole_story(rows):
    check_own_times(rows)
    assert statuses(rows) == story.STATUSES
    assert journal_uses(rows) == story.JOURNAL_USES
    assert times(rows, "Shortcut Deletion Time") == [("wiped.pdf", story.WIPED_AT)]
    assert times(rows, "Target Move Time") == [("moved.txt", story.MOVED_AT)]
    assert times(rows, "Target Deletion Time") == [("erased.txt", story.ERASED_AT)]
    assert {row["source_host"] for row in rows} == {"WS-07"}
