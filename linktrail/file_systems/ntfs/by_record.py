"""Choosing and reading files by their own MFT records, where no folder's index lists them."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from linktrail.file_systems.deleted_content import DeletedContent
from linktrail.file_systems.ntfs import elsewhere, records
from linktrail.file_systems.ntfs.notes import Notes
from linktrail.file_systems.ntfs.record_table import Path
from linktrail.file_systems.ntfs.records import Attribute, Record
from linktrail.file_systems.ntfs.table import Table
from linktrail.files.selection import is_likely_folder, is_likely_name
from linktrail.formats.stream import Extent

_FIRST_ORDINARY_RECORD = 16
_WOF_TAG, _WOF_STREAM = 0x80000017, "WofCompressedData"  # as `compact /exe` stores a file

# The parts of an attribute's first bytes, so many, that are no longer its record's.
LostParts = Callable[[Record, Attribute, int], Iterable[Extent]]


def is_likely(path: Path, is_folder: bool) -> bool:
    folders = path if is_folder else path[:-1]
    return (not is_folder and is_likely_name(path[-1])) or any(map(is_likely_folder, folders))


class FilesByRecord:
    def __init__(self, table: Table, volume: Any, lost_parts: LostParts = lambda *_: ()) -> None:
        """`volume` is libfsntfs's, which can undo compression."""
        self._table, self._volume, self._lost_parts = table, volume, lost_parts

    def find(
        self,
        notes: Notes,
        folders: Iterable[int] | None,
        unreadable: Callable[[int, Exception], None],
        left_out: Collection[int] = (),
    ) -> Iterator[DeletedContent]:
        """Yield those of likely names, and those in and below these folders, or with None all."""
        by_folder, take_all = notes.by_folder, folders is None
        found = {*notes.likely}
        for folder in by_folder if folders is None else folders:
            found.update(by_folder.get(folder, ()))
        pending = sorted(found, reverse=True)
        while pending:
            index = pending.pop()
            try:
                record = self._table.record(index)
                if record.in_use != notes.of_live or not (path := self._wanted(record, take_all)):
                    continue
                if record.is_folder:
                    below = {*by_folder.get(index, ())} - found
                    found |= below
                    pending += sorted(below, reverse=True)
                elif index not in left_out and (data := record.attribute(records.DATA)):
                    yield self._content(record, data, path)
            except records.ERRORS as error:
                unreadable(index, error)

    def _wanted(self, record: Record, take_all: bool) -> Path | None:
        if record.base or record.index < _FIRST_ORDINARY_RECORD:
            return None
        paths = map(self._table.known_path, record.names)
        return next((each for each in paths if take_all or is_likely(each, record.is_folder)), None)

    def _content(self, record: Record, data: Attribute, path: Path) -> DeletedContent:
        size = min(data.size, self._table.volume.size)
        packed = (
            record.attribute(records.DATA, _WOF_STREAM) if record.reparse_tag == _WOF_TAG else None
        )
        stored = packed or data
        read_at = partial(self._table.read, data)
        lost = [*self._lost_parts(record, stored, min(stored.size, self._table.volume.size))]
        if packed or (data.is_compressed and data.value is None):
            read_at = partial(self._read_compressed, record.index)
            lost = [Extent(0, size)] if lost else []
        return DeletedContent(
            path=path,
            times=record.times,
            size=size,
            layout=self._table.layout(record.index),
            read_at=read_at,
            lost=lost,
            why_elsewhere=None if lost else self._why_elsewhere(record, data),
        )

    def _why_elsewhere(self, record: Record, data: Attribute) -> str | None:
        with suppress(OSError):  # reading the file reports it
            return elsewhere.of_record(record, partial(self._table.read, data, 0))
        return None

    def _read_compressed(self, index: int, offset: int, size: int) -> bytes:
        return bytes(self._volume.get_file_entry(index).read_buffer_at_offset(size, offset))
