"""Tables, which say where in a segment file each chunk lies."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from linktrail.images.ewf import chunks
from linktrail.images.ewf.sections import CHECKSUM_SIZE, Geometry, is_sealed
from linktrail.images.open_files import Read

ENTRY_SIZE = 4
_IS_COMPRESSED = 1 << 31
_OFFSET = _IS_COMPRESSED - 1


class Place(NamedTuple):
    """Where a chunk's packed bytes lie in its segment file."""

    start: int
    end: int
    is_compressed: bool


@dataclass(slots=True, eq=False)
class Table:
    """A run of chunks in one segment. Its entries are read when one of them is first wanted."""

    path: str
    count: int
    base: int  # the offset that entries count from
    chunks_start: int
    chunks_end: int
    is_inline: bool = False  # the chunks follow the entries, as in S01 and EnCase 1
    copies: list[int] = field(default_factory=list)  # the offsets of its entries
    rebuilt: bytes = b""  # its entries, if the file has lost them


def _follow_chunks(table: Table, start: int, geometry: Geometry, read: Read) -> tuple[bytes, int]:
    """Return entries for the sound chunks that follow one another, and where the last one ends."""
    entries, offset = bytearray(), start
    last_size = geometry.extent_of(geometry.chunk_count - 1).size
    most = chunks.most_packed_size(geometry.chunk_size)
    while offset < table.chunks_end and 0 <= offset - table.base <= _OFFSET:
        data = read(table.path, offset, min(most, table.chunks_end - offset))
        if not (measured := chunks.measure(data, geometry.chunk_size, last_size)):
            break
        packed_size, is_compressed = measured
        entry = offset - table.base + (_IS_COMPRESSED if is_compressed else 0)
        entries += entry.to_bytes(ENTRY_SIZE, "little")
        offset += packed_size
    return bytes(entries), offset


def rebuild(path: str, start: int, end: int, geometry: Geometry, read: Read) -> Table:
    """Make a table for the chunks from `start` on, as far as they are sound.

    A table comes after its chunks, so a segment that is cut short has lost it.
    """
    table = Table(path=path, count=0, base=start, chunks_start=start, chunks_end=end)
    table.rebuilt, table.chunks_end = _follow_chunks(table, start, geometry, read)
    table.count = len(table.rebuilt) // ENTRY_SIZE
    return table


def _is_in_order(entries: bytes, table: Table) -> bool:
    """Whether entries ascend within the table's chunks. Ones that have slipped a place do not."""
    if len(entries) < table.count * ENTRY_SIZE:
        return False
    values = struct.unpack_from(f"<{table.count}I", entries)
    starts = [table.base + (value & _OFFSET) for value in values]
    bounds = [table.chunks_start - 1, *starts, table.chunks_end]
    return all(before < after for before, after in pairwise(bounds))


def _from_chunks(stored: bytes, table: Table, geometry: Geometry, read: Read) -> bytes:
    """Return the entries that the chunks confirm, and the stored ones after them if they fit."""
    followed, _ = _follow_chunks(table, table.chunks_start, geometry, read)
    if not followed and table.is_inline:  # EnCase 1 has a checksum before the chunks
        followed, _ = _follow_chunks(table, table.chunks_start + CHECKSUM_SIZE, geometry, read)
    completed = followed + stored[len(followed) :]
    if _is_in_order(completed, table):
        return completed
    return followed.ljust(table.count * ENTRY_SIZE, b"\0")


def _best_entries(table: Table, geometry: Geometry, read: Read) -> bytes:
    size = table.count * ENTRY_SIZE
    for offset in table.copies:
        if is_sealed(stored := read(table.path, offset, size + CHECKSUM_SIZE)):
            return stored
    if table.is_inline and _is_in_order(stored, table):  # S01 has no checksum to go by
        return stored
    table.rebuilt = _from_chunks(stored, table, geometry, read)
    return table.rebuilt


class Entries:
    """A table's entries, once they are read."""

    def __init__(self, table: Table, geometry: Geometry, read: Read) -> None:
        self._table = table
        self._most_packed = chunks.most_packed_size(geometry.chunk_size)
        self._data = table.rebuilt or _best_entries(table, geometry, read)
        self._first_unflagged = self._find_overflow()

    def _values(self, first: int, count: int) -> Sequence[int]:
        return struct.unpack_from(f"<{count}I", self._data, first * ENTRY_SIZE)

    def _find_overflow(self) -> int:
        """Return the entry from which offsets run on into the flag, as EnCase 6.7.1 lets them."""
        table = self._table
        if table.chunks_end - table.base > _OFFSET:
            offsets = (value & _OFFSET for value in self._values(0, table.count))
            for index, (before, offset) in enumerate(pairwise(offsets), 1):
                if offset < before:
                    return index
        return table.count

    def places(self, first: int, count: int) -> list[Place]:
        """Return the places of some chunks. Each is of a size that a chunk can have."""
        table = self._table
        values = self._values(first, min(count + 1, table.count - first))
        flagged = max(self._first_unflagged - first, 0)
        starts = [table.base + (value & _OFFSET) for value in values[:flagged]]
        starts += [table.base + value for value in values[flagged:]]
        starts.append(table.chunks_end)
        places = []
        for index in range(count):
            start, end = starts[index], starts[index + 1]
            if not start < end <= start + self._most_packed:
                end = start + self._most_packed
            is_compressed = index < flagged and values[index] >= _IS_COMPRESSED
            places.append(Place(start, end, is_compressed))
        return places
