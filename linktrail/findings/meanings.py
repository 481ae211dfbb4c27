"""What the times of a record's rows stand for."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

from linktrail.findings.records import Dated, Meaning
from linktrail.timeline.events import ENTRY, LINK
from linktrail.timeline.file_times import same_moment
from linktrail.timeline.uses import USED

# By a row's data type and `timestamp_desc`.
OF_ROWS = {
    (ENTRY, "Content Modification Time"): Meaning.LATEST_USE,
    (ENTRY, "Target Move Time"): Meaning.TARGET_MOVED,
    (ENTRY, "Target Deletion Time"): Meaning.TARGET_DELETED,
    (LINK, "Target Move Time"): Meaning.TARGET_MOVED,
    (LINK, "Target Deletion Time"): Meaning.TARGET_DELETED,
    (LINK, "First Use Time"): Meaning.FIRST_USE,
    (LINK, "Latest Use Time"): Meaning.LATEST_USE,
    (LINK, "Journal Use Time"): Meaning.JOURNAL_USE,
    (LINK, "Shortcut Creation Time"): Meaning.SHORTCUT_CREATED,
    (LINK, "Shortcut Modification Time"): Meaning.SHORTCUT_MODIFIED,
    (LINK, "Shortcut Deletion Time"): Meaning.SHORTCUT_DELETED,
    (LINK, "Jump List Modification Time"): Meaning.LIST_MODIFIED,
    (LINK, "Creation Time"): Meaning.TARGET_CREATED,
    (LINK, "Content Modification Time"): Meaning.TARGET_MODIFIED,
    (LINK, "Last Access Time"): Meaning.TARGET_ACCESSED,
}

_REPEATED = (Meaning.TARGET_MOVED, Meaning.SHORTCUT_DELETED)
_BY_TIME = itemgetter(1, 0)


def merged(first: list[Dated], other: list[Dated]) -> list[Dated]:
    """Return the times that one timeline gives a record, and those that only another does."""
    given = dict(first)
    return first + [each for each in other if each[0] not in given or each[0] in _REPEATED]


def _reworded(times: list[Dated], old: Meaning, new: Meaning) -> list[Dated]:
    return [(new if meaning is old else meaning, time) for meaning, time in times]


def _of_shortcut(times: list[Dated]) -> list[Dated]:
    """Equal first and latest uses are one."""
    by_meaning = dict(times)
    first, latest = by_meaning.get(Meaning.FIRST_USE), by_meaning.get(Meaning.LATEST_USE)
    if first is None or latest is None or not same_moment(first, latest):
        return times
    both = (Meaning.FIRST_USE, first), (Meaning.LATEST_USE, latest)
    return [*(each for each in times if each not in both), (Meaning.ONLY_USE, latest)]


def _of_entry(times: list[Dated], values: Mapping[str, Any]) -> list[Dated]:
    if values["use_evidence"] != USED:
        return _reworded(times, Meaning.LATEST_USE, Meaning.ENTRY_DATED)
    if values.get("earlier_use"):
        return _reworded(times, Meaning.LATEST_USE, Meaning.EARLIER_USE)
    return times


def settled(times: list[Dated], values: Mapping[str, Any], is_entry: bool) -> list[Dated]:
    """Return each time once and in order, with the meaning that the whole record gives it."""
    times = _of_entry(times, values) if is_entry else _of_shortcut(times)
    if values.get("target_status") == "recycled":
        times = _reworded(times, Meaning.TARGET_DELETED, Meaning.TARGET_RECYCLED)
    return sorted({*times}, key=_BY_TIME)
