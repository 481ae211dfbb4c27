"""The little that is kept of a journal's records, of which there can be millions."""

import sys
from array import array
from collections.abc import Callable, Iterator
from enum import Enum
from typing import NamedTuple

from linktrail.file_systems.journal import records
from linktrail.file_systems.journal.records import Gap, RecordReader, UsnRecord
from linktrail.files.trees.streams import Content

_WRITTEN_ANEW = records.CLOSED | records.CREATED | records.EXTENDED
_SHORTCUT, _AUTOMATIC_LIST = ".lnk", ".automaticdestinations-ms"
_NO_EARLIER = -1


class Change(Enum):
    WRITTEN_ANEW = "created and filled in one go, as Windows writes a Recent shortcut"
    REWRITTEN = "changed in place"
    ARRIVED = "created in another way, as by copying, or given this name"
    DELETED = "deleted"


class ShortcutChange(NamedTuple):
    position: int  # among the journal's records, whose times need not rise
    ticks: int
    reference: int
    parent: int
    name: str
    change: Change


class ListWrite(NamedTuple):
    ticks: int
    position: int
    parent: int
    name: str


class FolderName(NamedTuple):
    position: int  # from which on the folder has this name and parent
    parent: int
    name: str


def _change(reasons: int) -> Change | None:
    if reasons & records.DELETED:
        return Change.DELETED
    if reasons == _WRITTEN_ANEW:
        return Change.WRITTEN_ANEW
    if reasons & (records.CREATED | records.NEW_NAME):
        return Change.ARRIVED
    return Change.REWRITTEN if reasons & records.DATA_CHANGED else None


class Moves:
    """Every file's moves and its deletion, as a chain through arrays to save memory."""

    def __init__(self) -> None:
        self._latest: dict[int, int] = {}
        self._earlier, self._ticks, self._parents = array("q"), array("Q"), array("Q")

    def add(self, reference: int, ticks: int, new_parent: int) -> None:
        """A deleted file has 0 for its new parent."""
        self._earlier.append(self._latest.get(reference, _NO_EARLIER))
        self._latest[reference] = len(self._ticks)
        self._ticks.append(ticks)
        self._parents.append(new_parent)

    def of(self, reference: int) -> Iterator[tuple[int, int]]:
        """Yield each time with the new parent, the latest first."""
        at = self._latest.get(reference, _NO_EARLIER)
        while at != _NO_EARLIER:
            yield self._ticks[at], self._parents[at]
            at = self._earlier[at]


class Changes:
    """Reads a journal when it is made. `start` is an offset before which it holds no data."""

    def __init__(self, content: Content, start: int, tick: Callable[[], None]) -> None:
        self.shortcuts: list[ShortcutChange] = []
        self.list_writes: list[ListWrite] = []
        self.folders: dict[int, list[FolderName]] = {}
        self.moves = Moves()
        self.gaps: list[Gap] = []
        self.ticks_before_gaps: list[int] = []
        self.count = self.earliest = self.latest = self._last_ticks = 0
        self._being_renamed: set[int] = set()
        self._renamed_while_open: set[int] = set()
        reader = RecordReader(content, self._note_gap, tick)
        for record in reader.records(records.start_of_records(content, start)):
            self._add(record)

    def _note_gap(self, gap: Gap) -> None:
        self.gaps.append(gap)
        self.ticks_before_gaps.append(self._last_ticks)

    def _add(self, record: UsnRecord) -> None:
        self.count += 1
        self._last_ticks = ticks = record.ticks
        self.earliest, self.latest = min(self.earliest or ticks, ticks), max(self.latest, ticks)
        if record.reasons & (records.OLD_NAME | records.NEW_NAME | records.DELETED):
            self._add_move(record)
        if record.is_folder:
            self._add_folder(record)
        elif (name := record.name.lower()).endswith(_SHORTCUT):
            self._add_shortcut(record)
        elif name.endswith(_AUTOMATIC_LIST) and record.reasons & records.DATA_CHANGED:
            self.list_writes.append(ListWrite(ticks, self.count, record.parent, sys.intern(name)))

    def _add_move(self, record: UsnRecord) -> None:
        """A move has a record of the old name and then one of the new, which later ones repeat."""
        reference, reasons = record.reference, record.reasons
        if reasons & records.OLD_NAME and not reasons & records.CLOSED:
            self._being_renamed.add(reference)
            return
        is_new_move = reference in self._being_renamed or reference not in self._renamed_while_open
        if reasons & records.NEW_NAME and is_new_move:
            self.moves.add(reference, record.ticks, record.parent)
            self._being_renamed.discard(reference)
            self._renamed_while_open.add(reference)
        if reasons & records.CLOSED:
            self._renamed_while_open.discard(reference)
            if reasons & records.DELETED:
                self.moves.add(reference, record.ticks, new_parent=0)

    def _add_folder(self, record: UsnRecord) -> None:
        names = self.folders.setdefault(record.reference, [])
        if not names or (names[-1].parent, names[-1].name) != (record.parent, record.name):
            names.append(FolderName(self.count, record.parent, record.name))

    def _add_shortcut(self, record: UsnRecord) -> None:
        if record.reasons & records.CLOSED and (change := _change(record.reasons)):
            name = sys.intern(record.name)
            self.shortcuts.append(
                ShortcutChange(
                    self.count, record.ticks, record.reference, record.parent, name, change
                )
            )
