"""The sections of one segment file, and the small structures in them."""

import re
import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from linktrail.formats.stream import Extent

SIGNATURE = b"EVF\t\r\n\xff\0"
CHECKSUM_SIZE = 4  # Adler-32, after most structures

_FILE_HEADER = struct.Struct("<8sxH2x")  # signature, segment number
_DESCRIPTOR = struct.Struct("<16sQQ40x")  # kind, offset of the next section, size
_DESCRIPTOR_SIZE = _DESCRIPTOR.size + CHECKSUM_SIZE
# Chunks, sectors per chunk, bytes per sector, sectors, and the identifier of the segment set.
_VOLUME = struct.Struct("<4xIIIQ40x16s968x")
_SMART_VOLUME = struct.Struct("<4xIIII70x")
_TABLE_HEADER = struct.Struct("<I4xQ4x")  # entries, the offset that they count from
_ERRORS_HEADER = struct.Struct("<I512x")  # entries
_ERROR = struct.Struct("<II")  # first sector, sectors

_LAST_KINDS = (b"next", b"done")
_KINDS_WORTH_FINDING = re.compile(rb"(?:volume|data|sectors|table2?|error2|next|done)\0{9}")
_SEARCH_STEP = 1 << 20
_LARGEST_CHUNK = 128 << 20  # 32,768 sectors of 4,096 bytes
_MOST_ERRORS = 1 << 20


class Section(NamedTuple):
    """`start` and `end` are those of its content. The end can lie past that of a cut file."""

    kind: bytes
    start: int
    end: int

    @property
    def is_last(self) -> bool:
        return self.kind in _LAST_KINDS


class Geometry(NamedTuple):
    size: int
    chunk_size: int
    sector_size: int
    identifier: bytes  # of the set of segments; zeros in older formats

    @property
    def chunk_count(self) -> int:
        return -(-self.size // self.chunk_size)

    def extent_of(self, first_chunk: int, chunks: int = 1) -> Extent:
        offset = first_chunk * self.chunk_size
        return Extent(offset, min(chunks * self.chunk_size, self.size - offset))


class TableHeader(NamedTuple):
    entry_count: int
    base: int
    entries_at: int


def is_sealed(data: bytes) -> bool:
    """Whether bytes end in their own checksum."""
    content, checksum = data[:-CHECKSUM_SIZE], data[-CHECKSUM_SIZE:]
    return bool(content) and zlib.adler32(content) == int.from_bytes(checksum, "little")


def _read_sealed(file: BinaryIO, offset: int, size: int) -> bytes | None:
    file.seek(offset)
    data = file.read(size + CHECKSUM_SIZE)
    return data[:size] if len(data) == size + CHECKSUM_SIZE and is_sealed(data) else None


def segment_number(head: bytes) -> int | None:
    """Return which segment a file is, by its first bytes, or None if it is none."""
    if len(head) < _FILE_HEADER.size:
        return None
    signature, number = _FILE_HEADER.unpack_from(head)
    return number if signature == SIGNATURE else None


def _section_at(file: BinaryIO, offset: int) -> Section | None:
    if not (descriptor := _read_sealed(file, offset, _DESCRIPTOR.size)):
        return None
    padded_kind, next_offset, size = _DESCRIPTOR.unpack(descriptor)
    kind, start = padded_kind.partition(b"\0")[0], offset + _DESCRIPTOR_SIZE
    # An E01 that lies on the imaged disk has descriptors too, but they point elsewhere.
    if kind in _LAST_KINDS:
        return Section(kind, start, start) if next_offset in (offset, start) else None
    if next_offset < start or size not in (0, next_offset - offset):
        return None
    return Section(kind, start, next_offset)


def _search_section(file: BinaryIO, offset: int, file_size: int) -> Section | None:
    for step in range(offset, file_size, _SEARCH_STEP):
        file.seek(step)
        for match in _KINDS_WORTH_FINDING.finditer(file.read(_SEARCH_STEP + _DESCRIPTOR_SIZE)):
            if section := _section_at(file, step + match.start()):
                return section
    return None


def walk(file: BinaryIO, file_size: int) -> Iterator[Section]:
    """Yield the sections in order. One with no kind stands for bytes whose descriptor is lost."""
    offset = _FILE_HEADER.size
    while offset + _DESCRIPTOR_SIZE <= file_size:
        if not (section := _section_at(file, offset)):
            section = _search_section(file, offset, file_size)
            end = section.start - _DESCRIPTOR_SIZE if section else file_size
            yield Section(b"", offset + _DESCRIPTOR_SIZE, end)
            if not section:
                return
        yield section
        if section.is_last:
            return
        offset = section.end


def read_geometry(file: BinaryIO, section: Section) -> Geometry | None:
    """Read a `volume` or `disk` section, or its copy in a `data` section."""
    if data := _read_sealed(file, section.start, _VOLUME.size):
        chunks, sectors_per_chunk, sector_size, sectors, identifier = _VOLUME.unpack(data)
    elif data := _read_sealed(file, section.start, _SMART_VOLUME.size):
        chunks, sectors_per_chunk, sector_size, sectors = _SMART_VOLUME.unpack(data)
        identifier = bytes(16)
    else:
        return None
    size, chunk_size = sectors * sector_size, sectors_per_chunk * sector_size
    if not 0 < chunk_size <= _LARGEST_CHUNK or not 0 < size <= (chunks + 1) * chunk_size:
        return None
    return Geometry(
        size=size, chunk_size=chunk_size, sector_size=sector_size, identifier=identifier
    )


def read_table_header(file: BinaryIO, section: Section) -> TableHeader | None:
    """Read the start of a `table` section, or of its copy in a `table2` section."""
    if not (data := _read_sealed(file, section.start, _TABLE_HEADER.size)):
        return None
    entry_count, base = _TABLE_HEADER.unpack(data)
    return TableHeader(entry_count, base, section.start + _TABLE_HEADER.size + CHECKSUM_SIZE)


def read_errors(file: BinaryIO, section: Section) -> list[tuple[int, int]] | None:
    """Return the runs of sectors that could not be acquired, or None if their list is damaged."""
    if not (header := _read_sealed(file, section.start, _ERRORS_HEADER.size)):
        return None
    (count,) = _ERRORS_HEADER.unpack(header)
    if not count:
        return []
    if count > _MOST_ERRORS:
        return None
    entries_at = section.start + _ERRORS_HEADER.size + CHECKSUM_SIZE
    entries = _read_sealed(file, entries_at, count * _ERROR.size)
    return [*_ERROR.iter_unpack(entries)] if entries else None
