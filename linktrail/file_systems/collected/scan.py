"""One pass over a collected table, for what the rest of its volume would tell.

A folder's index and a long attribute list lie outside the table. So each record's parent and base
record are noted here. The records' headers are read in bulk, since there can be millions.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.search import starts_of_likely_records, undo_update_sequences

Column = NDArray[Any]

UNKNOWN = -1
ZEROS, SOUND, DAMAGED = 0, 1, 2
_CHUNK = 4 << 20
_SIGNATURE = int.from_bytes(records.SIGNATURE, "little")
# Offsets in a record's header, in an attribute's, and in the value of a file name.
_FIXUPS_AT, _FIXUP_COUNT_AT, _ATTRIBUTES_AT, _BASE_AT, _NUMBER_AT = 4, 6, 20, 32, 44
_LENGTH_AT, _IS_OUTSIDE_AT, _VALUE_AT = 4, 8, 20
_NAME_LENGTH_AT = 64
_END_OF_HEADER = 48  # Windows 2000's header ends sooner, and has no number
_LEAST_ATTRIBUTE = 24


class Scanned(NamedTuple):
    """A position counts the records in the file, which may lack some of the volume's."""

    states: Column  # by position
    numbers: Column  # by position: what each record states as its own, or UNKNOWN
    bases: Column  # by position: the index of the record that it extends, or 0
    likely: Column  # the positions that may hold the name of a shortcut or list
    named: Column  # the position of each name of a live file,
    parents: Column  # its folder's index,
    name_lengths: Column  # and its length


class _Chunk:
    def __init__(self, raw: bytes, size: int) -> None:
        self._size = size
        self._bytes = numpy.frombuffer(raw, "u1").reshape(-1, size)
        self._words, self._longs = self._bytes.view("<u2"), self._bytes.view("<u4")
        self.is_sound = (self._longs[:, 0] == _SIGNATURE) & self._fixups_agree()

    def _word(self, at: int) -> Column:
        return self._words[:, at // 2].astype("i8")

    def _fixups_agree(self) -> Column:
        """A sector ends in the record's counter, or in its own bytes if a collector restored it."""
        sectors, words_in_sector = self._size // records.SECTOR, records.SECTOR // 2
        first = numpy.minimum(self._word(_FIXUPS_AT), records.SECTOR // 2) // 2
        places = first[:, None] + numpy.arange(sectors + 1)
        fixups = numpy.take_along_axis(self._words, places, axis=1)
        ends = self._words[:, words_in_sector - 1 :: words_in_sector]
        agree = (ends == fixups[:, :1]).all(axis=1) | (ends == fixups[:, 1:]).all(axis=1)
        return numpy.asarray(agree & (self._word(_FIXUP_COUNT_AT) == sectors + 1))

    def states(self) -> Column:
        states = numpy.full(len(self._bytes), SOUND, "u1")
        others = numpy.flatnonzero(~self.is_sound)
        states[others] = numpy.where(self._longs[others].any(axis=1), DAMAGED, ZEROS)
        return states

    def numbers(self) -> Column:
        """Records that were formatted but never used state 0."""
        stated = self._longs[:, _NUMBER_AT // 4].astype("i8")
        is_in_use = (self._word(records.FLAGS_AT) & records.IN_USE) > 0
        is_first = (stated == 0) & is_in_use & (numpy.arange(len(stated)) == 0)
        has_one = self.is_sound & (self._word(_FIXUPS_AT) >= _END_OF_HEADER)
        return numpy.where(has_one & ((stated > 0) | is_first), stated, UNKNOWN)

    def bases(self) -> Column:
        return numpy.where(self.is_sound, self._longs[:, _BASE_AT // 4], 0)

    def names(self) -> tuple[Column, Column, Column]:
        """Step through the attributes of all live records at once, as far as their file names.

        None of the fields that are read here can lie in a sector's last two bytes.
        """
        rows = numpy.flatnonzero(
            self.is_sound & (self._word(records.FLAGS_AT) & records.IN_USE > 0)
        )
        at = self._word(_ATTRIBUTES_AT)[rows]
        found = [(rows[:0], rows[:0], rows[:0])]
        while len(rows):
            fits = (at % 8 == 0) & (at + _LEAST_ATTRIBUTE <= self._size)
            rows, at = rows[fits], at[fits]
            kinds, lengths = self._longs[rows, at // 4], self._words[rows, (at + _LENGTH_AT) // 2]
            is_name = (kinds == records.FILE_NAME) & (self._bytes[rows, at + _IS_OUTSIDE_AT] == 0)
            found.append(self._names_at(rows[is_name], at[is_name]))
            goes_on = (kinds <= records.FILE_NAME) & (lengths >= _LEAST_ATTRIBUTE)
            rows, at = rows[goes_on], (at + lengths)[goes_on]
        named, parents, name_lengths = map(numpy.concatenate, zip(*found, strict=True))
        return named, parents.astype("u4"), name_lengths.astype("u1")

    def _names_at(self, rows: Column, at: Column) -> tuple[Column, Column, Column]:
        values = at + self._words[rows, (at + _VALUE_AT) // 2]
        fits = (values % 8 == 0) & (values + _NAME_LENGTH_AT < self._size)
        rows, values = rows[fits], values[fits]
        return rows, self._longs[rows, values // 4], self._bytes[rows, values + _NAME_LENGTH_AT]


def _scan_chunk(raw: bytes, size: int, first: int) -> Scanned:
    chunk, restored = _Chunk(raw, size), bytearray(raw)
    undo_update_sequences(restored, size)
    likely = {start // size for start in starts_of_likely_records(restored, size)}
    named, parents, name_lengths = chunk.names()
    return Scanned(
        states=chunk.states(),
        numbers=chunk.numbers(),
        bases=chunk.bases(),
        likely=numpy.array(sorted(likely), "i8") + first,
        named=named + first,
        parents=parents,
        name_lengths=name_lengths,
    )


def scan(
    read_at: Callable[[int, int], bytes], count: int, size: int, tick: Callable[[], None]
) -> Scanned:
    """Scan `count` records of this size."""
    step, parts = _CHUNK // size, []
    for first in range(0, count, step):
        tick()
        raw = read_at(first * size, min(step, count - first) * size)
        parts.append(_scan_chunk(raw, size, first))
    return Scanned(*map(numpy.concatenate, zip(*parts, strict=True)))
