"""Deleted files, from the free records of the master file table."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import Any

from linktrail.errors import cause
from linktrail.file_systems.deleted_content import (
    Claims,
    DeletedContent,
    Recency,
    Warn,
    lost_to_live_files,
)
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.record_table import Path
from linktrail.file_systems.ntfs.records import Attribute, Record
from linktrail.file_systems.ntfs.search import Search
from linktrail.file_systems.ntfs.table import BITMAP, Table
from linktrail.file_systems.runs import parts_within
from linktrail.files.selection import is_likely_folder, is_likely_name
from linktrail.formats.stream import Extent

_BITMAP_PAGE = 4096
_CACHED_PAGES = 256
_FIRST_ORDINARY_RECORD = 16


class DeletedFiles:
    def __init__(self, table: Table, search: Search, volume: Any) -> None:
        """`volume` is libfsntfs's, which can undo compression."""
        self._table, self._search, self._volume = table, search, volume
        self._claims = Claims(search.free.claims, self._recency)
        bitmap = table.data_of(table.record(BITMAP))
        self._read_bitmap = lru_cache(_CACHED_PAGES)(partial(table.read, bitmap))

    def find(
        self, folders_taken_whole: Iterable[int] | None, warn: Warn
    ) -> Iterator[DeletedContent]:
        """Yield those of likely names, and those in and below these folders, or with None all."""
        by_folder = self._search.free.by_folder
        folders = by_folder if folders_taken_whole is None else folders_taken_whole
        found = {index for folder in folders for index in by_folder.get(folder, ())}
        found |= self._search.likely_and_free
        pending = sorted(found, reverse=True)
        while pending:
            index = pending.pop()
            try:
                record = self._table.record(index)
                path = self._path_if_wanted(record, take_all=folders_taken_whole is None)
                if path and record.is_folder:
                    below = {*by_folder.get(index, ())} - found
                    found |= below
                    pending += sorted(below, reverse=True)
                elif path and (data := record.attribute(records.DATA)):
                    yield self._content(record, data, path)
            except records.ERRORS as error:
                warn(f"a deleted file cannot be read: {cause(error)}")

    def _path_if_wanted(self, record: Record, take_all: bool) -> Path | None:
        if record.in_use or record.base or record.index < _FIRST_ORDINARY_RECORD:
            return None
        for path in map(self._table.known_path, record.names):
            folders = path if record.is_folder else path[:-1]
            has_likely_name = not record.is_folder and is_likely_name(path[-1])
            if take_all or has_likely_name or any(map(is_likely_folder, folders)):
                return path
        return None

    def _content(self, record: Record, data: Attribute, path: Path) -> DeletedContent:
        size = min(data.size, self._table.volume.size)
        read_at = partial(self._table.read, data)
        lost = [*self._lost_parts(record, data, size)] if data.value is None else []
        if data.is_compressed and data.value is None:
            read_at = partial(self._read_compressed, record.index)
            lost = [Extent(0, size)] if lost else []
        return DeletedContent(
            path=path,
            times=record.times,
            size=size,
            layout=self._table.layout(record.index),
            read_at=read_at,
            lost=lost,
        )

    def _read_compressed(self, index: int, offset: int, size: int) -> bytes:
        return bytes(self._volume.get_file_entry(index).read_buffer_at_offset(size, offset))

    def _lost_parts(self, record: Record, data: Attribute, size: int) -> Iterator[Extent]:
        stored_size = min(data.end, self._table.volume.size) if data.is_compressed else size
        for run in parts_within(data.runs, 0, stored_size):
            yield from lost_to_live_files(run, self._table.cluster_size, self._is_in_use)
            yield from self._claims.lost_to_others(run, record.index)
        if data.end < size:  # the further runs were in a record that has been reused
            yield Extent(data.end, size - data.end)

    def _is_in_use(self, offset: int) -> bool:
        byte, bit = divmod(offset // self._table.cluster_size, 8)
        page_number, at = divmod(byte, _BITMAP_PAGE)
        page = self._read_bitmap(page_number * _BITMAP_PAGE, _BITMAP_PAGE) if offset >= 0 else b""
        return at >= len(page) or bool(page[at] >> bit & 1)

    def _recency(self, index: int) -> Recency:
        try:
            return self._table.record(index).recency
        except records.ERRORS:
            return (1 << 64,)  # it may have been the last
