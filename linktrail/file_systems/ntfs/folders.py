"""Finding a file by its path, down each folder's index as Windows does."""

import struct
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.record_table import ROOT, RecordTable
from linktrail.file_systems.ntfs.records import Record, index_of
from linktrail.file_systems.ntfs.table import UPPER_CASE, Table
from linktrail.file_systems.runs import Unsound
from linktrail.file_systems.statuses import CannotTell

_INDEX_NAME = "$I30"
_NODE_SIGNATURE = b"INDX"
_ROOT = struct.Struct("<8xI4x")  # the size of a node; the root's entries' header follows
_NODE_HEADER_AT = 24
_NODE_HEADER = struct.Struct("<II")  # where the entries begin and end, from here
_ENTRY = struct.Struct("<QH2xH2x")  # reference, length, flags; the name follows
_CHILD = struct.Struct("<Q")  # ends an entry that has one
_HAS_CHILD, _LAST = 1, 2
_UPPER_CASES = struct.Struct("<65536H")
_LARGEST_NODE = 64 << 10
_DEEPEST = 32
_CACHED_NODES = 2048


class _Node(NamedTuple):
    """Its entries are in order of their names. Only those that a search meets are decoded."""

    data: bytes
    offsets: list[int]  # of its entries; the last one has no name

    def reference(self, at: int) -> int:
        reference, _, _ = _ENTRY.unpack_from(self.data, at)
        return int(reference)

    def name(self, at: int) -> str:
        return records.read_name(self.data, at + _ENTRY.size).text

    def child(self, at: int) -> int | None:
        """Return the number of the node that has the names before this entry's."""
        _, length, flags = _ENTRY.unpack_from(self.data, at)
        (number,) = _CHILD.unpack_from(self.data, at + length - _CHILD.size)
        return int(number) if flags & _HAS_CHILD else None


def _node_of(data: bytes, header_at: int) -> _Node:
    start, end = _NODE_HEADER.unpack_from(data, header_at)
    offsets, at = [], header_at + start
    while at < header_at + end:
        offsets.append(at)
        _, length, flags = _ENTRY.unpack_from(data, at)
        if flags & _LAST:
            return _Node(data, offsets)
        at += length or end
    raise Unsound("a folder's index has no end")


def references_in_root(folder: Record) -> list[int]:
    """Return the files that the part of a folder's index within its own record names."""
    root = folder.attribute(records.INDEX_ROOT, _INDEX_NAME)
    if not root or not root.value:
        return []
    node = _node_of(root.value, _ROOT.size)
    return [*map(node.reference, node.offsets[:-1])]


class Folders(ABC):
    """A volume's files by their paths."""

    def __init__(self, table: RecordTable) -> None:
        self._table = table
        self._child = lru_cache(_CACHED_NODES)(self._find_child)

    @abstractmethod
    def sort_key(self, name: str) -> bytes:
        """Return what is equal for names that are the same to this volume."""

    @abstractmethod
    def _find_child(self, folder: int, name: str) -> Record | None: ...

    @abstractmethod
    def children(self, folder: int) -> Iterator[Record]:
        """Yield the live files and folders in a folder."""

    def at_path(self, path: Sequence[str]) -> Record | None:
        """Return the file or folder at a path, of long names or short ones."""
        if not path:
            return self._table.cached_record(ROOT)
        record = self._child(ROOT, path[0])
        for name in path[1:]:
            if record and record.is_junction:
                raise CannotTell
            record = self._child(record.index, name) if record and record.is_folder else None
        return record


class IndexedFolders(Folders):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._cluster_size = table.cluster_size
        self._node = lru_cache(_CACHED_NODES)(self._read_node)

    @cached_property
    def _upper_cases(self) -> tuple[int, ...]:
        data = self._table.data_of(self._table.record(UPPER_CASE))
        letters = _UPPER_CASES.unpack(self._table.read(data, 0, _UPPER_CASES.size))
        if "a".translate(letters) != "A" or letters.count(0) > 1:
            raise Unsound("the table of upper case letters is damaged")
        return letters

    def sort_key(self, name: str) -> bytes:
        return name.translate(self._upper_cases).encode("utf-16-be", "surrogatepass")

    def _nodes(self, folder: int, *passed_over: type[Exception]) -> Iterator[_Node]:
        pending: list[int | None] = [None]
        seen = {*pending}
        while pending:
            with suppress(*passed_over):
                node = self._node(folder, pending.pop())
                below = {*map(node.child, node.offsets)} - seen
                seen |= below
                pending += below
                yield node

    def children(self, folder: int) -> Iterator[Record]:
        references = {
            node.reference(at) for node in self._nodes(folder) for at in node.offsets[:-1]
        }
        return filter(None, map(self._live_record, sorted(references)))

    def readable_entries(self, folder: int) -> Iterator[tuple[int, bytes]]:
        """Yield each reference with its $FILE_NAME, from those nodes that are not damaged."""
        for node in self._nodes(folder, *records.ERRORS):
            for at, end in pairwise(node.offsets):
                yield node.reference(at), node.data[at + _ENTRY.size : end]

    def _live_record(self, reference: int) -> Record | None:
        record = self._table.cached_record(index_of(reference))
        return record if record.in_use and record.reference == reference else None

    def _find_child(self, folder: int, name: str) -> Record | None:
        reference = self._reference_in(folder, self.sort_key(name))
        if reference is None:
            return None
        if record := self._live_record(reference):
            return record
        raise Unsound(f"MFT record {index_of(reference)} is not the file that its folder says")

    def _reference_in(self, folder: int, wanted: bytes) -> int | None:
        number = None
        for _ in range(_DEEPEST):
            node = self._node(folder, number)
            at, is_match = self._first_not_before(node, wanted)
            if is_match:
                return node.reference(at)
            if (number := node.child(at)) is None:
                return None
        raise Unsound(f"the index of MFT record {folder} loops")

    def _first_not_before(self, node: _Node, wanted: bytes) -> tuple[int, bool]:
        """Return that entry's offset, and whether it has the wanted name."""

        def key(at: int) -> bytes:
            return self.sort_key(node.name(at))

        named_count = len(node.offsets) - 1
        position = bisect_left(node.offsets, wanted, hi=named_count, key=key)
        at = node.offsets[position]
        return at, position < named_count and key(at) == wanted

    def _read_node(self, folder: int, number: int | None) -> _Node:
        """Return a node of a folder's index, or with None its root."""
        what = f"the index of MFT record {folder}"
        record = self._table.cached_record(folder)
        root = record.attribute(records.INDEX_ROOT, _INDEX_NAME)
        if not root or not root.value:
            raise Unsound(f"{what} is missing")
        if number is None:
            return _node_of(root.value, _ROOT.size)
        nodes = record.attribute(records.INDEX_ALLOCATION, _INDEX_NAME)
        (size,) = _ROOT.unpack_from(root.value)
        if not nodes or size > _LARGEST_NODE:
            raise Unsound(f"{what} is damaged")
        unit = self._cluster_size if size >= self._cluster_size else records.SECTOR
        data = records.restored(self._table.read(nodes, number * unit, size), _NODE_SIGNATURE, what)
        return _node_of(data, _NODE_HEADER_AT)
