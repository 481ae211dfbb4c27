"""An NTFS volume for the walk: through dfvfs's back end, without a path specification per file."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import pyfsntfs
from dfvfs.resolver.resolver import Resolver

from linktrail.file_systems.deleted_content import DeletedContent, Warn
from linktrail.file_systems.journal import on_volume
from linktrail.file_systems.journal.journal import Journal, from_root
from linktrail.file_systems.ntfs import elsewhere, records
from linktrail.file_systems.ntfs.deleted import DeletedFiles
from linktrail.file_systems.ntfs.folders import IndexedFolders
from linktrail.file_systems.ntfs.record_table import ROOT
from linktrail.file_systems.ntfs.records import file_time, index_of
from linktrail.file_systems.ntfs.search import Search
from linktrail.file_systems.ntfs.table import Table
from linktrail.file_systems.ntfs.unindexed import unindexed_files
from linktrail.file_systems.runs import Unsound, VolumeBytes
from linktrail.file_systems.trees import Child
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.provenance import FILE_SYSTEM, FileTimes
from linktrail.files.selection import Opener, is_likely_name, sized
from linktrail.images.damage import Layout


class NtfsTree:
    def __init__(self, path_spec: Any, options: Options, listener: Listener) -> None:
        self._options, self._listener = options, listener
        self._file = Resolver.OpenFileObject(path_spec.parent)
        self._volume = pyfsntfs.volume()
        self._volume.open_file_object(self._file)
        self._listed = {ROOT}
        self.root = None
        with suppress(OSError):  # `after_damage` reads what lies below it
            self.root = self._volume.get_root_directory()
        self._worth_entering = None if options.all_files else self._likely_folders()

    @cached_property
    def _table(self) -> Table:
        return Table(VolumeBytes(self._file))

    @cached_property
    def _search(self) -> Search:
        return Search(self._table, self._options.deleted, self._listener)

    def _likely_folders(self) -> set[int] | None:
        try:
            return self._search.likely_folders()
        except records.ERRORS:  # the full walk then reports whatever cannot be read
            return None

    def children(self, folder: Any, unreadable: Callable[[Exception], None]) -> Iterator[Child]:
        for index in range(folder.number_of_sub_file_entries if folder else 0):
            try:
                entry = folder.get_sub_file_entry(index)
                child = Child(entry.name, entry, entry.has_directory_entries_index())
            except (OSError, UnicodeError) as error:
                unreadable(error)
                continue
            self._listed.add(self.key(entry))
            if self._has_lost_its_data(child):
                unreadable(Unsound(f"the MFT record of {child.name} has lost its data"))
            if child.name not in (".", ".."):
                yield child

    def _has_lost_its_data(self, child: Child) -> bool:
        """Even an empty file has a data stream. `after_damage` names damaged records."""
        if (
            child.is_folder
            or not is_likely_name(child.name)
            or child.entry.has_default_data_stream()
        ):
            return False
        return self.key(child.entry) not in self._search.damaged

    def key(self, folder: Any) -> int:
        return index_of(folder.file_reference) if folder else ROOT

    def may_hold_likely(self, folder: Any) -> bool:
        return self._worth_entering is None or self.key(folder) in self._worth_entering

    def streams(self, entry: Any, named: bool) -> Iterator[tuple[str, Opener]]:
        if entry.has_default_data_stream():
            yield "", partial(sized, entry)
        if named:
            for stream in entry.alternate_data_streams:
                yield stream.name, partial(sized, stream)

    def times(self, entry: Any) -> FileTimes:
        return FileTimes(
            source=FILE_SYSTEM,
            created=file_time(entry.get_creation_time_as_integer()),
            modified=file_time(entry.get_modification_time_as_integer()),
        )

    def layout(self, entry: Any, stream: str) -> Layout:
        return self._table.layout(index_of(entry.file_reference), stream)

    def why_elsewhere(self, entry: Any) -> str | None:
        return elsewhere.of_entry(entry)

    def after_damage(self, taken_whole: Collection[int], warn: Warn) -> Iterator[DeletedContent]:
        """Each likely record must have been listed, though most folders are not entered."""
        search = self._search
        if search.damaged or not search.live.likely <= self._listed:
            folders = None if self._options.all_files else taken_whole
            yield from unindexed_files(
                self._table, search, self._volume, self._listed, folders, warn
            )

    def deleted(self, taken_whole: Collection[int], warn: Warn) -> Iterator[DeletedContent]:
        if self._search.fault:
            warn(f"deleted files may be missing: {self._search.fault}")
        files = DeletedFiles(self._table, self._search, self._volume)
        return files.find(None if self._options.all_files else taken_whole, warn)

    def journal(self, warn: Warn) -> Journal | None:
        if not self._volume.get_file_entry_by_path(from_root(on_volume.PATH)):
            return None
        folders = IndexedFolders(self._table)
        return on_volume.journal_on_volume(self._table, folders, warn, self._listener.tick)
