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
from linktrail.file_systems.ntfs.by_record import FilesByRecord
from linktrail.file_systems.ntfs.records import Attribute, Record
from linktrail.file_systems.ntfs.search import Search
from linktrail.file_systems.ntfs.table import BITMAP, Table
from linktrail.file_systems.runs import Extents, parts_within
from linktrail.formats.stream import Extent

_BITMAP_PAGE = 4096
_CACHED_PAGES = 256


class DeletedFiles:
    def __init__(self, table: Table, search: Search, volume: Any) -> None:
        self._table, self._search = table, search
        self._files = FilesByRecord(table, volume, self._lost_parts)
        self._claims = Claims(search.free.claims, self._recency)
        bitmap = table.data_of(table.record(BITMAP))
        self._read_bitmap = lru_cache(_CACHED_PAGES)(partial(table.read, bitmap))
        # The bitmap may be damaged, and a live shortcut's data would pass for a deleted one's.
        self._of_live_files = Extents()
        for start, end, _ in search.live.claims:
            self._of_live_files.add(Extent(start, end - start))

    def find(
        self, folders_taken_whole: Iterable[int] | None, warn: Warn
    ) -> Iterator[DeletedContent]:
        """Yield those of likely names, and those in and below these folders, or with None all."""

        def unreadable(index: int, error: Exception) -> None:
            if index not in self._search.damaged:  # which are live, and have been named
                warn(f"a deleted file cannot be read: {cause(error)}")

        return self._files.find(self._search.free, folders_taken_whole, unreadable)

    def _lost_parts(self, record: Record, data: Attribute, size: int) -> Iterator[Extent]:
        if data.value is not None:
            return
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
        return at >= len(page) or bool(page[at] >> bit & 1) or self._of_live_files.holds(offset)

    def _recency(self, index: int) -> Recency:
        try:
            return self._table.record(index).recency
        except records.ERRORS:
            return (1 << 64,)  # it may have been the last
