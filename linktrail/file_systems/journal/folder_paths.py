"""The path that a folder had when a record was written, even if the folder is gone."""

from bisect import bisect_right
from functools import lru_cache

from linktrail.file_systems.journal.changes import FolderName
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.record_table import ORPHANS, ROOT, Path, RecordTable
from linktrail.file_systems.ntfs.records import Name, index_of

_DEEPEST = 256
_CACHED_PATHS = 4096
_AFTER_ALL_RECORDS = 1 << 62


class FolderPaths:
    """The journal's own records of a folder count first, and then the master file table.

    Folders are known by their references with the sequence numbers, since records are reused.
    """

    def __init__(self, in_journal: dict[int, list[FolderName]], table: RecordTable) -> None:
        self._in_journal, self._table = in_journal, table
        later_names = (name for names in in_journal.values() for name in names[1:])
        self._renamings = [0, *sorted(name.position for name in later_names)]
        self._path = lru_cache(_CACHED_PATHS)(self._find_path)

    def at(self, folder: int, position: int = _AFTER_ALL_RECORDS) -> Path:
        """Return the folder's path at the record of that position."""
        last_renaming = self._renamings[bisect_right(self._renamings, position) - 1]
        return self._path(folder, last_renaming)

    def today(self, folder: int) -> Path:
        """Return the path under which the volume's files are listed, deleted ones too."""
        name = self._in_table(folder)
        return self._table.known_path(name) if name else self.at(folder)

    def _in_table(self, folder: int) -> Name | None:
        try:
            record = self._table.cached_record(index_of(folder))
            names = record.names if record.is_folder and record.is_or_was(folder) else []
        except records.ERRORS:
            return None
        return names[0] if names else None

    def _name(self, folder: int, position: int) -> Name | None:
        if not (names := self._in_journal.get(folder)):
            return self._in_table(folder)
        given_so_far = bisect_right(names, position, key=lambda name: name.position)
        _, parent, text = names[max(given_so_far - 1, 0)]
        return Name(parent, text, is_short=False)

    def _find_path(self, folder: int, position: int) -> Path:
        steps: list[str] = []
        while index_of(folder) != ROOT:
            name = self._name(folder, position)
            if not name or len(steps) > _DEEPEST:
                return (ORPHANS, *reversed(steps))
            steps.append(name.text)
            folder = name.parent
        return tuple(reversed(steps))
