"""What an NTFS volume shows of a target, by its path and its file reference."""

import struct
from collections.abc import Sequence

from linktrail.file_systems import statuses
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.folders import Folders
from linktrail.file_systems.ntfs.record_table import Path, RecordTable
from linktrail.file_systems.ntfs.records import Record, index_of, sequence_of
from linktrail.file_systems.ntfs.table import Table
from linktrail.file_systems.runs import Unsound
from linktrail.files.provenance import TargetQuery, TargetStatus
from linktrail.formats.times import Time

_BINS = "$recycle.bin", "recycler"  # since Windows Vista, and before
_BIN_ITEM_DEPTH = 3  # the bin, a user's folder, and what the user deleted
_BIN_RECORD = struct.Struct("<Q8xQ")  # an $I file: version, time of deletion
_BIN_RECORD_VERSIONS = 1, 2
BEING_DELETED = "$Extend", "$Deleted"  # where Windows 10 keeps a deleted file that is still open


def _is_in_bin(path: Path) -> bool:
    return len(path) >= _BIN_ITEM_DEPTH and path[0].lower() in _BINS


class NtfsLookup:
    def __init__(self, table: RecordTable, folders: Folders) -> None:
        self.table, self.folders = table, folders

    def check(self, query: TargetQuery, drive: str, path: Sequence[str]) -> TargetStatus | None:
        if query.file_reference and sequence_of(query.file_reference):
            return self._by_reference(query.file_reference, drive, path)
        if at_path := self.folders.at_path(path):
            return statuses.by_creation_time(query.created, at_path.times.created)
        return TargetStatus(statuses.MISSING)

    def _by_reference(self, reference: int, drive: str, path: Sequence[str]) -> TargetStatus:
        record = self._record_that_was_used(reference)
        is_alive = record and record.in_use and record.reference == reference
        current_paths = self._paths(record) if record and is_alive else []
        if self._key(path) in map(self._key, current_paths):
            return TargetStatus(statuses.PRESENT)
        at_path = self.folders.at_path(path)
        if at_path and at_path.reference == reference:  # the root, or a path with short names
            return TargetStatus(statuses.PRESENT)
        if current_paths:
            return self._elsewhere(current_paths, drive)
        if at_path:
            return TargetStatus(statuses.REPLACED)
        return TargetStatus(statuses.DELETED if record else statuses.MISSING)

    def _record_that_was_used(self, reference: int) -> Record | None:
        """Return None for a reference that the volume never gave out, as if it were older."""
        index = index_of(reference)
        if index >= len(self.table) and self.table.is_complete:
            return None
        try:
            record = self.table.cached_record(index)
        except Unsound:
            if isinstance(self.table, Table) and self.table.was_never_used(index):
                return None
            raise
        is_behind = record.in_use and record.sequence < sequence_of(reference)
        return None if is_behind else record

    def _paths(self, record: Record) -> list[Path]:
        found = [self.table.path(name) for name in record.names]
        if not all(is_whole for _, is_whole in found):
            raise Unsound(f"the folders above MFT record {record.index} are damaged")
        return [path for path, _ in found if path[:2] != BEING_DELETED]

    def _key(self, path: Sequence[str]) -> bytes:
        return self.folders.sort_key("\\".join(path))

    def _elsewhere(self, paths: list[Path], drive: str) -> TargetStatus:
        path = min(paths, key=lambda path: (_is_in_bin(path), path))
        if not self.folders.at_path(path):
            raise Unsound("the file's MFT record and its folder's index give different names")
        current_path = "\\".join((drive, *path))
        if not _is_in_bin(path):
            return TargetStatus(statuses.MOVED, current_path)
        return TargetStatus(statuses.RECYCLED, current_path, self._deletion_time(path))

    def _deletion_time(self, path: Path) -> Time | None:
        """Read the $I twin of the $R file, or of the $R folder that holds the file."""
        *bin_folder, item = path[:_BIN_ITEM_DEPTH]
        if not item.startswith("$R"):
            return None
        twin = self.folders.at_path((*bin_folder, "$I" + item.removeprefix("$R")))
        data = twin.attribute(records.DATA) if twin else None
        if not data or data.size < _BIN_RECORD.size:
            return None
        version, ticks = _BIN_RECORD.unpack(self.table.read(data, 0, _BIN_RECORD.size))
        return records.file_time(ticks) if version in _BIN_RECORD_VERSIONS else None
