"""Signs that a user's Recent folder was cleared.

Windows removes shortcuts by itself too: one for each new one, once the folder is full or holds
too many of one file type. None of the signs counts those.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum
from operator import itemgetter
from typing import NamedTuple

from linktrail.findings import locations
from linktrail.findings.detections.runs import runs
from linktrail.findings.origins import IN_FILE_SYSTEM
from linktrail.findings.records import USES, Meaning, Record, actions_of, grouped, path_of_file

_MANY = 5
_LONGEST_PAUSE = 10_000_000  # microseconds between two deletions of one run
_DAY = 86_400_000_000
_MUCH_FURTHER = 30 * _DAY
# Below the most that Windows keeps, which is about 150 in all and 20 of a file type.
_FULL_FOLDER, _FULL_TYPE = 100, 15
_OWN_TIMES = USES | {Meaning.SHORTCUT_CREATED, Meaning.SHORTCUT_MODIFIED}


class Sign(Enum):
    DELETED_AT_ONCE = "Many shortcuts were deleted at once"
    MOSTLY_DELETED = "Most shortcuts are deleted"
    OLDER_LISTS = "The jump lists reach back further than the shortcuts"


class Clearing(NamedTuple):
    """`number` counts the deleted shortcuts, or else the targets that only the lists still have."""

    sign: Sign
    number: int
    start: int | None
    end: int | None
    records: list[Record]


def _shortcut_path(record: Record) -> str:
    return path_of_file(record).lower()


def _shortcut_name(record: Record) -> str:
    return _shortcut_path(record).rpartition("\\")[2]


def _user(record: Record) -> tuple[str, str]:
    return record.machine, record.user


def _deleted_at_once(of_user: list[Record]) -> Iterator[Clearing]:
    deletions = [
        (time, record)
        for record in of_user
        for meaning, time in record.all_times
        if meaning is Meaning.SHORTCUT_DELETED
    ]
    action_times = sorted(action.time for action in actions_of(of_user)) if deletions else []
    for run in runs(deletions, itemgetter(0), _LONGEST_PAUSE):
        start, end = run[0][0], run[-1][0]
        records = [*dict.fromkeys(record for _, record in run)]
        number = len({*map(_shortcut_path, records)})
        before = bisect_left(action_times, start - _LONGEST_PAUSE)
        new_ones = bisect_right(action_times, end + _LONGEST_PAUSE) - before
        if number - new_ones >= _MANY:
            yield Clearing(Sign.DELETED_AT_ONCE, number, start, end, records)


def deleted_at_once(records: list[Record]) -> list[Clearing]:
    """Return the runs of deletions that the journal shows."""
    if not any(Meaning.SHORTCUT_DELETED in record.times for record in records):
        return []
    return [each for group in grouped(records, _user).values() for each in _deleted_at_once(group)]


def _is_in_windows_recent(record: Record) -> bool:
    """Office keeps a folder of its own, by other rules."""
    is_recent = record.values.get("found_in") == "recent" and not record.is_from_journal
    return is_recent and "\\office\\recent\\" not in _shortcut_path(record)


def _own_times(records: Iterable[Record]) -> list[int]:
    return [time for each in records for meaning, time in each.all_times if meaning in _OWN_TIMES]


def _mostly_deleted(deleted: list[Record], live: list[Record]) -> Iterator[Clearing]:
    """Windows deletes a shortcut to write it anew, so a name that is live does not count."""
    live_names = {*map(_shortcut_name, live)}
    undated = (each for each in deleted if Meaning.SHORTCUT_DELETED not in each.times)
    gone = [each for each in undated if _shortcut_name(each) not in live_names]
    number = len({*map(_shortcut_name, gone)})
    if number >= _MANY and number > len(live_names):
        times = _own_times(gone)
        start, end = min(times, default=None), max(times, default=None)
        yield Clearing(Sign.MOSTLY_DELETED, number, start, end, gone)


def _file_type(record: Record) -> str:
    return locations.file_name(record.target).lower().rpartition(".")[2]


def _would_have_a_shortcut(record: Record) -> bool:
    if not record.is_entry or not record.uses or "recovered_from" in record.values:
        return False
    is_file = locations.drive_letter(record.target) or locations.share_of(record)
    return bool(is_file) and not locations.is_folder(record)


def _shows_its_age(shortcut: Record) -> bool:
    """A copy of a shortcut has at most a modification time, which may be that of the copying."""
    return bool(shortcut.uses) or Meaning.SHORTCUT_CREATED in shortcut.times


def _older_lists(records: list[Record], live: list[Record]) -> Iterator[Clearing]:
    """Outside an image, a folder without shortcuts may only not have been collected."""
    if len(live) >= _FULL_FOLDER or not all(map(_shows_its_age, live)):
        return
    if not live and not IN_FILE_SYSTEM.match(records[0].file.path):
        return
    types, names = Counter(map(_file_type, live)), {*map(_shortcut_name, live)}
    oldest = min(live, key=lambda each: min(_own_times([each])), default=None)
    begin = min(_own_times([oldest])) if oldest else None
    older = [
        each
        for each in filter(_would_have_a_shortcut, records)
        if (begin is None or each.uses[0] < begin - _DAY)
        and types[_file_type(each)] < _FULL_TYPE
        and f"{locations.file_name(each.target).lower()}.lnk" not in names
    ]
    number, times = len({*map(locations.location_of, older)}), _own_times(older)
    if number >= _MANY and (begin is None or begin - min(times) >= _MUCH_FURTHER):
        cited = [oldest, *older] if oldest else older
        yield Clearing(Sign.OLDER_LISTS, number, min(times), begin or max(times), cited)


def _of_folder(records: list[Record]) -> Iterator[Clearing]:
    shortcuts = [*filter(_is_in_windows_recent, records)]
    live = [each for each in shortcuts if "recovered_from" not in each.values]
    yield from _mostly_deleted(
        [each for each in shortcuts if "recovered_from" in each.values], live
    )
    yield from _older_lists(records, live)


def by_what_is_left(records: list[Record]) -> list[Clearing]:
    """Return the signs that need no journal. They hold only of a profile's whole records."""
    of_users = (record for record in records if record.user)
    folders = grouped(of_users, lambda record: (record.file.source, *_user(record)))
    found: dict[tuple[object, ...], Clearing] = {}
    for clearing in (each for group in folders.values() for each in _of_folder(group)):
        # A shadow copy may show the same again.
        found.setdefault((clearing.sign, clearing.end, _user(clearing.records[0])), clearing)
    return [*found.values()]
