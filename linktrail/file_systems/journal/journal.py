"""A volume's journal, once it has been checked: the history of its shortcuts and their targets."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from linktrail.file_systems.journal import agreement
from linktrail.file_systems.journal.agreement import SAME_MOMENT, ShortcutKey
from linktrail.file_systems.journal.changes import Change, Changes, ListWrite, ShortcutChange
from linktrail.file_systems.journal.folder_paths import FolderPaths
from linktrail.file_systems.ntfs.folders import Folders
from linktrail.file_systems.ntfs.lookup import BEING_DELETED
from linktrail.file_systems.ntfs.record_table import Path, RecordTable
from linktrail.files.places import Location, locate
from linktrail.files.provenance import JournalUse, TargetQuery, TargetStatus
from linktrail.formats.times import FileTime
from linktrail.printable import counted


class ShortcutRecords(NamedTuple):
    """What the journal shows of the shortcuts that have had one name in one Recent folder."""

    path_then: Path  # at the last of these records
    path_today: Path
    uses: list[JournalUse]
    deletions: list[FileTime]


def from_root(path: Sequence[str]) -> str:
    return "\\".join(("", *path))


def _whole_seconds(ticks: int) -> str:
    return f"{str(FileTime(ticks))[: len('2026-03-02T09:15:00')]}Z"


def _bursts(writes: Sequence[ShortcutChange]) -> list[list[ShortcutChange]]:
    """Office can write its shortcut several times in one moment."""
    bursts: list[list[ShortcutChange]] = []
    for write in writes:
        if bursts and abs(write.ticks - bursts[-1][-1].ticks) <= SAME_MOMENT:
            bursts[-1].append(write)
        else:
            bursts.append([write])
    return bursts


class Journal:
    def __init__(self, changes: Changes, table: RecordTable, folders: Folders) -> None:
        self._changes = changes
        self._paths = FolderPaths(changes.folders, table)
        self._of_recent: dict[ShortcutKey, list[ShortcutChange]] = {}
        for each in changes.shortcuts:
            if self._location(each.parent, each.position).role == "recent":
                self._of_recent.setdefault((each.parent, each.name.lower()), []).append(each)
        self.agreement = agreement.check(changes, self._of_recent, folders)

    @property
    def period(self) -> str:
        """From the earliest record to the latest, as an ISO 8601 interval."""
        return f"{_whole_seconds(self._changes.earliest)}/{_whole_seconds(self._changes.latest)}"

    def _location(self, folder: int, position: int) -> Location:
        return locate(from_root((*self._paths.at(folder, position), "any file")))

    def completed(self, status: TargetStatus, query: TargetQuery) -> TargetStatus:
        """Return a target's status with the times of its moves and its deletion."""
        moves, deleted = [], status.deletion_time
        for ticks, parent in self._changes.moves.of(query.file_reference or 0):
            if not parent:
                deleted = deleted or FileTime(ticks)
            elif self._paths.at(parent) != BEING_DELETED:
                moves.append(FileTime(ticks))
        return status._replace(deletion_time=deleted, move_times=tuple(sorted({*moves})))

    def shortcuts(self) -> Iterator[ShortcutRecords]:
        kinds_of_use = {Change.WRITTEN_ANEW}
        if self.agreement.rewritten_in_place:
            kinds_of_use.add(Change.REWRITTEN)
        for (folder, _), changes in self._of_recent.items():
            last = changes[-1]
            writes = [each for each in changes if each.change in kinds_of_use]
            yield ShortcutRecords(
                path_then=(*self._paths.at(folder, last.position), last.name),
                path_today=(*self._paths.today(folder), last.name),
                uses=[*map(self._use, _bursts(writes))],
                deletions=[*self._deletions(changes)],
            )

    def _deletions(self, changes: Sequence[ShortcutChange]) -> Iterator[FileTime]:
        """A later use deletes the shortcut too, but a new one follows at once."""
        for each, following in zip(changes, [*changes[1:], None], strict=True):
            if each.change is not Change.DELETED:
                continue
            is_replaced = following and abs(following.ticks - each.ticks) <= SAME_MOMENT
            if not is_replaced and not self._is_just_before_a_gap(each.ticks):
                yield FileTime(each.ticks)

    @cached_property
    def _gap_times(self) -> list[int]:
        return sorted(self._changes.ticks_before_gaps)

    def _is_just_before_a_gap(self, ticks: int) -> bool:
        times = self._gap_times
        return bisect_left(times, ticks) < bisect_right(times, ticks + SAME_MOMENT)

    @cached_property
    def _list_writes(self) -> list[ListWrite]:
        return sorted(self._changes.list_writes)

    def _use(self, burst: Sequence[ShortcutChange]) -> JournalUse:
        first, last = burst[0], burst[-1]
        user, writes = self._location(first.parent, first.position).user, self._list_writes
        start = bisect_left(writes, first.ticks - SAME_MOMENT, key=lambda each: each.ticks)
        end = bisect_right(writes, last.ticks + SAME_MOMENT, key=lambda each: each.ticks)
        lists = {
            each.name
            for each in writes[start:end]
            if self._location(each.parent, each.position).user == user
        }
        return JournalUse(FileTime(first.ticks), FileTime(last.ticks), tuple(sorted(lists)))


def checked_journal(
    changes: Changes, table: RecordTable, folders: Folders, warn: Callable[[str], None]
) -> Journal | None:
    """Return the journal unless it is empty or disagrees with its volume. Warn of what is lost."""
    if changes.gaps:
        (offset, why), more = changes.gaps[0], len(changes.gaps) - 1
        others = f", and at {counted(more, 'more place')}" if more else ""
        warn(f"the change journal lacks records at offset {offset} ({why}){others}")
    if not changes.count:
        return None
    journal = Journal(changes, table, folders)
    checked, matched, _ = journal.agreement
    if journal.agreement.holds:
        return journal
    warn(
        f"the change journal gives no rows, since it disagrees with the live Recent shortcuts: "
        f"of {checked:,} that it should show being written, {matched:,} have a record at their "
        "modification time. It may be another volume's, or times may have been changed"
    )
    return None
