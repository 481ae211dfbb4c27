"""Checking a journal against the live Recent shortcuts of its volume.

Only Windows 7 is known to write a shortcut in the way that is taken for a use. And a journal may
be another volume's, or have been tampered with.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from linktrail.file_systems.journal.changes import Change, Changes, ShortcutChange
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.folders import Folders
from linktrail.file_systems.ntfs.records import Record, index_of
from linktrail.file_systems.statuses import CannotTell

SAME_MOMENT = 20_000_000  # 2 seconds, in the ticks of a FILETIME

_RECENT_BELOW_A_PROFILE = {
    "Users": (
        "AppData/Roaming/Microsoft/Windows/Recent",
        "AppData/Roaming/Microsoft/Office/Recent",
    ),
    "Documents and Settings": ("Recent",),
}
_LOOKUP_ERRORS = (CannotTell, *records.ERRORS)  # the walk or the table's check reports damage

ShortcutKey = tuple[int, str]  # its folder's reference, and its name in lower case


class Agreement(NamedTuple):
    checked: int  # live shortcuts whose last writing the journal should show
    matched: int
    rewritten_in_place: bool  # whether that is how one of them was last written

    @property
    def holds(self) -> bool:
        return 2 * self.matched >= self.checked


def _profiles(folders: Folders, top: str) -> list[str]:
    with suppress(*_LOOKUP_ERRORS):
        if (record := folders.at_path([top])) and not record.is_junction:
            children = folders.children(record.index)
            return [name.text for each in children if each.is_folder for name in each.names]
    return []


def _usual_recent_folders(folders: Folders) -> Iterator[int]:
    """A journal of another volume names none of this one's Recent folders."""
    for top, places in _RECENT_BELOW_A_PROFILE.items():
        paths = (
            (top, each, *place.split("/")) for each in _profiles(folders, top) for place in places
        )
        for path in paths:
            with suppress(*_LOOKUP_ERRORS):
                if record := folders.at_path(path):
                    yield record.reference


def _live_shortcuts(
    folders: Folders, recent: Iterable[int]
) -> Iterator[tuple[ShortcutKey, Record]]:
    for folder in sorted({*recent, *_usual_recent_folders(folders)}):
        with suppress(*_LOOKUP_ERRORS):
            for record in folders.children(index_of(folder)):
                for name in record.names:
                    if name.parent == folder and name.text.lower().endswith(".lnk"):
                        yield (folder, name.text.lower()), record


def _should_be_shown(
    record: Record, ticks: int, own: Sequence[ShortcutChange], changes: Changes
) -> bool:
    """A file cannot have been last written before the journal shows it being made."""
    if ticks > changes.latest:
        return False
    anew = (each for each in own if each.change is Change.WRITTEN_ANEW)
    return ticks >= changes.earliest or any(each.reference == record.reference for each in anew)


def check(
    changes: Changes, of_recent: Mapping[ShortcutKey, Sequence[ShortcutChange]], folders: Folders
) -> Agreement:
    """`of_recent` holds the changes to shortcuts in Recent folders."""
    checked = matched = 0
    in_place = False
    for key, record in _live_shortcuts(folders, (folder for folder, _ in of_recent)):
        own, modified = of_recent.get(key, ()), int(record.times.modified or 0)
        then = {each.change for each in own if abs(each.ticks - modified) <= SAME_MOMENT}
        if then & {Change.WRITTEN_ANEW, Change.REWRITTEN}:
            checked, matched = checked + 1, matched + 1
            in_place |= Change.WRITTEN_ANEW not in then and Change.ARRIVED not in then
        else:
            checked += _should_be_shown(record, modified, own, changes)
    return Agreement(checked, matched, rewritten_in_place=in_place)
