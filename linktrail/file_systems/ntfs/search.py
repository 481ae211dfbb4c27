"""One pass over the master file table, for likely names, free records and damaged ones.

Searching the table in bulk is several times faster than listing folders, and spares a walk those
that hold nothing of interest.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from linktrail.errors import cause
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.notes import Notes
from linktrail.file_systems.ntfs.records import index_of
from linktrail.file_systems.ntfs.table import Table
from linktrail.files.listener import Listener
from linktrail.files.selection import CONTAINER_SUFFIXES, FOLDERS, NAME_MARKS, TABLE_NAME

_CHUNK = 1 << 20
_MOST_LIKELY_SHARE = 0.5  # of the records; a collector's virtual disk may hold little else
_ENCODED_FOLDERS = [name.replace(" ", "%20") for name in FOLDERS]
_WORDS = {TABLE_NAME, *NAME_MARKS, *FOLDERS, *_ENCODED_FOLDERS, *CONTAINER_SUFFIXES}

_UPDATE_SEQUENCE_OFFSET_AT = 4
_UPDATE_SEQUENCE_AT = 48  # from Windows XP on
_UNUSUAL_OFFSET = re.compile(b"[^\0%c]" % _UPDATE_SEQUENCE_AT)
_FREE_FLAGS = re.compile(b"[%s]" % re.escape(bytes(range(0, 256, 2))))
_LIVE_FLAGS = re.compile(b"[%s]" % re.escape(bytes(range(1, 256, 2))))


def _patterns(words: set[str]) -> list[re.Pattern[bytes]]:
    """Return one pattern for each first letter, since a pattern is fast only if that is fixed."""
    needed = sorted(word for word in words if not any(each in word for each in words - {word}))
    groups = groupby(needed, key=lambda word: word[0])
    return [re.compile("|".join(map(re.escape, group)).encode()) for _, group in groups]


_PATTERNS = _patterns(_WORDS)


def undo_update_sequences(chunk: bytearray, size: int) -> None:
    """Put back the last two bytes of each sector, in all records of the usual layout at once."""
    for sector in range(1, size // records.SECTOR + 1):
        for byte in (0, 1):
            kept = chunk[_UPDATE_SEQUENCE_AT + 2 * sector + byte :: size]
            chunk[records.SECTOR * sector - 2 + byte :: size] = kept


def starts_of_likely_records(chunk: bytearray, size: int) -> Iterator[int]:
    lowered = chunk[::2].lower()  # the low bytes of UTF-16; a chance match does no harm
    for pattern in _PATTERNS:
        match = pattern.search(lowered)
        while match:
            start = 2 * match.start() // size * size
            yield start
            match = pattern.search(lowered, (start + size) // 2)


def _doubtful_records(raw: bytes, size: int) -> set[int]:
    """Return the positions of those without the signature, or with a sector of another write."""
    count = len(raw) // size
    columns = [(raw[at::size], bytes([byte]) * count) for at, byte in enumerate(records.SIGNATURE)]
    for end in range(records.SECTOR, size + 1, records.SECTOR):
        columns += [
            (raw[end - 2 + at :: size], raw[_UPDATE_SEQUENCE_AT + at :: size]) for at in (0, 1)
        ]
    differing = (pair for pair in columns if pair[0] != pair[1])
    return {at for found, wanted in differing for at in range(count) if found[at] != wanted[at]}


class Search:
    def __init__(self, table: Table, with_free_records: bool, listener: Listener) -> None:
        self.free = Notes(table, of_live=False)
        self.live = Notes(table, of_live=True)  # at first only of the likely records
        self.damaged: set[int] = set()  # records that are in use
        self.fault: str | None = None  # why a part of the table was not searched
        self._table, self._with_free_records, self._listener = table, with_free_records, listener
        self._is_in_doubt = False
        for first, raw, chunk in self._chunks():
            self._search(first, raw, chunk)

    def _chunks(self) -> Iterator[tuple[int, bytes, bytearray]]:
        """Yield each part of the table: its first record's number, as stored, and restored."""
        size = self._table.record_size
        for first in range(0, len(self._table), _CHUNK // size):
            self._listener.tick()
            try:
                raw = self._table.raw_records(first, min(_CHUNK // size, len(self._table) - first))
            except OSError as error:
                self.fault = self.fault or cause(error)
                continue
            undo_update_sequences(chunk := bytearray(raw), size)
            for match in _UNUSUAL_OFFSET.finditer(raw[_UPDATE_SEQUENCE_OFFSET_AT::size]):
                self._restore_unusual(raw, chunk, match.start() * size)
            yield first, raw, chunk

    def _search(self, first: int, raw: bytes, chunk: bytearray) -> None:
        size = self._table.record_size
        for start in {*starts_of_likely_records(chunk, size)}:
            *_, flags, base = records.HEADER.unpack_from(chunk, start)
            notes = self.live if flags & records.IN_USE else self.free
            notes.likely.add(index_of(base) or first + start // size)
            if notes.of_live and self._with_free_records:
                notes.note(first + start // size, chunk, start)
        if self._with_free_records:
            self._note(self.free, _FREE_FLAGS, first, chunk)
        for at in _doubtful_records(raw, size):
            if self._is_damaged(first + at, raw[at * size : (at + 1) * size]):
                self.damaged.add(first + at)

    def _is_damaged(self, index: int, raw: bytes) -> bool:
        is_in_use = False
        try:
            if is_in_use := self._table.is_marked_in_use(index):
                records.restored(raw, records.SIGNATURE, "a record")
        except records.ERRORS:
            return is_in_use
        return False

    def _note(self, notes: Notes, flags: re.Pattern[bytes], first: int, chunk: bytearray) -> None:
        size = self._table.record_size
        for match in flags.finditer(chunk[records.FLAGS_AT :: size]):
            notes.note(first + match.start(), chunk, match.start() * size)

    def note_all_live_records(self) -> None:
        """This is slow, and needed only if folders are damaged."""
        for first, _, chunk in self._chunks():
            self._note(self.live, _LIVE_FLAGS, first, chunk)

    def _restore_unusual(self, raw: bytes, chunk: bytearray, start: int) -> None:
        """Restore a record of Windows 2000's layout, if it is one and not damage."""
        place = slice(start, start + self._table.record_size)
        try:
            chunk[place] = records.restored(raw[place], records.SIGNATURE, "a record")
        except OSError:
            self._is_in_doubt = True

    def likely_folders(self) -> set[int] | None:
        """Return the records of likely names and the folders above them, or None to enter all."""
        is_quicker_to_enter_all = len(self.live.likely) > len(self._table) * _MOST_LIKELY_SHARE
        if self.fault or self._is_in_doubt or is_quicker_to_enter_all:
            return None
        found = {*self.live.likely}
        pending = [*found]
        try:
            while pending:
                names = self._table.record(pending.pop()).names
                new = {index_of(name.parent) for name in names} - found
                found |= new
                pending += new
        except records.ERRORS:  # the full walk then reports whatever cannot be read
            return None
        return found
