"""What one segment file holds: its tables in order, and where chunks may be lost between them."""

import os
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple

from linktrail.images.ewf import sections, tables
from linktrail.images.ewf.sections import Geometry, Section, TableHeader
from linktrail.images.ewf.tables import Table
from linktrail.images.open_files import OpenFiles

_GEOMETRY_KINDS = (b"volume", b"disk", b"data")
_MOST_ENTRIES = 1 << 22  # EnCase writes 65,534 at most


class Gap(NamedTuple):
    """An unknown number of chunks is lost here, perhaps none."""

    cause: str


class _Unlisted(NamedTuple):
    """The content of a `sectors` section, until a table lists its chunks."""

    start: int
    end: int


@dataclass(slots=True)
class Segment:
    path: str
    geometry: Geometry | None = None
    parts: list[Table | Gap | _Unlisted] = field(default_factory=list)
    errors: list[tuple[int, int]] = field(default_factory=list)  # first sector, sectors
    faults: list[str] = field(default_factory=list)
    is_followed: bool = False  # it ends in `next`
    is_final: bool = False  # it ends in `done`

    @property
    def name(self) -> str:
        return os.path.basename(self.path)

    def pieces(self, geometry: Geometry) -> list[Table | Gap]:
        """Return its tables and gaps. Tables that are lost are rebuilt from their chunks."""
        pieces: list[Table | Gap] = []
        for part in self.parts:
            if not isinstance(part, _Unlisted):
                pieces.append(part)
                continue
            table = tables.rebuild(self.path, part.start, part.end, geometry, OpenFiles().read)
            pieces.append(table)
            if table.chunks_end < part.end:
                lost_table = f"the segment {self.name} lacks a table"
                pieces.append(Gap(self.faults[0] if self.faults else lost_table))
        return pieces


class _Reader:
    def __init__(self, path: str, file: BinaryIO) -> None:
        self._segment = Segment(path)
        self._file = file
        self._size = file.seek(0, os.SEEK_END)
        self._awaits_copy: Table | None = None

    def read(self) -> Segment:
        for section in sections.walk(self._file, self._size):
            if section.is_last:
                self._segment.is_followed = section.kind == b"next"
                self._segment.is_final = section.kind == b"done"
                return self._segment
            self._add(section._replace(end=min(section.end, self._size)))
        self._add_gap(f"the segment {self._segment.name} is cut short")
        return self._segment

    def _add(self, section: Section) -> None:
        segment, original = self._segment, self._awaits_copy
        self._awaits_copy = None
        if section.kind in _GEOMETRY_KINDS:
            segment.geometry = segment.geometry or sections.read_geometry(self._file, section)
        elif section.kind == b"sectors":
            segment.parts.append(_Unlisted(section.start, section.end))
        elif section.kind == b"table2" and original:
            if header := self._table_header(section):
                original.copies.append(header.entries_at)
        elif section.kind in (b"table", b"table2"):
            self._add_table(section)
        elif section.kind == b"error2":
            self._add_errors(section)
        elif not section.kind:
            self._add_lost(section)

    def _add_gap(self, cause: str) -> None:
        self._segment.parts.append(Gap(cause))
        self._segment.faults.append(cause)

    def _add_lost(self, section: Section) -> None:
        if section.end < self._size:  # or else the segment is called cut short
            self._add_gap(f"a section of the segment {self._segment.name} fails its checksum")

    def _add_errors(self, section: Section) -> None:
        errors = sections.read_errors(self._file, section)
        if errors is None:
            self._segment.faults.append("its list of acquisition errors fails its checksum")
        self._segment.errors += errors or []

    def _table_header(self, section: Section) -> TableHeader | None:
        """Return a table's header, if it is sound and all its entries are there."""
        header = sections.read_table_header(self._file, section)
        if not header or header.base > self._size:
            return None
        room = (section.end - header.entries_at) // tables.ENTRY_SIZE
        return header if header.entry_count <= min(room, _MOST_ENTRIES) else None

    def _take_unlisted(self) -> _Unlisted | None:
        """Take out the `sectors` section that the next table is about."""
        parts = self._segment.parts
        for index in reversed(range(len(parts))):
            if isinstance(part := parts[index], _Unlisted):
                del parts[index]
                return part
            if isinstance(part, Table):
                break
        return None

    def _add_table(self, section: Section) -> None:
        if not (header := self._table_header(section)):
            self._add_lost(section)
            return
        sectors = self._take_unlisted()
        entries_end = header.entries_at + header.entry_count * tables.ENTRY_SIZE
        self._awaits_copy = Table(
            path=self._segment.path,
            count=header.entry_count,
            base=header.base,
            chunks_start=sectors.start if sectors else entries_end,
            chunks_end=sectors.end if sectors else section.end,
            is_inline=not sectors,
            copies=[header.entries_at],
        )
        self._segment.parts.append(self._awaits_copy)


def read_segment(path: str) -> Segment:
    with open(path, "rb") as file:
        return _Reader(path, file).read()
