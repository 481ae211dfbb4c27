"""A master file table that was copied from its volume as a file."""

import re
import struct
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy

from linktrail.evidence.reader import TolerantReader
from linktrail.file_systems.collected import scan
from linktrail.file_systems.collected.numbering import Numbering
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.record_table import RecordTable, joined
from linktrail.file_systems.ntfs.records import Attribute, Record
from linktrail.file_systems.runs import Unsound
from linktrail.images.boot_sectors import RECORD_SIZES

_RECORD_START = re.compile(rb"FILE[\x2a\x30]\0")
_ALLOCATED_SIZE = struct.Struct("<28xI")
_SEARCHED_FOR_A_RECORD = 16 << 20
_FIRST_ORDINARY_RECORD = 24  # Windows leaves the eight before it as zeros
_ANY_CLUSTER_SIZE = 4096  # no cluster is read, so the true size does not matter


def _record_size(reader: TolerantReader) -> int:
    for searched in (max(RECORD_SIZES), _SEARCHED_FOR_A_RECORD):
        head = reader.read_at(0, searched)
        for match in _RECORD_START.finditer(head[: -_ALLOCATED_SIZE.size]):
            (size,) = _ALLOCATED_SIZE.unpack_from(head, match.start())
            if size in RECORD_SIZES and not match.start() % size and size <= reader.size:
                return int(size)
    raise Unsound("it holds no MFT record" if reader.size else "it is empty")


def _extends(extension: Record, base: Record) -> bool:
    return extension.in_use == base.in_use and base.is_or_was(extension.base)


class _Sorted:
    """Values by key, in arrays."""

    def __init__(self, keys: scan.Column, values: scan.Column) -> None:
        order = numpy.argsort(keys, kind="stable")
        self._keys, self._values = keys[order].astype("i8"), values[order]

    def within(self, first: int, end: int) -> list[int]:
        start, stop = numpy.searchsorted(self._keys, (first, end))
        return sorted({*self._values[start:stop].tolist()})


class CollectedTable(RecordTable):
    """Raises Unsound if the file is no table. `faults` says which records it lacks."""

    def __init__(self, reader: TolerantReader, tick: Callable[[], None]) -> None:
        super().__init__()
        self._reader = reader
        self.record_size = size = _record_size(reader)
        found = scan.scan(reader.read_at, reader.size // size, size, tick)
        self._numbering = Numbering(found.numbers)
        indexes = self._numbering.indexes(numpy.arange(len(found.states)))
        is_misplaced = (found.numbers != scan.UNKNOWN) & (found.numbers != indexes)
        self._states = numpy.where(is_misplaced, scan.DAMAGED, found.states)
        owners = numpy.where(found.bases > 0, found.bases, indexes)
        self.likely: list[int] = sorted({*owners[found.likely].tolist()})
        extending = numpy.flatnonzero(found.bases)
        self._extensions = _Sorted(found.bases[extending], indexes[extending])
        by_folder_and_length = found.parents.astype("i8") << 8 | found.name_lengths
        self._children = _Sorted(by_folder_and_length, owners[found.named])
        self._count = max(self._numbering.end, self._stated_count())
        self.faults = [*self._find_faults(indexes, int(found.parents.max(initial=0)))]
        self.is_complete = not self.faults

    def __len__(self) -> int:
        return self._count

    def _stated_count(self) -> int:
        with suppress(*records.ERRORS):
            return self.data_of(self._single_record(0)).written_size // self.record_size
        return 0

    def _find_faults(self, indexes: scan.Column, last_folder: int) -> Iterator[str]:
        for hole in self._reader.take_holes()[:1]:
            yield f"cannot be read soundly from offset {hole.extent.offset} ({hole.cause})"
        for gap in self._numbering.gaps():
            yield f"lacks records {gap[0]} to {gap[-1]}"
        sound = numpy.flatnonzero(self._states == scan.SOUND)
        last_sound = int(indexes[sound[-1]]) if len(sound) else 0
        # Zeros at the end are records that were never used, unless a file's folder lies there.
        must_be_there = (indexes < last_sound) | (indexes <= last_folder)
        is_zeroed = (
            (self._states == scan.ZEROS) & must_be_there & (indexes >= _FIRST_ORDINARY_RECORD)
        )
        is_zeroed |= (self._states == scan.ZEROS) & (indexes == 0)
        lost = numpy.flatnonzero(is_zeroed | (self._states == scan.DAMAGED))
        if len(lost):
            first = f"record {indexes[lost[0]]}, at offset {lost[0] * self.record_size}"
            yield f"has {len(lost):,} damaged or zeroed records, the first of which is {first}"
        if self._numbering.end < self._count or self._reader.size % self.record_size:
            last = self._numbering.end - 1
            yield f"is cut short at offset {self._reader.size}, after record {last}"

    def note_damaged(self, index: int) -> None:
        """A record can be damaged behind a sound header."""
        if not self.faults:
            self.faults.append(f"has a damaged record, number {index}")

    def has_record(self, index: int) -> bool:
        position = self._numbering.position(index)
        return position is not None and self._states[position] == scan.SOUND

    def _single_record(self, index: int) -> Record:
        position = self._numbering.position(index)
        if position is None or not self.has_record(index):
            raise Unsound(f"MFT record {index} is not in the collected table")
        data = self._reader.read_at(position * self.record_size, self.record_size)
        with suppress(Unsound):  # the scan has shown that they are applied already
            data = records.restored(data, records.SIGNATURE, "a record")
        return records.read_restored(data, index, _ANY_CLUSTER_SIZE)

    def record(self, index: int) -> Record:
        record = self._single_record(index)
        if record.attribute(records.ATTRIBUTE_LIST):
            others = map(self._single_record, self._extensions.within(index, index + 1))
            own = (each for each in others if _extends(each, record))
            further = [attribute for each in own for attribute in each.attributes]
            record.attributes = joined(record.attributes + further)
        return record

    def read(self, attribute: Attribute, offset: int, size: int) -> bytes:
        """Only the content of small files lies in the table."""
        return (attribute.value or b"")[offset : offset + size]

    def children(self, folder: int, name_length: int | None = None) -> list[int]:
        """Return the live records that name this folder as theirs."""
        if name_length is None:
            return self._children.within(folder << 8, folder + 1 << 8)
        return self._children.within((folder << 8) + name_length, (folder << 8) + name_length + 1)
