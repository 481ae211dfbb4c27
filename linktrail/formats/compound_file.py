"""The OLE compound file that holds an automatic jump list (MS-CFB 2).

The directory is read as a flat list, so that a broken tree hides no stream.
"""

import struct
import sys
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from linktrail.formats import limits, link_header
from linktrail.formats.context import Context, Problem
from linktrail.formats.sectors import END_OF_CHAIN, FREE, LAST_SECTOR, LOST, Area, Chain, Sectors
from linktrail.formats.stream import Extent, Layout, Stream
from linktrail.formats.text import utf16_at
from linktrail.formats.times import FileTime

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
STORAGE, STREAM, ROOT = 1, 2, 5

_HEADER = struct.Struct("<26xH2xHH10xII4xIIIII")
_HEADER_SIZE = 512
_ENTRY = struct.Struct("<66xBxIII20xQQII4x")
_MINI_SECTOR_SIZE = 64
_MINI_STREAM_CUTOFF = 4096
_ROOT_NAME = "Root Entry\0".encode("utf-16-le")


@dataclass(slots=True)
class CompoundHeader:
    """MS-CFB 2.2."""

    major_version: int
    sector_shift: int
    mini_sector_shift: int
    table_sectors: int
    first_directory_sector: int
    mini_stream_cutoff: int
    first_mini_table_sector: int
    mini_table_sectors: int
    first_master_table_sector: int
    master_table_sectors: int

    @property
    def sector_size(self) -> int:
        """The stated size if it is a legal one, else that of the file's version."""
        if self.sector_shift in (9, 12):
            return 1 << self.sector_shift
        return 4096 if self.major_version == 4 else 512


@dataclass(slots=True)
class DirectoryEntry:
    """A stream or storage (MS-CFB 2.6)."""

    offset: int
    index: int
    name: str
    entry_type: int
    left: int
    right: int
    child: int
    creation_time: FileTime | None
    modification_time: FileTime | None
    first_sector: int
    size: int


@dataclass(slots=True)
class NamedStream:
    """A stream and its sectors."""

    entry: DirectoryEntry
    chain: Chain
    space: Sectors

    def read(self) -> Stream:
        return self.space.read(self.chain.sectors, self.entry.size)


@dataclass(slots=True)
class CompoundFile:
    """A container with all its chains followed. Problem offsets are the file's."""

    header: CompoundHeader
    directory: list[DirectoryEntry] = field(default_factory=list)
    streams: list[NamedStream] = field(default_factory=list)
    unused: list[Area] = field(default_factory=list)
    scraps: list[Extent] = field(default_factory=list)  # slack too small to hold a record
    problems: list[Problem] = field(default_factory=list)


def read_compound_header(data: bytes) -> CompoundHeader:
    return CompoundHeader(*_HEADER.unpack(data[: _HEADER.size].ljust(_HEADER.size, b"\0")))


def read_directory(stream: Stream, context: Context) -> Iterator[DirectoryEntry]:
    """Yield the entries in use."""
    data = stream.data
    for index, at in enumerate(range(0, len(data) - 127, 128)):
        kind, left, right, child, created, modified, first, size = _ENTRY.unpack_from(data, at)
        if kind not in (STORAGE, STREAM, ROOT):
            continue
        offset = stream.file_offset(at)
        name = utf16_at(data, at, at + 64)[0]
        creation_time = context.filetime(created, offset + 100, "a directory entry's time")
        modification_time = context.filetime(modified, offset + 108, "a directory entry's time")
        yield DirectoryEntry(
            offset, index, name, kind, left, right, child, creation_time, modification_time,
            first, size,
        )  # fmt: skip


def _numbers(data: bytes) -> "array[int]":
    numbers = array("I", data[: len(data) & ~3])
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


class _Reader:
    """Reads one file, structure by structure, each as far as it goes."""

    def __init__(self, data: bytes) -> None:
        self.file = CompoundFile(read_compound_header(data))
        self.data = data
        self.context = Context(problems=self.file.problems)
        size = self.file.header.sector_size
        self.whole = Stream(data)
        self.sectors = Sectors(self.whole, self.whole, size, size)

    def read(self) -> CompoundFile:
        header = self.file.header
        has_header = self.data.startswith(SIGNATURE) or header.sector_shift in (9, 12)
        if len(self.data) < _HEADER_SIZE:
            self.context.problem(len(self.data), "the compound file is cut short in its header")
            return self.file
        if not self.data.startswith(SIGNATURE):
            self.context.problem(0, "the compound file's signature is missing")
        elif (header.sector_shift, header.mini_sector_shift) not in ((9, 6), (12, 6)):
            self.context.problem(30, "the compound file's sector sizes are not legal ones")
        if has_header:
            self.sectors.table = self._table(self._table_sectors(), "the allocation table")
            self._read_directory()
            self._read_streams()
        self._add_unused(self.sectors)
        return self.file

    def _add_unused(self, space: Sectors) -> None:
        areas = space.unused()
        self.file.unused += islice(areas, limits.LIST_RECORDS)
        if more := next(areas, None):
            cause = f"the limit of {limits.LIST_RECORDS:,} runs of unused space was reached"
            self.file.problems.insert(0, Problem(more.stream.file_offset(0), cause))
        self.file.scraps += space.scraps

    def _table_sectors(self) -> list[int]:
        """Return the allocation table's sectors, from the header and the extended master table."""
        listed = _numbers(self.data[76:_HEADER_SIZE])
        chain = Chain("the allocation table", is_table=True)
        sector = self.file.header.first_master_table_sector
        while self.file.header.master_table_sectors and sector <= LAST_SECTOR:
            if not self.sectors.reserve(sector, chain):
                self.context.problem(68, "the extended master table loops or leaves the file")
                break
            numbers = _numbers(self.sectors.content(sector).ljust(self.sectors.size, b"\xff"))
            sector = numbers.pop()
            listed += numbers
        needed = -(-self.sectors.count * 4 // self.sectors.size)
        found = []
        for sector in listed[: min(self.file.header.table_sectors or needed, needed + 1)]:
            if sector <= LAST_SECTOR and not self.sectors.reserve(sector, chain):
                self.context.problem(76, f"sector {sector} of the allocation table is missing")
                sector = FREE
            found.append(sector)
        return found

    def _table(self, sectors: Sequence[int], name: str) -> "array[int]":
        table = array("I")
        for sector in sectors:
            content = self.sectors.content(sector)
            if content and not any(content):
                self.context.problem(self.sectors.offset(sector), f"a sector of {name} is zeroed")
                content = b""
            table += _numbers(content)
            table.extend([LOST] * (self.sectors.size // 4 - len(content) // 4))
        return table

    def _structure(self, name: str, first: int, pointer: int) -> Sequence[int]:
        chain = Chain(name, is_table=True)
        self.sectors.follow(chain, first, self.sectors.count + 1)
        for fault in chain.faults:
            self.context.problem(pointer, f"the sector chain of {name} {fault}")
        return chain.sectors

    def _read_directory(self) -> None:
        first = self.file.header.first_directory_sector
        if self.sectors.content(first)[66:67] not in (bytes([ROOT]), b"\0"):
            self.context.problem(48, "the header does not lead to the directory")
            roots = range(self.sectors.count)
            first = next((s for s in roots if self.sectors.content(s).startswith(_ROOT_NAME)), FREE)
        stream = self.sectors.read(self._structure("the directory", first, 48))
        for entry in read_directory(stream, self.context):
            if len(self.file.directory) > limits.LIST_RECORDS + 2:
                cause = f"the limit of {limits.LIST_RECORDS:,} streams in one file was reached"
                self.file.problems.insert(0, Problem(entry.offset, cause))
                return
            self.file.directory.append(entry)
        if self.file.directory and self.file.directory[0].entry_type == ROOT:
            self._check_tree()
        else:
            self.context.problem(stream.file_offset(0), "the directory has lost its root entry")

    def _check_tree(self) -> None:
        entries = {entry.index: entry for entry in self.file.directory}
        pending, seen = [self.file.directory[0]], {self.file.directory[0].index}
        while pending:
            entry = pending.pop()
            for index in (entry.left, entry.right, entry.child):
                if index in seen:
                    self.context.problem(
                        entry.offset, "the directory tree loops or is cross-linked"
                    )
                elif index in entries:
                    seen.add(index)
                    pending.append(entries[index])
                elif index != FREE:
                    self.context.problem(entry.offset, f"directory entry {index} is missing")
        if cut_off := [entry for index, entry in entries.items() if index not in seen]:
            cause = f"{len(cut_off)} directory entries are outside the tree; they were read as well"
            self.context.problem(cut_off[0].offset, cause)

    def _mini_stream(self) -> Layout:
        root = next((entry for entry in self.file.directory if entry.entry_type == ROOT), None)
        if root:
            first = root.first_sector if root.size else END_OF_CHAIN
        else:  # of the chains that nothing names, the mini stream is the one with the links
            links = {
                chain[0]: self.sectors.read(chain).data.count(link_header.SIGNATURE)
                for chain in self.sectors.orphan_chains()
            }
            first = max(links, key=links.__getitem__) if any(links.values()) else END_OF_CHAIN
        sectors = self._structure("the mini stream", first, root.offset if root else 0)
        stream = Layout(self.sectors.locate(sectors))
        if root and stream.size <= root.size - _MINI_SECTOR_SIZE:
            cause = f"the mini stream holds {stream.size} of its {root.size} bytes"
            self.context.problem(root.offset, cause)
        return stream

    def _read_streams(self) -> None:
        header = self.file.header
        first = header.first_mini_table_sector
        name = "the mini allocation table"
        in_use = header.mini_table_sectors or 0 < first <= LAST_SECTOR
        table = self._table(self._structure(name, first, 60) if in_use else [], name)
        mini = Sectors(self.whole, self._mini_stream(), 0, _MINI_SECTOR_SIZE)
        mini.table = table
        entries = [entry for entry in self.file.directory if entry.entry_type == STREAM]
        mini_starts = {e.first_sector for e in entries if 0 < e.size < _MINI_STREAM_CUTOFF}
        for entry in entries:
            small = entry.size < _MINI_STREAM_CUTOFF
            space = mini if small else self.sectors
            chain = Chain(f"stream {entry.name}")
            needed = -(-entry.size // space.size)
            space.follow(chain, entry.first_sector, needed, mini_starts if small else None)
            space.close(chain, entry.size)
            self.file.streams.append(NamedStream(entry, chain, space))
        self._add_unused(mini)


def read_compound_file(data: bytes) -> CompoundFile:
    """Read a compound file. Damage never raises: it is listed, and costs only what it touches."""
    return _Reader(data).read()
