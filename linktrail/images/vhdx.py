"""What libvhdi lacks: a check of a VHDX's log, and differencing disks (MS-VHDX 2.2 to 2.6).

It gives wrong bytes for a differencing disk: where 4 GiB have no sector bitmap, it takes the file's
header for one, and it reads a block of zeros from the parent.
"""

import os
import struct
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from uuid import UUID

from linktrail.images.disk_files import Disk
from linktrail.images.open_files import OpenFiles

_HEADERS_AT = 1 << 16, 2 << 16
_HEADER = struct.Struct("<4s4xQ32x16s4xIQ")  # mark, sequence number; the log's GUID, size, offset
_LOG_ENTRY = struct.Struct("<4s28x16s")  # mark, the log's GUID
_LOG_SECTOR, _LARGEST_LOG = 4096, 64 << 20
LOG_NOT_REPLAYED = (
    "was not closed, and its log is not replayed, so its latest changes are missing: "
    "run `qemu-img check -r all` on a copy, and give the copy"
)

_REGION_TABLE_AT, _TABLE_SIZE = 3 << 16, 1 << 16
_REGION = struct.Struct("<16xQ")  # its offset in the file
_ITEM = struct.Struct("<16xI")  # its offset in the metadata region
_BLOCK_TABLE = UUID("2dc27766-f623-4200-9d64-115e9bfd4a08")
_METADATA = UUID("8b7ca206-4790-4b9a-b8fe-575f050f886e")
_FILE_PARAMETERS = UUID("caa16737-fa36-4d43-b3b6-33f0aa44e76b")  # starts with the block size
_LOGICAL_SECTOR_SIZE = UUID("8141bf1d-a96f-4709-ba47-f233a8faab5f")

_ENTRY_SIZE = 8
_STATE, _OFFSET = 7, ~0xFFFFF
_NOT_PRESENT, _FULLY_PRESENT, _PARTLY_PRESENT = 0, 6, 7  # the other states read as zeros
_SECTORS_PER_BITMAP = 1 << 23


def has_pending_log(path: str) -> bool:
    """Whether the file is a VHDX whose current header names a log that has entries."""
    read = partial(OpenFiles().read, path)
    if read(0, 8) != b"vhdxfile":
        return False
    headers = (_HEADER.unpack(read(at, _HEADER.size).ljust(_HEADER.size)) for at in _HEADERS_AT)
    marked = [fields for mark, *fields in headers if mark == b"head"]
    _, guid, size, offset = max(marked, default=(0, b"", 0, 0))
    if not any(guid) or offset > os.path.getsize(path):
        return False
    log = read(offset, min(size, _LARGEST_LOG))
    starts = range(0, len(log) - _LOG_ENTRY.size, _LOG_SECTOR)
    return (b"loge", guid) in (_LOG_ENTRY.unpack_from(log, at) for at in starts)


def _offset_in(table: bytes, name: UUID, entry: struct.Struct) -> int:
    if (at := table.find(name.bytes_le)) < 0:
        raise OSError(f"its tables lack {name}")
    return int(entry.unpack_from(table, at)[0])


class Overlay:
    def __init__(self, path: str, size: int, parent: Disk) -> None:
        self.size = size
        self._parent = parent
        self._read = partial(OpenFiles().read, path)
        regions = self._read(_REGION_TABLE_AT, _TABLE_SIZE)
        self._entries_at = _offset_in(regions, _BLOCK_TABLE, _REGION)
        metadata_at = _offset_in(regions, _METADATA, _REGION)
        self._block_size = self._parameter(metadata_at, _FILE_PARAMETERS)
        self._sector_size = self._parameter(metadata_at, _LOGICAL_SECTOR_SIZE)
        self._blocks_per_bitmap = _SECTORS_PER_BITMAP * self._sector_size // self._block_size

    def _stored(self, offset: int, size: int) -> bytes:
        if len(data := self._read(offset, size)) < size:
            raise OSError("the differencing disk is cut short")
        return data

    def _number(self, offset: int, size: int) -> int:
        return int.from_bytes(self._stored(offset, size), "little")

    def _parameter(self, metadata_at: int, name: UUID) -> int:
        items = self._read(metadata_at, _TABLE_SIZE)
        return self._number(metadata_at + _offset_in(items, name, _ITEM), 4)

    def _entry(self, index: int) -> int:
        return self._number(self._entries_at + index * _ENTRY_SIZE, _ENTRY_SIZE)

    def _block_entry(self, block: int) -> int:
        """The entry of each bitmap follows those of its blocks."""
        return self._entry(block + block // self._blocks_per_bitmap)

    def _are_own(self, sectors: range) -> Iterator[bool]:
        """Tell of each of these sectors of one block whether it has been written."""
        bitmap, first = divmod(sectors.start, _SECTORS_PER_BITMAP)
        bitmap_at = self._entry((bitmap + 1) * (self._blocks_per_bitmap + 1) - 1) & _OFFSET
        first_byte, skipped = divmod(first, 8)
        size = -(-(skipped + len(sectors)) // 8)
        bits = self._stored(bitmap_at + first_byte, size)
        for position in range(skipped, skipped + len(sectors)):
            yield bool(bits[position // 8] >> position % 8 & 1)

    def _inherited(self, offset: int, size: int) -> bytes:
        return self._parent.read_at(offset, size).ljust(size, b"\0")  # a child can have grown

    def _mixed(self, offset: int, size: int, stored_at: int) -> Iterator[bytes]:
        sectors = range(offset // self._sector_size, -(-(offset + size) // self._sector_size))
        start, sector = offset, sectors.start
        for is_own, run in groupby(self._are_own(sectors)):
            sector += len([*run])
            end = min(sector * self._sector_size, offset + size)
            if is_own:
                yield self._stored(stored_at + start - offset, end - start)
            else:
                yield self._inherited(start, end - start)
            start = end

    def _within_a_block(self, offset: int, size: int) -> bytes:
        block, skipped = divmod(offset, self._block_size)
        entry = self._block_entry(block)
        state, stored_at = entry & _STATE, (entry & _OFFSET) + skipped
        if state == _NOT_PRESENT:
            return self._inherited(offset, size)
        if state == _FULLY_PRESENT:
            return self._stored(stored_at, size)
        if state == _PARTLY_PRESENT:
            return b"".join(self._mixed(offset, size, stored_at))
        return bytes(size)

    def read_at(self, offset: int, size: int) -> bytes:
        parts, end = [], min(offset + size, self.size)
        while offset < end:
            left_in_block = self._block_size - offset % self._block_size
            parts.append(self._within_a_block(offset, min(left_in_block, end - offset)))
            offset += left_in_block
        return b"".join(parts)
