"""A collected table, with the boot sector and the journal if they are there, as a volume."""

import io
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from linktrail.evidence import recognition
from linktrail.file_systems.collected.folders import CollectedFolders
from linktrail.file_systems.collected.table import CollectedTable
from linktrail.file_systems.journal.changes import Changes
from linktrail.file_systems.journal.journal import Journal, checked_journal, from_root
from linktrail.file_systems.journal.shortcut_files import (
    RecentShortcuts,
    is_recent_shortcut,
    no_content,
)
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.lookup import NtfsLookup
from linktrail.file_systems.ntfs.record_table import Path
from linktrail.file_systems.ntfs.records import Record, index_of
from linktrail.file_systems.statuses import CannotTell
from linktrail.file_systems.target_checks import drive_and_steps, is_other_machine
from linktrail.files.places import locate
from linktrail.files.provenance import MFT, FileTimes, TargetQuery, TargetStatus
from linktrail.files.selection import File, Listed, Opener
from linktrail.formats import link_header

_LOOKUP_ERRORS = (CannotTell, *records.ERRORS)  # the table's own warning says what it lacks


def _is_copy_of(record: Record, opener: Opener) -> bool:
    """The table has a file's size, and the content of a small one."""
    if not (data := record.attribute(records.DATA)):
        return False
    try:
        file, size = opener()
        with file:
            file.seek(0)
            return data.size == size and (data.value is None or data.value == file.read(size))
    except Exception:  # whoever reads the file says why it cannot be read
        return False


def _resident_content(record: Record) -> bytes:
    data = record.attribute(records.DATA)
    return (data and data.value) or b""


def _times(record: Record) -> FileTimes:
    return record.times._replace(source=MFT)


class CollectedVolume:
    """`serial` is None without the boot sector. `journal_faults` fills when the journal is read."""

    def __init__(
        self,
        table: CollectedTable,
        serial: int | None,
        host: str | None,
        read_changes: Callable[[], Changes | None],
    ) -> None:
        self.table, self.host = table, host
        self.journal_faults: list[str] = []
        self._serial, self._read_changes = serial, read_changes
        self._folders = CollectedFolders(table)
        self._lookup = NtfsLookup(table, self._folders)

    @cached_property
    def journal(self) -> Journal | None:
        changes = self._read_changes()
        warn = self.journal_faults.append
        return checked_journal(changes, self.table, self._folders, warn) if changes else None

    def times_of(self, path: Sequence[str], opener: Opener) -> FileTimes | None:
        """Return the original times of a collected file, if it is the one that the table shows."""
        try:
            record = self._folders.at_path(path)
            return _times(record) if record and _is_copy_of(record, opener) else None
        except _LOOKUP_ERRORS:
            return None

    def _has_this_very_file(self, query: TargetQuery) -> bool:
        """No two volumes give one reference to files of the same creation time, but for clones."""
        if not query.file_reference or not query.created:
            return False
        if query.removable and self._folders.at_path(["Windows"]):
            return False
        record = self.table.cached_record(index_of(query.file_reference))
        created = record.times.created if record.is_or_was(query.file_reference) else None
        return created is not None and created.microseconds == query.created.microseconds

    def _is_targets_volume(self, query: TargetQuery) -> bool:
        if not query.removable and is_other_machine(query.machine, self.host):
            return False
        if self._serial is not None:
            return self._serial == query.volume_serial
        try:
            return self._has_this_very_file(query)
        except _LOOKUP_ERRORS:
            return False

    def check_each(self, query: TargetQuery) -> set[TargetStatus | None]:
        if not self._is_targets_volume(query):
            return set()
        try:
            status = self._lookup.check(query, *drive_and_steps(query.path))
        except _LOOKUP_ERRORS:
            return {None}
        return {self.journal.completed(status, query) if status and self.journal else status}

    def _named_as_ours(self, deleted_too: bool) -> Iterator[tuple[Record, Path]]:
        for index in filter(self.table.has_record, self.table.likely):
            try:
                record = self.table.record(index)
                names = [name for name in record.names if recognition.kind_by_name(name.text)]
            except records.ERRORS:
                self.table.note_damaged(index)
                continue
            if not (record.is_folder or record.base) and (record.in_use or deleted_too):
                yield from ((record, self.table.known_path(name)) for name in names)

    def _from_record(self, record: Record, path: Path, any_file: File) -> Listed | None:
        """A small file lies whole in its record. A Recent shortcut's name and times show uses."""
        file = any_file._replace(
            name=path[-1],
            times=_times(record),
            deleted=not record.in_use,
            location=locate(from_root(path)),
        )
        content = _resident_content(record)
        if is_recent_shortcut(path) and not content.startswith(link_header.SIGNATURE):
            return file._replace(name_only=True), no_content
        return (file, lambda: (io.BytesIO(content), len(content))) if content else None

    def files(
        self,
        any_file: File,
        journal_name: str,
        find_copy: Callable[[Path], Opener | None],
        deleted_too: bool,
    ) -> Iterator[Listed]:
        """Yield the shortcuts and lists that were not collected, and what the journal shows.

        `any_file` is the table itself, which is what their rows cite.
        """
        recent = RecentShortcuts()
        any_file = any_file._replace(journal_period=self.journal.period if self.journal else None)
        for record, path in self._named_as_ours(deleted_too):
            copy = find_copy(path) if record.in_use else None
            if copy and _is_copy_of(record, copy):  # which is read in its own turn
                listed: Listed | None = any_file._replace(times=_times(record)), copy
            elif listed := self._from_record(record, path, any_file):
                yield listed
            if listed and is_recent_shortcut(path):
                recent.add(path, listed)
        if self.journal:
            yield from recent.with_histories(
                self.journal, any_file._replace(display_name=journal_name)
            )
