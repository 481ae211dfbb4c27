"""The master file table of a volume: its records by number, their data and their paths."""

import struct
from collections.abc import Iterator
from functools import cached_property

from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.record_table import RecordTable, joined
from linktrail.file_systems.ntfs.records import Attribute, Record, index_of
from linktrail.file_systems.runs import (
    BOOT_SECTOR_SIZE,
    Unsound,
    VolumeBytes,
    parts_within,
    read_runs,
)
from linktrail.formats.stream import Extent
from linktrail.images import boot_sectors
from linktrail.images.damage import Layout

BITMAP, UPPER_CASE = 6, 10  # records of NTFS's own files

_BOOT = struct.Struct("<3x8s61xI")  # signature, serial
_SIGNATURE = b"NTFS    "
_LIST_ENTRY = struct.Struct(
    "<4xH10xQ"
)  # of an attribute list: its length, the record that it names
_LARGEST_LIST = 256 << 10
_KEPT_BACK = 64  # records at the table's start, some of which formatting leaves unused
_LONGEST_DAMAGE = 8  # records of zeros; more in a row are taken as room that the table has gained


def ntfs_serial(boot_sector: bytes) -> int | None:
    """Return the lower half of the serial, as links record it, or None if this is not NTFS."""
    signature, serial = _BOOT.unpack_from(boot_sector)
    return int(serial) if signature == _SIGNATURE else None


class Table(RecordTable):
    def __init__(self, volume: VolumeBytes) -> None:
        super().__init__()
        self.volume = volume
        self.stand_ins: dict[int, Record] = {}  # for damaged records
        if not (layout := boot_sectors.ntfs_layout(volume.read_at(0, BOOT_SECTOR_SIZE))):
            raise Unsound("the boot sector is damaged")
        self.cluster_size, self.record_size = layout.cluster_size, layout.record_size
        first = volume.read_at(layout.table_at, self.record_size)
        self._data = self.data_of(records.read_record(first, 0, self.cluster_size))
        self._data = self.data_of(self.record(0))  # the first runs lead to those in other records

    def __len__(self) -> int:
        return min(self._data.written_size, self.volume.size) // self.record_size

    def read(self, attribute: Attribute, offset: int, size: int) -> bytes:
        if attribute.value is not None:
            return attribute.value[offset : offset + size]
        size = max(0, min(size, attribute.size - offset))
        written = max(0, min(size, attribute.written_size - offset))
        return read_runs(self.volume, attribute.runs, offset, written).ljust(size, b"\0")

    def raw_records(self, first: int, count: int) -> bytes:
        return self.read(self._data, first * self.record_size, count * self.record_size)

    @cached_property
    def _bitmap(self) -> bytes:
        bitmap = self.record(0).attribute(records.BITMAP)
        return self.read(bitmap, 0, len(self) // 8 + 1) if bitmap else b""

    def is_marked_in_use(self, index: int) -> bool:
        """Ask the table's own bitmap, which knows it of a damaged record too."""
        byte, bit = divmod(index, 8)
        return byte < len(self._bitmap) and bool(self._bitmap[byte] >> bit & 1)

    def _is_zeros(self, index: int) -> bool:
        return not any(self.raw_records(index, 1))

    def was_never_used(self, index: int) -> bool:
        """Records are given out lowest first, so a few of zeros amid the others are damage."""
        if not self._is_zeros(index) or self.is_marked_in_use(index):
            return False
        around = range(index - _LONGEST_DAMAGE, index + _LONGEST_DAMAGE + 1)
        return index < _KEPT_BACK or sum(map(self._is_zeros, around)) > _LONGEST_DAMAGE

    def _single_record(self, index: int) -> Record:
        if index in self.stand_ins:
            return self.stand_ins[index]
        if index >= len(self):
            raise Unsound(f"there is no MFT record {index}")
        raw = self.raw_records(index, 1)
        record = records.read_record(raw, index, self.cluster_size)
        if record.in_use and records.stated_index(raw) not in (0, index):
            raise Unsound(f"MFT record {index} has another record in its place")
        return record

    def _listed_indexes(self, attribute_list: Attribute) -> Iterator[int]:
        data, at = self.read(attribute_list, 0, _LARGEST_LIST), 0
        while at + _LIST_ENTRY.size <= len(data):
            length, reference = _LIST_ENTRY.unpack_from(data, at)
            yield index_of(reference)
            at += max(length, _LIST_ENTRY.size)

    def _extensions(self, base: Record, attribute_list: Attribute) -> Iterator[Record]:
        """A deleted file's list, and the records that it names, may have gone to other files."""
        for index in sorted({*self._listed_indexes(attribute_list)} - {base.index}):
            try:
                extension = self._single_record(index)
            except Unsound:
                if base.in_use:
                    raise
                continue
            if index_of(extension.base) == base.index and base.is_or_was(extension.base):
                yield extension

    def record(self, index: int) -> Record:
        record = self._single_record(index)
        if attribute_list := record.attribute(records.ATTRIBUTE_LIST):
            extensions = self._extensions(record, attribute_list)
            further = [attribute for each in extensions for attribute in each.attributes]
            record.attributes = joined(record.attributes + further)
        return record

    def _place(self, index: int) -> list[Extent]:
        parts = parts_within(self._data.runs, index * self.record_size, self.record_size)
        return [Extent(part.volume_offset, part.size) for part in parts]

    def layout(self, index: int, stream: str = "") -> Layout:
        """Return where a file's records and data lie, as far as its records still say."""
        places = self._place(index)
        try:
            record = self.record(index)
            attribute_list = record.attribute(records.ATTRIBUTE_LIST)
            listed = {*self._listed_indexes(attribute_list)} if attribute_list else set()
        except records.ERRORS:
            return Layout(places, runs=[])
        places += [place for each in sorted(listed - {index}) for place in self._place(each)]
        data = record.attribute(records.DATA, stream)
        if data and data.is_compressed:  # its bytes are not where its runs say
            return Layout(places + [Extent(run.volume_offset, run.size) for run in data.runs], [])
        return Layout(places, data.runs if data else [])
