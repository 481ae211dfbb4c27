"""The journal's records, read in order and past damage."""

import re
import struct
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from linktrail.errors import cause
from linktrail.file_systems.ntfs.records import text
from linktrail.files.trees.streams import Content
from linktrail.formats.times import LAST_FILETIME

# Reasons. Those of one opened file add up from record to record, until it is closed.
OVERWRITTEN, EXTENDED, TRUNCATED = 0x1, 0x2, 0x4
CREATED, DELETED, OLD_NAME, NEW_NAME = 0x100, 0x200, 0x1000, 0x2000
CLOSED = 0x80000000
DATA_CHANGED = OVERWRITTEN | EXTENDED | TRUNCATED

_HEADER = struct.Struct("<IHH")  # length, major and minor version
# File, parent, USN, time, reasons, attributes, the name's size and offset. Version 3 has references
# of 128 bits, of which NTFS uses the lower half.
_LAYOUTS = {2: struct.Struct("<8xQQQQI8xIHH"), 3: struct.Struct("<8xQ8xQ8xQQI8xIHH")}
_START_OF_A_RECORD = re.compile(rb"(?=.[\x00-\x02]\0\0[\x02\x03]\0\0\0)", re.DOTALL)
_NOT_ZERO = re.compile(rb"[^\0]")
_IS_FOLDER = 0x10
_ALIGNMENT, _PAGE, _CHUNK = 8, 4096, 1 << 20
_LAST_LIKELY_VERSION = 255
_PROBE_STEP = 256 << 10


class UsnRecord(NamedTuple):
    reference: int
    parent: int
    usn: int
    ticks: int  # a FILETIME
    reasons: int
    is_folder: bool
    name: str


class Gap(NamedTuple):
    """A place at which records are lost."""

    offset: int
    cause: str


def _may_hold_data(content: Content, offset: int) -> bool:
    try:
        return bool(_NOT_ZERO.search(content.read_at(offset, _PAGE)))
    except OSError:
        return True


def start_of_records(content: Content, start: int) -> int:
    """Return an offset shortly before the first record, without reading all zeros before it.

    Windows frees the journal's oldest part, and a copy of it can begin with gigabytes of zeros.
    """
    last_page = max(content.size - _PAGE, start)
    for offset in (*range(start, last_page, _PROBE_STEP), last_page):
        if _may_hold_data(content, offset):
            before = max(start, offset - _PROBE_STEP)
            return before - (before - start) % _PAGE
    return start


def _decoded(data: bytes, at: int, length: int, layout: struct.Struct) -> UsnRecord | None:
    if length <= layout.size:
        return None
    reference, parent, usn, ticks, reasons, flags, size, name_at = layout.unpack_from(data, at)
    fits = name_at >= layout.size and size and not size % 2 and name_at + size <= length
    if not fits or not 0 < ticks <= LAST_FILETIME:
        return None
    name = text(data[at + name_at : at + name_at + size])
    if "\0" in name:
        return None
    return UsnRecord(reference, parent, usn, ticks, reasons, bool(flags & _IS_FOLDER), name)


class RecordReader:
    """Yields the records that have a name and a time, and tells `on_gap` what is lost between."""

    def __init__(self, content: Content, on_gap: Callable[[Gap], None], tick: Callable[[], None]):
        self._content, self._on_gap, self._tick = content, on_gap, tick
        self._end_of_last: int | None = None  # None before the first record
        self._is_in_gap = False

    def records(self, start: int) -> Iterator[UsnRecord]:
        offset, size = start, self._content.size
        while offset < size:
            self._tick()
            wanted = min(_CHUNK + _PAGE, size - offset)
            data = self._read(offset, wanted)
            is_last = offset + wanted >= size
            offset += yield from self._in_chunk(data, offset, len(data) if is_last else _CHUNK)

    def _read(self, offset: int, size: int) -> bytes:
        """Pages that cannot be read come as zeros."""
        try:
            data = self._content.read_at(offset, size)
            why = "the file ends before its stated size"
        except Exception as error:  # each kind of container raises its own kinds
            data, why = b"", f"it cannot be read ({cause(error)})"
        if len(data) == size:
            return data
        if size <= _PAGE:
            self._on_gap(Gap(offset + len(data), why))
            return data.ljust(size, b"\0")
        pages = range(offset, offset + size, _PAGE)
        return b"".join(self._read(at, min(_PAGE, offset + size - at)) for at in pages)

    def _gap(self, offset: int, why: str) -> None:
        if not self._is_in_gap:
            self._on_gap(Gap(offset, why))
        self._is_in_gap = True

    def _check_zeros_before(self, offset: int, length: int) -> None:
        """Windows leaves zeros only where the next record does not fit into its page."""
        if self._end_of_last is not None and offset - self._end_of_last >= length:
            self._gap(self._end_of_last, f"{offset - self._end_of_last:,} bytes are zeros")

    def _in_chunk(self, data: bytes, base: int, end: int) -> Generator[UsnRecord, None, int]:
        """Yield the records that begin before `end`, and return where the next one may begin."""
        at = 0
        while at < end:
            length, version, _ = _HEADER.unpack_from(data[at : at + 8].ljust(8, b"\0"))
            if not length and not version:
                match = _NOT_ZERO.search(data, at + _ALIGNMENT)
                at = match.start() - match.start() % _ALIGNMENT if match else len(data)
                continue
            is_sized = _HEADER.size <= length <= _PAGE and not length % _ALIGNMENT
            if is_sized and at + length > len(data):
                self._gap(base + at, "its last record is cut short")
                return len(data)
            layout = _LAYOUTS.get(version)
            record = _decoded(data, at, length, layout) if is_sized and layout else None
            is_other_version = is_sized and not layout and 0 < version <= _LAST_LIKELY_VERSION
            if not record and (self._is_in_gap or not is_other_version):
                self._gap(base + at, "there is no sound record")
                at = _next_likely_start(data, at + _ALIGNMENT, end)
                continue
            if base + at != self._end_of_last:
                self._check_zeros_before(base + at, length)
            at += length
            self._end_of_last, self._is_in_gap = base + at, False
            if record:
                yield record
        return at


def _next_likely_start(data: bytes, at: int, end: int) -> int:
    starts = (match.start() for match in _START_OF_A_RECORD.finditer(data, at))
    return next((start for start in starts if not start % _ALIGNMENT), max(at, end))
