"""Finding a file by its path in a collected table, which lacks the folders' indexes."""

from collections.abc import Iterator
from functools import lru_cache

from linktrail.file_systems.collected.table import CollectedTable
from linktrail.file_systems.ntfs.folders import Folders, references_in_root
from linktrail.file_systems.ntfs.records import Record, index_of
from linktrail.file_systems.statuses import CannotTell

_CACHED_LISTINGS = 256


def _upper(character: str) -> str:
    """NTFS has one letter for each, so `ß` stays as it is."""
    upper = character.upper()
    return upper if len(upper) == 1 else character


class CollectedFolders(Folders):
    def __init__(self, table: CollectedTable) -> None:
        super().__init__(table)
        self._collected = table
        self._listing = lru_cache(_CACHED_LISTINGS)(self._list)

    def sort_key(self, name: str) -> bytes:
        upper = name.upper() if name.isascii() else "".join(map(_upper, name))
        return upper.encode("utf-16-be", "surrogatepass")

    def children(self, folder: int) -> Iterator[Record]:
        return map(self._table.cached_record, self._collected.children(folder))

    def _list(self, folder: int, name_length: int) -> dict[bytes, int]:
        return {
            self.sort_key(name.text): index
            for index in self._collected.children(folder, name_length)
            for name in self._table.cached_record(index).all_names
            if index_of(name.parent) == folder
        }

    def _has_all_files_of(self, folder: int) -> bool:
        if not self._table.is_complete:
            return False
        named = references_in_root(self._table.cached_record(folder))
        return all(self._collected.has_record(index_of(reference)) for reference in named)

    def _find_child(self, folder: int, name: str) -> Record | None:
        key = self.sort_key(name)
        if (index := self._listing(folder, len(key) // 2).get(key)) is not None:
            return self._table.cached_record(index)
        if not self._has_all_files_of(folder):
            raise CannotTell
        return None
