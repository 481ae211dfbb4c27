"""One pass over the master file table, for likely names and for free records.

Searching the table in bulk is several times faster than listing folders, and spares a walk those
that hold nothing of interest.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from linktrail.errors import cause
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.free_records import FreeRecords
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


class Search:
    def __init__(self, table: Table, with_free_records: bool, listener: Listener) -> None:
        self.likely_and_free: set[int] = set()  # the records that may have a likely name
        self.free = FreeRecords(table)
        self.fault: str | None = None  # why a part of the table was not searched
        self._table, self._with_free_records = table, with_free_records
        self._likely_in_use: set[int] = set()
        self._is_in_doubt = False
        count = _CHUNK // table.record_size
        for first in range(0, len(table), count):
            listener.tick()
            self._search(first, min(count, len(table) - first))

    def _search(self, first: int, count: int) -> None:
        try:
            raw = self._table.raw_records(first, count)
        except OSError as error:
            self.fault = self.fault or cause(error)
            return
        size, chunk = self._table.record_size, bytearray(raw)
        undo_update_sequences(chunk, size)
        for match in _UNUSUAL_OFFSET.finditer(raw[_UPDATE_SEQUENCE_OFFSET_AT::size]):
            self._restore_unusual(raw, chunk, match.start() * size)
        for start in starts_of_likely_records(chunk, size):
            *_, flags, base = records.HEADER.unpack_from(chunk, start)
            likely = self._likely_in_use if flags & records.IN_USE else self.likely_and_free
            likely.add(index_of(base) or first + start // size)
        if self._with_free_records:
            for match in _FREE_FLAGS.finditer(raw[records.FLAGS_AT :: size]):
                self.free.note(first + match.start(), chunk, match.start() * size)

    def _restore_unusual(self, raw: bytes, chunk: bytearray, start: int) -> None:
        """Restore a record of Windows 2000's layout, if it is one and not damage."""
        place = slice(start, start + self._table.record_size)
        try:
            chunk[place] = records.restored(raw[place], records.SIGNATURE, "a record")
        except OSError:
            self._is_in_doubt = True

    def likely_folders(self) -> set[int] | None:
        """Return the records of likely names and the folders above them, or None to enter all."""
        is_quicker_to_enter_all = len(self._likely_in_use) > len(self._table) * _MOST_LIKELY_SHARE
        if self.fault or self._is_in_doubt or is_quicker_to_enter_all:
            return None
        found = {*self._likely_in_use}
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
